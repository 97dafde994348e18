// How the pass `march` keeps a pixel of low cloud in four bytes. Square roots keep dim and thin
// cloud smooth.

struct CumulusPixel {
    float direct, ambient; // its in-scattering, as shares of those two lights
    float height;          // the mean of its samples, as a share of LOW_THICKNESS
    float opacity;
};

// The direct light has no upper limit, so it is compressed. This much of it becomes a half.
const float HALVED_DIRECT = 0.6;

vec4 encode_cumulus(CumulusPixel cloud)
{
    return vec4(sqrt(cloud.direct / (cloud.direct + HALVED_DIRECT)), cloud.ambient, cloud.height,
                sqrt(cloud.opacity));
}

CumulusPixel decode_cumulus(vec4 code)
{
    const float JUST_OVER_ONE = 1.002;
    float squared = code.r * code.r;
    return CumulusPixel(HALVED_DIRECT * squared / (JUST_OVER_ONE - squared), code.g, code.b,
                        code.a * code.a);
}
