/* The `pair` requests: it draws the codes, and keeps the card on the screens while its code lasts.
 */
#pragma once

#include "output/power.h"
#include "pairing/pairing.h"
#include "schedule/scheduler.h"

struct pairing_handler {
    struct pairing pairing;
    struct card card;
    const struct power *power;
    const struct scheduler *scheduler;
    struct timer card_ends;
};

void pairing_handler_init(struct pairing_handler *handler, sd_event *loop,
                          const struct power *power, const struct scheduler *scheduler);
void pairing_handler_finish(struct pairing_handler *handler);

/* Returns the reply, or NULL. */
cJSON *pairing_handler_request(struct pairing_handler *handler, const struct request *request,
                               struct error *error);
/* Call when the light has changed. A screen that is going dark loses its card. */
void pairing_handler_follow_light(struct pairing_handler *handler);
