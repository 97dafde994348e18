#include "weather/ease.h"

/* With two of these, nineteen twentieths of a change are over in three minutes. */
static const double LAG_SECONDS = 38;
/* A lag this near to its target snaps to it, so that a still scene can stop drawing. */
static const double NEAR_ENOUGH = 1e-4;

/* The eye judges fog by ratios: 200 m is as far from 2 km as that is from 20. */
static double to_scale(int quantity, double value)
{
    return quantity == WEATHER_VISIBILITY ? log1p(value) : value;
}

static double from_scale(int quantity, double value)
{
    if (quantity == WEATHER_WIND_FROM)
        return wrap(value, 360);
    return quantity == WEATHER_VISIBILITY ? expm1(value) : value;
}

static double target_of(const struct weather_ease *ease, int quantity)
{
    return to_scale(quantity, ease->target.values[quantity]);
}

void weather_ease_to(struct weather_ease *ease, const struct weather *target)
{
    ease->target = *target;
    for (int i = 0; i < WEATHER_COUNT; i++)
        if (target->has[i] && weather_ease_known(ease, i) == 0)
            ease->values[i] = (struct lag){target_of(ease, i), target_of(ease, i)};
    /* The wind turns the shorter way round. */
    struct lag *bearing = &ease->values[WEATHER_WIND_FROM];
    if (target->has[WEATHER_WIND_FROM]) {
        double turns = round((target_of(ease, WEATHER_WIND_FROM) - bearing->now) / 360);
        *bearing = (struct lag){bearing->lead + 360 * turns, bearing->now + 360 * turns};
    }
}

/* This is exact for a step of any length, so the frame rate makes no difference. */
static void lag_advance(struct lag *lag, double target, double seconds)
{
    double lags = seconds / LAG_SECONDS;
    double lead = (lag->lead - target) * exp(-lags);
    double now = (lag->now - target) * exp(-lags) + lead * lags;
    bool has_arrived = fabs(lead) < NEAR_ENOUGH && fabs(now) < NEAR_ENOUGH;
    *lag = has_arrived ? (struct lag){target, target} : (struct lag){target + lead, target + now};
}

static double value_or_calm(const struct weather_ease *ease, int quantity)
{
    double known = weather_ease_known(ease, quantity);
    double calm = weather_kinds[quantity].calm;
    if (known == 0)
        return calm;
    if (quantity == WEATHER_WIND_FROM) /* calm air has no bearing to mix with */
        return weather_ease_value(ease, quantity);
    return from_scale(quantity, mix(to_scale(quantity, calm), ease->values[quantity].now, known));
}

void weather_ease_advance(struct weather_ease *ease, double seconds)
{
    for (int i = 0; seconds > 0 && i < WEATHER_COUNT; i++) {
        lag_advance(&ease->known[i], ease->target.has[i], seconds);
        if (ease->target.has[i])
            lag_advance(&ease->values[i], target_of(ease, i), seconds);
        ease->uniforms[i].value = (float)value_or_calm(ease, i);
        ease->uniforms[i].known = (float)weather_ease_known(ease, i);
    }
}

void weather_ease_settle(struct weather_ease *ease)
{
    weather_ease_advance(ease, 100 * LAG_SECONDS);
}

double weather_ease_value(const struct weather_ease *ease, int quantity)
{
    return from_scale(quantity, ease->values[quantity].now);
}
