/* The clock, or other text, that the [overlay] section puts on every scene: what it says now, and
 * in which font. The code always calls it a caption, to tell it from a scene's overlay pass and
 * from a display's overlay plane. */
#pragma once

#include "base/length.h"
#include "calendar/location.h"
#include "caption/card_layout.h"
#include "caption/position.h"
#include "caption/template.h"

struct caption_config {
    char *template; /* NULL for no caption */
    struct position position;
    struct length size;         /* of the first line; a share is of the picture's shorter side */
    char *font;                 /* NULL for the default */
    struct strings phase_names; /* none for the English ones */
};

/* A zeroed one shows nothing. */
struct caption {
    struct caption_config config;
    struct font *font;  /* NULL while there is no caption */
    bool has_its_fonts; /* the one that was asked for, and one for each character */
    struct template_facts facts;
    struct location location;

    char text[CAPTION_TEXT_SIZE];
    double drift[2];  /* across and down, from -1 to 1, so that no pixel is lit for long */
    unsigned version; /* counts the changes to how it looks */

    struct cards_up {
        const struct card *of_kind[CARD_KIND_COUNT];
        enum card_kind shown; /* in the clock's place */
        unsigned version;     /* counts the changes to the one that is shown */
    } cards;                  /* configuring leaves them up */
};

void caption_config_finish(struct caption_config *config);

/* After a failure it still shows the caption if it can: with the default font, or without some
 * characters. The fonts are read only if the configuration is new, or failed the last time. */
bool caption_configure(struct caption *caption, const struct caption_config *config,
                       struct error *error);
/* The same failure, without keeping the caption. */
bool caption_config_check(const struct caption_config *config, struct error *error);
/* Brings it up to the wall clock's date. Within one minute it allocates nothing. */
void caption_update(struct caption *caption, double date, struct location location);
void caption_finish(struct caption *caption);

/* Call it again after any change to the card. NULL takes down the card of that kind. */
void caption_set_card(struct caption *caption, enum card_kind kind, const struct card *card);

static inline enum card_kind caption_card_kind(const struct caption *caption)
{
    return caption ? caption->cards.shown : NO_CARD;
}

/* Whether there is a clock, even if a card is in its place. */
static inline bool caption_is_shown(const struct caption *caption)
{
    return caption && caption->font;
}
