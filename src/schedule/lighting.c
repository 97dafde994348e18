#include "schedule/lighting.h"

/* A timed choice is saved only to within this, so a motion sensor does not wear out the SD card. */
static const double UNSAVED_SECONDS = HOUR_SECONDS;
/* The two clocks are read one after the other, and neither is exact in a double. */
static const double JUMP_SECONDS = 1;
static const double ROUNDING_SECONDS = 0.001;

/* Dimming never brightens. */
static double dim_brightness(const struct schedule *schedule)
{
    return fmin(schedule->dim_brightness, schedule->brightness);
}

static struct light light_of(const struct schedule *schedule, struct period period)
{
    return (struct light){!period.off,
                          period.dim ? dim_brightness(schedule) : schedule->brightness};
}

static bool has_jumped(const struct lighting *lighting, double date, double monotonic)
{
    return fabs(date - lighting->now.date - (monotonic - lighting->now.monotonic)) > JUMP_SECONDS;
}

/* The date that a later run is to end the timed choice at. */
static double date_to_save(const struct lighting *lighting)
{
    const struct timed_power *timed = &lighting->manual.timed;
    return timed->until < NO_DATE || lighting->now.is_unset ? timed->until
                                                            : lighting->now.date + timed->seconds;
}

static bool is_saved_closely(const struct lighting *lighting)
{
    const struct timed_power *timed = &lighting->manual.timed;
    return fabs(date_to_save(lighting) - timed->saved_until) < UNSAVED_SECONDS &&
           fabs(timed->seconds - timed->saved_seconds) < UNSAVED_SECONDS;
}

void lighting_save_timed(struct lighting *lighting)
{
    struct timed_power *timed = &lighting->manual.timed;
    timed->saved_until = timed->is_running ? date_to_save(lighting) : 0;
    timed->saved_seconds = timed->seconds;
}

/* A choice whose date has passed is remembered for as long as it could have lasted, because the
 * clock may be fast. It comes back if the clock is set to a date that can be right. */
static void count_down(struct lighting *lighting, double elapsed, bool is_jump)
{
    struct timed_power *timed = &lighting->manual.timed;
    double date = lighting->now.date;
    bool was_running = timed->is_running;
    timed->seconds = timed->seconds - elapsed > ROUNDING_SECONDS ? timed->seconds - elapsed : 0;
    timed->is_running = timed->seconds > 0 && date < timed->until &&
                        (was_running || date + timed->seconds + UNSAVED_SECONDS > timed->until);
    if (timed->is_running != was_running ||
        (timed->saved_until > 0 && (is_jump || !is_saved_closely(lighting))))
        lighting_save_timed(lighting);
}

/* A choice that was made under an unset clock counts as made at the jump. Any other gets a second
 * look, since a wrong date may have ended it. */
static void follow_jump(struct lighting *lighting)
{
    struct manual *manual = &lighting->manual;
    const struct manual *chosen = &lighting->chosen;
    double date = lighting->now.date;
    if (manual->power_is_undated)
        manual->power_since = floor(date);
    if (manual->brightness_is_undated)
        manual->brightness_since = floor(date);
    if (!chosen->power_is_undated && date >= chosen->power_since)
        manual->power = chosen->power;
    if (!chosen->brightness_is_undated && date >= chosen->brightness_since)
        manual->has_brightness = chosen->has_brightness;
    if (manual->sleep.seconds > 0)
        manual->sleep.until = lighting_sleep_ends(lighting);
    lighting->switches_at = lighting->brightness_ends = INFINITY; /* the clock did not pass them */
}

/* When the brightness would end, if it had been chosen at this date. Dimming never brightens. */
static double end_of_brightness(const struct manual *manual, const struct schedule *schedule,
                                struct location location, double date)
{
    double change = schedule_next_change(&schedule->dim, location, date);
    bool stays = isfinite(change) && manual->light.brightness < dim_brightness(schedule) &&
                 schedule_holds(&schedule->dim, location, change);
    return stays ? schedule_next_change(&schedule->dim, location, change) : change;
}

