#include "daemon/leak_guard.h"

#include <string.h>
#include <sys/sysinfo.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"

static const double SAMPLE_SECONDS = 600;
static const double TOLERATED_SHARE = 0.2; /* of the machine's memory, beyond the usual */
static const double MEGABYTE = 1 << 20;

enum { SAMPLES_OF_THE_USUAL = 6 };

static double bytes_after(const char *status, const char *label)
{
    const char *line = status ? strstr(status, label) : NULL;
    return line ? 1024 * strtod(line + strlen(label), NULL) : 0;
}

/* What has leaked is never touched again, so it is the first to be swapped out. */
static double own_memory(void)
{
    struct error ignored;
    AUTO_FREE char *path = path_system("/proc/self/status");
    AUTO_FREE char *status = text_read_file(path, &ignored);
    return bytes_after(status, "\nRssAnon:") + bytes_after(status, "\nVmSwap:");
}

static double machine_memory(void)
{
    struct sysinfo machine;
    return sysinfo(&machine) == 0 ? (double)machine.totalram * machine.mem_unit : INFINITY;
}

/* A restart forgets these, and its moment of console would light up a screen that is off. */
static bool is_a_good_moment(const struct director *director)
{
    return director->can_draw && !director->show.paused && !director->date_is_chosen &&
           !director_is_playing_played(director) && !director_is_busy(director);
}

static void act(struct leak_guard *guard, double now_used)
{
    bool is_supervised = getenv("NOTIFY_SOCKET");
    bool restarts = is_supervised && is_a_good_moment(guard->director);
    if (restarts || !guard->has_warned)
        log_warning("memory has grown from %.0f to %.0f MB, probably in the graphics driver; %s",
                    guard->usual / MEGABYTE, now_used / MEGABYTE,
                    restarts ? "restarting to free it" : "a restart will free it");
    guard->has_warned = true;
    if (restarts)
        sd_event_exit(guard->loop, EXIT_FAILURE);
}

static void on_timer(void *context)
{
    struct leak_guard *guard = context;
    double used = own_memory();
    if (guard->samples < SAMPLES_OF_THE_USUAL) {
        guard->samples += guard->director->can_draw;
        guard->usual = fmax(guard->usual, used);
    } else if (used > guard->usual + TOLERATED_SHARE * machine_memory()) {
        act(guard, used);
    }
    timer_set(&guard->timer, clock_monotonic() + SAMPLE_SECONDS);
}

void leak_guard_init(struct leak_guard *guard, sd_event *loop, const struct director *director)
{
    *guard = (struct leak_guard){.loop = loop, .director = director};
    timer_init(&guard->timer, loop, PRIORITY_CLIENT, on_timer, guard);
    timer_set(&guard->timer, clock_monotonic() + SAMPLE_SECONDS);
}

void leak_guard_finish(struct leak_guard *guard)
{
    timer_finish(&guard->timer);
}
