#include "output/power.h"

#include "base/clock.h"
#include "base/log.h"
#include "schedule/level.h"

static const double POLL_SECONDS = 0.1;
/* Switching off goes ahead after these, even if a screen is stuck or a TV does not answer. */
static const double LONGEST_FADE_SECONDS = 5;
static const double LONGEST_STANDBY_SECONDS = 5;

static void tell_tv(const struct power *power)
{
    if (power->uses_cec)
        cec_start(&power->television->cec, power->light.on ? TASK_WAKE : TASK_STANDBY);
}

void power_take_over_tv(const struct power *power)
{
    if (power->uses_cec)
        cec_start(&power->television->cec, TASK_TAKE_OVER);
}

static void follow_cec_setting(struct power *power, bool uses_cec)
{
    if (power->uses_cec == uses_cec)
        return;
    power->uses_cec = uses_cec;
    if (!uses_cec)
        television_disable(power->television);
    else if (power->state != POWER_FADING)
        tell_tv(power);
}

static void enter(struct power *power, enum power_state state, double longest)
{
    power->state = state;
    power->deadline = clock_monotonic() + longest;
    timer_set(&power->timer, 0);
}

static void send_brightness(const struct power *power, bool at_once)
{
    double target = power->state == POWER_ON ? power->level : 0;
    player_inbox_send(power->player, (struct player_event){.type = EVENT_BRIGHTNESS,
                                                           .brightness = {target, at_once}});
}

static void fade_brightness(struct power *power)
{
    screens_wake(power->screens);
    send_brightness(power, false);
}

static bool is_ready_to_move_on(const struct power *power)
{
    const struct screens *screens = power->screens;
    if (power->state == POWER_STANDING_BY)
        return !cec_is_standing_by(&power->television->cec);
    if (!screens->count)
        return true;
    return power->state == POWER_WAKING ? screens->items[0]->frames > 0
                                        : screens->host.show->brightness == 0;
}

static void on_timer(void *context)
{
    struct power *power = context;
    double now = clock_monotonic();
    if (!is_ready_to_move_on(power) && now < power->deadline) {
        timer_set(&power->timer, now + POLL_SECONDS);
    } else if (power->state == POWER_WAKING) {
        power->state = POWER_ON;
        fade_brightness(power);
    } else if (power->state == POWER_FADING) {
        tell_tv(power);
        enter(power, POWER_STANDING_BY, LONGEST_STANDBY_SECONDS);
    } else {
        power->state = POWER_OFF;
        output_manager_set_power(power->outputs, false);
    }
}

static void switch_off(struct power *power)
{
    if (power->uses_cec) /* which ends a wake that is under way */
        cec_start(&power->television->cec, TASK_QUERY);
    enter(power, POWER_FADING, LONGEST_FADE_SECONDS);
}

static void switch_on(struct power *power)
{
    if (power->state == POWER_OFF)
        send_brightness(power, true);
    enter(power, POWER_WAKING, LONGEST_FADE_SECONDS);
    tell_tv(power); /* first, so that a TV that was in standby no longer hides its screen */
    output_manager_set_power(power->outputs, true);
}

void power_announce_brightness(const struct power *power)
{
    cJSON *event = event_create("brightness");
    cJSON_AddNumberToObject(event, "brightness", round(power->light.brightness * 100));
    events_send(power->events, event);
}

static void announce(const struct power *power, struct light was)
{
    struct light light = power->light;
    if (light.brightness != was.brightness)
        power_announce_brightness(power);
    if (light.on != was.on) {
        log_info("switching the screen %s", light.on ? "on" : "off");
        cJSON *event = event_create("power");
        cJSON_AddStringToObject(event, "power", light.on ? "on" : "off");
        events_send(power->events, event);
    }
}

static void follow_sleep(struct power *power, double until)
{
    if (until != power->sleep_until)
        events_send(power->events, event_create("sleep"));
    power->sleep_until = until;
}

void power_set(struct power *power, const struct scheduler *scheduler, bool uses_cec)
{
    struct light was = power->light;
    struct light light = power->light = lighting_light(&scheduler->lighting);
    power->level = scheduler->level;
    announce(power, was);
    follow_sleep(power, manual_sleep_until(&scheduler->lighting.manual));
    if (light.on && !was.on)
        switch_on(power);
    else if (!light.on && was.on)
        switch_off(power);
    fade_brightness(power);
    follow_cec_setting(power, uses_cec);
}

/* Easing a single step would draw a second frame, with nothing new to see. */
void power_set_level(struct power *power, double level)
{
    bool is_one_step = fabs(level - power->screens->host.show->brightness) < 1.5 / LEVEL_STEPS;
    power->level = level;
    screens_wake(power->screens);
    send_brightness(power, is_one_step && power->state == POWER_ON);
}

bool power_is_going_off(const struct power *power)
{
    return power->state == POWER_FADING || power->state == POWER_STANDING_BY;
}

void power_init(struct power *power, sd_event *loop, struct output_manager *outputs,
                struct screens *screens, struct player_inbox player, struct events *events,
                struct television *television, const struct scheduler *scheduler, bool uses_cec)
{
    struct light light = lighting_light(&scheduler->lighting);
    *power = (struct power){.outputs = outputs,
                            .screens = screens,
                            .player = player,
                            .events = events,
                            .television = television,
                            .light = light,
                            .level = scheduler->level,
                            .sleep_until = manual_sleep_until(&scheduler->lighting.manual),
                            .state = light.on ? POWER_ON : POWER_OFF};
    send_brightness(power, true);
    if (!light.on)
        log_info("the screen stays off for now; 'moonpanectl power on' wakes it");
    timer_init(&power->timer, loop, PRIORITY_CLIENT, on_timer, power);
    follow_cec_setting(power, uses_cec);
}

void power_finish(struct power *power)
{
    timer_finish(&power->timer);
}