/* A date before a choice does not end it. If the clock stays there, the choice ends at the change
 * that was awaited at the last update. */
static void end_choices(struct lighting *lighting, const struct schedule *schedule,
                        struct location location)
{
    struct manual *manual = &lighting->manual;
    double date = lighting->now.date;
    if (manual->power == POWER_CHOSEN &&
        date >= (date < manual->power_since
                     ? lighting->switches_at
                     : schedule_next_change(&schedule->off, location, manual->power_since)))
        manual->power = POWER_SCHEDULED;
    if (manual->has_brightness &&
        date >= (date < manual->brightness_since
                     ? lighting->brightness_ends
                     : end_of_brightness(manual, schedule, location, manual->brightness_since)))
        manual->has_brightness = false;
    manual->power_is_undated &= lighting->now.is_unset;
    manual->brightness_is_undated &= lighting->now.is_unset;
}

void manual_follow_edit(struct manual *manual, bool raises_dim_brightness)
{
    if (manual->power == POWER_CHOSEN)
        manual->power = POWER_SCHEDULED;
    manual->has_brightness &= !raises_dim_brightness;
    manual->is_edited = true;
}

static void finish_edit(struct lighting *lighting, bool is_dim)
{
    struct manual *manual = &lighting->manual;
    manual->has_brightness &= is_dim && manual->light.brightness < lighting->scheduled.brightness;
    manual->brightness_since = floor(lighting->now.date);
    manual->is_edited = false;
    lighting->chosen = *manual;
}

/* As `power off` does, but it keeps an `off hold` that a timed choice was lighting for a while. */
static void end_sleep(struct lighting *lighting)
{
    bool is_held_off = lighting->manual.power == POWER_HELD && !lighting->manual.light.on;
    lighting_choose_power(lighting, is_held_off ? POWER_HELD : POWER_CHOSEN, false);
}

/* Only the date can tell how far a saved sleep timer has got. If it cannot be trusted, the screen
 * stays off, because a guess could light the room again. */
static void resume_sleep(struct lighting *lighting)
{
    struct manual *manual = &lighting->manual;
    struct sleep_timer sleep = manual->sleep;
    double left = sleep.until - lighting->now.date;
    lighting->sleep_deadline = lighting->now.monotonic + left;
    if (left > 0 && left <= sleep.seconds + JUMP_SECONDS && !lighting->now.is_unset)
        return;
    end_sleep(lighting);
    manual->power_since = floor(sleep.until);
    manual->power_is_undated = false;
    lighting->chosen = *manual;
}

static void start(struct lighting *lighting, struct clocks now)
{
    struct manual saved = lighting->manual;
    *lighting = (struct lighting){
        saved,
        saved,
        now,
        .switches_at = INFINITY,
        .brightness_ends = INFINITY,
        .scheduled.on = true,
        .ramps = {.last_dim_brightness = NAN,
                  .power_chosen_at = saved.power == POWER_CHOSEN ? saved.power_since : 0,
                  .brightness_chosen_at = saved.has_brightness ? saved.brightness_since : 0}};
    if (saved.sleep.seconds > 0)
        resume_sleep(lighting);
}

/* It goes before the rest of an update, so that each rise starts from the light as it was. */
static void find_ramps(struct lighting *lighting, const struct schedule *schedule,
                       struct location location, struct period period)
{
    struct ramps *ramps = &lighting->ramps;
    struct light was = lighting_light(lighting);
    double date = lighting->now.date;
    ramps->off = ramp_around(&schedule->off, schedule->ramp, location, date);
    ramps->dim = ramp_around(&schedule->dim, schedule->ramp, location, date);
    ramps->dim_brightness = dim_brightness(schedule);
    if (was.on && !lighting->scheduled.on && !period.off)
        ramps->power_chosen_at = date;
    if (lighting->is_dim)
        ramps->last_dim_brightness = was.brightness;
    else if (isnan(ramps->last_dim_brightness))
        ramps->last_dim_brightness = ramps->dim_brightness;
    lighting->is_dim = period.dim;
}

