/* test_tally FOLDER: the count of traffic, on draws whose answers can be worked out by hand. The
 * folder has what compile.c wrote for any scene, because every scene has the program that copies.
 */
#include "base/memory.h"
#include "cli/offscreen.h"
#include "tally.h"

#include "../unit/unit.h"

enum { WIDTH = 1920, HEIGHT = 1080, SCREEN_BYTES = 4 * WIDTH * HEIGHT, LINE = 64 };
enum { SMALL = 256, SMALL_PIXELS = SMALL * SMALL, LARGE = 2048 };

static const struct sampling nearest = {.filter = FILTER_NEAREST};

static struct offscreen offscreen;
static struct placement screen, small;
static struct error error;

static int set_up(void **state)
{
    if (!offscreen_open(&offscreen, (struct size){WIDTH, HEIGHT}, 0, &error))
        return -1;
    screen = target_placement(&offscreen.picture);
    small = (struct placement){.framebuffer = screen.framebuffer, .size = {SMALL, SMALL}};
    framebuffer_clear(screen.framebuffer);
    tally_resample();
    tally_take();
    return 0;
}

static int tear_down(void **state)
{
    offscreen_close(&offscreen);
    return tally_check(&error) ? 0 : -1;
}

static GLuint texture(int width, int height, GLenum format, struct sampling sampling)
{
    return texture_allocate((struct size){width, height}, format, DEPTH_BYTE, sampling, &error);
}

static void copy(GLuint source, const struct placement *placement)
{
    gpu_copy(&offscreen.gpu, source, placement);
}

static struct tally cost_of_copy(GLuint source, const struct placement *placement)
{
    copy(source, placement);
    return tally_take();
}

static void clip_to_rows(int from, int to)
{
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, from, WIDTH, to - from);
}

static void a_clear_stores_each_pixel_once(void **state)
{
    framebuffer_clear(screen.framebuffer);
    struct tally cost = tally_take();
    assert_near(cost.tile_bytes, SCREEN_BYTES, 0);
    assert_near(cost.texture_bytes + cost.vc4_instructions, 0, 0);
    assert_near(tally_take().tile_bytes, 0, 0);
}

static void a_scissored_clear_loads_and_stores_the_tiles_that_it_touches(void **state)
{
    clip_to_rows(60, 70);
    framebuffer_clear(screen.framebuffer);
    assert_near(tally_take().tile_bytes, 2 * 4 * WIDTH * 128, 0);
    clip_to_rows(0, HEIGHT);
    framebuffer_clear(screen.framebuffer);
    assert_near(tally_take().tile_bytes, SCREEN_BYTES, 0);
}

static void a_copy_after_a_clear_reads_once_and_stores_once(void **state)
{
    framebuffer_clear(screen.framebuffer);
    struct tally cost = cost_of_copy(texture(WIDTH, HEIGHT, GL_RGBA, nearest), &screen);
    assert_near(cost.tile_bytes, SCREEN_BYTES, 0);
    assert_near(cost.texture_bytes, SCREEN_BYTES, 0.01 * SCREEN_BYTES);
    assert_near(cost.texture_reads, WIDTH * HEIGHT, 1);
}

/* Each tile of 16x16 micro-tiles reaches into one more row and one more column of them. */
static void a_bilinear_copy_also_reads_a_border_round_each_tile(void **state)
{
    struct tally cost =
        cost_of_copy(texture(WIDTH, HEIGHT, GL_RGBA, (struct sampling){0}), &screen);
    assert_near(cost.texture_bytes / SCREEN_BYTES, 17.0 * 17 / (16 * 16), 0.02);
}

static void a_blended_copy_loads_too_and_costs_vc4_more_instructions(void **state)
{
    GLuint source = texture(WIDTH, HEIGHT, GL_RGBA, nearest);
    struct tally plain = cost_of_copy(source, &screen);
    framebuffer_mix(0.5);
    struct tally blended = cost_of_copy(source, &screen);
    assert_near(blended.tile_bytes + blended.texture_bytes, 3 * SCREEN_BYTES, 0.01 * SCREEN_BYTES);
    assert_true(blended.vc4_instructions >= plain.vc4_instructions + WIDTH * HEIGHT);
    assert_near(blended.v3d_instructions, plain.v3d_instructions, 1);
}

static void every_blend_state_has_been_compiled(void **state)
{
    GLuint source = texture(1, 1, GL_RGBA, nearest);
    framebuffer_add(0.5);
    assert_true(cost_of_copy(source, &small).vc4_instructions > SMALL_PIXELS);
    framebuffer_blend(0.5, 0.5);
    assert_true(cost_of_copy(source, &small).vc4_instructions > SMALL_PIXELS);
    assert_true(tally_check(&error));
    glBlendFunc(GL_DST_COLOR, GL_ZERO);
    copy(source, &small);
    assert_false(tally_check(&error));
}

