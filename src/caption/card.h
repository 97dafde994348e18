/* A card in the middle of the screen, with a QR code and a few lines. It takes the clock's place
 * while it is up. */
#pragma once

#include "caption/lettering.h"

enum card_line { CARD_TITLE, CARD_CODE, CARD_HINT, CARD_ADDRESS, CARD_LINE_COUNT };

/* All of it is plain UTF-8. A line that is too long is drawn smaller. */
struct card {
    char link[128]; /* what the QR code holds */
    char lines[CARD_LINE_COUNT][96];
};

/* As lettering_draw. It reads the fonts, which is too slow for the loop. */
struct lettering card_draw(const struct card *card, struct size canvas, struct size picture);

/* The same, on a thread. */
struct card_job;

struct card_job *card_job_start(const struct card *card, struct size canvas, struct size picture);
bool card_job_is_done(struct card_job *job);
/* Frees it, after waiting for it if it is not done. */
struct lettering card_job_finish(struct card_job *job);
