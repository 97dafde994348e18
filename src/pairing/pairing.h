/* Decides which codes pair a phone, and how often a stranger may have one put on the screen. Pure.
 * Times are on the monotonic clock. docs/code/protocol.md works out the odds of guessing. */
#pragma once

#include "base/error.h"

enum { CODE_DIGITS = 6, CODE_COUNT = 1000000, GUESSES_PER_CODE = 5 };
enum { SHOWN_SECONDS = 90, PRINTED_SECONDS = 300 };

/* A zeroed one has ended. */
struct pairing_code {
    uint32_t number;
    double ends_at;
    int wrong_guesses;
};

/* A zeroed one has no code. The two codes are apart, so that asking cannot end a printed one. */
struct pairing {
    struct pairing_code shown, printed;
    int unanswered; /* cards, as of the last one's beginning and with it */
};

/* `number` is random, and below CODE_COUNT. */

/* For someone who can already use the socket. It clears the wait for a card. */
void pairing_print(struct pairing *pairing, uint32_t number, double now);
/* For anyone. A card that is up stays just as it is. */
bool pairing_show(struct pairing *pairing, uint32_t number, double now, struct error *error);
/* Ends the card's code. */
void pairing_hide(struct pairing *pairing, double now);
bool pairing_check(struct pairing *pairing, const char *typed, double now, struct error *error);

static inline bool pairing_code_is_live(const struct pairing_code *code, double now)
{
    return now < code->ends_at;
}
