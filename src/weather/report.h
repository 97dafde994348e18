/* Reads a report of the weather, as people type it and as stations send it. Pure. */
#pragma once

#include "weather/weather.h"

struct weather_report {
    struct weather weather;
    bool is_typed;         /* by a person, in words */
    bool has_mistake;      /* a reading that cannot be right, or a misspelt key */
    struct error left_out; /* each mistake, and each typed key that is of no use; or empty */
};

/* One bad reading leaves the others good. It fails if the text is not blank and has no good one. */
bool weather_report_read(struct weather_report *report, const char *text, struct error *error);
/* For someone who is there to try again: a mistake in typed words fails the whole report. Sets
 * `left_out` as above. On failure `weather` is untouched. */
bool weather_parse_request(struct weather *weather, const char *text, struct error *left_out,
                           struct error *error);
/* Likewise, but it fails if anything would be left out. */
bool weather_parse(struct weather *weather, const char *text, struct error *error);
