/* The words of a `power` request, such as `on 15m` or `off hold`, and those of a `sleep`. */
#pragma once

#include "schedule/lighting.h"

struct power_request {
    enum power_choice choice;
    bool on;
    double seconds; /* 0 unless it is timed */
};

/* `length` is what follows the first word, or NULL. On failure the result is untouched. */
bool power_request_parse(const char *word, const char *length, struct power_request *result,
                         struct error *error);
/* A duration, or `off`, which gives 0 seconds. On failure the result is untouched. */
bool sleep_request_parse(const char *text, double *seconds, struct error *error);
