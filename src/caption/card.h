/* A card with a QR code and a few lines. It takes the clock's place while it is up. */
#pragma once

#include "caption/card_layout.h"
#include "caption/lettering.h"

/* As lettering_draw, but the box has only a size. It reads the fonts, which is too slow for the
 * loop. */
struct lettering card_draw(const struct card *card, enum card_kind kind, struct size canvas,
                           struct size picture);
/* Where a card of this size belongs. One in the corner drifts as the clock does. */
struct rect card_place(struct size size, enum card_kind kind, const double drift[2],
                       struct size canvas, struct size picture);

/* card_draw, on a thread. */
struct card_job;

struct card_job *card_job_start(const struct card *card, enum card_kind kind, struct size canvas,
                                struct size picture);
bool card_job_is_done(struct card_job *job);
/* Frees it, after waiting for it if it is not done. */
struct lettering card_job_finish(struct card_job *job);
