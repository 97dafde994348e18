/* Dates, as seconds of Unix time, to and from ISO 8601. */
#pragma once

#include <time.h>

#include "base/error.h"

enum { DATE_TEXT_SIZE = 32, DAY_SECONDS = 86400 };

/* 2026-03-03T11:33:00Z, or `now`. The seconds, the time and the zone may each be left out: without
 * a zone it is local time, and without a time, midnight. */
bool parse_date(const char *text, double *result, struct error *error);
/* In UTC, to the nearest second. */
void date_format(double date, char text[DATE_TEXT_SIZE]);

struct tm date_local(double date);
/* The start of the local day that is `days` after the date's own. */
double date_local_midnight(double date, int days);
