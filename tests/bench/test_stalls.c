/* The time that a QPU and a board take, on listings whose answers can be worked out by hand. */
#include "base/buffer.h"
#include "boards.h"
#include "stalls.h"

#include "../unit/unit.h"

static struct listing listing;
static struct stalls stalls;

static int tear_down(void **state)
{
    stalls_finish(&stalls);
    listing_finish(&listing);
    return 0;
}

struct line {
    int address;
    const char *text;
};

/* Every instruction that `lines` does not give is a nop. */
static void assemble(int length, const struct line *lines, int count, const char *summary)
{
    struct buffer text = {0};
    for (int address = 0, i = 0; address < length; address++)
        buffer_printf(&text, "0x0123 %s\n",
                      i < count && lines[i].address == address ? lines[i++].text : "nop");
    buffer_printf(&text, "%s\n", summary);
    listing_read(&listing, text.data);
    buffer_finish(&text);
    stalls_init(&stalls, &listing);
}

static void run_straight(void)
{
    for (int group = 0; group < 3; group++)
        stalls_run(&stalls, 0, listing.length);
}

static double reading(enum outlook outlook, double memory_share)
{
    return stalls_mean(&stalls, outlook, memory_share).reading;
}

static double fetching(enum outlook outlook)
{
    return stalls_mean(&stalls, outlook, 0).fetching;
}

static const char ASK[] = "mov tmu0_s, r0", TAKE[] = "load_tmu0 nop";

static void one_thread_waits_for_what_its_own_code_does_not_hide(void **state)
{
    const struct line lines[] = {{10, ASK}, {15, TAKE}};
    assemble(200, lines, COUNT(lines), "");
    run_straight();
    assert_near(stalls_mean(&stalls, LIKELY, 0).running, 200, 0);
    assert_near(reading(LIKELY, 0), 12 - 5, 0);
    assert_near(reading(LIKELY, 1), 20 - 5, 0);
    assert_near(reading(PESSIMISTIC, 0), 24 - 5, 0);
    assert_near(reading(PESSIMISTIC, 0.25), 0.25 * 95 + 0.75 * 19, 0);
}

static void reads_that_are_asked_for_together_are_waited_for_once(void **state)
{
    const struct line lines[] = {{0, ASK}, {2, ASK}, {4, TAKE}, {5, TAKE}, {6, ASK}, {8, TAKE}};
    assemble(20, lines, COUNT(lines), "");
    run_straight();
    assert_near(reading(LIKELY, 1), (20 - 4) + (20 - 2), 0);
}

/* Each thread goes round in 30 + 96 steps, in which the QPU finishes two groups of 30. */
static void two_threads_share_a_long_wait_and_hide_a_short_one(void **state)
{
    const struct line lines[] = {{10, ASK}, {11, "sig_thread_switch nop"}, {14, TAKE}};
    assemble(30, lines, COUNT(lines), "");
    run_straight();
    assert_int_equal(listing.threads, 2);
    assert_near(reading(PESSIMISTIC, 1), (30 + 96) / 2.0 - 30, 0);
    assert_near(reading(LIKELY, 1), 0, 0);
}

/* A spill and a fill, each 10 steps after the other. Four threads go round in 2 x (10 + 98). */
static void v3d_waits_for_its_spills_and_fills(void **state)
{
    const struct line lines[] = {{2, "nop ; mov tmud, rf1"},
                                 {3, "add tmuau, rf9, r5"},
                                 {5, "tmuwt r2"},
                                 {13, "add tmuau, rf9, r5"},
                                 {15, "nop ; nop ; ldtmu.r2"}};
    assemble(20, lines, COUNT(lines),
             "SHADER-DB-GLSL3 - MESA_SHADER_FRAGMENT shader: 20 inst, 4 threads, 0 loops, "
             "9 uniforms, 30 max-temps, 12:34 spills:fills, 0 sfu-stalls");
    run_straight();
    assert_int_equal(listing.threads, 4);
    assert_int_equal(listing.spills, 12);
    assert_int_equal(listing.fills, 34);
    assert_near(reading(PESSIMISTIC, 1), 2 * (10 + 98) / 4.0 - 20, 0);
}

