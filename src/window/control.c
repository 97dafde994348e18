#include "window/control.h"

#include "base/clock.h"
#include "calendar/date.h"
#include "daemon/remote_control.h"
#include "schedule/hours.h"

/* No client has this number. A change that has a request id is loaded at full speed, and other
 * requests wait for it. */
static const request_id KEYBOARD = UINT64_MAX;

static void shift_date(struct window_control *control, double seconds)
{
    control->shift += seconds;
    if (control->date_change == DATE_STAYS)
        control->date_change = DATE_SHIFTS;
}

void window_control_command(struct window_control *control, enum window_command command)
{
    if (command != WINDOW_QUIT && !control->parts->power->light.on) {
        remote_control_press(control->parts, REMOTE_WAKE);
        return;
    }
    switch (command) {
    case WINDOW_NEXT:
    case WINDOW_PREVIOUS:
        control->steps += command == WINDOW_NEXT ? 1 : -1;
        break;
    case WINDOW_PAUSE:
        remote_control_press(control->parts, REMOTE_OK);
        break;
    case WINDOW_HOUR_LATER:
    case WINDOW_HOUR_EARLIER:
        shift_date(control, command == WINDOW_HOUR_LATER ? HOUR_SECONDS : -HOUR_SECONDS);
        break;
    case WINDOW_DAY_LATER:
    case WINDOW_DAY_EARLIER:
        shift_date(control, command == WINDOW_DAY_LATER ? DAY_SECONDS : -DAY_SECONDS);
        break;
    case WINDOW_REAL_TIME:
        control->date_change = DATE_RETURNS_TO_NOW;
        control->shift = 0;
        break;
    case WINDOW_QUIT:
        sd_event_exit(control->loop, 0);
        break;
    }
}

/* Waking the screens may itself begin a change of scene. */
static bool wake_for(const struct requests *parts, enum player_event_type type)
{
    screens_wake(parts->screens);
    return !player_must_wait(parts->player, type);
}

static void take_step(struct window_control *control)
{
    int direction = control->steps > 0 ? 1 : -1;
    control->steps -= direction;
    dispatch(control->parts->dispatcher,
             (struct player_event){EVENT_STEP, KEYBOARD, .direction = direction});
}

static void change_date(struct window_control *control)
{
    bool returns = control->date_change == DATE_RETURNS_TO_NOW;
    double from = returns ? clock_wall() : player_sky_date(control->parts->player, clock_wall());
    dispatch(
        control->parts->dispatcher,
        (struct player_event){EVENT_DATE, KEYBOARD,
                              .date = {from + control->shift, !returns || control->shift != 0}});
    control->date_change = DATE_STAYS;
    control->shift = 0;
    control->skips_fade = true;
}

/* Somebody who steps through the hours wants to see each at once. */
static void skip_fade(struct window_control *control)
{
    if (!control->skips_fade || player_is_loading(control->parts->player))
        return;
    control->skips_fade = false;
    screens_wake(control->parts->screens);
    dispatch(control->parts->dispatcher, (struct player_event){.type = EVENT_END_FADE});
}

void window_control_update(struct window_control *control)
{
    skip_fade(control);
    if (control->steps && wake_for(control->parts, EVENT_STEP))
        take_step(control);
    else if (control->date_change != DATE_STAYS && wake_for(control->parts, EVENT_DATE))
        change_date(control);
}
