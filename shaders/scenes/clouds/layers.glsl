// Where the three layers of cloud lie over the curved Earth. Lengths are in kilometres.
//
// All through the scene, a "depth" alone is a multiple of a ray from the camera. Transmittance is
// worked out with exp2(), so an optical depth of 1 halves the light.

const float EARTH_RADIUS = 6371.0;
const float LOW_BASE = 1.25, LOW_THICKNESS = 1.05, MIDDLE_HEIGHT = 4.4, HIGH_HEIGHT = 9.0;

// Each layer's drift wraps after this distance. So that nothing jumps then, whatever multiplies a
// map's coordinates or a phase is a whole number, or a matrix of them.
const float WORLD_SIZE = 192.0;

// The depth at which a ray reaches a height.
float depth_at_height(vec3 ray, float height)
{
    float rise = max(ray.y, 0.0);
    return 2.0 * height /
           (rise + sqrt(rise * rise + 2.0 * height * dot(ray.xz, ray.xz) / EARTH_RADIUS));
}

float height_over_base(vec3 point)
{
    return point.y + dot(point.xz, point.xz) / (2.0 * EARTH_RADIUS) - LOW_BASE;
}

// Of the haze on the way to a cloud. That lies low, so its mean density is less on the way to a
// high cloud.
vec3 haze_transmittance(float range, float haze_density)
{
    const vec3 HALVING_RANGE = vec3(13.2, 12.7, 11.2);
    return exp2(-haze_density * range / HALVING_RANGE);
}
