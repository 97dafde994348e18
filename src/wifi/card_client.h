/* Keeps a card on the daemon's screen. The card lasts as long as the connection. */
#pragma once

#include "client/channel.h"
#include "hotspot/report.h"

struct card_client {
    sd_event *loop;
    const char *socket_path;
    struct timer *alarm;
    struct channel channel;
    struct strings sent; /* the last request */
    char code[8];        /* for pairing, or empty */
};

/* It rings the alarm when it needs another update. */
void card_client_init(struct card_client *client, sd_event *loop, const char *socket_path,
                      struct timer *alarm);
/* Sends whatever is needed to show the report's card. While the daemon is away it does nothing. */
void card_client_update(struct card_client *client, const struct wifi_report *report);
void card_client_close(struct card_client *client);
