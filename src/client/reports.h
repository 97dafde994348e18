/* What the daemon last said about itself. */
#pragma once

#include "base/json.h"

/* The replies to the requests of these names. */
struct reports {
    cJSON *status, *get, *list;
};
