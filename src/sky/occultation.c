#include "sky/occultation.h"

struct occultation occultation_seen(const struct bodies *bodies, const struct observer *observer)
{
    struct vector sun = vector_minus(bodies->sun, observer->position);
    struct vector moon = vector_minus(bodies->moon, observer->position);
    struct axes view = axes_facing(vector_scaled(sun, -1), observer->horizon.z);
    double sun_radius = asin(SUN_RADIUS / vector_length(sun));
    double distance = vector_angle(sun, moon) / sun_radius;
    double angle = atan2(vector_dot(view.y, moon), vector_dot(view.x, moon));
    return (struct occultation){distance * cos(angle), distance * sin(angle), distance,
                                asin(MOON_RADIUS / vector_length(moon)) / sun_radius};
}

/* The area of the part of a disc that lies beyond the chord which it shares with another. */
static double segment_area(double radius, double other_radius, double distance)
{
    double to_chord = (pow(distance, 2) + pow(radius, 2) - pow(other_radius, 2)) / (2 * distance);
    double angle = 2 * acos(clamp(to_chord / radius, -1, 1));
    return pow(radius, 2) * (angle - sin(angle)) / 2;
}

double occultation_obscuration(struct occultation occultation)
{
    double moon = occultation.moon_radius;
    double distance = occultation.distance;
    if (distance >= 1 + moon)
        return 0;
    if (distance <= fabs(1 - moon))
        return fmin(1, moon * moon);
    return (segment_area(1, moon, distance) + segment_area(moon, 1, distance)) / M_PI;
}

const char *occultation_kind_name(struct occultation occultation)
{
    if (occultation.distance >= 1 + occultation.moon_radius)
        return NULL;
    if (occultation.distance > fabs(1 - occultation.moon_radius))
        return "partial";
    return occultation.moon_radius < 1 ? "annular" : "total";
}
