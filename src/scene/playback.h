/* A scene in motion: its clock, its parameters easing into place, its phases and its feeds.
 * All of it is kept in double precision, and shaders see only wrapped values. */
#pragma once

#include "feed/feeds.h"
#include "scene/scene.h"

#define PARAMETER_EASE_SECONDS 1.0

/* Where a uniform's value lives. The pointers stay good for as long as their owner does. */
struct uniform_source {
    const float *now;
    const float *settled; /* what it is easing towards; the same, if it does not ease */
    int count;
    bool is_setting;             /* changes when a person asks, not with time */
    const struct phase *phase;   /* NULL unless it is one */
    const bool *follows_weather; /* whether that setting is left to the weather; may be NULL */
};

/* Whether it changes only when a user sets it. Such a change should show at once. */
static inline bool uniform_source_is_asked(const struct uniform_source *source)
{
    return source->is_setting && !(source->follows_weather && *source->follows_weather);
}

struct parameter_motion {
    double from[VALUE_NUMBERS], to[VALUE_NUMBERS];
    double eased; /* 0 to 1 */
    float now[VALUE_NUMBERS], settled[VALUE_NUMBERS];
    float choice;
    double set_from; /* these three are for the uniform NAME_set */
    float set_now, set_settled;
    bool follows_weather;
    const float *facing; /* for wind-from: the azimuth that the picture faces, if a feed gives it */
    bool faces_equator;  /* whatever that says */
};

struct phase_motion {
    double position[2];
    double start[2]; /* the position at time 0 */
    float now[2];
    bool has_daily_start; /* added already */
};

struct playback {
    int references;
    struct scene *scene;
    double time;
    float time_now;
    bool reads_time;     /* which grows, and so loses precision */
    bool is_played;      /* sent over the socket: not the catalogue's scene of that name */
    double time_overdue; /* how far past its restart the time may run, because one has failed */
    bool keeps_variant;  /* whatever the weather, because a fade to the other has failed */
    struct value values[PARAMETER_LIMIT];
    struct parameter_motion parameters[PARAMETER_LIMIT];
    struct phase_motion phases[PHASE_LIMIT];
    struct feeds feeds;
};

/* Starts as if the scene had run for `time` seconds with these values. */
struct playback *playback_create(struct scene *scene, const struct value *values, double time);
struct playback *playback_ref(struct playback *playback);
void playback_unref(struct playback *playback);

/* Jumps to their date and place. They are borrowed, and the weather is read from them in each
 * frame. */
void playback_set_conditions(struct playback *playback, const struct conditions *conditions);
void playback_set_time(struct playback *playback, double time); /* the phases stay where they are */
/* Puts it where it would be after `time` seconds with the present values and wind. */
void playback_seek(struct playback *playback, double time);
/* Takes over the clock and like-named phases of another, so a fade between the two is seamless. */
void playback_continue(struct playback *playback, const struct playback *from);
/* Whether the values can be eased to. If not, a choice differs and the shaders change. */
bool playback_can_ease_to(const struct playback *playback, const struct value *values);
void playback_ease_to(struct playback *playback, const struct value *values);
/* While paused the scene's time stands still, but parameters still ease. */
void playback_advance(struct playback *playback, double seconds, bool paused);
bool playback_is_easing(const struct playback *playback);

/* Accepts NULL. */
static inline bool playback_is_opening(const struct playback *playback)
{
    return playback && scene_is_opening(playback->scene, playback->values);
}

const float *playback_time_uniform(struct playback *playback);
/* The local year, month from 0, day, and seconds since midnight. */
const float *playback_date_uniform(struct playback *playback);
/* A parameter, a phase or a feed's uniform. */
bool playback_find_uniform(struct playback *playback, const char *name,
                           struct uniform_source *source);
/* What a uniform will be in so many seconds, as far as that is known: a feed's is as it is now. */
void playback_foresee(const struct playback *playback, const struct uniform_source *source,
                      double seconds, float *values);
