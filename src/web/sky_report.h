/* GET /api/sky: the almanac for the daemon's place, zone and date. */
#pragma once

#include "sky/almanac.h"
#include "web/exchange.h"

/* The searches for risings and eclipses are slow, so it reuses `last`, which is zeroed at first. */
void sky_report_serve(struct almanac *last, struct exchange *exchange);
