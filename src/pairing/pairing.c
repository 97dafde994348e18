#include "pairing/pairing.h"

#include "base/text.h"

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

/* From the end of a card to the next, by how many have gone unanswered. Each whole day without a
 * card forgives one, so in the long run there is at most one a day. */
static const double WAITS[] = {0, 0, 30, 5 * MINUTE, 30 * MINUTE, 4 * HOUR, DAY};

void pairing_print(struct pairing *pairing, uint32_t number, double now)
{
    pairing->printed = (struct pairing_code){number, now + PRINTED_SECONDS, 0};
    pairing->unanswered = pairing_code_is_live(&pairing->shown, now);
}

static bool refuse_for(double seconds, struct error *error)
{
    int unit = seconds > HOUR ? HOUR : seconds > MINUTE ? MINUTE : 1;
    int count = (int)ceil(seconds / unit);
    const char *name = unit == HOUR ? "hour" : unit == MINUTE ? "minute" : "second";
    return fail(error,
                "the last codes on the screen went unused, so the next can be shown in %d %s%s; "
                "'moonpanectl pair' gives one at once",
                count, name, count == 1 ? "" : "s");
}

bool pairing_show(struct pairing *pairing, uint32_t number, double now, struct error *error)
{
    if (pairing_code_is_live(&pairing->shown, now))
        return true;
    double quiet = now - pairing->shown.ends_at;
    if (quiet < WAITS[pairing->unanswered])
        return refuse_for(WAITS[pairing->unanswered] - quiet, error);
    pairing->unanswered = (int)fmax(0, pairing->unanswered - floor(quiet / DAY)) + 1;
    pairing->shown = (struct pairing_code){number, now + SHOWN_SECONDS, 0};
    return true;
}

static void end(struct pairing_code *code, double now)
{
    code->ends_at = fmin(code->ends_at, now);
}

void pairing_hide(struct pairing *pairing, double now)
{
    end(&pairing->shown, now);
}

/* Blanks and hyphens may stand anywhere. */
static bool parse_code(const char *text, uint32_t *number)
{
    int digits = 0;
    *number = 0;
    for (; *(text += text_blank_span(text)); text++) {
        if (*text == '-')
            continue;
        if (*text < '0' || *text > '9' || ++digits > CODE_DIGITS)
            return false;
        *number = 10 * *number + (uint32_t)(*text - '0');
    }
    return digits == CODE_DIGITS;
}

/* A code is compared as one number, so the time taken says nothing of which digits were right. */
static bool spend_if_right(struct pairing_code *code, uint32_t guess, double now)
{
    bool is_right = pairing_code_is_live(code, now) && code->number == guess;
    if (is_right)
        end(code, now);
    return is_right;
}

static void count_wrong_guess(struct pairing_code *code, double now)
{
    if (pairing_code_is_live(code, now) && ++code->wrong_guesses == GUESSES_PER_CODE)
        end(code, now);
}

static bool has_code(const struct pairing *pairing, double now)
{
    return pairing_code_is_live(&pairing->shown, now) ||
           pairing_code_is_live(&pairing->printed, now);
}

bool pairing_check(struct pairing *pairing, const char *typed, double now, struct error *error)
{
    uint32_t guess;
    if (!parse_code(typed, &guess))
        return fail(error, "a code has six digits; type it again");
    if (!has_code(pairing, now))
        return fail(error, "that code has run out, or has been used; ask for a new one");
    if (spend_if_right(&pairing->printed, guess, now) ||
        spend_if_right(&pairing->shown, guess, now)) {
        pairing_hide(pairing, now);
        pairing->unanswered = 0;
        return true;
    }
    count_wrong_guess(&pairing->shown, now);
    count_wrong_guess(&pairing->printed, now);
    if (has_code(pairing, now))
        return fail(error, "that is not the right code; check it and type it again");
    return fail(error, "that is not the right code, and it was the last try; ask for a new one");
}
