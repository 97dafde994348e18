// One key picture: all the cloud, coloured and ready to be laid over the backdrop.
#include "lib/dither.glsl"
#include "low_colour.glsl"
#include "upper_cloud.glsl"

// Cloud beyond the march's reach has merged into bars along the horizon.
vec4 far_bars_seen(vec3 direction, vec3 sky, vec3 ambient)
{
    float bars = sheet(veil_map, vec2(0.5 * direction.x + 2.0 * front, 7.0 * direction.y + ageing));
    float amount = max(low_cover(), middle_cover());
    float opacity = 0.9 * min(3.0 * amount, 1.0) * (1.0 - middle_closure()) *
                    smoothstep(-0.04, 0.09,
                               bars + mix(0.75, 0.35, evening()) * amount -
                                   mix(7.0, 4.5, evening()) * direction.y);
    return vec4(mix(0.85, 0.36, evening()) * sky + 0.42 * ambient, opacity);
}

vec4 middle_cloud_seen(vec3 direction, vec3 sky, vec3 ambient)
{
    Layer layer = middle_cloud(direction, toward_lamp());
    if (layer.opacity == 0.0)
        return vec4(0.0);
    vec3 lamp = lamplight(AIR_MIDDLE, layer.kilometres, direction),
         grey = closed_light(daylight_of(lamp, ambient), direction);
    float closed = middle_closure(), risen = closed * smoothstep(0.0, 0.2, toward_lamp().y);
    vec3 own =
        mix(lamp, (2.1 - 1.45 * evening()) * closed_light(lamp, direction), risen) * layer.light.x +
        mix(ambient, 0.36 * grey, closed) * layer.light.y;
    vec3 haze = mix(sky, 0.46 * grey, closed);
    return vec4(mix(haze, own, through_haze(layer.kilometres, 0.42 + 0.4 * closed)), layer.opacity);
}

vec4 high_cloud_seen(vec3 direction, vec3 sky, vec3 ambient)
{
    Layer layer = high_cloud(direction, toward_lamp());
    vec3 own =
        lamplight(AIR_HIGH, layer.kilometres, direction) * layer.light.x + ambient * layer.light.y;
    return vec4(mix(sky, own, through_haze(layer.kilometres, 0.2)), layer.opacity);
}

// The alpha of `behind` and of the result is how much of the sky is still clear.
vec4 over(vec4 behind, vec4 layer)
{
    return mix(behind, vec4(layer.rgb, 0.0), layer.a);
}

// The screen blends levels and not light. This finds the premultiplied colour that turns the clear
// sky's level into the wanted one, while letting no more than `clear` of the stars through.
vec4 overlay_between(vec3 behind, vec3 wanted, float clear)
{
    vec3 room = min(wanted / (behind + 1e-4), (1.0 - wanted) / (1.0 - behind)) + 0.002;
    clear = min(clear, min(room.r, min(room.g, room.b)));
    return vec4(wanted - clear * behind, 1.0 - clear);
}

// The branches matter to a Pi 0 to 3. Its compiler starts all the reads between two branches at
// once, and would run out of registers. The last read is inside one, for the reason that
// moon_disc() gives.
void main()
{
    open_window();
    face_compass();
    adapt_to_night();
    vec3 direction = normalize(key_ray(v_uv));
    float exposed = exposure(direction), from_sun = distance(direction, sun);
    vec3 sky = clear_sky(direction), ambient = air_ambient(sun_altitude) + night_ambient();
    vec4 seen = vec4(sky, 1.0);
    if (high_cover() > 0.0)
        seen = over(seen, high_cloud_seen(direction, sky, ambient));
    if (middle_cover() > 0.0)
        seen = over(seen, middle_cloud_seen(direction, sky, ambient));
    seen = over(seen, far_bars_seen(direction, sky, ambient));
    if (low_cover() > 0.0)
        seen = over(seen, low_cloud_seen(direction, sky, ambient));

    vec4 cloud = vec4(0.0);
    if (seen.a < 1.0 && direction.y > 0.0) {
        // Some of the glare is made by the air on this side of the cloud.
        vec3 glare = sun_glare(from_sun);
        seen.rgb += glare * mix(0.25 * (1.0 - max(low_cover(), middle_cover())), 1.0,
                                pow(seen.a + 1e-9, 0.5 + middle_closure()));
        // With no moon to show, even thin cloud puts out the stars.
        float clear = pow(seen.a + 1e-9, 1.0 + 1.5 * max(darkness - 8.0 * moonshine, 0.0));
        cloud = overlay_between(developed((sky + glare) * exposed), developed(seen.rgb * exposed),
                                clear);
    }
    gl_FragColor = cloud + even_grain(gl_FragCoord.xy);
}
