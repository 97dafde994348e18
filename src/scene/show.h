/* What should be on the screen: a scene, the one it is fading in over, the one that is being
 * made ready, and the brightness. No GL here; a compositor draws it. */
#pragma once

#include "scene/playback.h"

struct show {
    struct playback *current;  /* NULL before the first scene */
    struct playback *previous; /* under it, for as long as the fade lasts */
    struct playback *pending;  /* not on the screen until show_accept */
    double fade, fade_seconds; /* the first runs from 0 to 1 */
    double brightness, brightness_target;
    bool is_awaited; /* somebody has asked for the pending scene */
    bool paused;
    double clock;                 /* seconds of animation so far */
    struct conditions conditions; /* as they are now, which a playing scene's feeds may lag */
};

void show_init(struct show *show, double clock);
void show_finish(struct show *show);

/* Takes over the reference. A fade that is under way is shortened. */
void show_propose(struct show *show, struct playback *playback);
/* The pending scene works: fade to it. */
void show_accept(struct show *show, double fade_seconds);
void show_reject(struct show *show);
void show_advance_fade(struct show *show, double seconds);
void show_end_fade(struct show *show);
/* For a new compositor, which has nothing ready: the newest scene becomes pending again, under the
 * present conditions. */
void show_restart(struct show *show);

void show_set_brightness(struct show *show, double target, bool at_once);
void show_advance(struct show *show, double seconds);
/* Whether something is changing that goes on even while paused. */
bool show_is_settling(const struct show *show);
