/* Draws a compositor's scene as two pictures, for the display to compose. The base pass goes on the
 * primary plane, and only when it changes. The overlay pass is drawn in every frame, on a second
 * plane. */
#pragma once

#include "render/compositor.h"

struct planes {
    GLuint framebuffer; /* the overlay's; the primary's is the compositor's */
    struct size buffer; /* its size */

    /* A base that is eased in strips is copied in as many, over as many frames. */
    unsigned base_version;
    int strips, strips_left;
};

/* The size of the overlay on the panel, or 0x0 if the picture cannot be drawn this way just now. */
struct size planes_overlay_size(const struct compositor *compositor);
/* The most that that can be for the present scene, whatever the scales. */
struct size planes_largest_overlay_size(const struct compositor *compositor);

bool planes_base_is_behind(const struct planes *planes, const struct compositor *compositor);
/* Does this frame's share of the primary. Returns whether that is now whole, and is to be shown. */
bool planes_draw_base(struct planes *planes, struct compositor *compositor);
void planes_draw_overlay(const struct planes *planes, struct compositor *compositor);
