#include "sky/planets.h"

#include <erfa.h>
#include <erfam.h>

#include "sky/ephemeris.h"

/* The Earth is within 5000 km of this point, which moves no planet by more than 0.007 degrees. */
enum { ERFA_EARTH_AND_MOON = 3 };
enum { PHASE_TERMS = 7 };

static const struct vector SATURN_POLE = {0.08548, 0.07324, 0.99364};
static const double RING_MAGNITUDES = -1.825;

/* The magnitudes are those of Mallama and Hilton (2018), without their small corrections. */
static const struct kind {
    const char *name;
    int erfa_number;
    double phase_curve[PHASE_TERMS]; /* the magnitude at 1 au, in powers of the phase angle */
    bool has_rings;
} kinds[PLANET_COUNT] = {
    {"Mercury",
     1,
     {-0.613, 6.3280e-2, -1.6336e-3, 3.3644e-5, -3.4265e-7, 1.6893e-9, -3.0334e-12},
     false},
    {"Venus", 2, {-4.384, -1.044e-3, 3.687e-4, -2.814e-6, 8.938e-9}, false},
    {"Mars", 4, {-1.601, 2.267e-2, -1.302e-4}, false},
    {"Jupiter", 5, {-9.395, -3.7e-4, 6.16e-4}, false},
    {"Saturn", 6, {-8.914, 2.6e-2}, true},
};

/* From the sun, in au and au per day. */
struct motion {
    struct vector position, velocity;
};

static struct motion motion_of(int erfa_number, double date)
{
    double state[2][3];
    eraPlan94(ERFA_DJ00, ephemeris_days(date), erfa_number, state);
    return (struct motion){vector_from(state[0]), vector_from(state[1])};
}

static double magnitude_of(const struct kind *kind, struct vector from_sun,
                           struct vector from_earth)
{
    double phase_angle = degrees(vector_angle(from_sun, from_earth));
    double magnitude = 0;
    for (int power = PHASE_TERMS - 1; power >= 0; power--)
        magnitude = magnitude * phase_angle + kind->phase_curve[power];
    if (kind->has_rings)
        magnitude += RING_MAGNITUDES * fabs(vector_dot(SATURN_POLE, vector_unit(from_earth)));
    return magnitude + 5 * log10(vector_length(from_sun) * vector_length(from_earth));
}

const char *planet_name(int index)
{
    return kinds[index].name;
}

void planets_at(double date, struct planet planets[PLANET_COUNT])
{
    struct motion earth = motion_of(ERFA_EARTH_AND_MOON, date);
    for (int i = 0; i < PLANET_COUNT; i++) {
        struct motion planet = motion_of(kinds[i].erfa_number, date);
        struct vector from_earth = vector_minus(planet.position, earth.position);
        /* Going back along the relative motion allows for both light's delay and aberration. */
        struct vector travelled = vector_scaled(vector_minus(planet.velocity, earth.velocity),
                                                vector_length(from_earth) / ERFA_DC);
        planets[i] = (struct planet){vector_scaled(vector_minus(from_earth, travelled), KM_PER_AU),
                                     magnitude_of(&kinds[i], planet.position, from_earth)};
    }
}
