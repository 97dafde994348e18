#include "output/loading_pace.h"

/* The scene on the screen puts off its own redraws meanwhile, and this is what a Zero 2 can spare.
 */
enum { STRIPS_PER_PERIOD = 2, HURRIED_STRIPS = 12, STRIPS_WITHOUT_FRAMES = 8 };

static const double PERIOD = 1.0 / 30;
static const double PERIOD_TOLERANCE = 0.25; /* so that slices keep in step with frames at 30 fps */
static const double PROCESSOR_SHARE = 0.3, HURRIED_SHARE = 0.8;
static const double SHORTEST_PERIOD = 0.001;
static const double BEHIND = 0.1; /* a frame that is this late means that the GPU is behind */
static const double LONGEST_TIMING_WAIT = 0.5; /* so that a trial cannot stop the picture */

void loading_pace_init(struct loading_pace *pace)
{
    *pace = (struct loading_pace){.interval = PERIOD,
                                  .due_at = INFINITY,
                                  .waiting_since = INFINITY,
                                  .submitted_at = -INFINITY,
                                  .worked_at = -INFINITY,
                                  .drew_at = -INFINITY};
}

bool loading_pace_delays_frame(struct loading_pace *pace, double now, bool is_timing)
{
    double longest =
        fmax(pace->lateness > BEHIND ? pace->lateness : 0, is_timing ? LONGEST_TIMING_WAIT : 0);
    pace->waiting_since = fmin(pace->waiting_since, now);
    return now - pace->waiting_since < longest;
}

void loading_pace_frame_begun(struct loading_pace *pace, double now, double interval)
{
    /* If the last was never submitted, the picture is still, and the GPU has caught up. */
    if (pace->submitted_at < pace->begun_at)
        pace->lateness = 0;
    pace->begun_at = now;
    pace->interval = interval;
    pace->waiting_since = pace->due_at = INFINITY;
}

void loading_pace_frame_submitted(struct loading_pace *pace, double now, double due_at,
                                  bool is_loading)
{
    pace->is_slice_due = is_loading;
    pace->submitted_at = now;
    pace->due_at = fmax(due_at, pace->begun_at);
}

void loading_pace_frame_shown(struct loading_pace *pace, double when)
{
    pace->lateness = when - pace->due_at;
    pace->due_at = INFINITY;
}

static bool has_no_frames(const struct loading_pace *pace, bool has_picture)
{
    return !has_picture || isfinite(pace->waiting_since);
}

double loading_pace_next_slice(const struct loading_pace *pace, bool has_picture)
{
    if (pace->is_slice_due)
        return 0;
    if (has_no_frames(pace, has_picture))
        return fmax(0, pace->worked_at + SHORTEST_PERIOD);
    return fmax(0, fmax(pace->worked_at, pace->submitted_at) + (1 + PERIOD_TOLERANCE) * PERIOD);
}

void loading_pace_slice_begun(struct loading_pace *pace, double now)
{
    pace->worked_at = now;
    pace->is_slice_due = false;
}

double loading_pace_slice_seconds(const struct loading_pace *pace)
{
    return (pace->is_hurried ? HURRIED_SHARE : PROCESSOR_SHARE) * fmin(pace->interval, PERIOD);
}

int loading_pace_strips(const struct loading_pace *pace, double now, bool has_picture)
{
    if (!has_picture || (isfinite(pace->waiting_since) && pace->lateness > BEHIND))
        return STRIPS_WITHOUT_FRAMES;
    bool is_behind = pace->lateness > BEHIND || now > pace->due_at + BEHIND;
    bool is_time = now >= pace->drew_at + (1 - PERIOD_TOLERANCE) * PERIOD;
    if (!is_time || is_behind)
        return 0;
    return pace->is_hurried ? HURRIED_STRIPS : STRIPS_PER_PERIOD;
}
