/* The weather that scenes see, which follows the reports over a few minutes. */
#pragma once

#include "weather/weather.h"

/* Two lags in a row, so that a change starts gently too, however often reports come. */
struct lagging {
    double lead, now;
};

/* A zeroed one knows nothing. */
struct weather_ease {
    struct weather target;
    struct lagging values[WEATHER_COUNT]; /* each stays where it was while it is forgotten */
    struct lagging known[WEATHER_COUNT];  /* 0 to 1 */
};

void weather_ease_to(struct weather_ease *ease, const struct weather *target);
void weather_ease_advance(struct weather_ease *ease, double seconds);
/* Arrives at once. */
void weather_ease_settle(struct weather_ease *ease);

static inline double weather_ease_known(const struct weather_ease *ease, int quantity)
{
    return ease->known[quantity].now;
}

/* In the request's units. It means nothing while the quantity is not known at all. */
double weather_ease_value(const struct weather_ease *ease, int quantity);
/* The same, mixed with the calm value as far as it is not known. */
double weather_ease_value_or_calm(const struct weather_ease *ease, int quantity);
