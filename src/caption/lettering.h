/* A caption as pixels: its lines, laid out on a screen, with a soft shadow that keeps them legible
 * against a white cloud. */
#pragma once

#include "base/rect.h"
#include "caption/caption.h"

struct lettering {
    struct rect box; /* on the canvas */
    uint8_t *pixels; /* premultiplied grey and alpha, from the bottom row up; to be freed */
};

/* The canvas is upright, and is seen with the shape of `picture`. Without any text to show, the box
 * is empty. */
struct lettering lettering_draw(const struct caption *caption, struct size canvas,
                                struct size picture);
/* Where a box of this size stands on the canvas, clear of its edges however it drifts. */
struct rect lettering_place(struct size size, struct position position, const double drift[2],
                            struct size canvas, struct size picture);
