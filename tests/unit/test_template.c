/* A clock's text that is written in another program's format. */
#include "caption/template.h"

#include "base/memory.h"

#include "unit.h"

static void another_programs_format_is_refused_with_its_translation(void **state)
{
    static const char *const cases[][2] = {
        {"h:mm A", "%-I:%M %p"},
        {"hh:mm tt", "%I:%M %p"},
        {"h:mma", "%-I:%M%p"},
        {"h:mm AM/PM", "%-I:%M %p"},
        {"hh:mm:ss ap", "%I:%M:%S %p"},
        {"h a", "%-I %p"},
        {"a h:mm", "%p %-I:%M"},
        {"hh:mm", "%H:%M"},
        {"HH:MM:SS", "%H:%M:%S"},
        {"HH:mm:ss z", "%H:%M:%S %Z"},
        {"H.mm", "%-H.%M"},
        {"H:m", "%-H:%-M"},
        {"HHmm", "%H%M"},
        {"HH", "%H"},
        {"mm:ss", "%M:%S"},
        {"HH'h'mm", "%Hh%M"},
        {"dddd, D MMMM", "%A, %-d %B"},
        {"dddd", "%A"},
        {"MMMM", "%B"},
        {"MMM", "%b"},
        {"MMMM Do YYYY", "%B %-d %Y"},
        {"MMM D", "%b %-d"},
        {"D MMM", "%-d %b"},
        {"EEE d MMM", "%a %-d %b"},
        {"E d", "%a %-d"},
        {"EEEE, d. LLLL y", "%A, %-d. %B %Y"},
        {"yyyy-MM-dd", "%Y-%m-%d"},
        {"YYYY-MM-DDTHH:mm", "%Y-%m-%dT%H:%M"},
        {"yyyyMMdd", "%Y%m%d"},
        {"dd/mm/yy", "%d/%m/%y"},
        {"DD.MM.", "%d.%m."},
        {"d.M.", "%-d.%-m."},
        {"M/D/YY", "%-m/%-d/%y"},
        {"d mmm", "%-d %b"},
        {"yyyy年M月d日", "%Y年%-m月%-d日"},
        {"dddd [at] h:mm a", "%A at %-I:%M %p"},
        {"EEEE 'um' HH:mm 'Uhr'", "%A um %H:%M Uhr"},
        {"It's HH:mm on a fine day", "It's %H:%M on a fine day"},
        {"[HH:mm]", "[%H:%M]"},
        {"HH:mm\\nddd", "%H:%M\\n%a"},
        {"%H:mm", "%H:%M"},
        {"%H:%M\\ndddd, {phase}", "%H:%M\\n%A, {phase}"},
        {"{sunset:h:mm A}", "{sunset:%-I:%M %p}"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct error error;
        if (template_check(cases[i][0], &error))
            fail_msg("'%s' would be drawn as typed", cases[i][0]);
        AUTO_FREE char *advice = xasprintf("try '%s'; write the time as %%H:%%M", cases[i][1]);
        assert_contains(error.text, advice);
        if (!template_check(cases[i][1], &error))
            fail_msg("the advice '%s' is refused: %s", cases[i][1], error.text);
    }
}

static void words_are_not_taken_for_a_format(void **state)
{
    static const char *const cases[] = {
        "Have a good day",
        "A",
        "Mmm, coffee",
        "MMM, PIE",
        "mmm",
        "hmm",
        "Sam & Emma",
        "mad day",
        "Dad's shed",
        "Do it",
        "D-Day",
        "H&M",
        "M.D.",
        "A.M.",
        "a.m.",
        "mm/h",
        "5 mm",
        "Rain in mm/d",
        "m/s",
        "M/S Viking",
        "SS Norway",
        "zzz",
        "Shhh",
        "AA",
        "%H:%M h",
        "%Hh%M",
        "%-d %B a.D.",
        "%H h %M",
        "%A à %H:%M",
        "il y a",
        "Día y mañana",
        "E = mc2",
        "MMXXVII",
        "[home] 'x'",
        "{sun} {lit}",
        "%EY %Om",
        "Mmmm",
        "Ana y Eva",
        "Room 3D",
        "Hamburg (HH)",
        "M&M's",
        "Plan A: %R",
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct error error;
        if (!template_check(cases[i], &error))
            fail_msg("'%s' is refused: %s", cases[i], error.text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(another_programs_format_is_refused_with_its_translation),
        cmocka_unit_test(words_are_not_taken_for_a_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
