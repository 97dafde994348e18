/* EGL's windows, as the model's GL calls need them. */
#pragma once

#include <stdint.h>

/* A draw is about to be made. If it is to a window, that takes a buffer and some time. */
void window_note_draw(void);
/* GBM's format of the window that is being drawn on, or 0 for a texture. */
uint32_t window_target_format(void);
