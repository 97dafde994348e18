#include "daemon/leak_guard.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/sysinfo.h>

#include "base/clock.h"
#include "base/log.h"
#include "system/procfs.h"

static const double SAMPLE_SECONDS = 600;
static const double TOLERATED_SHARE = 0.2; /* of the machine's memory, above the baseline */
static const double MEGABYTE = 1 << 20;

enum { BASELINE_SAMPLES = 6 };

/* What has leaked is never touched again, so it is the first to be swapped out. */
static double own_memory(void)
{
    return fmax(0, procfs_bytes("/proc/self/status", "RssAnon")) +
           fmax(0, procfs_bytes("/proc/self/status", "VmSwap"));
}

static double machine_memory(void)
{
    struct sysinfo machine;
    return sysinfo(&machine) == 0 ? (double)machine.totalram * machine.mem_unit : INFINITY;
}

static void act(struct leak_guard *guard, double now_used)
{
    bool is_supervised = getenv("NOTIFY_SOCKET");
    bool restarts = is_supervised && player_can_restart_unnoticed(guard->player);
    if (restarts || !guard->has_warned)
        log_warning("memory has grown from %.0f to %.0f MB, probably in the graphics driver; %s",
                    guard->baseline / MEGABYTE, now_used / MEGABYTE,
                    restarts ? "restarting to free it" : "a restart will free it");
    guard->has_warned = true;
    if (restarts)
        sd_event_exit(guard->loop, EXIT_FAILURE);
}

static void on_timer(void *context)
{
    struct leak_guard *guard = context;
    /* A shader compiler frees tens of megabytes amid blocks that stay in use. glibc keeps those
     * pages unless it is asked, which would both waste them and pass for a leak. */
    malloc_trim(0);
    double used = own_memory();
    if (guard->samples < BASELINE_SAMPLES) {
        guard->samples += guard->player->has_screen;
        guard->baseline = fmax(guard->baseline, used);
    } else if (used > guard->baseline + TOLERATED_SHARE * machine_memory()) {
        act(guard, used);
    }
    timer_set(&guard->timer, clock_monotonic() + SAMPLE_SECONDS);
}

void leak_guard_init(struct leak_guard *guard, sd_event *loop, const struct player *player)
{
    *guard = (struct leak_guard){.loop = loop, .player = player};
    timer_init(&guard->timer, loop, PRIORITY_CLIENT, on_timer, guard);
    timer_set(&guard->timer, clock_monotonic() + SAMPLE_SECONDS);
}

void leak_guard_finish(struct leak_guard *guard)
{
    timer_finish(&guard->timer);
}
