/* A caption's lettering, or its card, on the GPU. It is made for the very pixels that it will
 * cover. */
#pragma once

#include "caption/card.h"
#include "render/gpu.h"

/* What a texture is made for. */
struct caption_look {
    struct size canvas; /* upright; empty for no caption */
    enum card_kind card;
    unsigned version; /* the card's or the clock's */
};

/* A zeroed one draws nothing. */
struct caption_texture {
    GLuint id;
    struct caption_look look;
    struct rect box; /* on the canvas; empty if there is nothing to draw */

    struct card_job *job; /* it needs more updates while there is one */
    struct caption_look job_look;
};

/* The canvas is seen with the shape of `picture`. The caption may be NULL. Returns whether anything
 * has changed. */
bool caption_texture_update(struct caption_texture *texture, const struct caption *caption,
                            struct size canvas, struct size picture);
/* Whether it has yet to follow a card's coming or going. */
bool caption_texture_awaits_card(const struct caption_texture *texture,
                                 const struct caption *caption);
void caption_texture_finish(struct caption_texture *texture);

/* Blends it over a picture, at its place there. */
void caption_texture_draw_over(const struct caption_texture *texture, const struct gpu *gpu,
                               const struct placement *picture, double brightness);
/* The same, but it fills the placement. */
void caption_texture_draw(const struct caption_texture *texture, const struct gpu *gpu,
                          const struct placement *placement, double brightness);
