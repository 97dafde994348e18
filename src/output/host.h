/* What all the screens share, and how each reports to their owner. */
#pragma once

#include "caption/caption.h"
#include "control/events.h"
#include "player/event.h"
#include "scene/show.h"
#include "trial/runner.h"

struct screen;

struct screen_host {
    sd_event *loop;
    const struct show *show;
    struct caption *caption;
    struct player_inbox player;
    struct events *events;
    struct trial_runner *trials;
    void (*progress)(void *context); /* a screen has worked on the pending scene */
    void (*lost)(void *context, struct screen *screen, const char *cause); /* may destroy it */
    void *context;
};
