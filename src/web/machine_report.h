/* GET /api/machine: those of doctor's checks that need no device, for people to copy and share. */
#pragma once

#include "web/exchange.h"

void machine_report_serve(struct exchange *exchange);
