#include "sky/daylight.h"

#include "calendar/date.h"

static const double J2000 = 946728000;
/* Of the sun's centre, in degrees, when the air lifts its upper limb to the horizon. */
static const double SETTING_ALTITUDE = -50.0 / 60;
static const double OBLIQUITY = 23.436;

struct sun {
    double declination, lead; /* radians; the second is over the mean sun, in hour angle */
};

static struct sun sun_at(double date)
{
    double days = (date - J2000) / DAY_SECONDS;
    double mean = radians(280.460 + 0.9856474 * days);
    double anomaly = radians(357.528 + 0.9856003 * days);
    double longitude = mean + radians(1.915 * sin(anomaly) + 0.020 * sin(2 * anomaly));
    double ascension = atan2(cos(radians(OBLIQUITY)) * sin(longitude), cos(longitude));
    return (struct sun){asin(sin(radians(OBLIQUITY)) * sin(longitude)),
                        remainder(mean - ascension, 2 * M_PI)};
}

bool daylight_is_up(struct location location, double date)
{
    struct sun sun = sun_at(date);
    double latitude = radians(location.latitude);
    double turns = wrap(date, DAY_SECONDS) / DAY_SECONDS - 0.5 + location.longitude / 360;
    return sin(latitude) * sin(sun.declination) +
               cos(latitude) * cos(sun.declination) * cos(2 * M_PI * turns + sun.lead) >
           sin(radians(SETTING_ALTITUDE));
}

/* The Unix time at which the apparent solar time is this many days. */
static double solar_time(struct location location, double days)
{
    double mean = (days - location.longitude / 360) * DAY_SECONDS;
    return round(mean - sun_at(mean).lead / (2 * M_PI) * DAY_SECONDS);
}

static double end_of_light(struct location location, double noon, double midnight)
{
    if (!daylight_is_up(location, noon))
        return noon;
    if (daylight_is_up(location, midnight))
        return midnight;
    double light = noon;
    double dark = midnight;
    while (fabs(light - dark) > 1) {
        double middle = floor((light + dark) / 2);
        if (daylight_is_up(location, middle))
            light = middle;
        else
            dark = middle;
    }
    return light;
}

double daylight_noon(struct location location, int day)
{
    return solar_time(location, day + 0.5);
}

double daylight_sunrise(struct location location, int day)
{
    return end_of_light(location, daylight_noon(location, day), solar_time(location, day));
}

double daylight_sunset(struct location location, int day)
{
    return end_of_light(location, daylight_noon(location, day), solar_time(location, day + 1));
}

double daylight_next(struct location location, double date, bool is_rising)
{
    enum { MARGIN = 60 };
    int today = (int)floor(date / DAY_SECONDS);
    for (int day = today - 1; day <= today + 2; day++) {
        double moment = (is_rising ? daylight_sunrise : daylight_sunset)(location, day);
        if (moment > date && daylight_is_up(location, moment - MARGIN) != is_rising &&
            daylight_is_up(location, moment + MARGIN) == is_rising)
            return moment;
    }
    return NAN;
}
