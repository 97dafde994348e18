/* What the keys, the mouse and the close button do in the window. */
#pragma once

#include <SDL2/SDL.h>

#include "window/control.h"

/* Ignores any other kind of event. */
void window_handle_input(SDL_Window *window, const SDL_Event *event,
                         struct window_control *control);
void window_set_full_screen(SDL_Window *window, bool is_full);
