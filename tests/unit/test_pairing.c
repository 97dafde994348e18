/* Which codes pair a phone, how often the screen shows one, and which addresses it will show. */
#include <stdio.h>
#include <stdlib.h>

#include "pairing/address.h"
#include "pairing/pairing.h"

#include "unit.h"

enum { SHOWN = 12345, PRINTED = 654321, DAY = 86400, YEAR = 365 * DAY, STEP_LIMIT = 16 };

/* `what` is "show", "print", "hide", or else what is typed. */
struct step {
    double at;
    const char *what, *refusal;
};

#define OK NULL
#define WRONG "111111", "type it again"

static const struct {
    const char *name;
    struct step steps[STEP_LIMIT];
} stories[] = {
    {"no code", {{1, "000000", "run out"}}},
    {"once", {{1, "show", OK}, {2, "012345", OK}, {3, "012345", "has been used"}}},
    {"on time", {{1, "show", OK}, {1, "print", OK}, {90.9, "012345", OK}, {300.9, "654321", OK}}},
    {"late",
     {{1, "show", OK}, {91, "012345", "run out"}, {92, "print", OK}, {392, "654321", "run out"}}},
    {"asking does not prolong", {{1, "show", OK}, {90, "show", OK}, {91, "012345", "run out"}}},
    {"four slips",
     {{1, "show", OK}, {2, WRONG}, {3, WRONG}, {4, WRONG}, {5, WRONG}, {6, "012345", OK}}},
    {"five guesses end both codes, and asking renews none",
     {{1, "show", OK},
      {1, "print", OK},
      {2, WRONG},
      {3, WRONG},
      {3, "show", OK},
      {4, WRONG},
      {5, WRONG},
      {6, "111111", "last try"},
      {7, "012345", "run out"},
      {7, "654321", "run out"}}},
    {"what is no code is no guess",
     {{1, "show", OK},
      {2, "12345", "six digits"},
      {2, "0123456", "six digits"},
      {2, "", "six digits"},
      {2, "01234x", "six digits"},
      {2, "+12345", "six digits"},
      {3, "012345", OK}}},
    {"as people type it",
     {{1, "show", OK},
      {1, "012 345", OK},
      {2, "show", OK},
      {2, " 012-345\t", OK},
      {3, "show", OK},
      {3, "012\u00a0345", OK}}},
    {"a printed code outlasts cards",
     {{1, "print", OK},
      {2, "show", OK},
      {3, "012345", OK},
      {4, "show", OK},
      {5, "hide", OK},
      {6, "show", OK},
      {200, "654321", OK}}},
    {"a printed code takes the card down",
     {{1, "print", OK}, {2, "show", OK}, {3, "654321", OK}, {4, "012345", "run out"}}},
    {"a hidden card", {{1, "show", OK}, {2, "hide", OK}, {3, "012345", "run out"}}},
    {"five phones",
     {{1, "show", OK},
      {2, "012345", OK},
      {2, "show", OK},
      {3, "012345", OK},
      {3, "show", OK},
      {4, "012345", OK},
      {4, "show", OK},
      {5, "012345", OK},
      {5, "show", OK},
      {6, "012345", OK}}},
    {"unanswered cards",
     {{0, "show", OK},
      {90, "show", OK},
      {180, "show", "in 30 seconds"},
      {209, "show", "in 1 second;"},
      {210, "show", OK},
      {300, "show", "in 5 minutes"},
      {600, "show", OK},
      {690, "show", "in 30 minutes"},
      {2490, "show", OK},
      {2580, "show", "in 4 hours"},
      {16980, "show", OK},
      {17070, "show", "in 24 hours"},
      {17070 + DAY, "show", OK},
      {17160 + DAY, "show", "in 24 hours"}}},
    {"printing clears the wait",
     {{0, "show", OK},
      {90, "show", OK},
      {180, "show", "30 seconds"},
      {181, "print", OK},
      {182, "show", OK}}},
    {"pairing clears the wait",
     {{0, "show", OK}, {90, "show", OK}, {91, "012345", OK}, {92, "show", OK}, {182, "show", OK}}},
    {"quiet days forgive",
     {{0, "show", OK},
      {90, "show", OK},
      {210, "show", OK},
      {4 * DAY, "show", OK},
      {4 * DAY + 90, "show", OK}}},
};

