/* The screen that fills a window. It exists only while the power is on; the window stays open. */
#pragma once

#include <SDL2/SDL.h>
#include <systemd/sd-event.h>

#include "display/output.h"

/* `egl` is the window's own context. `gone` is called when the output has been destroyed. Returns
 * NULL on failure. */
struct output *window_output_open(sd_event *loop, SDL_Window *window, const struct egl *egl,
                                  void (*gone)(void *context), void *context, struct error *error);
/* Call after the window's events. It takes up the window's size and rate, and tells the listener if
 * the picture has to be drawn again, as it must if the window `needs_painting`. */
void window_output_update(struct output *output, bool needs_painting);
