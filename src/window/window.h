/* A backend whose one screen is a window on Wayland or X, through SDL. */
#pragma once

#include "daemon/requests.h"

struct window_options {
    struct size size; /* in the desktop's units, which may be several pixels each; 0x0 for any */
    bool is_full_screen;
};

/* The `open` of a struct front_end, whose context is a struct window_options. */
struct backend *window_open(void *options, sd_event *loop, const struct requests *parts,
                            struct error *error);
