/* moonpane sky: the sun, the moon and the planets, in words or in JSON. */
#include "base/json.h"
#include "base/memory.h"
#include "base/options.h"
#include "calendar/date.h"
#include "cli/cli.h"
#include "cli/sky_options.h"
#include "sky/json.h"
#include "system/paths.h"

#define LABEL "%-23s"

struct job {
    struct sky_options sky;
    bool json;
};

static bool set_json(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->json = true;
    return true;
}

static const struct option_spec options[] = {
    {"date", 0, "ISO8601", "such as 2026-03-03T11:33Z; local without a zone (now)",
     sky_options_set_date},
    {"location", 0, "PLACE", "a town, or such as 51.5,-0.13 (as the daemon would)",
     sky_options_set_location},
    {"config", 0, "FILE", "instead of " CONFIG_PATH, sky_options_set_config},
    {"json", 0, NULL, "print JSON", set_json},
};

static const struct usage usage = {"moonpane sky",
                                   "",
                                   "Say where the sun, moon and planets are, and what comes next. "
                                   "Times are in the town's zone, or else in this machine's.",
                                   options,
                                   COUNT(options),
                                   NULL};

/* To the nearest minute, as almanacs have it, but never rounded into the next day. */
static struct tm to_the_minute(double date)
{
    return date_local(fmin(date + 30, date_local_midnight(date, 1) - 1));
}

static void print_moment(struct tm moment)
{
    char text[64];
    strftime(text, sizeof text, "%a %-d %b %Y, %H:%M %Z", &moment);
    fputs(text, stdout);
}

static void print_coming(const char *label, double date)
{
    printf(LABEL, label);
    print_moment(to_the_minute(date));
    printf("\n");
}

static void print_bearing(const char *label, const struct bearing *bearing)
{
    static const char *const points[] = {"north", "north-east", "east", "south-east",
                                         "south", "south-west", "west", "north-west"};
    printf(LABEL "%.1f degrees %s the horizon, to the %s (%ld)", label, fabs(bearing->altitude),
           bearing->altitude < 0 ? "below" : "above",
           points[lround(bearing->azimuth / 45) % COUNT(points)], lround(bearing->azimuth) % 360);
}

static void print_crossing(const char *word, double date)
{
    struct tm moment = to_the_minute(date);
    printf("%s %02d:%02d", word, moment.tm_hour, moment.tm_min);
}

static void print_passage(const struct almanac *almanac, enum horizon horizon)
{
    static const char *const labels[HORIZON_COUNT] = {
        [HORIZON_SUN] = "Sun today:",
        [HORIZON_CIVIL] = "Civil twilight:",
        [HORIZON_NAUTICAL] = "Nautical twilight:",
        [HORIZON_ASTRONOMICAL] = "Astronomical twilight:",
        [HORIZON_MOON] = "Moon today:",
    };
    static const struct wording {
        const char *crossings[2], *if_above, *if_below;
    } moon = {{"rises", "sets"}, "up all day", "down all day"},
      sun = {{"rises", "sets"}, "up all day (polar day)", "down all day (polar night)"},
      twilight = {{"dawn", "dusk"}, "lighter than that all day", "darker than that all day"};
    const struct wording *wording = horizon == HORIZON_MOON  ? &moon
                                    : horizon == HORIZON_SUN ? &sun
                                                             : &twilight;
    const struct passage *passage = &almanac->today[horizon];
    printf(LABEL, labels[horizon]);
    if (passage_is_empty(passage)) {
        puts(passage->starts_above ? wording->if_above : wording->if_below);
        return;
    }
    const double dates[] = {[RISING] = passage->rising, [SETTING] = passage->setting};
    enum crossing first = passage->starts_above ? SETTING : RISING;
    enum crossing second = passage->starts_above ? RISING : SETTING;
    print_crossing(wording->crossings[first], dates[first]);
    if (!isnan(dates[second])) {
        printf(", ");
        print_crossing(wording->crossings[second], dates[second]);
    }
    printf("\n");
}

static void print_moon(const struct almanac *almanac)
{
    const struct sky *sky = &almanac->sky;
    const char *eclipse = eclipse_kind_name(shadow_eclipse_kind(sky->shadow));
    printf(LABEL "%s, %.0f%% lit", "Phase:", lunation_phase_name(sky->phase), 100 * sky->fraction);
    if (eclipse)
        printf(", in %s eclipse", eclipse);
    printf("\n");
    print_bearing("Moon:", &sky->moon);
    printf("\n" LABEL "%.0f km\n", "Distance:", sky->distance);
    print_passage(almanac, HORIZON_MOON);
}

