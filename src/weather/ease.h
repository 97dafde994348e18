/* The weather that scenes see, which moves to the reported values over a few minutes. Pure. */
#pragma once

#include "weather/weather.h"

/* Two first-order lags in series, so that a change starts gently too, however often reports come.
 */
struct lag {
    double lead, now;
};

/* A zeroed one knows no value, and its uniforms are valid once it has been advanced or settled. */
struct weather_ease {
    struct weather target;
    struct lag values[WEATHER_COUNT]; /* each stays where it was while it is forgotten */
    struct lag known[WEATHER_COUNT];  /* 0 to 1 */
    /* What shaders read. The value is mixed with the calm one as far as it is not known. */
    struct {
        float value, known;
    } uniforms[WEATHER_COUNT];
};

void weather_ease_to(struct weather_ease *ease, const struct weather *target);
void weather_ease_advance(struct weather_ease *ease, double seconds);
/* Reaches the target at once. */
void weather_ease_settle(struct weather_ease *ease);

static inline double weather_ease_known(const struct weather_ease *ease, int quantity)
{
    return ease->known[quantity].now;
}

/* In the request's units. It means nothing while the quantity is not known at all. */
double weather_ease_value(const struct weather_ease *ease, int quantity);
