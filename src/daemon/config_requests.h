/* The requests `config get`, `set`, `reset`, `try`, `keep` and `undo`. */
#pragma once

#include "control/request.h"
#include "daemon/live_config.h"
#include "display/backend.h"

void config_request_handle(struct live_config *live, struct backend *backend,
                           const struct request *request);
/* Changes are made one at a time, and one to the playlist waits for a change of scene. */
bool config_request_must_wait(const struct live_config *live, const struct request *request);
