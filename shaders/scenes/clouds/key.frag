// One key picture: all the cloud, coloured and ready to be laid over the backdrop.
#include "lib/dither.glsl"
#include "low_colour.glsl"
#include "upper_cloud.glsl"

// Cloud beyond the march's reach has merged into bars along the horizon.
void meet_far_bars(inout Seen seen, vec3 direction, vec3 ambient)
{
    float bars = sheet(veil_map, vec2(0.5 * direction.x + 2.0 * front, 7.0 * direction.y + ageing));
    float amount = max(low_cover(), middle_cover());
    float opacity = 0.9 * min(3.0 * amount, 1.0) * (1.0 - middle_closure()) *
                    smoothstep(-0.04, 0.09, bars + 0.35 * amount - 4.5 * direction.y);
    meet(seen, opacity, vec3(0.0), vec3(0.0), vec4(0.42 * ambient, mix(0.7, 0.3, evening())));
}

void meet_middle_cloud(inout Seen seen, vec3 ray, vec3 ambient)
{
    Layer layer = middle_cloud(ray, toward_lamp());
    vec3 lamp = lamplight(AIR_MIDDLE, layer.kilometres, normalize(ray)), grey = greyed(daylight_of(lamp, ambient));
    float closed = middle_closure(), risen = closed * smoothstep(0.0, 0.2, toward_lamp().y);
    vec3 own = mix(lamp, 1.5 * greyed(lamp), risen) * layer.light.x + mix(ambient, 0.42 * grey, closed) * layer.light.y;
    meet(seen, layer.opacity, own, through_haze(layer.kilometres, 0.42 + 0.4 * closed), vec4(0.52 * closed * grey, 1.0 - closed));
}

void meet_high_cloud(inout Seen seen, vec3 ray, vec3 ambient)
{
    Layer layer = high_cloud(ray, toward_lamp());
    vec3 own = lamplight(AIR_HIGH, layer.kilometres, normalize(ray)) * layer.light.x + ambient * layer.light.y;
    meet(seen, layer.opacity, own, through_haze(layer.kilometres, 0.2), vec4(0.0, 0.0, 0.0, 1.0));
}

// The screen blends levels and not light. This finds the premultiplied colour that turns the clear
// sky's level into the wanted one, while letting no more than `clear` of the stars through.
vec4 overlay_between(vec3 behind, vec3 wanted, float clear)
{
    vec3 room = min(wanted / (behind + 1e-4), (1.0 - wanted) / (1.0 - behind)) + 0.002;
    clear = min(clear, min(room.r, min(room.g, room.b)));
    return vec4(wanted - clear * behind, 1.0 - clear);
}

// The branches matter to a Pi 0 to 3. Its compiler starts all the reads between two branches at once,
// and would run out of registers. The last read is inside one, for the reason that moon_disc() gives.
void main()
{
    open_window();
    face_compass();
    adapt_to_night();
    vec3 ray = key_ray(v_uv), ambient = air_ambient(sun_altitude) + night_ambient();
    Seen seen = Seen(vec3(0.0), vec3(0.0), 1.0);
    if (low_cover() > 0.0)
        meet_low_cloud(seen, ray, ambient);
    meet_far_bars(seen, normalize(ray), ambient);
    if (middle_cover() > 0.0)
        meet_middle_cloud(seen, ray, ambient);
    if (high_cover() > 0.0)
        meet_high_cloud(seen, ray, ambient);

    vec4 cloud = vec4(0.0);
    if (seen.clear < 1.0 && ray.y > 0.0) {
        vec3 direction = normalize(ray), sky = clear_sky(direction), glare = sun_glare(direction);
        // Some of the glare is made by the air on this side of the cloud.
        float glaring = mix(0.25 * (1.0 - max(low_cover(), middle_cover())), 1.0, sqrt(seen.clear));
        vec3 light = seen.light + (seen.sky + seen.clear) * sky + glaring * glare;
        float exposed = exposure(direction);
        cloud = overlay_between(developed((sky + glare) * exposed), developed(light * exposed), seen.clear);
    }
    gl_FragColor = cloud + even_grain(gl_FragCoord.xy);
}
