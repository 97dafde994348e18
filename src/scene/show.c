#include "scene/show.h"

static const double HURRIED_FADE_SECONDS = 0.25;
static const double FULL_DIM_SECONDS = 2;

void show_init(struct show *show, double clock)
{
    *show = (struct show){.fade = 1, .brightness = 1, .brightness_target = 1, .clock = clock};
    weather_ease_settle(&show->conditions.weather);
}

static void release(struct playback **slot)
{
    playback_unref(*slot);
    *slot = NULL;
}

void show_finish(struct show *show)
{
    release(&show->current);
    release(&show->previous);
    release(&show->pending);
}

void show_propose(struct show *show, struct playback *playback)
{
    release(&show->pending);
    show->pending = playback;
    playback_set_conditions(playback, &show->conditions);
    show->fade_seconds = fmin(show->fade_seconds, HURRIED_FADE_SECONDS);
}

void show_accept(struct show *show, double fade_seconds)
{
    release(&show->previous);
    show->previous = show->current;
    show->current = show->pending;
    show->pending = NULL;
    show->fade_seconds = fade_seconds;
    show->fade = fade_seconds > 0 && show->previous ? 0 : 1;
    if (show->fade >= 1)
        release(&show->previous);
}

void show_reject(struct show *show)
{
    release(&show->pending);
}

void show_end_fade(struct show *show)
{
    show->fade = 1;
    release(&show->previous);
}

void show_restart(struct show *show)
{
    if (!show->pending && show->current)
        show->pending = playback_ref(show->current);
    release(&show->current);
    release(&show->previous);
    if (show->pending)
        playback_set_conditions(show->pending, &show->conditions);
}

void show_set_brightness(struct show *show, double target, bool at_once)
{
    show->brightness_target = target;
    if (at_once)
        show->brightness = target;
}

void show_advance_fade(struct show *show, double seconds)
{
    if (!show->previous)
        return;
    show->fade = fmin(1, show->fade + seconds / show->fade_seconds);
    if (show->fade >= 1)
        release(&show->previous);
}

void show_advance(struct show *show, double seconds)
{
    double running = show->paused ? 0 : seconds;
    show->clock += running;
    show->conditions.viewpoint.date += running;
    weather_ease_advance(&show->conditions.weather, running);
    struct playback *playbacks[] = {show->current, show->previous, show->pending};
    for (int i = 0; i < COUNT(playbacks); i++) {
        if (!playbacks[i])
            continue;
        playback_advance(playbacks[i], seconds, show->paused);
        feeds_advance(&playbacks[i]->feeds, running);
    }

    show_advance_fade(show, seconds);
    double step = seconds / FULL_DIM_SECONDS;
    show->brightness =
        clamp(show->brightness_target, show->brightness - step, show->brightness + step);
}

bool show_is_settling(const struct show *show)
{
    return show->previous || show->pending || show->brightness != show->brightness_target ||
           (show->current && playback_is_easing(show->current));
}
