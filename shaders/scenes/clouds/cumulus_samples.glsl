// The depths along a ray at which to light the cloud, up to eight of them. The march gathers its
// steps into these samples. A sample's weight is the transmittance that the ray loses there.

const float LARGEST_WEIGHT = 0.25, SMALLEST_WEIGHT = 0.02;

// A Pi has few registers, so a sample is packed into one float. Its whole part is a weight and its
// fraction a depth.
const float WEIGHT_LEVELS = 255.0, DEEPEST_SAMPLE = 64.0;

struct Samples {
    vec2 open;         // the one that is still growing: its weight, and that times its depth
    vec4 newer, older; // a stack, which moves along from x to w, as a Pi cannot index an array
};

const Samples NO_SAMPLES = Samples(vec2(0.0), vec4(0.0), vec4(0.0));

void close_sample(inout Samples samples)
{
    float code = ceil(samples.open.x * WEIGHT_LEVELS) +
                 samples.open.y / (DEEPEST_SAMPLE * samples.open.x + 1e-12);
    samples =
        Samples(vec2(0.0), vec4(code, samples.newer.xyz), vec4(samples.newer.w, samples.older.xyz));
}

// With a `coarseness` above 1, each sample takes a larger weight.
void add_to_samples(inout Samples samples, float weight, float depth, float coarseness)
{
    // A sample is lit at its mean depth, which must not fall in the gap between two clouds.
    const float GAP = 0.09, GAP_DEPTH_RATIO = 0.987;
    bool is_past_gap = samples.open.x * (GAP_DEPTH_RATIO * depth - GAP) > samples.open.y;
    // A weight that is too small for a sample of its own moves across the gap.
    if (is_past_gap && samples.open.x < SMALLEST_WEIGHT) {
        samples.open.y = samples.open.x * depth;
        is_past_gap = false;
    }
    float room = is_past_gap ? 0.0 : max(LARGEST_WEIGHT * coarseness - samples.open.x, 0.0);
    if (weight > room && samples.older.z == 0.0) {
        samples.open += room * vec2(1.0, depth);
        weight -= room;
        close_sample(samples);
    }
    samples.open += weight * vec2(1.0, depth);
}

bool has_samples(Samples samples)
{
    return samples.newer.x > 0.0;
}

// Removes the newest, and returns its weight and its depth.
vec2 pop_sample(inout Samples samples)
{
    float code = samples.newer.x;
    samples.newer = vec4(samples.newer.yzw, samples.older.x);
    samples.older = vec4(samples.older.yzw, 0.0);
    return vec2(floor(code), fract(code) * DEEPEST_SAMPLE);
}
