/* EGL's windows, as the model's GL calls need them. */
#pragma once

/* A draw is about to be made. If it is to a window, that takes a buffer and some time. */
void window_note_draw(void);
