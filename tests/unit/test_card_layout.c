/* The layout of the card in the corner. tests/e2e/test_card.py looks at its pixels. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "caption/card_layout.h"

#include "unit.h"

static const char *const lines[] = {
    "",
    "Scan to set up moonpane",
    "Wrong password for Flat 3's Wi-Fi",
    "Wrong password for ДомашняяСетьСемьиИвановыхЭтаж123",
    "我们家的无线网络我们家的无线网络我们家的无线网络我们家的无线网",
    "شبكة المنزل اللاسلكية للعائلة",
    "WW  WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW W",
};
static const struct size pictures[] = {{1920, 1080}, {320, 480}};

static void require_all_text_inside(const struct card *card, const struct card_layout *layout)
{
    const char *rest = card->lines[CARD_TITLE];
    for (int i = 0; i < layout->row_count; i++) {
        const struct card_row *row = &layout->rows[i];
        rest += strspn(rest, " ");
        assert_true(text_is_utf8(row->text) && text_starts_with(rest, row->text));
        rest += strlen(row->text);
        double width = row->em * line_width(row->font, row->text, (struct em){100, 100}) / 100;
        assert_true(row->x > 0 && row->x + width < layout->card.width);
        assert_true(row->baseline > row->em && row->baseline < layout->card.height);
        assert_true(row->x > layout->tile.x + layout->tile.width ||
                    row->baseline - row->em > layout->tile.y + layout->tile.height || !*card->link);
    }
    assert_string_equal(rest, "");
}

static void every_character_is_on_the_card_and_clear_of_the_tile(void **state)
{
    for (int i = 0; i < COUNT(lines); i++) {
        for (int j = 0; j < 2 * COUNT(pictures); j++) {
            struct card card = {.link = {j % 2 ? 'a' : '\0'}};
            struct size picture = pictures[j / 2];
            snprintf(card.lines[CARD_TITLE], CARD_LINE_SIZE, "%s", lines[i]);
            struct card_layout layout = card_layout_corner(&card, *state, *state, picture);
            require_all_text_inside(&card, &layout);
            assert_true(layout.side * layout.card.width < picture.width);
            assert_true(layout.side * layout.card.height < picture.height);
        }
    }
}

static void a_long_line_is_wrapped_at_a_space_and_a_short_one_is_not(void **state)
{
    struct card card = {"a", {"Wrong password for Flat 3's Wi-Fi", "moonpane-7K2Q"}};
    struct card_layout layout = card_layout_corner(&card, *state, *state, pictures[0]);
    assert_int_equal(layout.row_count, 3);
    assert_int_equal(card.lines[CARD_TITLE][strlen(layout.rows[0].text)], ' ');
}

static void without_a_font_only_the_tile_is_left(void **state)
{
    struct card card = {"a", {"Title"}};
    struct card_layout layout = card_layout_corner(&card, NULL, NULL, pictures[0]);
    assert_int_equal(layout.row_count, 0);
    assert_true(layout.card.width > 1 && layout.card.height == layout.card.width);
}

static int open_font(void **state)
{
    *state = font_open(DEFAULT_FONT, &(struct error){""});
    return !*state;
}

static int close_font(void **state)
{
    font_close(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_character_is_on_the_card_and_clear_of_the_tile),
        cmocka_unit_test(a_long_line_is_wrapped_at_a_space_and_a_short_one_is_not),
        cmocka_unit_test(without_a_font_only_the_tile_is_left),
    };
    return cmocka_run_group_tests(tests, open_font, close_font);
}
