#include "sampler.h"

#include <endian.h>
#include <string.h>

enum { SUBTEXEL_BITS = 8, SUBTEXELS = 1 << SUBTEXEL_BITS, CHANNELS = 4 };

/* Most of a replay's time goes here, so each stage is a loop over the lanes that the compiler can
 * turn into vector instructions. */

/* The two texels on one axis that each lane's read lies between, and their weights. */
struct spans {
    int texels[2][LANES];
    float weights[2][LANES];
};

/* What each lane reads from one of its two mipmap levels. */
struct footprint {
    int level[LANES];
    float weight[LANES];
    struct spans x, y;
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

static void find_spans(struct spans *restrict spans, const union lanes *at, const int sides[LANES],
                       const int is_smooth[LANES], bool repeats)
{
    for (int lane = 0; lane < LANES; lane++) {
        int side = sides[lane];
        float coordinate = at->f[lane] - (float)(repeats * to_integer_below(at->f[lane]));
        coordinate = coordinate > 0 ? MIN(coordinate, 1) : 0;
        int place =
            (int)(coordinate * (float)(side * SUBTEXELS) + 0.5F) - is_smooth[lane] * SUBTEXELS / 2;
        int first = place >> SUBTEXEL_BITS;
        int second = first + is_smooth[lane];
        int before_start = repeats * (side - 1);
        int after_end = side - 1 - before_start;
        spans->texels[0][lane] = first < 0 ? before_start : first < side ? first : after_end;
        spans->texels[1][lane] = second < side ? second : after_end;
        spans->weights[1][lane] = (float)(place & (SUBTEXELS - 1)) / SUBTEXELS;
        spans->weights[0][lane] = 1 - spans->weights[1][lane];
    }
}

/* Neighbouring lanes mostly touch the same few lines, and to list them again would only be slow. */
static inline void touch(struct touched *touched, int line)
{
    for (int i = touched->count - 1; i >= MAX(touched->count - 4, 0); i--)
        if (touched->lines[i] == line)
            return;
    touched->lines[touched->count++] = line;
}

static inline void touch_lines(const struct sampler *sampler, const struct footprint *read,
                               int lane, struct touched *touched)
{
    const struct sampler_level *level = &sampler->levels[read->level[lane]];
    int across = bits_across(sampler->state.texel_bytes);
    int up = bits_up(sampler->state.texel_bytes);
    int left = read->x.texels[0][lane] >> across;
    int right = read->x.texels[1][lane] >> across;
    int rows = 1 + (read->y.texels[0][lane] >> up != read->y.texels[1][lane] >> up);
    for (int i = 0; i < rows; i++) {
        int row = level->first_line + (read->y.texels[i][lane] >> up) * level->lines_across;
        touch(touched, row + left);
        if (right != left)
            touch(touched, row + right);
    }
}

static void add_colours(const struct sampler *sampler, const struct footprint *read,
                        union lanes sums[restrict CHANNELS])
{
    uint32_t texels[4][LANES]; /* at each corner */
    for (int lane = 0; lane < LANES; lane++) {
        const struct sampler_level *level = &sampler->levels[read->level[lane]];
        for (int corner = 0; corner < 4; corner++) {
            size_t index = read->y.texels[corner >> 1][lane] * level->size.width +
                           read->x.texels[corner & 1][lane];
            memcpy(&texels[corner][lane], level->texels + CHANNELS * index, CHANNELS);
        }
    }
    for (int lane = 0; lane < LANES; lane++) {
        for (int corner = 0; corner < 4; corner++) {
            float share = read->weight[lane] * read->x.weights[corner & 1][lane] *
                          read->y.weights[corner >> 1][lane];
            for (int c = 0; c < CHANNELS; c++)
                sums[c].f[lane] += share * (float)(le32toh(texels[corner][lane]) >> 8 * c & 255);
        }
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

/* Returns how many levels there are to read: two if any lane lies between a pair of them. */
static int find_footprints(const struct sampler *sampler, struct coordinates at,
                           struct footprint reads[restrict 2])
{
    struct sampler_state state = sampler->state;
    union lanes details = *at.bias;
    for (int first = 0; first < LANES && !at.bias_is_level; first += 4) {
        float of_quad = level_of_detail(sampler, at, first);
        for (int lane = first; lane < first + 4; lane++)
            details.f[lane] += of_quad;
    }

    int is_smooth[LANES];
    int level_count = 1;
    int most_steps = (sampler->level_count - 1) * SUBTEXELS;
    for (int lane = 0; lane < LANES; lane++) {
        float detail = details.f[lane] > 0 ? MIN(details.f[lane], LEVEL_LIMIT) : 0;
        int steps = (int)(detail * SUBTEXELS + 0.5F);
        is_smooth[lane] = (steps > 0) * state.shrinks_smoothly + !steps * state.grows_smoothly;
        steps = MIN(steps, most_steps);
        int is_between = steps % SUBTEXELS > 0;
        reads[0].level[lane] = steps / SUBTEXELS;
        reads[1].level[lane] = steps / SUBTEXELS + is_between;
        reads[1].weight[lane] = (float)(steps % SUBTEXELS) / SUBTEXELS;
        reads[0].weight[lane] = 1 - reads[1].weight[lane];
        level_count = MAX(level_count, 1 + is_between);
    }

    for (struct footprint *read = reads; read < reads + level_count; read++) {
        int widths[LANES], heights[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            widths[lane] = MAX(state.size.width >> read->level[lane], 1);
            heights[lane] = MAX(state.size.height >> read->level[lane], 1);
        }
        find_spans(&read->x, at.s, widths, is_smooth, state.repeats);
        find_spans(&read->y, at.t, heights, is_smooth, state.repeats);
    }
    return level_count;
}

int sampler_read(const struct sampler *sampler, struct coordinates at, int lines[MOST_LINES_A_READ],
                 union lanes *colour)
{
    struct footprint reads[2];
    int level_count = find_footprints(sampler, at, reads);

    struct touched touched = {lines, 0};
    for (int lane = 0; lines && lane < LANES; lane++)
        for (int i = 0; i < level_count && reads[i].weight[lane] > 0; i++)
            touch_lines(sampler, &reads[i], lane, &touched);

    if (colour) {
        memset(colour, 0, CHANNELS * sizeof *colour);
        for (int i = 0; i < level_count; i++)
            add_colours(sampler, &reads[i], colour);
        for (int c = 0; c < CHANNELS; c++)
            for (int lane = 0; lane < LANES; lane++) /* as VC4 rounds */
                colour[c].f[lane] = (float)(int)(colour[c].f[lane] + 0.5F) / 255;
    }
    return touched.count;
}
