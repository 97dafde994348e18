// The real stars, the five bright planets and the Milky Way, for a slow pass. The manifest needs
// this for starlight():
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
// This file declares those two samplers, u_star_axes and the planets' uniforms. Both functions read
// a texture, so call them before moon_disc(). Neither knows of the horizon or the air.

uniform sampler2D star_table, milky_way_map;
uniform mat3 u_star_axes;
uniform vec4 u_mercury, u_venus, u_mars, u_jupiter, u_saturn;

// The table's layout, which src/bake/stars.c explains.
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
    float light = core + 0.04 * glare * taper * taper / (1.0 + 0.15 * spread);
    return light * inversesqrt(1.0 + light * light);
}

// Where a direction meets the cube (xy), and that face's column and row in the table (zw).
vec4 star_cube_point(vec3 direction)
{
    vec3 size = abs(direction);
    vec4 turned = size.x > size.y ? vec4(direction.yzx, 0.0) : vec4(direction.zxy, 1.0);
    turned = size.z > max(size.x, size.y) ? vec4(direction, 2.0) : turned;
    return vec4(turned.xy / abs(turned.z), turned.w, turned.z < 0.0 ? 1.0 : 0.0);
}

// `point` is on a face of the cube, and `within` is its place in its cell.
vec3 star_of_entry(vec4 entry, vec2 point, vec2 within, float pixel, float faintest)
{
    vec2 away = (255.0 * entry.xy - STAR_TABLE_NO_OFFSET) / STAR_TABLE_STEPS - within;
    // A face is stretched toward its edges, and this measures the angle all the same.
    float twist = away.x * point.y - away.y * point.x;
    float scale = 2.0 / (STAR_TABLE_CELLS * pixel * (1.0 + dot(point, point)));
    float spread = (dot(away, away) + twist * twist) * scale * scale;
    float magnitude = STAR_TABLE_BRIGHTEST + STAR_TABLE_MAGNITUDE_SPAN * entry.z;
    return star_tint(entry.w) * star_point(spread, magnitude, pixel, faintest);
}

vec3 fixed_starlight(vec3 direction, float pixel, float faintest)
{
    vec4 cube = star_cube_point(u_star_axes * direction);
    vec2 cells = (0.5 + 0.4999995 * cube.xy) * STAR_TABLE_CELLS;
    vec2 cell = floor(cells);
    vec2 place = (cube.zw + (cell + 0.5) / STAR_TABLE_CELLS) / vec2(3.0, 4.0);
    vec4 one = texture2D(star_table, place);
    vec4 other = texture2D(star_table, place + vec2(0.0, 0.5));
    return star_of_entry(one, cube.xy, cells - cell, pixel, faintest) +
           star_of_entry(other, cube.xy, cells - cell, pixel, faintest);
}

vec3 planet_light(vec4 planet, float warmth, vec3 direction, float pixel, float faintest)
{
    vec3 away = (planet.xyz - direction) / pixel;
    return star_tint(warmth) * star_point(dot(away, away), planet.w, pixel, faintest);
}

bool is_near_planet(vec3 direction, float pixel)
{
    float inner = max(dot(direction, u_mercury.xyz), dot(direction, u_venus.xyz));
    float outer = max(dot(direction, u_jupiter.xyz), dot(direction, u_saturn.xyz));
    // The margin is for rounding, which would otherwise decide this in a narrow field.
    float reach = STAR_HALO_PIXELS * pixel + 0.01;
    return max(max(inner, outer), dot(direction, u_mars.xyz)) > 1.0 - 0.5 * reach * reach;
}

// The stars and planets, to be added to the sky. `direction` is east, north and up, of length 1.
// `pixel` is a pixel's size in radians; give a larger one for larger stars, as on a 4K screen.
// Stars fade out around the magnitude `faintest`, which should be no more than 7.5.
vec3 starlight(vec3 direction, float pixel, float faintest)
{
    vec3 light = fixed_starlight(direction, pixel, faintest);
    if (is_near_planet(direction, pixel))
        light += planet_light(u_mercury, 0.55, direction, pixel, faintest) +
                 planet_light(u_venus, 0.44, direction, pixel, faintest) +
                 planet_light(u_mars, 1.0, direction, pixel, faintest) +
                 planet_light(u_jupiter, 0.5, direction, pixel, faintest) +
                 planet_light(u_saturn, 0.62, direction, pixel, faintest);
    return min(light, 1.0);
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
