/* When a screen's loading may work, and how much, so that it neither spoils the frames nor depends
 * on them. Pure; times are seconds on the monotonic clock.
 *
 * While frames keep coming, a slice of work follows each one's submit. When they come seldom, the
 * slices go on by themselves. When the GPU is behind with the frames, more work would only queue
 * behind them, and might block the loop. Then each frame is put off, to give loading a turn. */
#pragma once

#include "base/util.h"

struct loading_pace {
    double interval;      /* between frames */
    double lateness;      /* of the last frame that was shown */
    double due_at;        /* of the frame that is on its way; INFINITY if there is none */
    double waiting_since; /* when the next frame was first put off; INFINITY if it has not been */
    double begun_at, submitted_at; /* of the last frame */
    double worked_at, drew_at;     /* the last slice, and the last that had strips */
    bool is_hurried;               /* the load matters more than an even frame rate */
    bool is_slice_due;             /* a frame has been submitted since the last slice */
};

void loading_pace_init(struct loading_pace *pace);

/* Whether the frame that could begin now should be put off a little. A trial `is_timing`, which
 * needs the GPU to itself however quick the frames are. */
bool loading_pace_delays_frame(struct loading_pace *pace, double now, bool is_timing);
void loading_pace_frame_begun(struct loading_pace *pace, double now, double interval);
void loading_pace_frame_submitted(struct loading_pace *pace, double now, double due_at,
                                  bool is_loading);
void loading_pace_frame_shown(struct loading_pace *pace, double when);

/* For these, `has_picture` is false while the screen has no scene, and so no frames to keep. */

/* When the next slice of work should begin. */
double loading_pace_next_slice(const struct loading_pace *pace, bool has_picture);
void loading_pace_slice_begun(struct loading_pace *pace, double now);
/* How long it may last. */
double loading_pace_slice_seconds(const struct loading_pace *pace);
/* How many strips it may give the GPU. */
int loading_pace_strips(const struct loading_pace *pace, double now, bool has_picture);
