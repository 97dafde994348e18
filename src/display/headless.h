/* A backend with one virtual screen, which keeps time like a real one. */
#pragma once

#include <systemd/sd-event.h>

#include "display/backend.h"

struct backend *headless_backend_create(sd_event *loop, struct size size);
