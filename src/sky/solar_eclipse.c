#include "sky/solar_eclipse.h"

#include <erfa.h>
#include <erfam.h>

#include "calendar/date.h"
#include "sky/horizon.h"
#include "sky/lunation.h"

/* Seconds. No eclipse takes this long from a contact to its peak. */
static const double LONGEST_HALF = 3 * 3600;

struct occultation solar_eclipse_at(double date, struct location location)
{
    struct bodies bodies = ephemeris_bodies(date);
    struct observer observer = ephemeris_observer(date, location);
    return occultation_seen(&bodies, &observer);
}

/* The square of the distance is nearly a parabola, which the turning of the Earth bends. */
double solar_eclipse_conjunction(double date, struct location location)
{
    enum { STEPS = 4, SECONDS = 300 };
    for (int i = 0; i < STEPS; i++) {
        double before = pow(solar_eclipse_at(date - SECONDS, location).distance, 2);
        double middle = pow(solar_eclipse_at(date, location).distance, 2);
        double after = pow(solar_eclipse_at(date + SECONDS, location).distance, 2);
        double bend = fmax(before - 2 * middle + after, 1e-9);
        date += clamp(SECONDS * (before - after) / (2 * bend), -LONGEST_HALF, LONGEST_HALF);
    }
    return date;
}

enum contact { OUTER, INNER };

/* When the limbs touch, before the conjunction for a `side` of -1 and after it for 1. If they
 * never do, this is the conjunction. */
static double contact_date(enum contact contact, int side, double conjunction,
                           struct location location)
{
    const double precision = 0.1;
    double inside = conjunction;
    double outside = conjunction + side * LONGEST_HALF;
    while (fabs(outside - inside) > precision) {
        double middle = (inside + outside) / 2;
        struct occultation seen = solar_eclipse_at(middle, location);
        if (seen.distance < fabs(seen.moon_radius + (contact == OUTER ? 1 : -1)))
            inside = middle;
        else
            outside = middle;
    }
    return inside;
}

static bool find_visible_part(double conjunction, struct location location,
                              struct solar_eclipse *eclipse)
{
    if (!occultation_kind_name(solar_eclipse_at(conjunction, location)))
        return false;
    double start = contact_date(OUTER, -1, conjunction, location);
    double end = contact_date(OUTER, 1, conjunction, location);
    if (!horizon_is_above(HORIZON_SUN, location, start))
        start = horizon_next(HORIZON_SUN, RISING, location, start, end);
    if (isnan(start))
        return false;
    end = fmin(end, horizon_next(HORIZON_SUN, SETTING, location, start, end));
    double peak = clamp(conjunction, start, end);
    double central = clamp(contact_date(INNER, 1, conjunction, location), start, end) -
                     clamp(contact_date(INNER, -1, conjunction, location), start, end);
    *eclipse = (struct solar_eclipse){start, peak, end, central, solar_eclipse_at(peak, location)};
    return true;
}

static double centuries(double date)
{
    return ephemeris_days(date) / ERFA_DJC;
}

/* The wait may be ten years. Four new moons in five are too far from a node of the orbit for an
 * eclipse anywhere, and the mean orbit tells which at no cost. */
struct solar_eclipse solar_eclipse_next(double from, struct location location)
{
    const double farthest_from_node = radians(22);
    const double margin = 2.0 * DAY_SECONDS; /* a true new moon is within 15 hours of the mean */
    double date = from - margin;
    for (;;) {
        date += wrap(-eraFad03(centuries(date)) / (2 * M_PI), 1) * MEAN_MONTH;
        if (fabs(remainder(eraFaf03(centuries(date)), M_PI)) < farthest_from_node) {
            double new_moon = lunation_next_phase(PHASE_NEW, date - margin);
            struct solar_eclipse eclipse;
            if (find_visible_part(solar_eclipse_conjunction(new_moon, location), location,
                                  &eclipse) &&
                eclipse.peak > from)
                return eclipse;
        }
        date += margin;
    }
}
