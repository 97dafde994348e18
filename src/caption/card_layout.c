#include "caption/card_layout.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const double WIDE_ASPECT = 1.2;
static const double MEASURING_EM = 100; /* pixels; without hinting, any size gives the same */

static bool is_wide(struct size picture)
{
    return picture.width >= WIDE_ASPECT * picture.height;
}

static double width_of(const struct card_row *row)
{
    struct em em = {MEASURING_EM, MEASURING_EM};
    return line_width(row->font, row->text, em) * row->em / MEASURING_EM;
}

/* Makes the row smaller if it is wider than the box. */
static void fit_across(struct card_row *row, struct card_box box, bool is_centred)
{
    double width = width_of(row);
    row->em *= width > box.width ? box.width / width : 1;
    row->x = box.x + (is_centred ? fmax(0, box.width - width) / 2 : 0);
}

/* The tile gets a share of the picture's shorter side. A small screen gives it more, as far as the
 * card fits, so that the words and the QR code keep enough pixels. */
static double side_of_tile(struct card_box card, struct size picture, double share,
                           double fewest_pixels, double largest_card)
{
    double fitting = fmin(picture.width / card.width, picture.height / card.height);
    double wanted = fmax(share * MIN(picture.width, picture.height), fewest_pixels);
    return fmin(wanted, largest_card * fitting);
}

struct card_layout card_layout_centre(const struct card *card, struct font *font,
                                      struct size picture)
{
    static const double PADDING = 0.13, TEXT_WIDTH = 1.25, TEXT_HEIGHT = 0.86;
    static const double TILE_SHARE = 0.38, FEWEST_PIXELS = 240, LARGEST_CARD = 0.95;
    static const struct {
        double em, baseline, grey;
    } styles[CARD_LINE_COUNT] = {[CARD_TITLE] = {0.105, 0.14, 0.80},
                                 [CARD_MAIN] = {0.33, 0.50, 1},
                                 [CARD_HINT] = {0.085, 0.68, 0.66},
                                 [CARD_FOOT] = {0.085, 0.80, 0.86}};

    struct card_layout layout = {.card = {0, 0, 1 + TEXT_WIDTH + 3 * PADDING, 1 + 2 * PADDING},
                                 .tile = {PADDING, PADDING, 1, 1}};
    struct card_box text = {1 + 2 * PADDING, PADDING + (1 - TEXT_HEIGHT) / 2, TEXT_WIDTH, 0};
    if (!is_wide(picture)) {
        double width = TEXT_WIDTH + 2 * PADDING;
        double margin = (width - 1) / 2;
        layout.card = (struct card_box){0, 0, width, margin + 1 + TEXT_HEIGHT + 2 * PADDING};
        layout.tile = (struct card_box){margin, margin, 1, 1};
        text = (struct card_box){PADDING, margin + 1 + PADDING / 2, TEXT_WIDTH, 0};
    }
    for (int i = 0; font && i < CARD_LINE_COUNT; i++) {
        struct card_row *row = &layout.rows[layout.row_count++];
        *row = (struct card_row){.font = font,
                                 .em = styles[i].em,
                                 .baseline = text.y + styles[i].baseline,
                                 .grey = styles[i].grey};
        memcpy(row->text, card->lines[i], sizeof row->text);
        fit_across(row, text, !is_wide(picture));
    }
    layout.side = side_of_tile(layout.card, picture, TILE_SHARE, FEWEST_PIXELS, LARGEST_CARD);
    return layout;
}

/* Cuts the row to fit, at its last space or else between characters. */
static void cut_to_width(struct card_row *row, double width)
{
    while (width_of(row) > width && row->text[text_character_length(row->text)]) {
        char *end = strrchr(row->text + 1, ' ');
        if (!end) {
            end = row->text + strlen(row->text) - 1;
            while (!text_character_length(end))
                end--;
        }
        *end = '\0';
    }
}

/* Adds a line's rows below those in `text`, which grows. A line is made a little smaller if that
 * keeps it in one row, and its last row is made as small as it has to be. */
static void add_line(struct card_layout *layout, struct card_box *text, struct card_row style,
                     const char *line, bool is_centred)
{
    static const double SMALLEST_FIT = 0.8, BASELINE = 1, ROW_HEIGHT = 1.3; /* in ems */
    for (int i = 0; *(line += strspn(line, " ")); i++) {
        struct card_row *row = &layout->rows[layout->row_count++];
        *row = style;
        snprintf(row->text, sizeof row->text, "%s", line);
        bool is_wrapped = i > 0 || SMALLEST_FIT * width_of(row) > text->width;
        if (is_wrapped && i < CARD_ROWS_A_LINE - 1)
            cut_to_width(row, text->width);
        line += strlen(row->text);
        fit_across(row, *text, is_centred);
        row->baseline = text->y + text->height + BASELINE * style.em;
        text->height += ROW_HEIGHT * style.em;
    }
}

/* The card lies along the picture's shorter side, which keeps it furthest from the middle. */
struct card_layout card_layout_corner(const struct card *card, struct font *font,
                                      struct font *fixed, struct size picture)
{
    static const double PADDING = 0.09, WIDE_TEXT = 1.1;
    /* These give the 29 modules of a Wi-Fi code 8 pixels each at 1080 lines, and at least 4. */
    static const double TILE_SHARE = 0.253, FEWEST_PIXELS = 137, LARGEST_CARD = 0.87;
    static const struct {
        double em, gap_above, grey;
    } styles[CARD_LINE_COUNT] = {[CARD_TITLE] = {0.088, 0, 0.80},
                                 [CARD_MAIN] = {0.115, 0.01, 0.95},
                                 [CARD_HINT] = {0.078, 0.05, 0.72},
                                 [CARD_FOOT] = {0.125, 0, 0.95}};

    double tile = *card->link ? 1 : 0;
    bool is_beside = tile && !is_wide(picture);
    struct card_layout layout = {.tile = {PADDING, PADDING, tile, tile}};
    struct card_box text = {PADDING, PADDING, tile && !is_beside ? 1 : WIDE_TEXT, 0};
    if (is_beside)
        text.x += 1 + PADDING;
    else
        text.y += tile * (1 + PADDING * 2 / 3);
    for (int i = 0; font && i < CARD_LINE_COUNT; i++) {
        struct card_row style = {.font = i == CARD_FOOT && fixed ? fixed : font,
                                 .em = styles[i].em,
                                 .grey = styles[i].grey};
        text.height += layout.row_count && *card->lines[i] ? styles[i].gap_above : 0;
        add_line(&layout, &text, style, card->lines[i], !is_beside);
    }
    if (is_beside)
        text.width = 0;
    for (int i = 0; is_beside && i < layout.row_count; i++) {
        layout.rows[i].baseline += fmax(0, 1 - text.height) / 2;
        text.width = fmax(text.width, width_of(&layout.rows[i]) + PADDING / 3);
    }
    if (!layout.row_count)
        text = layout.tile;
    layout.card = (struct card_box){0, 0, text.x + text.width + PADDING,
                                    fmax(PADDING + tile, text.y + text.height) + PADDING};
    layout.side = side_of_tile(layout.card, picture, TILE_SHARE, FEWEST_PIXELS, LARGEST_CARD);
    return layout;
}
