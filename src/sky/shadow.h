/* The Earth's shadow, at the distance of the moon. */
#pragma once

#include "sky/ephemeris.h"

/* In radii of the moon. */
struct shadow {
    double distance; /* from the moon's centre, round the sky: about 700 at new moon */
    double umbra, penumbra;
};

enum eclipse_kind { ECLIPSE_NONE, ECLIPSE_PENUMBRAL, ECLIPSE_PARTIAL, ECLIPSE_TOTAL };

struct shadow shadow_of_earth(const struct bodies *bodies);
/* The share of the moon's diameter that is inside; negative when the moon is clear of it. */
double shadow_umbral_magnitude(struct shadow shadow);
double shadow_penumbral_magnitude(struct shadow shadow);
enum eclipse_kind shadow_eclipse_kind(struct shadow shadow);
const char *eclipse_kind_name(enum eclipse_kind kind); /* NULL for none */
