// The camera: its field of view, its pitch, and which way it faces. Angles are in degrees.
//
// The scene's axes are level and turn with the camera: x is to the right, y up and z ahead. The
// clouds keep to those axes as the camera turns, since nobody could tell.
#include "eclipse.glsl"
#include "land/framing.glsl"
#include "lib/geometry.glsl"
uniform vec2 u_gaze;
uniform float u_moon_altitude, u_moon_azimuth;
uniform float facing, elevation, field;
uniform float facing_choice, elevation_choice, field_choice;

// The places of the words in the manifest.
const float FACING_SUN = 1.0, FACING_MOON = 2.0;

struct Camera {
    vec2 half_size; // of the image plane, at a depth of 1
    vec2 pitch;     // the cosine and sine of the altitude of the picture's centre
};

struct Orientation {
    vec2 heading;   // the cosine and sine of the camera's azimuth
    vec3 sun, moon; // unit vectors, in the scene's axes
};

vec2 cos_sin(float angle)
{
    return unit_circle(angle / 360.0);
}

// This fit is right to within a third of a degree.
float fast_atan(float tangent)
{
    const float DEGREES_PER_RADIAN = 57.3;
    return DEGREES_PER_RADIAN * tangent / (0.37 + sqrt(0.4 + 0.41 * tangent * tangent));
}

// With `field` on auto, the image plane has the same area on every shape of screen, so that clouds
// keep their size.
vec2 usual_half_size()
{
#ifdef LANDSCAPE_PANORAMA
    const float AUTO_HALF_SIDE = 0.55; // it has few pixels to a degree
#else
    const float AUTO_HALF_SIDE = 0.4; // on a square screen
#endif
    if (field_choice == AUTO)
        return u_screen * (AUTO_HALF_SIDE * inversesqrt(u_screen.x * u_screen.y));
    vec2 edge = cos_sin(0.5 * field);
    return u_screen * (edge.y / (edge.x * u_screen.x));
}

bool follows_eclipse()
{
    return !IS_HELD_STILL && is_eclipse() && facing_choice >= AUTO && elevation_choice == AUTO;
}

// For a total eclipse the view widens by this factor, to hold both the sun and the horizon.
float eclipse_widening(vec2 half_size)
{
    const float HALF_FIELD_PER_ALTITUDE = 0.62, WIDEST = 2.3;
    vec2 edge = cos_sin(HALF_FIELD_PER_ALTITUDE * u_sun_altitude);
    float wanted = max(min(edge.y / (edge.x * half_size.y), WIDEST / half_size.x), 1.0);
    float share = u_eclipse_approach * smoothstep(0.97, 0.995, u_eclipse_peak);
    return field_choice == AUTO ? pow(wanted, share) : 1.0;
}

// The altitude of the moon while the camera follows it, and otherwise 0.
float target_altitude()
{
    float target = facing_choice == AUTO          ? u_gaze.y
                   : facing_choice == FACING_MOON ? u_moon_altitude
                                                  : 0.0;
    return target * float(light_choice == LIGHT_REAL);
}

#ifdef LANDSCAPE_NONE
float moon_widening()
{
    return 1.0;
}

// The horizon is just under the lower edge, until the moon would leave by the upper one.
float automatic_pitch(vec2 half_size, float sun_altitude)
{
    const float LOW_SUN_MARGIN = 0.4, HIGH_SUN_MARGIN = 1.6;
    float target = target_altitude(), half_field = fast_atan(half_size.y);
    float margin = mix(LOW_SUN_MARGIN, HIGH_SUN_MARGIN, smoothstep(6.0, 25.0, sun_altitude));
    float target_height = 0.35 + 0.004 * target; // in the picture, whose upper edge is at 1
    return max(half_field + margin, target - half_field * target_height);
}
#else
// From 0 to 1 as the moon climbs. To hold both it and the land, the view widens and tilts a little.
float moon_climb()
{
    return IS_HELD_STILL || elevation_choice != AUTO ? 0.0
                                                     : smoothstep(14.0, 52.0, target_altitude());
}

float moon_widening()
{
    const float TALLEST = 0.6, MOST = 2.0;
    float wanted = clamp(TALLEST / usual_half_size().y, 1.0, MOST);
    return field_choice == AUTO ? mix(1.0, wanted, moon_climb()) : 1.0;
}

