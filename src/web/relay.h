/* POST /api/request, which passes one request to the daemon. */
#pragma once

#include "web/exchange.h"

void relay_request(struct exchange *exchange);
