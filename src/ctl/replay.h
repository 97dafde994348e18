/* `moonpanectl play --watch`: plays a scene again at each save, and after the daemon restarts. */
#pragma once

#include "ctl/play.h"

/* The play's files have been found. `socket_path` is as for connection_open. It runs until a signal
 * ends the program, and returns only if the event loop fails. */
bool replay_forever(struct play *play, const char *socket_path, struct error *error);
