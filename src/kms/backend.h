/* The backend for real screens. Its heads are the connectors of the machine's graphics cards, which
 * it follows as screens, cards and other programs come and go. */
#pragma once

#include <systemd/sd-event.h>

#include "display/backend.h"

/* `device` is the one card to use, or NULL for all. With `takes_console`, standard input is a
 * virtual terminal for us alone, and no thread may have started yet. Returns NULL on failure. */
struct backend *kms_backend_create(sd_event *loop, const char *device, bool takes_console,
                                   struct error *error);
