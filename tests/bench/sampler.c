#include "sampler.h"

enum { SUBTEXEL_BITS = 8, SUBTEXELS = 1 << SUBTEXEL_BITS, CHANNELS = 4 };

/* The four channels are worked on at once, because most of a replay's time goes on them. */
typedef float channels __attribute__((vector_size(CHANNELS * sizeof(float))));
typedef int whole_channels __attribute__((vector_size(CHANNELS * sizeof(int))));

/* The two texels on one axis that a read lies between, and the weight of the second. */
struct span {
    int texels[2];
    float weight;
};

struct touched {
    int *lines, count;
};

static int bits_across(int texel_bytes)
{
    return texel_bytes == 4 ? 2 : 3;
}

static int bits_up(int texel_bytes)
{
    return texel_bytes == 1 ? 3 : 2;
}

void sampler_init(struct sampler *sampler, struct sampler_state state, int first_line)
{
    *sampler = (struct sampler){.state = state, .end_line = first_line};
    struct size size = state.size;
    bool is_last;
    do {
        int across = ((size.width - 1) >> bits_across(state.texel_bytes)) + 1;
        int up = ((size.height - 1) >> bits_up(state.texel_bytes)) + 1;
        sampler->levels[sampler->level_count++] =
            (struct sampler_level){size, sampler->end_line, across, NULL};
        sampler->end_line += across * up;
        is_last = !state.has_mipmaps || size.width * size.height == 1;
        size = mipmap_size(size, 1);
    } while (!is_last && sampler->level_count < LEVEL_LIMIT);
}

static const uint8_t *texel_at(const struct sampler_level *level, int x, int y)
{
    return level->texels + (size_t)CHANNELS * (y * level->size.width + x);
}

static inline struct span span_at(float coordinate, int side, bool repeats, bool is_smooth)
{
    if (repeats)
        coordinate -= (float)to_integer_below(coordinate);
    coordinate = coordinate > 0 ? MIN(coordinate, 1) : 0;
    int place = (int)(coordinate * (float)(side * SUBTEXELS) + 0.5F) - is_smooth * SUBTEXELS / 2;
    int first = place >> SUBTEXEL_BITS;
    int second = first + is_smooth;
    int before_start = repeats ? side - 1 : 0;
    int after_end = repeats ? 0 : side - 1;
    first = first < 0 ? before_start : first < side ? first : after_end;
    return (struct span){{first, second < side ? second : after_end},
                         (float)(place & (SUBTEXELS - 1)) / SUBTEXELS};
}

/* Neighbouring lanes mostly touch the same few lines, and to list them again would only be slow. */
static inline void touch(struct touched *touched, int line)
{
    for (int i = touched->count - 1; i >= MAX(touched->count - 4, 0); i--)
        if (touched->lines[i] == line)
            return;
    touched->lines[touched->count++] = line;
}

static inline void touch_lines(const struct sampler *sampler, const struct sampler_level *level,
                               struct span x, struct span y, struct touched *touched)
{
    int across = bits_across(sampler->state.texel_bytes);
    int up = bits_up(sampler->state.texel_bytes);
    int left = x.texels[0] >> across;
    int right = x.texels[1] >> across;
    int rows = 1 + (y.texels[0] >> up != y.texels[1] >> up);
    for (int i = 0; i < rows; i++) {
        int row = level->first_line + (y.texels[i] >> up) * level->lines_across;
        touch(touched, row + left);
        if (right != left)
            touch(touched, row + right);
    }
}

static inline void add_colour(const struct sampler_level *level, struct span x, struct span y,
                              float weight, channels *sum)
{
    for (int corner = 0; corner < 4; corner++) {
        const uint8_t *texel = texel_at(level, x.texels[corner & 1], y.texels[corner >> 1]);
        float share = weight * (corner & 1 ? x.weight : 1 - x.weight) *
                      (corner >> 1 ? y.weight : 1 - y.weight);
        whole_channels value = {texel[0], texel[1], texel[2], texel[3]};
        *sum += share * __builtin_convertvector(value, channels);
    }
}

/* Above 0 the texture is being shrunk. `first` is a quad's first lane. */
static float level_of_detail(const struct sampler *sampler, struct coordinates at, int first)
{
    const struct sampler_state *state = &sampler->state;
    if (!state->has_mipmaps && state->shrinks_smoothly == state->grows_smoothly)
        return 0;
    float longest = 1e-12F;
    for (int other = first + 1; other <= first + 2; other++) {
        float across = (at.s->f[other] - at.s->f[first]) * (float)state->size.width;
        float up = (at.t->f[other] - at.t->f[first]) * (float)state->size.height;
        longest = fmaxf(longest, across * across + up * up);
    }
    return log2f(longest) / 2;
}

int sampler_read(const struct sampler *sampler, struct coordinates at, int lines[MOST_LINES_A_READ],
                 union lanes *colour)
{
    const struct sampler_state *state = &sampler->state;
    struct touched touched = {lines, 0};
    float of_quad = 0;
    for (int lane = 0; lane < LANES; lane++) {
        if (lane % 4 == 0 && !at.bias_is_level)
            of_quad = level_of_detail(sampler, at, lane);
        float detail = of_quad + at.bias->f[lane];
        detail = detail > 0 ? MIN(detail, LEVEL_LIMIT) : 0;
        int steps = (int)(detail * SUBTEXELS + 0.5F);
        bool is_smooth = steps ? state->shrinks_smoothly : state->grows_smoothly;
        steps = MIN(steps, (sampler->level_count - 1) * SUBTEXELS);
        float upper = (float)(steps % SUBTEXELS) / SUBTEXELS;

        channels sum = {0};
        for (int i = 0; i <= (upper > 0); i++) {
            const struct sampler_level *level = &sampler->levels[steps / SUBTEXELS + i];
            struct span x = span_at(at.s->f[lane], level->size.width, state->repeats, is_smooth);
            struct span y = span_at(at.t->f[lane], level->size.height, state->repeats, is_smooth);
            if (lines)
                touch_lines(sampler, level, x, y, &touched);
            if (colour)
                add_colour(level, x, y, i ? upper : 1 - upper, &sum);
        }
        whole_channels bytes =
            __builtin_convertvector(sum + 0.5F, whole_channels); /* as VC4 rounds */
        channels result = __builtin_convertvector(bytes, channels) / 255;
        for (int c = 0; colour && c < CHANNELS; c++)
            colour[c].f[lane] = result[c];
    }
    return touched.count;
}
