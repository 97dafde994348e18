/* The calls that pair, list and remove phones. The daemon owns the code, and limits how often it
 * can be asked for and guessed. */
#pragma once

#include "web/streams.h"

struct pairing {
    struct phones *phones;
    struct streams *streams;
};

void pairing_ask(struct pairing *pairing, struct exchange *exchange);
void pairing_check(struct pairing *pairing, struct exchange *exchange);
void pairing_list(struct pairing *pairing, struct exchange *exchange);
void pairing_remove(struct pairing *pairing, struct exchange *exchange);
