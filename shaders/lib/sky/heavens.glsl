// The real stars, the five bright planets and the Milky Way, for a slow pass. The manifest needs
// this for starlight() and starlight_in_view():
//
//     [texture star-table]
//     file = textures/stars.png
//     filter = nearest
//     wrap = clamp
//
// and this for milky_way():
//
//     [texture milky-way-map]
//     file = textures/milky-way.png
//     wrap = clamp
//
// This file declares those two samplers, u_star_axes and the planets' uniforms. The functions read
// textures, which matters to moon_disc(). They know nothing of the horizon or the air.

uniform sampler2D star_table, milky_way_map;
uniform mat3 u_star_axes;
uniform vec4 u_mercury, u_venus, u_mars, u_jupiter, u_saturn;

// The table's layout, which src/bake/stars.c explains.
const vec2 STAR_TABLE_FACES = vec2(3.0, 4.0);
const float STAR_TABLE_CELLS = 144.0;
const float STAR_TABLE_STEPS = 32.0;
const float STAR_TABLE_NO_OFFSET = 112.0;
const float STAR_TABLE_BRIGHTEST = -2.0;
const float STAR_TABLE_MAGNITUDE_SPAN = 10.0;

const float STAR_FULL_MAGNITUDE = 2.6; // brighter stars grow more than they brighten
const float STAR_CONTRAST = 0.62;      // doublings of the display's value for each magnitude
const float STAR_SHARPNESS = 1.3;      // any sharper, and a star would flicker as it moves
const float STAR_HALO_PIXELS = 9.0;
const float STAR_HALO_RADIANS = 0.02;  // the table reaches no farther
const float STAR_COARSE_PIXEL = 0.002; // larger pixels dilute a star's light

// From the ICRS to the galaxy's axes: toward its centre, along its turning, and north.
const mat3 GALACTIC_AXES = mat3(-0.054876, 0.494109, -0.867666, -0.873437, -0.444830, -0.198076,
                                -0.483835, 0.746982, 0.455984);
const float MILKY_WAY_TOP_SINE = 0.55; // as in src/bake/milky_way.c
const vec3 MILKY_WAY_FAINT = vec3(0.09, 0.1, 0.125);
const vec3 MILKY_WAY_BRIGHT = vec3(0.088, 0.078, 0.064);

// From blue-white at 0, through white at 0.4, to orange at 1.
vec3 star_tint(float warmth)
{
    return min(vec3(0.72, 1.1, 1.3) + warmth * vec3(0.7, -0.32, -0.75),
               vec3(1.0, 0.83 + 0.4 * warmth, 1.0));
}

// The light of a point at `spread`, the square of a distance in pixels.
float star_point(float spread, float magnitude, float pixel, float faintest)
{
    float strength = exp2(STAR_CONTRAST * (STAR_FULL_MAGNITUDE - magnitude)) *
                     smoothstep(-0.5, 1.0, faintest - magnitude) *
                     inversesqrt(max(pixel / STAR_COARSE_PIXEL, 1.0));
    float glare = min(strength, 8.0);
    float core = strength * exp2(-STAR_SHARPNESS * spread / (1.0 + 0.13 * glare));
    float reach = max(pixel / STAR_HALO_RADIANS, 1.0 / STAR_HALO_PIXELS);
    float taper = max(1.0 - spread * reach * reach, 0.0);
    float light = core + 0.06 * glare * taper * taper / (1.0 + 0.15 * spread);
    return light * inversesqrt(1.0 + light * light);
}

// The axis that a direction lies nearest to, from 0 for x to 2 for z.
float star_face_of(vec3 direction)
{
    vec3 size = abs(direction);
    return size.z > max(size.x, size.y) ? 2.0 : size.x > size.y ? 0.0 : 1.0;
}

// A vector's parts across, up and through a face of the cube.
vec3 star_on_face(vec3 vector, float face)
{
    return face > 1.5 ? vector : face > 0.5 ? vector.zxy : vector.yzx;
}

// The square of the angle to a cell's star, in cells at the middle of a face. `point` is on the face,
// which is stretched toward its edges, and `within` is that point's place in its cell.
float star_spread(vec4 entry, vec2 point, vec2 within, vec2 lean)
{
    vec2 away = (255.0 * entry.xy - STAR_TABLE_NO_OFFSET) / STAR_TABLE_STEPS - within;
    vec2 aslant = vec2(away.x * point.y - away.y * point.x, dot(away, lean));
    float stretch = 1.0 + dot(point, point);
    return (dot(away, away) + aslant.x * aslant.x + stretch * aslant.y * aslant.y) /
           (stretch * stretch);
}

vec3 star_light(vec4 entry, float spread, float pixel, float faintest)
{
    float magnitude = STAR_TABLE_BRIGHTEST + STAR_TABLE_MAGNITUDE_SPAN * entry.z;
    return star_tint(entry.w) * star_point(spread, magnitude, pixel, faintest);
}

