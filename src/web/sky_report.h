/* GET /api/sky: the almanac for the daemon's place, zone and date. */
#pragma once

#include "sky/almanac.h"
#include "web/exchange.h"

/* The searches for risings and eclipses are slow, so the last almanac is kept. A zeroed one has
 * none. */
struct sky_report {
    struct almanac almanac;
    char zone[64];
};

void sky_report_serve(struct sky_report *report, struct exchange *exchange);