float automatic_pitch(vec2 half_size, float sun_altitude)
{
    const float LAND_LOSS = 0.45;
    float share = land_share() * (1.0 - LAND_LOSS * moon_climb());
    return fast_atan((1.0 - 2.0 * share) * half_size.y);
}
#endif

Camera camera_for(float sun_altitude)
{
    vec2 half_size = usual_half_size() * moon_widening();
    float eclipse_pitch = 0.0;
    if (follows_eclipse()) {
        const float SUN_HEIGHT = 0.55; // in the picture, whose upper edge is at 1
        half_size *= eclipse_widening(half_size);
        eclipse_pitch = u_eclipse_approach * (sun_altitude - fast_atan(SUN_HEIGHT * half_size.y));
    }
    float automatic = max(automatic_pitch(half_size, sun_altitude), eclipse_pitch);
    return Camera(half_size, cos_sin(elevation_choice == AUTO ? automatic : elevation));
}

// Between the scene's axes and east, north and up.
vec3 from_compass(vec3 vector, vec2 heading)
{
    return vec3(vector.x * heading.x - vector.y * heading.y, vector.z, dot(vector.yx, heading));
}

vec3 to_compass(vec3 vector, vec2 heading)
{
    return vec3(dot(vector.xz, heading), vector.z * heading.x - vector.x * heading.y, vector.y);
}

float camera_bearing(Camera camera)
{
    float equator = equator_azimuth(), sun_azimuth = shown_sun_azimuth();
    if (IS_HELD_STILL)
        return facing_choice < AUTO ? facing : equator;

    // What the camera follows crosses the picture from rising to setting, and so cannot burn in.
    const float SWEEP = 0.45; // of the way from the centre to the side
    float target = light_choice == LIGHT_REAL     ? u_gaze.x
                   : light_choice == LIGHT_SUNSET ? sun_azimuth
                                                  : equator;
    float automatic = target - SWEEP * fast_atan(camera.half_size.x) * cos_sin(target - equator).y;
    return facing_choice == AUTO          ? automatic
           : facing_choice == FACING_SUN  ? sun_azimuth
           : facing_choice == FACING_MOON ? u_moon_azimuth
                                          : facing;
}

Orientation orientation_for(Camera camera)
{
    vec2 heading = cos_sin(camera_bearing(camera));
    return Orientation(heading, from_compass(shown_sun(), heading),
                       from_compass(shown_moon(), heading));
}

// `position` is -1 to 1 each way across the picture. The ray ends at a depth of 1.
vec3 camera_ray(Camera camera, vec2 position)
{
    vec2 point = position * camera.half_size, pitch = camera.pitch;
    return vec3(point.x, pitch.y + point.y * pitch.x, pitch.x - point.y * pitch.y);
}

vec3 camera_forward(Camera camera)
{
    return camera_ray(camera, vec2(0.0));
}

// The reverse of camera_ray(), with the depth in z. What is behind the camera comes out far off the
// screen.
vec3 camera_project(Camera camera, vec3 point)
{
    const float NEAR_PLANE = 0.001;
    vec2 pitch = camera.pitch;
    float depth = max(dot(point.zy, pitch), NEAR_PLANE);
    return vec3(vec2(point.x, point.y * pitch.x - point.z * pitch.y) / (camera.half_size * depth),
                depth);
}

// The height in the picture, from -1 to 1, of what is straight ahead with this tangent of altitude.
float position_of_rise(Camera camera, float rise)
{
    return camera_project(camera, vec3(0.0, rise, 1.0)).y;
}

float horizon_position(Camera camera)
{
    return clamp(position_of_rise(camera, 0.0), -1.0, 1.0);
}

// No land is higher in the picture than this.
float land_top(Camera camera)
{
    const float MARGIN = 0.03;
    float corner = length(vec2(1.0, camera.half_size.x));
#if defined(LANDSCAPE_FLAT)
    float top = 2.0 * (land_share() + (1.0 - land_layout.y) * picture_size().y) - 1.0 + MARGIN;
#elif defined(LANDSCAPE_PANORAMA)
    vec2 edge = cos_sin(min(land_layout.z, 70.0));
    float top = position_of_rise(camera, corner * edge.y / edge.x) + MARGIN;
#else
    float top = position_of_rise(camera, corner * HIGHEST_RIDGE);
#endif
    return clamp(top, -1.0, 1.0);
}