static bool is_sleep_over(const struct lighting *lighting)
{
    return lighting->manual.sleep.seconds > 0 &&
           (lighting->sleep_deadline - lighting->now.monotonic <= ROUNDING_SECONDS ||
            !lighting_light(lighting).on);
}

void lighting_update(struct lighting *lighting, const struct schedule *schedule,
                     struct location location, struct clocks now)
{
    if (lighting->now.date == 0)
        start(lighting, now);
    bool is_jump = has_jumped(lighting, now.date, now.monotonic);
    double elapsed = now.monotonic - lighting->now.monotonic;
    lighting->now = now;
    struct period period = schedule_period(schedule, location, now.date);
    find_ramps(lighting, schedule, location, period);
    lighting->until = period.until;
    lighting->scheduled = lighting->next = light_of(schedule, period);
    if (isfinite(period.until))
        lighting->next = light_of(schedule, schedule_period(schedule, location, period.until));

    if (lighting->manual.is_edited)
        finish_edit(lighting, period.dim);
    if (is_jump)
        follow_jump(lighting);
    count_down(lighting, elapsed, is_jump);
    end_choices(lighting, schedule, location);
    if (is_sleep_over(lighting))
        end_sleep(lighting);
    lighting->switches_at = schedule_next_change(&schedule->off, location, now.date);
    lighting->dims_at = schedule_next_change(&schedule->dim, location, now.date);
    lighting->brightness_ends =
        lighting->manual.has_brightness
            ? end_of_brightness(&lighting->manual, schedule, location, now.date)
            : INFINITY;
}

double lighting_due(const struct lighting *lighting)
{
    const struct timed_power *timed = &lighting->manual.timed;
    double wait = timed->seconds > 0 ? timed->seconds : INFINITY;
    if (timed->saved_until > 0) /* what is left is saved as it runs down */
        wait = fmin(wait, timed->seconds - timed->saved_seconds + UNSAVED_SECONDS + 1);
    return fmin(fmin(lighting->until, lighting->now.date + wait),
                fmin(lighting_power_ends(lighting), lighting_sleep_ends(lighting)));
}

bool lighting_is_current(const struct lighting *lighting, double date, double monotonic)
{
    return date >= lighting->now.date && date < lighting_due(lighting) &&
           !has_jumped(lighting, date, monotonic);
}

struct light lighting_light(const struct lighting *lighting)
{
    const struct manual *manual = &lighting->manual;
    bool on = manual->power == POWER_SCHEDULED ? lighting->scheduled.on : manual->light.on;
    return (struct light){
        manual->timed.is_running ? manual->timed.on : on,
        manual->has_brightness ? manual->light.brightness : lighting->scheduled.brightness,
    };
}

double lighting_power_ends(const struct lighting *lighting)
{
    const struct timed_power *timed = &lighting->manual.timed;
    if (timed->is_running)
        return fmin(timed->until, lighting->now.date + timed->seconds);
    return lighting->manual.power == POWER_CHOSEN ? lighting->switches_at : INFINITY;
}

double lighting_sleep_ends(const struct lighting *lighting)
{
    double left = lighting->sleep_deadline - lighting->now.monotonic;
    return lighting->manual.sleep.seconds > 0 ? lighting->now.date + left : INFINITY;
}

static void look_ahead(struct lighting *lighting, const struct schedule *schedule,
                       struct location location, double date)
{
    double monotonic = lighting->now.monotonic + (date - lighting->now.date);
    lighting_update(lighting, schedule, location, (struct clocks){date, monotonic, false});
}

