#include "wifi/card_client.h"

#include "base/clock.h"
#include "base/log.h"

void card_client_close(struct card_client *client)
{
    channel_close(&client->channel);
    strings_finish(&client->sent);
    *client->code = '\0';
}

static void on_reply(void *context, cJSON *reply)
{
    struct card_client *client = context;
    struct error error;
    if (reply && reply_is_ok(reply, &error)) {
        if (json_member(reply, "code")) {
            snprintf(client->code, sizeof client->code, "%s", json_text(reply, "code"));
            timer_set(client->alarm, clock_monotonic());
        }
    } else {
        if (reply)
            log_warning("moonpane cannot show the card: %s", error.text);
        card_client_close(client);
    }
    cJSON_Delete(reply);
}

void card_client_init(struct card_client *client, sd_event *loop, const char *socket_path,
                      struct timer *alarm)
{
    *client = (struct card_client){loop, socket_path, alarm,
                                   .channel = {.received = on_reply, .context = client}};
}

void card_client_update(struct card_client *client, const struct wifi_report *report)
{
    struct strings words = {0};
    struct error error;
    if (report->policy->card != WIFI_CARD_WELCOME)
        *client->code = '\0';
    if (report->policy->card == WIFI_CARD_WELCOME && !*client->code)
        strings_add(&words, "pair");
    else
        wifi_report_card(report, client->code, &words);
    if (strings_equal(&words, &client->sent)) {
        /* The daemon has it. */
    } else if (words.count &&
               (client->channel.connection ||
                channel_open(&client->channel, client->loop, client->socket_path, &error)) &&
               channel_send(&client->channel, &words, &error)) {
        strings_copy(&client->sent, &words);
    } else {
        card_client_close(client);
    }
    strings_finish(&words);
}