// Here and below, a flat picture adds dot(step, lean) at right angles to a small step across the sky.
vec3 fixed_starlight(vec3 direction, vec3 lean, float pixel, float faintest)
{
    vec3 celestial = u_star_axes * direction;
    float face = star_face_of(celestial);
    vec3 ray = star_on_face(celestial, face);
    vec2 point = ray.xy / abs(ray.z);
    vec2 cells = (0.5 + 0.4999995 * point) * STAR_TABLE_CELLS;
    vec2 cell = floor(cells);
    vec2 corner = vec2(face, ray.z < 0.0 ? 1.0 : 0.0);
    vec2 place = (corner + (cell + 0.5) / STAR_TABLE_CELLS) / STAR_TABLE_FACES;
    vec4 one = texture2D(star_table, place);
    vec4 other = texture2D(star_table, place + vec2(0.0, 0.5));

    vec2 face_lean = star_on_face(u_star_axes * lean, face).xy;
    float cell_pixels = 2.0 / (STAR_TABLE_CELLS * pixel);
    vec2 spreads = cell_pixels * cell_pixels *
                   vec2(star_spread(one, point, cells - cell, face_lean),
                        star_spread(other, point, cells - cell, face_lean));
    if (min(spreads.x, spreads.y) > STAR_HALO_PIXELS * STAR_HALO_PIXELS)
        return vec3(0.0);
    return star_light(one, spreads.x, pixel, faintest) +
           star_light(other, spreads.y, pixel, faintest);
}

vec3 planet_light(vec4 planet, float warmth, vec3 direction, vec3 lean, float pixel, float faintest)
{
    vec3 away = (planet.xyz - direction) / pixel;
    float aslant = dot(away, lean);
    return star_tint(warmth) *
           star_point(dot(away, away) + aslant * aslant, planet.w, pixel, faintest);
}

bool is_near_planet(vec3 direction, float pixel)
{
    float inner = max(dot(direction, u_mercury.xyz), dot(direction, u_venus.xyz));
    float outer = max(dot(direction, u_jupiter.xyz), dot(direction, u_saturn.xyz));
    // The margin is for rounding, which would otherwise decide this in a narrow field.
    float reach = STAR_HALO_PIXELS * pixel + 0.01;
    return max(max(inner, outer), dot(direction, u_mars.xyz)) > 1.0 - 0.5 * reach * reach;
}

// A Pi's compiler unrolls a loop whose count it knows, and five copies of planet_light() would be
// slow to compile. This loop ends at its `break`, and is compiled once.
vec3 leaning_starlight(vec3 direction, vec3 lean, float pixel, float faintest)
{
    vec3 light = fixed_starlight(direction, lean, pixel, faintest);
    int planets = is_near_planet(direction, pixel) ? 5 : 0;
    for (int i = 0; i < 40; i++) {
        if (i >= planets)
            break;
        vec4 planet = i == 0 ? u_mercury : i == 1 ? u_venus : u_mars;
        planet = i < 3 ? planet : i == 3 ? u_jupiter : u_saturn;
        float warmth = i == 0 ? 0.55 : i == 1 ? 0.44 : i == 2 ? 1.0 : i == 3 ? 0.5 : 0.62;
        light += planet_light(planet, warmth, direction, lean, pixel, faintest);
    }
    return min(light, 1.0);
}

// The stars and planets, to be added to the sky. `direction` is east, north and up, of length 1.
// `pixel` is a pixel's size in radians; give a larger one for larger stars, as on a 4K screen.
// Stars fade out around the magnitude `faintest`, which should be no more than 7.5.
vec3 starlight(vec3 direction, float pixel, float faintest)
{
    return leaning_starlight(direction, vec3(0.0), pixel, faintest);
}

// The same for a rectilinear view toward `forward`, whose edges would stretch those stars into
// dashes. `pixel` is the size of the pixel in the middle of the view.
vec3 starlight_in_view(vec3 direction, vec3 forward, float pixel, float faintest)
{
    float cosine = dot(direction, forward);
    return leaning_starlight(direction, forward / cosine - direction, pixel * cosine, faintest);
}

// The Milky Way on a fully dark sky, to be added to it.
vec3 milky_way(vec3 direction)
{
    vec3 galactic = GALACTIC_AXES * (u_star_axes * direction);
    float quarters = 1.0 - galactic.x / (abs(galactic.x) + abs(galactic.y) + 1e-6);
    vec2 place = vec2(galactic.y < 0.0 ? -quarters : quarters, galactic.z);
    float light = texture2D(milky_way_map, 0.5 + place * vec2(0.25, 0.5 / MILKY_WAY_TOP_SINE)).r;
    return light * mix(MILKY_WAY_FAINT, MILKY_WAY_BRIGHT, light);
}
