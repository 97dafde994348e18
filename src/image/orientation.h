/* How a picture's stored rows are to be turned to stand upright, as a camera's EXIF data says. */
#pragma once

#include "base/rect.h"

/* The steps are taken in this order. A zeroed one leaves the picture as it is. */
struct orientation {
    bool transposes; /* rows become columns */
    bool flips_across, flips_down;
};

/* The data may start with "Exif\0\0", as in a JPEG file. What cannot be read means upright. */
struct orientation orientation_from_exif(const uint8_t *data, size_t length);

/* Where a part of the stored picture, which is of size `stored`, comes to be. */
struct rect orientation_place(struct orientation orientation, struct rect part, struct size stored);
/* Copies the rows of a picture of size `stored`, turned. */
void orientation_apply(struct orientation orientation, const uint8_t *from, struct size stored,
                       int channels, uint8_t *to);
