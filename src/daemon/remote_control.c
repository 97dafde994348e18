#include "daemon/remote_control.h"

#include "base/clock.h"
#include "calendar/date.h"
#include "sky/daylight.h"

static const double BRIGHTNESS_STEPS = 10;
/* How long the screen stays on after a wake while the schedule has it off. */
static const double WAKE_SECONDS = 30 * 60;

/* It stops short of black, which would look like a fault to whoever has only the remote. */
static void step_brightness(struct scheduler *scheduler, int direction)
{
    double present = scheduler->level;
    double step = clamp(round(present * BRIGHTNESS_STEPS) + direction, 1, BRIGHTNESS_STEPS);
    if ((step / BRIGHTNESS_STEPS - present) * direction > 0)
        scheduler_choose_brightness(scheduler, step / BRIGHTNESS_STEPS);
}

static double seconds_until_sunrise(struct location location, double date)
{
    int day = (int)floor(date / DAY_SECONDS) - 1;
    while (daylight_sunrise(location, day) <= date)
        day++;
    return daylight_sunrise(location, day) - date;
}

/* OK is easily pressed by mistake, nothing on the screen says that it was, and the screen may never
 * be switched off. So this pause ends at sunrise. */
static void set_paused(const struct requests *parts, bool paused)
{
    dispatch(parts->dispatcher, (struct player_event){EVENT_PAUSE, .paused = paused});
    double wait = seconds_until_sunrise(parts->scheduler->place.location, clock_wall());
    if (paused)
        timer_set(parts->pause_timer, clock_monotonic() + wait);
    else
        timer_stop(parts->pause_timer);
}

static void on_sunrise(void *parts)
{
    remote_control_press(parts, REMOTE_PLAY);
}

void remote_control_init(struct requests *parts, sd_event *loop)
{
    timer_init(parts->pause_timer, loop, PRIORITY_CLIENT, on_sunrise, parts);
}

void remote_control_press(const struct requests *parts, enum remote_key key)
{
    scheduler_check(parts->scheduler);
    screens_wake(parts->screens);
    switch (key) {
    case REMOTE_NEXT:
    case REMOTE_PREVIOUS:
        dispatch(parts->dispatcher,
                 (struct player_event){EVENT_STEP, .direction = key == REMOTE_NEXT ? 1 : -1});
        break;
    case REMOTE_OK:
    case REMOTE_PLAY:
        set_paused(parts, key == REMOTE_OK && !parts->player->show.paused);
        break;
    case REMOTE_BRIGHTER:
    case REMOTE_DIMMER:
        step_brightness(parts->scheduler, key == REMOTE_BRIGHTER ? 1 : -1);
        break;
    case REMOTE_WAKE:
        scheduler_choose_power(parts->scheduler,
                               (struct power_request){POWER_CHOSEN, true, WAKE_SECONDS});
        break;
    case REMOTE_NONE:
        break;
    }
}
