/* All the machine's cards that have connectors. Card numbers change between boots, a Pi 4 or 5 has
 * a card with no connectors at all, and a driver can take seconds to arrive. */
#pragma once

#include "kms/card.h"

struct cards {
    struct card **items;
    int count;
};

/* Opens the cards that are new, or only `device` if that is not NULL, and probes all. Returns the
 * worst result among the cards that are not open, which the error explains. Cards that are gone
 * stay, with no connectors, until cards_drop_gone. */
enum card_outcome cards_scan(struct cards *cards, sd_event *loop, const char *device,
                             struct error *error);
/* Returns whether there were any. */
bool cards_drop_gone(struct cards *cards);
void cards_close(struct cards *cards);

bool cards_any(const struct cards *cards, bool (*holds)(const struct card *card));
/* The connectors of all the cards, numbered from 0; NULL beyond the last. `card` is set to the one
 * that has it. */
const struct connector *cards_connector(const struct cards *cards, int index, struct card **card);