static void a_strip_moves_whole_tiles_but_reads_only_its_own_rows(void **state)
{
    GLuint source = texture(WIDTH, HEIGHT, GL_RGBA, nearest);
    clip_to_rows(120, 152);
    struct tally cost = cost_of_copy(source, &screen);
    assert_near(cost.tile_bytes, 2 * 4 * WIDTH * 128, 0);
    assert_near(cost.texture_bytes, 4 * WIDTH * 32, 0);
}

static void a_clear_widens_a_strip_to_the_whole_buffer(void **state)
{
    framebuffer_clear(screen.framebuffer);
    clip_to_rows(0, 32);
    assert_near(cost_of_copy(texture(1, 1, GL_RGBA, nearest), &screen).tile_bytes, SCREEN_BYTES, 0);
}

static void a_buffer_is_not_loaded_until_it_has_been_written(void **state)
{
    GLuint source = texture(1, 1, GL_RGBA, nearest);
    struct target target;
    assert_true(target_init(&target, small.size, nearest, &error));
    struct placement placement = target_placement(&target);
    assert_near(cost_of_copy(source, &placement).tile_bytes, 4 * SMALL_PIXELS, 0);
    assert_near(cost_of_copy(source, &placement).tile_bytes, 2 * 4 * SMALL_PIXELS, 0);
}

static void draws_share_a_job_until_something_sends_it(void **state)
{
    const double job = 2 * 4 * SMALL_PIXELS;
    GLuint source = texture(1, 1, GL_RGBA, nearest);
    struct target other;
    assert_true(target_init(&other, small.size, nearest, &error));
    struct placement elsewhere = target_placement(&other);
    cost_of_copy(source, &elsewhere);

    copy(source, &small);
    copy(source, &elsewhere);
    assert_near(cost_of_copy(source, &small).tile_bytes, 2 * job, 0);

    copy(source, &small);
    glFlush();
    assert_near(cost_of_copy(source, &small).tile_bytes, 2 * job, 0);

    copy(source, &elsewhere);
    copy(other.texture, &small); /* sends the job that writes `other` */
    copy(source, &elsewhere);    /* and this sends the one that reads it */
    assert_near(cost_of_copy(source, &small).tile_bytes, 4 * job, 0);

    copy(source, &small);
    framebuffer_clear(screen.framebuffer);
    assert_near(tally_take().tile_bytes, job + SCREEN_BYTES, 0);
}

static void a_change_of_context_stores_the_tiles_and_loads_them_again(void **state)
{
    const struct egl *egl = &offscreen.egl;
    GLuint source = texture(1, 1, GL_RGBA, nearest);
    framebuffer_clear(screen.framebuffer);
    copy(source, &screen);
    eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglMakeCurrent(egl->display, egl->surface, egl->surface, egl->context);
    assert_near(cost_of_copy(source, &screen).tile_bytes, 3 * SCREEN_BYTES, 0);
}

/* The screen has 30 x 17 tiles and the strip 30 x 2. Each needs one batch, and so does binning. */
static void vertices_are_shaded_again_for_each_tile_inside_the_scissor(void **state)
{
    GLuint source = texture(1, 1, GL_RGBA, nearest);
    struct work whole = cost_of_copy(source, &screen).work[0];
    clip_to_rows(120, 152);
    struct work strip = cost_of_copy(source, &screen).work[0];
    for (int gpu = 0; gpu < PI_GPUS; gpu++) {
        double batch = whole.shading[gpu][PESSIMISTIC].idle / 510;
        assert_true(batch > 10 && batch < 50);
        assert_near(strip.shading[gpu][PESSIMISTIC].idle, 60 * batch, 1e-6);
        assert_near(whole.shading[gpu][LIKELY].idle, 0, 0);
        assert_near(whole.shading[gpu][LIKELY].vertices / batch, 510 + 1, 0.5);
        assert_near(strip.shading[gpu][LIKELY].vertices / batch, 60 + 1, 0.5);
    }
}

static void reads_that_miss_the_caches_are_waited_for_longer(void **state)
{
    struct work cached = cost_of_copy(texture(1, 1, GL_RGBA, nearest), &small).work[0];
    struct work missed = cost_of_copy(texture(LARGE, LARGE, GL_RGBA, nearest), &small).work[0];
    double more = missed.shading[PI_VC4][PESSIMISTIC].pixels.reading -
                  cached.shading[PI_VC4][PESSIMISTIC].pixels.reading;
    assert_near(more / (SMALL_PIXELS / 16.0), (100 - 24) / 2.0, 1); /* shared by two threads */
}

/* The quads along the diagonal are shaded for both triangles, which adds a little. */
static void a_minified_read_fetches_a_line_for_each_pixel(void **state)
{
    double bytes = cost_of_copy(texture(LARGE, LARGE, GL_RGBA, nearest), &small).texture_bytes;
    assert_near(bytes / SMALL_PIXELS, LINE, 0.01 * LINE);
}

/* Shrunk by eight, each pixel lies on the corner between four micro-tiles. */
static void a_bilinear_minified_read_can_fetch_four(void **state)
{
    GLuint source = texture(LARGE, LARGE, GL_RGBA, (struct sampling){0});
    assert_near(cost_of_copy(source, &small).texture_bytes / SMALL_PIXELS, 4 * LINE, 0.04 * LINE);
}