/* At this date a choice ends or the screen changes, so a search takes only a few steps. */
static double next_step(const struct lighting *lighting, const struct schedule *schedule)
{
    const struct manual *manual = &lighting->manual;
    double power = manual_has_power(manual) ? lighting_power_ends(lighting) : lighting->switches_at;
    if (!lighting_light(lighting).on)
        return power;
    power = fmin(power, lighting_sleep_ends(lighting));
    if (manual->has_brightness)
        return fmin(power, lighting->brightness_ends);
    return schedule->dim_brightness < schedule->brightness ? fmin(power, lighting->dims_at) : power;
}

struct outlook lighting_outlook(const struct lighting *lighting, const struct schedule *schedule,
                                struct location location)
{
    struct light present = lighting_light(lighting);
    struct outlook outlook = {0};
    struct lighting later = *lighting;
    while (isfinite(outlook.date = next_step(&later, schedule))) {
        look_ahead(&later, schedule, location, outlook.date);
        outlook.light = lighting_light(&later);
        if (outlook.light.on != present.on ||
            (present.on && outlook.light.brightness != present.brightness))
            break;
    }
    double ends = lighting_power_ends(lighting);
    if (isfinite(ends) && ends != outlook.date) {
        later = *lighting;
        look_ahead(&later, schedule, location, ends);
    }
    outlook.is_on_after_choice = lighting_light(&later).on;
    return outlook;
}

/* A repeated choice ends when the first would have, so it leaves nothing new to save. */
static double since(bool is_repeat, double earlier, double date)
{
    return is_repeat && earlier <= date ? earlier : floor(date);
}

void lighting_choose_power(struct lighting *lighting, enum power_choice choice, bool on)
{
    struct manual *manual = &lighting->manual;
    manual->power_since = since(manual->power == choice, manual->power_since, lighting->now.date);
    manual->power_is_undated = lighting->now.is_unset;
    manual->power = choice;
    manual->light.on = on;
    manual->timed = (struct timed_power){0};
    manual->sleep = (struct sleep_timer){0};
    lighting->ramps.power_chosen_at = choice == POWER_CHOSEN ? lighting->now.date : 0;
    lighting->chosen = *manual;
}

void lighting_time_power(struct lighting *lighting, bool on, double seconds)
{
    struct timed_power *timed = &lighting->manual.timed;
    bool is_repeat = timed->on == on;
    lighting->manual.sleep = (struct sleep_timer){0};
    *timed =
        (struct timed_power){true, on, seconds, NO_DATE, timed->saved_until, timed->saved_seconds};
    if (is_repeat && is_saved_closely(lighting))
        return;
    if (seconds > UNSAVED_SECONDS)
        lighting_save_timed(lighting);
    else
        timed->saved_until = 0;
}

void lighting_choose_brightness(struct lighting *lighting, double brightness)
{
    struct manual *manual = &lighting->manual;
    bool is_repeat = manual->has_brightness && manual->light.brightness == brightness;
    manual->brightness_since = since(is_repeat, manual->brightness_since, lighting->now.date);
    manual->brightness_is_undated = lighting->now.is_unset;
    manual->has_brightness = !isnan(brightness);
    if (manual->has_brightness)
        manual->light.brightness = brightness;
    manual->sleep = (struct sleep_timer){0};
    lighting->ramps.brightness_chosen_at = manual->has_brightness ? lighting->now.date : 0;
    lighting->chosen = *manual;
}

/* The fade is never cut off. It is shortened to end as the off hours begin, and a timed choice is
 * lengthened to last as long as it does. */
void lighting_sleep(struct lighting *lighting, double level, double seconds)
{
    struct manual *manual = &lighting->manual;
    double date = lighting->now.date;
    if (manual->timed.is_running && manual->timed.seconds < seconds)
        lighting_time_power(lighting, true, seconds);
    if (!manual->timed.is_running && manual->power != POWER_HELD && lighting->scheduled.on)
        seconds = fmin(seconds, lighting->switches_at - date);
    manual->sleep = (struct sleep_timer){seconds, level, date + seconds};
    lighting->sleep_deadline = lighting->now.monotonic + seconds;
}
