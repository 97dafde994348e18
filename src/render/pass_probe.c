#include "render/pass_probe.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/clock.h"

enum { FIRST_SIDE = 16, LAST_SIDE = 256, GROWTH = 4, FEWEST_TIMINGS = 2, MOST_TIMINGS = 4 };

static const double LONG_ENOUGH = 0.01; /* seconds, to time a draw by */

void driver_log_begin(struct driver_log *log)
{
    fflush(stderr);
    *log = (struct driver_log){memfd_create("driver", MFD_CLOEXEC), dup(STDERR_FILENO)};
    if (log->file >= 0 && log->saved_stderr >= 0)
        dup2(log->file, STDERR_FILENO);
}

static bool file_has(int file, const char *words)
{
    size_t length = lseek(file, 0, SEEK_END);
    void *text = length ? mmap(NULL, length, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    if (text == MAP_FAILED)
        return false;
    bool has = memmem(text, length, words, strlen(words));
    munmap(text, length);
    return has;
}

bool driver_log_end(struct driver_log *log)
{
    bool has_run_out = log->file >= 0 && file_has(log->file, "register allocate");
    if (log->file >= 0)
        close(log->file);
    if (log->saved_stderr >= 0) {
        dup2(log->saved_stderr, STDERR_FILENO);
        close(log->saved_stderr);
    }
    return has_run_out;
}

static double timed_draw(const struct pass *pass, const struct target *target, int side)
{
    struct placement placement = {.framebuffer = target->framebuffer, .size = {side, side}};
    double start = clock_monotonic();
    pass_draw(pass, &placement);
    glFinish();
    return clock_monotonic() - start;
}

/* Another program may have the GPU just then, so this is the best of two, or of more if they are
 * quick. */
static double best_timed_draw(const struct pass *pass, const struct target *target, int side)
{
    double best = timed_draw(pass, target, side);
    double spent = best;
    for (int i = 1; i < FEWEST_TIMINGS || (i < MOST_TIMINGS && spent < 10 * LONG_ENOUGH); i++) {
        double took = timed_draw(pass, target, side);
        best = fmin(best, took);
        spent += took;
    }
    return best;
}

/* The difference between two sizes leaves out what a draw costs whatever its size. */
static double time_a_pixel(const struct pass *pass, const struct target *target)
{
    double before = 0;
    double took = best_timed_draw(pass, target, FIRST_SIDE);
    int side = FIRST_SIDE;
    while (side < LAST_SIDE && took < LONG_ENOUGH) {
        before = took;
        side *= GROWTH;
        took = best_timed_draw(pass, target, side);
    }
    return fmax(took - before, 0) / (side * side);
}

static bool leaves_marker(const struct pass *pass, const struct target *target, uint8_t red)
{
    const uint8_t marker[4] = {red, 0, 255, 51};
    uint8_t pixel[4] = {0};
    glClearColor((float)red / 255, 0, 1, 0.2F);
    framebuffer_clear(target->framebuffer);
    glClearColor(0, 0, 0, 0);
    timed_draw(pass, target, FIRST_SIDE);
    glReadPixels(FIRST_SIDE / 2, FIRST_SIDE / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return !memcmp(pixel, marker, sizeof pixel);
}

/* Either sign will do: the driver's message, or two marker colours that both survive. A shader that
 * may leave pixels out can only give the first. */
static bool is_skipped(const struct pass *pass, const struct target *target)
{
    struct driver_log log;
    driver_log_begin(&log);
    bool skipped = leaves_marker(pass, target, 0) && leaves_marker(pass, target, 255) &&
                   !pass->program->text.may_discard && !pass->spec->vertex_path &&
                   !pass->spec->is_decal;
    return driver_log_end(&log) || skipped;
}

static bool begin(struct pass *pass, bool is_blended, struct target *target, int side,
                  struct error *error)
{
    if (!target_init(target, (struct size){side, side}, (struct sampling){0}, error))
        return false;
    pass_capture(pass);
    if (is_blended) /* VC4 blends in the shader, which then needs more registers */
        framebuffer_blend(1, 0);
    return true;
}

static void end(struct target *target)
{
    glDisable(GL_BLEND);
    target_finish(target);
}

bool pass_probe_time(struct pass *pass, bool is_blended, double *seconds_per_pixel,
                     struct error *error)
{
    struct target target;
    if (!begin(pass, is_blended, &target, LAST_SIDE, error))
        return false;
    timed_draw(pass, &target, 1); /* waits for the GPU's other work, and for machine code */
    *seconds_per_pixel = time_a_pixel(pass, &target);
    end(&target);
    return true;
}

bool pass_probe_draw(struct pass *pass, bool is_blended, struct error *error)
{
    struct target target;
    if (!begin(pass, is_blended, &target, FIRST_SIDE, error))
        return false;
    /* The driver writes its message only at the first draw, and the program may be from the cache.
     */
    pass->program->is_skipped |= is_skipped(pass, &target);
    end(&target);
    return !pass->program->is_skipped ||
           fail(error,
                "%s: the GPU draws nothing for it, as a Pi 0 to 3 does when a shader needs more "
                "registers than it has; simplify it, or use a Pi 4",
                pass->spec->fragment.path);
}
