/* The window itself, on Wayland or X, through SDL. Only moonpane-window links the sdl_ files. */
#pragma once

#include "display/window.h"

window_opener sdl_window_open;