/* Only totality is 100%, and any bite is more than 0%. */
static void print_obscuration(double obscuration)
{
    double percent = obscuration < 1 ? clamp(100 * obscuration, 0.1, 99.9) : 100;
    printf("%.*f%% of the sun covered", percent < 1 || (percent > 99 && percent < 100), percent);
}

static void print_next_solar_eclipse(const struct solar_eclipse *eclipse)
{
    long seconds = lround(eclipse->central_seconds);
    printf(LABEL, "Next solar eclipse:");
    print_moment(to_the_minute(eclipse->peak));
    printf(": %s", occultation_kind_name(eclipse->occultation));
    if (seconds > 0)
        printf(" for %ld min %ld s", seconds / 60, seconds % 60);
    printf(", with ");
    print_obscuration(occultation_obscuration(eclipse->occultation));
    printf("\n" LABEL, "");
    print_crossing("seen here from", eclipse->start);
    print_crossing(" to", eclipse->end);
    printf("\n");
}

static void print_sun(const struct almanac *almanac)
{
    print_bearing("Sun:", &almanac->sky.sun);
    printf("\n");
    if (almanac->solar_eclipse_kind) {
        printf(LABEL "%s solar eclipse, with ", "Eclipse:", almanac->solar_eclipse_kind);
        print_obscuration(almanac->sun_obscuration);
        printf("\n");
    }
    for (enum horizon horizon = HORIZON_SUN; horizon <= HORIZON_ASTRONOMICAL; horizon++)
        print_passage(almanac, horizon);
    const struct passage *sun = &almanac->today[HORIZON_SUN];
    if (passage_is_empty(sun) && sun->starts_above)
        print_coming("Next sunset:", almanac->next_sunset);
    else if (passage_is_empty(sun))
        print_coming("Next sunrise:", almanac->next_sunrise);
}

static void print_planets(const struct celestial_sphere *sphere)
{
    for (int i = 0; i < PLANET_COUNT; i++) {
        AUTO_FREE char *label = xasprintf("%s:", planet_name(i));
        print_bearing(label, &sphere->planets[i].bearing);
        printf(", magnitude %.1f\n", round(10 * sphere->planets[i].magnitude) / 10 + 0.0);
    }
}

static void print_almanac(const struct almanac *almanac)
{
    char location[LOCATION_TEXT_SIZE];
    location_format(almanac->place.location, location);
    printf(LABEL, "Date:");
    print_moment(date_local(almanac->date));
    printf("\n" LABEL "%s (%s)\n\n", "Location:", location, almanac->place.note);
    print_moon(almanac);
    printf("\n");
    print_sun(almanac);
    printf("\n");
    print_planets(&almanac->sphere);
    printf("\n");
    print_coming("Next new moon:", almanac->next_new_moon);
    print_coming("Next full moon:", almanac->next_full_moon);
    printf(LABEL, "Next lunar eclipse:");
    print_moment(to_the_minute(almanac->next_eclipse.peak));
    printf(": %s, with the moon %s the horizon\n",
           eclipse_kind_name(shadow_eclipse_kind(almanac->next_eclipse.shadow)),
           almanac->moon_altitude_at_eclipse < 0 ? "below" : "above");
    print_next_solar_eclipse(&almanac->next_solar_eclipse);
}

static int report(const struct job *job)
{
    struct almanac almanac = almanac_for(job->sky.date, &job->sky.place);
    if (!job->json) {
        print_almanac(&almanac);
        return EXIT_SUCCESS;
    }
    cJSON *json = cJSON_CreateObject();
    json_add_almanac(json, &almanac);
    json_print(json);
    cJSON_Delete(json);
    return EXIT_SUCCESS;
}

int cli_sky(int argc, char **argv)
{
    struct job job = {0};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(&usage,
                             "unexpected '%s'; use --date and --location, and quote a value that "
                             "has spaces",
                             operands.items[0]);
    if (status == OPTIONS_GO_ON)
        status = sky_options_conclude(&job.sky, &usage);
    if (status == OPTIONS_GO_ON)
        status = report(&job);
    strings_finish(&operands);
    return status;
}