static bool take_step(struct pairing *pairing, const struct step *step, struct error *error)
{
    if (!strcmp(step->what, "show"))
        return pairing_show(pairing, SHOWN, step->at, error);
    if (!strcmp(step->what, "print"))
        pairing_print(pairing, PRINTED, step->at);
    else if (!strcmp(step->what, "hide"))
        pairing_hide(pairing, step->at);
    else
        return pairing_check(pairing, step->what, step->at, error);
    return true;
}

static void each_story_goes_as_told(void **state)
{
    for (int i = 0; i < COUNT(stories); i++) {
        struct pairing pairing = {0};
        for (const struct step *step = stories[i].steps; step->what; step++) {
            struct error error = {""};
            bool ok = take_step(&pairing, step, &error);
            if (ok != !step->refusal || (!ok && !strstr(error.text, step->refusal)))
                fail_msg("%s: '%s' at %g gave '%s'", stories[i].name, step->what, step->at,
                         error.text);
        }
    }
}

/* The stranger asks every ten minutes, but keeps quiet for so many days after the longest wait. */
static int guesses_in_a_year(double quiet_days)
{
    struct pairing pairing = {0};
    struct error error;
    int guesses = 0;
    for (int now = 0; now < YEAR; now += 600) {
        bool is_shown = pairing_show(&pairing, SHOWN, now, &error);
        if (!is_shown && strstr(error.text, "24 hours"))
            now += (int)(quiet_days * DAY);
        for (; pairing_code_is_live(&pairing.shown, now); guesses++)
            assert_false(pairing_check(&pairing, "111111", now, &error));
    }
    return guesses;
}

static void a_year_of_guessing_has_under_two_chances_in_a_thousand(void **state)
{
    static const double quiet_days[] = {0, 1, 2, 3.5, 5, 6, 30};
    for (int i = 0; i < COUNT(quiet_days); i++)
        assert_in_range(guesses_in_a_year(quiet_days[i]), 300, (365 + 6) * GUESSES_PER_CODE);
    assert_true((365 + 6) * GUESSES_PER_CODE < 0.002 * CODE_COUNT);
}

#define TEN "abcdefghij"
#define LONGEST_HOST TEN TEN TEN TEN TEN TEN TEN TEN

static void an_address_is_a_plain_host(void **state)
{
    static const struct {
        const char *text, *taken;
    } rows[] = {
        {"http://moonpane.local", "http://moonpane.local"},
        {"HTTP://Sky-2.Local./", "http://sky-2.local."},
        {"https://192.168.1.20:8443", "https://192.168.1.20:8443"},
        {"localhost:8642", "http://localhost:8642"},
        {"http://[FE80::1]:80/", "http://[fe80::1]:80"},
        {LONGEST_HOST ":65535", "http://" LONGEST_HOST ":65535"},
        {LONGEST_HOST "k", ""},
        {"", ""},
        {"http://", ""},
        {"http://:80", ""},
        {"http://a:0", ""},
        {"http://a:65536", ""},
        {"http://a:", ""},
        {"http://a:000080", ""},
        {"http://a/b", ""},
        {"http://a//", ""},
        {"http://a#b", ""},
        {"http://a?b", ""},
        {"http://me@a", ""},
        {"http://call me", ""},
        {"http://a\nb", ""},
        {"http://a..b", ""},
        {"http://-a", ""},
        {"http://m\u00f6\u00f6n", ""},
        {"ftp://a", ""},
        {"javascript:a", ""},
        {"http://[::1", ""},
        {"http://[abc]", ""},
        {"http://[fe80::1%eth0]", ""},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        struct page_address address;
        char taken[128] = "";
        if (page_address_parse(rows[i].text, &address, &(struct error){""}))
            snprintf(taken, sizeof taken, "%s://%s", address.scheme, address.host);
        assert_string_equal(taken, rows[i].taken);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_story_goes_as_told),
        cmocka_unit_test(a_year_of_guessing_has_under_two_chances_in_a_thousand),
        cmocka_unit_test(an_address_is_a_plain_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