static void a_read_costs_as_often_as_it_is_run(void **state)
{
    const struct line lines[] = {{10, ASK}, {12, TAKE}};
    assemble(30, lines, COUNT(lines), "");
    stalls_run(&stalls, 0, 20); /* one group goes round a loop three times */
    stalls_run(&stalls, 8, 20);
    stalls_run(&stalls, 8, 30);
    stalls_run(&stalls, 0, 8); /* and another skips it */
    stalls_run(&stalls, 20, 30);
    assert_near(reading(LIKELY, 0), 3 * (12 - 2) / 2.0, 0);
}

static void straight_code_misses_each_cache_that_it_does_not_fit(void **state)
{
    const struct {
        int kilobytes, likely, pessimistic; /* steps for each line of 64 bytes */
    } rows[] = {{4, 0, 0}, {5, 3, 6}, {16, 3, 6}, {17, 3, 22}, {32, 3, 22}, {33, 11, 22}};
    for (int i = 0; i < COUNT(rows); i++) {
        if (i)
            tear_down(state);
        assemble(rows[i].kilobytes * 128, NULL, 0, "");
        run_straight();
        assert_near(fetching(LIKELY), rows[i].kilobytes * 16 * rows[i].likely, 0);
        assert_near(fetching(PESSIMISTIC), rows[i].kilobytes * 16 * rows[i].pessimistic, 0);
    }
}

static void run_loop(int length, int trips)
{
    for (int i = 1; i < trips; i++)
        stalls_run(&stalls, 0, length);
    stalls_run(&stalls, 0, listing.length);
}

static void a_loop_that_fits_is_fetched_once_for_each_group(void **state)
{
    assemble(1600, NULL, 0, "");
    run_loop(512, 10);
    assert_near(fetching(LIKELY), 3 * 200, 0);
}

static void a_longer_loop_is_fetched_on_each_trip(void **state)
{
    assemble(1600, NULL, 0, "");
    run_loop(520, 10);
    assert_near(fetching(LIKELY), 3 * (9 * 65 + 200), 0);
}

static void code_that_is_skipped_takes_no_room(void **state)
{
    assemble(8000, NULL, 0, "");
    for (int group = 0; group < 1000; group++) {
        stalls_run(&stalls, 0, 200);
        stalls_run(&stalls, 7800, 8000);
    }
    assert_near(1000 * fetching(LIKELY), 25 * (3 + 8), 1e-6); /* only the first group's start */
}

/* With nothing on the screen, this board moves a byte in 1 ns, and a QPU takes a step in 16. */
static void a_frame_takes_its_tiles_and_the_longer_part_of_each_draw(void **state)
{
    struct board board = {.qpus = 10, .megahertz = 250, .bytes_per_second = 1e9};
    struct tally frame = {.tile_bytes = 1e6, .work_count = 2};
    frame.work[0].texture_bytes = 2e6;
    frame.work[1].texture_bytes = 3e6;
    frame.work[1].shading[PI_VC4][LIKELY] = (struct shading){{1e6, 2e6, 3e6}, 4e6, 0};
    frame.work[1].shading[PI_VC4][PESSIMISTIC] = (struct shading){{1e6, 2e6, 3e6}, 4e6, 1e6};
    const struct plane_sizes nothing = {0};
    assert_near(1000 * board_gpu_seconds(&board, frame, nothing), 1 + 2 + 16, 1e-9);
    board.outlook = PESSIMISTIC;
    assert_near(1000 * board_gpu_seconds(&board, frame, nothing), 1 + 2 + 32, 1e-9);
    board.has_v3d = true;
    assert_near(1000 * board_gpu_seconds(&board, frame, nothing), 1 + 2 + 3, 1e-9);
}

#define TEST(name) cmocka_unit_test_teardown(name, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(one_thread_waits_for_what_its_own_code_does_not_hide),
        TEST(reads_that_are_asked_for_together_are_waited_for_once),
        TEST(two_threads_share_a_long_wait_and_hide_a_short_one),
        TEST(v3d_waits_for_its_spills_and_fills),
        TEST(a_read_costs_as_often_as_it_is_run),
        TEST(straight_code_misses_each_cache_that_it_does_not_fit),
        TEST(a_loop_that_fits_is_fetched_once_for_each_group),
        TEST(a_longer_loop_is_fetched_on_each_trip),
        TEST(code_that_is_skipped_takes_no_room),
        cmocka_unit_test(a_frame_takes_its_tiles_and_the_longer_part_of_each_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
