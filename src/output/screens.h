/* The screens that are lit. They all draw one show, and report their progress to the player. */
#pragma once

#include "output/screen.h"
#include "output/screenshot.h"

struct screens {
    struct screen_host host;
    struct trial_runner trials;
    struct screen **items;
    int count;
    struct screenshot screenshot, preview; /* of the first */
    bool last_one_hung;                    /* it was lost to a frame that never came */
    uint64_t earlier_frames;               /* of screens that are gone */

    /* A screen has failed, and has been removed. */
    void (*lost)(void *context, const char *cause);
    void *context;
};

/* The show is the player's. `lost` and `context` are for the caller to set. */
void screens_init(struct screens *screens, sd_event *loop, const struct show *show,
                  struct caption *caption, struct player_inbox player, struct events *events);
void screens_finish(struct screens *screens); /* they must all have been removed */

/* Takes the output over, even on failure. */
bool screens_add(struct screens *screens, struct output *output, const struct head *head,
                 struct display_config config, struct error *error);
/* If it `stays_dark`, its backlight is left off, and watchers are not told that it has gone. */
void screens_remove(struct screens *screens, struct screen *screen, bool stays_dark);
/* The one that is on this head, or NULL. */
struct screen *screens_find(const struct screens *screens, const struct head *head);

/* Call before changing the show. It brings a sleeping show up to the present, and starts frames. */
void screens_wake(struct screens *screens);
/* As caption_set_card, for every screen that is lit or will be. */
void screens_set_card(struct screens *screens, enum card_kind kind, const struct card *card);
