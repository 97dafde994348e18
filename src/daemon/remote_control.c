#include "daemon/remote_control.h"

static const double BRIGHTNESS_STEPS = 10;
/* How long the screen stays on after a wake while the schedule has it off. */
static const double WAKE_SECONDS = 30 * 60;

/* It stops short of black, which would look like a fault to whoever has only the remote. */
static void step_brightness(struct scheduler *scheduler, int direction)
{
    double present = lighting_light(&scheduler->lighting).brightness;
    double step = clamp(round(present * BRIGHTNESS_STEPS) + direction, 1, BRIGHTNESS_STEPS);
    if ((step / BRIGHTNESS_STEPS - present) * direction > 0)
        scheduler_choose_brightness(scheduler, step / BRIGHTNESS_STEPS);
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
        dispatch(parts->dispatcher,
                 (struct player_event){EVENT_PAUSE,
                                       .paused = key == REMOTE_OK && !parts->player->show.paused});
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
