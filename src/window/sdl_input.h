/* What the keys, the mouse and the close button do in the window. */
#pragma once

#include <SDL2/SDL.h>

#include "display/window.h"

/* Ignores any other kind of event. */
void sdl_input_handle(SDL_Window *window, const SDL_Event *event,
                      const struct window_listener *listener);
void sdl_input_set_full_screen(SDL_Window *window, bool is_full);
