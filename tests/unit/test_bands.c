/* A picture's bands and mipmaps, put together again as a GPU would hold them. */
#include "base/memory.h"
#include "image/bands.h"

#include "unit.h"

enum { LEVELS = 8, SIDE = 128 };

static struct texture {
    struct size sizes[LEVELS];
    int channels, level_count;
    bool is_transposed;
    int writes[LEVELS][SIDE][SIDE];
    uint8_t pixels[LEVELS][SIDE][SIDE][4];
} texture;

static void take(const struct band *band, void *context)
{
    struct rect place = band->place;
    assert_int_equal((texture.is_transposed ? place.x : place.y) % 8, 0);
    texture.level_count = MAX(texture.level_count, band->level + 1);
    struct size *size = &texture.sizes[band->level];
    size->width = MAX(size->width, place.x + place.size.width);
    size->height = MAX(size->height, place.y + place.size.height);
    const uint8_t *from = band->pixels;
    for (int y = place.y; y < place.y + place.size.height; y++) {
        for (int x = place.x; x < place.x + place.size.width; x++, from += texture.channels) {
            memcpy(texture.pixels[band->level][y][x], from, texture.channels);
            texture.writes[band->level][y][x]++;
        }
    }
}

static void load(const uint8_t *rows, struct size size, int channels,
                 struct orientation orientation, bool has_mipmaps)
{
    memset(&texture, 0, sizeof texture);
    texture.channels = channels;
    texture.is_transposed = orientation.transposes;
    struct bands bands;
    bands_init(&bands, size, channels, orientation, has_mipmaps);
    size_t stride = (size_t)size.width * channels;
    for (int y = 0; y < size.height; y++) {
        memcpy(bands_next_row(&bands), rows + y * stride, stride);
        bands_add_row(&bands, take, NULL);
    }
    bands_finish(&bands);
}

static void load_grey(const uint8_t *rows, int width, int height)
{
    load(rows, (struct size){width, height}, 1, (struct orientation){0}, true);
}

static void even_sides_give_the_mean_of_four(void **state)
{
    load_grey((const uint8_t[]){0, 10, 255, 255, 20, 50, 255, 251}, 4, 2);
    assert_int_equal(texture.level_count, 3);
    assert_int_equal(texture.pixels[1][0][0][0], 20);
    assert_int_equal(texture.pixels[1][0][1][0], 254);
    assert_int_equal(texture.pixels[2][0][0][0], 137);
}

static void an_odd_side_shares_its_middle_pixel(void **state)
{
    static const uint8_t line[] = {10, 20, 200, 30, 45};
    load_grey(line, 5, 1);
    assert_int_equal(texture.pixels[1][0][0][0], (10 + 20 + 100) / 2.5);
    assert_int_equal(texture.pixels[1][0][1][0], (100 + 30 + 45) / 2.5);
    load_grey(line, 1, 5);
    assert_int_equal(texture.pixels[1][0][0][0], 52);
    assert_int_equal(texture.pixels[1][1][0][0], 70);
    assert_int_equal(texture.pixels[2][0][0][0], 61);
}

/* Rounded at each level, these would become 1 1 0 0, and then 1. Their mean is a quarter. */
static void rounding_does_not_add_up(void **state)
{
    load_grey((const uint8_t[16]){1, 1, 1, 1}, 4, 4);
    assert_int_equal(texture.pixels[1][0][0][0], 1);
    assert_int_equal(texture.pixels[2][0][0][0], 0);
}

static void without_mipmaps_there_is_one_level(void **state)
{
    load((const uint8_t[]){1, 2, 3, 4}, (struct size){2, 2}, 1, (struct orientation){0}, false);
    assert_int_equal(texture.level_count, 1);
    assert_int_equal(texture.pixels[0][1][0][0], 3);
}

/* The share that pixel `from` of `from_count` has in pixel `to` of `to_count`. */
static double share(int from, int from_count, int to, int to_count)
{
    double span = (double)from_count / to_count;
    return fmax(0, fmin(from + 1, (to + 1) * span) - fmax(from, to * span)) / span;
}

static double area_mean(double above[SIDE][SIDE], struct size from, struct size to, int x, int y)
{
    double sum = 0;
    for (int j = 2 * y; j < MIN(2 * y + 3, from.height); j++)
        for (int i = 2 * x; i < MIN(2 * x + 3, from.width); i++)
            sum += above[j][i] * share(i, from.width, x, to.width) *
                   share(j, from.height, y, to.height);
    return sum;
}

/* Of the upright picture, whereas the product reduces the stored one and then turns it. */
static void assert_mipmaps_are_means(int channel)
{
    static double exact[LEVELS][SIDE][SIDE];
    const struct size *sizes = texture.sizes;
    for (int level = 0; level < texture.level_count; level++) {
        assert_int_equal(sizes[level].width, MAX(sizes[0].width >> level, 1));
        assert_int_equal(sizes[level].height, MAX(sizes[0].height >> level, 1));
        for (int y = 0; y < sizes[level].height; y++) {
            for (int x = 0; x < sizes[level].width; x++) {
                int value = texture.pixels[level][y][x][channel];
                exact[level][y][x] =
                    level ? area_mean(exact[level - 1], sizes[level - 1], sizes[level], x, y)
                          : value;
                assert_near(value, exact[level][y][x], 0.53);
                assert_int_equal(texture.writes[level][y][x], 1);
            }
        }
    }
    assert_true(size_equal(sizes[texture.level_count - 1], (struct size){1, 1}));
}

static void every_size_and_orientation_gives_the_means_of_areas(void **state)
{
    static const struct size sizes[] = {{1, 1},   {2, 1},   {1, 19}, {3, 3},
                                        {64, 32}, {127, 9}, {22, 45}};
    static uint8_t rows[SIDE * SIDE * 4];
    for (uint32_t i = 0; i < sizeof rows; i++)
        rows[i] = (uint8_t)((uint64_t)i * i * 2654435761U >> 24);
    for (int i = 0; i < COUNT(sizes) * 8; i++) {
        for (int channels = 1; channels <= 4; channels *= 2) {
            load(rows, sizes[i / 8], channels, (struct orientation){i & 1, i & 2, i & 4}, true);
            assert_true(size_equal(texture.sizes[0], size_rotated(sizes[i / 8], i & 1 ? 90 : 0)));
            for (int channel = 0; channel < channels; channel++)
                assert_mipmaps_are_means(channel);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(even_sides_give_the_mean_of_four),
        cmocka_unit_test(an_odd_side_shares_its_middle_pixel),
        cmocka_unit_test(rounding_does_not_add_up),
        cmocka_unit_test(without_mipmaps_there_is_one_level),
        cmocka_unit_test(every_size_and_orientation_gives_the_means_of_areas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
