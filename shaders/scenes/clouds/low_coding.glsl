// How the pass `heaps` keeps the low cloud in four bytes. Square roots keep dim and thin cloud
// smooth.
#include "layers.glsl"

struct Heap {
    float direct, skylight; // what it sends the viewer, as shares of the lamp's light and the sky's
    float height;           // where the ray was stopped, as a share of LOW_DEPTH
    float opacity;
};

vec4 heap_coded(Heap heap)
{
    return vec4(sqrt(heap.direct / (heap.direct + 0.6)), heap.skylight, heap.height,
                sqrt(heap.opacity));
}

Heap heap_decoded(vec4 code)
{
    float squared = code.r * code.r;
    return Heap(0.6 * squared / (1.002 - squared), code.g, code.b, code.a * code.a);
}
