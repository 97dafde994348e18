/* What each command of the control socket does. */
#pragma once

#include "control/server.h"

/* A request_handler, whose context is the daemon. */
bool requests_handle(void *context, const struct request *request);
