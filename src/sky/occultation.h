/* The moon in front of the sun, as it is seen from one place. */
#pragma once

#include "sky/ephemeris.h"

/* In radii of the sun's disc. */
struct occultation {
    double x, y;     /* of the moon's centre from the sun's: to the right, and toward the zenith */
    double distance; /* between the centres, round the sky: about 680 at full moon */
    double moon_radius;
};

/* These take no notice of the horizon. */
struct occultation occultation_seen(const struct bodies *bodies, const struct observer *observer);
/* The share of the sun's disc that is covered, by area. */
double occultation_obscuration(struct occultation occultation);
/* "partial", "annular" or "total", and NULL if the discs are apart. */
const char *occultation_kind_name(struct occultation occultation);