static void a_line_holds_more_of_smaller_texels(void **state)
{
    const GLenum formats[] = {[1] = GL_LUMINANCE, [2] = GL_LUMINANCE_ALPHA, [4] = GL_RGBA};
    for (int bytes = 1; bytes <= 4; bytes *= 2) {
        GLuint source = texture(SMALL, SMALL, formats[bytes], nearest);
        assert_near(cost_of_copy(source, &small).texture_bytes, bytes * SMALL_PIXELS, 0);
    }
}

static void a_texture_that_fits_the_cache_is_fetched_once(void **state)
{
    struct placement row = {.framebuffer = screen.framebuffer, .size = {WIDTH, 64}};
    assert_near(cost_of_copy(texture(4, 64, GL_RGBA, nearest), &row).texture_bytes, 4 * 4 * 64, 0);
}

static void mipmaps_bring_a_minified_read_down_to_the_size_drawn(void **state)
{
    GLuint source = texture(LARGE, LARGE, GL_RGBA, (struct sampling){.filter = FILTER_MIPMAP});
    double one_level = cost_of_copy(source, &small).texture_bytes / (4 * SMALL_PIXELS);
    assert_true(one_level >= 1 && one_level <= 17.0 * 17 / (16 * 16));

    small.size = (struct size){SMALL * 3 / 4, SMALL * 3 / 4};
    double two_levels = cost_of_copy(source, &small).texture_bytes / (4 * SMALL_PIXELS);
    assert_true(two_levels >= 1.25 && two_levels <= 1.5);
}

static void uploads_and_mipmaps_move_bytes(void **state)
{
    AUTO_FREE uint8_t *texels = xcalloc(SMALL_PIXELS, 4);
    texture(SMALL, SMALL, GL_RGBA, (struct sampling){.filter = FILTER_MIPMAP});
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SMALL, SMALL, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_near(tally_take().texture_bytes, 2 * 4 * SMALL_PIXELS, 0);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, SMALL / 2, SMALL / 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, SMALL / 2, SMALL / 2, GL_RGBA, GL_UNSIGNED_BYTE,
                    texels);
    assert_near(tally_take().texture_bytes, 2 * SMALL_PIXELS, 0);
    glGenerateMipmap(GL_TEXTURE_2D);
    struct tally cost = tally_take();
    assert_near(cost.texture_bytes, 4 * SMALL_PIXELS * 4.0 / 3, LINE);
    assert_near(cost.tile_bytes, 2 * 4 * SMALL_PIXELS / 3.0, LINE);
}

static uint8_t red_after_copying(uint8_t red)
{
    GLuint source = texture(1, 1, GL_RGBA, nearest);
    uint8_t pixel[4] = {red, 0, 0, 255};
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    framebuffer_clear(small.framebuffer);
    copy(source, &small);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0];
}

static void a_known_draw_is_counted_but_not_drawn(void **state)
{
    assert_int_equal(red_after_copying(10), 10);
    struct tally first = tally_take();
    assert_int_equal(red_after_copying(20), 10);
    struct tally second = tally_take();
    assert_memory_equal(&first, &second, sizeof first);
    tally_resample();
    assert_int_equal(red_after_copying(30), 30);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(a_clear_stores_each_pixel_once),
        TEST(a_scissored_clear_loads_and_stores_the_tiles_that_it_touches),
        TEST(a_copy_after_a_clear_reads_once_and_stores_once),
        TEST(a_bilinear_copy_also_reads_a_border_round_each_tile),
        TEST(a_blended_copy_loads_too_and_costs_vc4_more_instructions),
        TEST(every_blend_state_has_been_compiled),
        TEST(a_strip_moves_whole_tiles_but_reads_only_its_own_rows),
        TEST(a_clear_widens_a_strip_to_the_whole_buffer),
        TEST(a_buffer_is_not_loaded_until_it_has_been_written),
        TEST(draws_share_a_job_until_something_sends_it),
        TEST(a_change_of_context_stores_the_tiles_and_loads_them_again),
        TEST(vertices_are_shaded_again_for_each_tile_inside_the_scissor),
        TEST(reads_that_miss_the_caches_are_waited_for_longer),
        TEST(a_minified_read_fetches_a_line_for_each_pixel),
        TEST(a_bilinear_minified_read_can_fetch_four),
        TEST(a_line_holds_more_of_smaller_texels),
        TEST(a_texture_that_fits_the_cache_is_fetched_once),
        TEST(mipmaps_bring_a_minified_read_down_to_the_size_drawn),
        TEST(uploads_and_mipmaps_move_bytes),
        TEST(a_known_draw_is_counted_but_not_drawn),
    };
    if (argc != 2 || !tally_open(argv[1], &error)) {
        fprintf(stderr, "%s\n", argc == 2 ? error.text : "usage: test_tally FOLDER");
        return EXIT_USAGE;
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
