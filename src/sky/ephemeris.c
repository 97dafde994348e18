#include "sky/ephemeris.h"

#include <erfa.h>
#include <erfam.h>

static const double J2000_DATE = 946728000;
/* True since 2017. It was 5 seconds less in 2000, in which time the moon moves 0.001 degrees. */
static const double TT_MINUS_UTC = 69.184;

/* The Earth turns by UT1, which UTC follows to within a second. */
static double universal_days(double date)
{
    return (date - J2000_DATE) / ERFA_DAYSEC;
}

double ephemeris_days(double date)
{
    return universal_days(date + TT_MINUS_UTC);
}

struct vector ephemeris_sun(double date)
{
    double earth[2][3];
    double barycentric[2][3];
    eraEpv00(ERFA_DJ00, ephemeris_days(date), earth, barycentric);
    /* The sun is seen where it was when its light left, which moves an eclipse by 40 seconds. */
    double light_days = vector_length(vector_from(earth[0])) / ERFA_DC;
    struct vector travelled = vector_scaled(vector_from(earth[1]), light_days);
    return vector_scaled(vector_minus(travelled, vector_from(earth[0])), KM_PER_AU);
}

struct vector ephemeris_moon(double date)
{
    double moon[2][3];
    eraMoon98(ERFA_DJ00, ephemeris_days(date), moon);
    return vector_scaled(vector_from(moon[0]), KM_PER_AU);
}

struct bodies ephemeris_bodies(double date)
{
    return (struct bodies){ephemeris_sun(date), ephemeris_moon(date)};
}

struct observer ephemeris_observer(double date, struct location location)
{
    double latitude = radians(location.latitude);
    double longitude = radians(location.longitude);
    double turn[3][3];
    eraC2t00b(ERFA_DJ00, ephemeris_days(date), ERFA_DJ00, universal_days(date), 0, 0, turn);
    struct vector pole = vector_from(turn[2]);

    double on_earth[3];
    double metres[3];
    eraGd2gc(ERFA_WGS84, longitude, latitude, 0, on_earth);
    eraTrxp(turn, on_earth, metres);

    eraRz(M_PI_2 + longitude, turn);
    eraRx(M_PI_2 - latitude, turn);
    return (struct observer){vector_scaled(vector_from(metres), 0.001), axes_from_rows(turn), pole};
}

/* The model of the IAU Working Group on Cartographic Coordinates and Rotational Elements, 2009. */
struct axes ephemeris_lunar_axes(double date)
{
    static const struct {
        double start, daily; /* the argument */
        double ascension, declination, meridian;
    } terms[] = {
        {125.045, -0.0529921, -3.8787, 1.5419, 3.5610},
        {250.089, -0.1059842, -0.1204, 0.0239, 0.1208},
        {260.008, 13.0120009, 0.0700, -0.0278, -0.0642},
        {176.625, 13.3407154, -0.0172, 0.0068, 0.0158},
        {357.529, 0.9856003, 0, 0, 0.0252},
        {311.589, 26.4057084, 0.0072, -0.0029, -0.0066},
        {134.963, 13.0649930, 0, 0.0009, -0.0047},
        {276.617, 0.3287146, 0, 0, -0.0046},
        {34.226, 1.7484877, 0, 0, 0.0028},
        {15.134, -0.1589763, -0.0052, 0.0008, 0.0052},
        {119.743, 0.0036096, 0, 0, 0.0040},
        {239.961, 0.1643573, 0, 0, 0.0019},
        {25.053, 12.9590088, 0.0043, -0.0009, -0.0044},
    };
    double days = ephemeris_days(date);
    double ascension = 269.9949 + 0.0031 * days / ERFA_DJC;
    double declination = 66.5392 + 0.0130 * days / ERFA_DJC;
    double meridian = 38.3213 + 13.17635815 * days - 1.4e-12 * days * days;
    for (int i = 0; i < COUNT(terms); i++) {
        double argument = radians(terms[i].start + terms[i].daily * days);
        ascension += terms[i].ascension * sin(argument);
        declination += terms[i].declination * cos(argument);
        meridian += terms[i].meridian * sin(argument);
    }

    double turn[3][3];
    eraIr(turn);
    eraRz(radians(90 + ascension), turn);
    eraRx(radians(90 - declination), turn);
    eraRz(radians(meridian), turn);
    return axes_from_rows(turn);
}

double bodies_phase(const struct bodies *bodies)
{
    double obliquity = eraObl06(ERFA_DJ00, 0);
    const struct axes ecliptic = {
        {1, 0, 0}, {0, cos(obliquity), sin(obliquity)}, {0, -sin(obliquity), cos(obliquity)}};
    double lead = vector_longitude(vector_in(&ecliptic, bodies->moon)) -
                  vector_longitude(vector_in(&ecliptic, bodies->sun));
    return wrap(lead / 360, 1);
}

struct vector observer_direction(const struct observer *observer, struct vector body)
{
    return vector_unit(vector_in(&observer->horizon, vector_minus(body, observer->position)));
}
