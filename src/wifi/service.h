/* Tells the policy how things stand, carries out what it decides, and answers requests. */
#pragma once

#include "wifi/card_client.h"
#include "wifi/manager.h"

struct service {
    const char *record_path;
    struct wifi_record record;
    struct wifi_policy policy;
    struct manager manager;
    struct card_client card;
    struct timer timer;

    struct networks networks; /* kept, since NetworkManager forgets them on the hotspot */
    int channel;
    struct wifi_request join; /* the last */
    bool is_unsavable;        /* that join worked, and saving it did not */
    struct ssid to_forget;    /* the network in use, once the reply has had time to leave */
    double forget_at;
    bool had_radio;
};

bool service_start(struct service *service, sd_event *loop, const char *socket_path,
                   const char *record_path, struct wifi_waits waits, struct error *error);
void service_finish(struct service *service);
/* Returns the reply's line, which the caller frees. */
char *service_answer(struct service *service, const char *line);
