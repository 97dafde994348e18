/* What a card says, and where its parts go. Lengths are in sides of the tile, which is the light
 * square that holds the QR code. */
#pragma once

#include "caption/line.h"

/* If there is a card of each kind, the later kind is shown. */
enum card_kind { NO_CARD, CORNER_CARD, CENTRE_CARD, CARD_KIND_COUNT };
enum card_line { CARD_TITLE, CARD_MAIN, CARD_HINT, CARD_FOOT, CARD_LINE_COUNT };
enum { CARD_LINK_SIZE = 128, CARD_LINE_SIZE = 96, CARD_ROWS_A_LINE = 4 };

struct card {
    char link[CARD_LINK_SIZE];                   /* what the QR code holds; empty for none */
    char lines[CARD_LINE_COUNT][CARD_LINE_SIZE]; /* plain UTF-8 */
};

struct card_box {
    double x, y, width, height;
};

/* A line, or the part of one that fits across the card. */
struct card_row {
    char text[CARD_LINE_SIZE];
    struct font *font;
    double em, x, baseline, grey;
};

struct card_layout {
    struct card_box card, tile;
    struct card_row rows[CARD_LINE_COUNT * CARD_ROWS_A_LINE];
    int row_count;
    double side; /* of the tile, in pixels of the picture */
};

/* Without a font there are no rows. A line that is too long is drawn smaller. */
struct card_layout card_layout_centre(const struct card *card, struct font *font,
                                      struct size picture);
/* The last line is in `fixed`, since it may be a password. Empty lines take no room, and long ones
 * are wrapped. */
struct card_layout card_layout_corner(const struct card *card, struct font *font,
                                      struct font *fixed, struct size picture);
