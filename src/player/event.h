/* What can happen to the player. All that an event points to is borrowed, except `catalogue`. */
#pragma once

#include "calendar/location.h"
#include "scene/catalogue.h"
#include "state/choices.h"

/* Whoever awaits the reply to a request. */
typedef uint64_t request_id;

#define NO_REQUEST ((request_id)0)

/* The parts of the configuration that concern the player. */
struct player_config {
    struct strings playlist; /* each list may hold patterns, as may those of `loop` */
    struct strings day_playlist, night_playlist; /* each takes its place, unless it is empty */
    const char *last_resort; /* a lasting list, for when the patterns match nothing; or NULL */
    bool shuffles;
    double duration, fade, restart_after; /* seconds */
    struct settings settings;
    struct location location;
};

enum { ADJUSTMENT_LIMIT = 3 };

/* Values that are saved together, or not at all. */
struct adjustment {
    const char *scene;
    bool shows; /* the scene is held, unless it is on the screen already */
    struct change {
        const char *scene, *key, *value; /* as for settings_put */
    } changes[ADJUSTMENT_LIMIT];
    int count;
};

enum player_event_type {
    /* Requests. Each gets one reply, at once or when its outcome is known. */
    EVENT_HOLD,   /* `name` is the scene to stay on */
    EVENT_STEP,   /* `direction` is 1 or -1 */
    EVENT_LOOP,   /* over `names`, or if there are none over the configured playlist */
    EVENT_SET,    /* `setting` */
    EVENT_ADJUST, /* `adjustment`, of a scene that need not be on the screen */
    EVENT_PLAY,   /* `scene` is not in the catalogue, and stays until the next change of scene */
    EVENT_TRY,    /* whether `scene` works; it is not in the catalogue, and is not shown */
    EVENT_FORGET, /* `name` has been removed for good: drop the choices about it, and move on */
    EVENT_DATE,   /* `date` */
    EVENT_RELOAD, /* `reload`: take it up, and show the present scene afresh */
    EVENT_PAUSE,  /* `paused`; those above must wait while the player is busy, and this need not */

    /* Time and files. */
    EVENT_START,         /* `start`; this is the first event */
    EVENT_TICK,          /* `time` is that of the next frame */
    EVENT_FILES_CHANGED, /* `catalogue` replaces the old one, and is the player's from now on */
    EVENT_LOCATION,      /* `location` */
    EVENT_WEATHER,       /* `weather` has all the values that are known */

    /* From the screens, which work on show.pending whenever there is one. */
    EVENT_SCREEN_ON,  /* the first is lit, at this `time` */
    EVENT_SCREEN_OFF, /* the last has gone dark */
    EVENT_BRIGHTNESS, /* `brightness` */
    EVENT_LOAD_SLOW,  /* the pending scene is taking seconds to compile */
    EVENT_PROVEN,     /* the pending scene has passed every step that can fail */
    EVENT_LOADED,     /* it is ready on every screen */
    EVENT_FAILED,     /* it does not work, because of `cause` */
    EVENT_END_FADE,   /* the frames are too few or too slow to see a fade through */
    EVENT_GPU_HUNG,   /* the frames of the scene on the screen never finish */
};

struct player_event {
    enum player_event_type type;
    request_id request;
    union {
        const char *name, *cause;
        int direction;
        const struct strings *names;
        struct scene *scene;
        bool paused;
        double time; /* seconds, on the monotonic clock */
        struct catalogue catalogue;
        struct location location;
        const struct weather *weather;
        const struct adjustment *adjustment;
        /* A NULL value goes back to the configured one. So does a NULL key, for all of them. */
        struct {
            const char *key, *value;
        } setting;
        /* The sky runs on from a date that is chosen. Any other is the wall clock's. */
        struct {
            double value;
            bool is_chosen;
        } date;
        struct {
            const struct player_config *config; /* NULL if the old one stays */
            bool playlist_is_edited;            /* which ends a hold and a chosen loop */
            bool keeps_scene; /* it is not shown afresh, and there is no request */
        } reload;
        struct {
            const struct choices *saved;
            const char *scene; /* wins over the saved one for this run; may be NULL */
        } start;
        struct {
            double target;
            bool at_once;
        } brightness;
    };
};

/* Where the parts that the player does not know of send their events. */
struct player_inbox {
    void (*deliver)(void *context, const struct player_event *event);
    void *context;
};

static inline void player_inbox_send(struct player_inbox inbox, struct player_event event)
{
    inbox.deliver(inbox.context, &event);
}
