#include "client/follower.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"

/* A few events are followed at once, and a flood with no more than one round in this time. */
static const double ROUND_SECONDS = 0.05;
enum { ROUNDS_IN_A_ROW = 10 };
static const double ANSWER_SECONDS = 60;

static void clear_reports(struct reports *reports)
{
    cJSON_Delete(reports->status);
    cJSON_Delete(reports->get);
    cJSON_Delete(reports->list);
    *reports = (struct reports){0};
}

static void disconnect(struct follower *follower, const char *cause)
{
    if (strcmp(cause, follower->logged.text) != 0)
        log_warning("%s", cause);
    error_set(&follower->logged, "%s", cause);
    channel_close(&follower->channel);
    clear_reports(&follower->next);
    clear_reports(&follower->reports);
    follower->asking = ASKING_NOTHING;
    timer_set(&follower->timer, clock_monotonic() + RECONNECT_SECONDS);
    follower->changed(follower->context);
}

static void ask(struct follower *follower, enum query query)
{
    static char *const requests[] = {[ASKING_WATCH] = "watch",
                                     [ASKING_STATUS] = "status",
                                     [ASKING_GET] = "get",
                                     [ASKING_LIST] = "list"};
    follower->asking = query;
    if (query == ASKING_STATUS)
        follower->is_stale = false;
    if (query == ASKING_LIST)
        follower->is_list_stale = false;
    timer_set(&follower->timer, clock_monotonic() + ANSWER_SECONDS);
    struct error error;
    if (!channel_send(&follower->channel, &(struct strings){(char *[]){requests[query]}, 1},
                      &error))
        disconnect(follower, error.text);
}

static void schedule_round(struct follower *follower)
{
    follower->next_round_at =
        fmax(follower->next_round_at, clock_monotonic() - ROUNDS_IN_A_ROW * ROUND_SECONDS) +
        ROUND_SECONDS;
    timer_set(&follower->timer, follower->next_round_at);
}

static void end_round(struct follower *follower)
{
    if (!follower->next.list) {
        follower->next.list = follower->reports.list;
        follower->reports.list = NULL;
    }
    clear_reports(&follower->reports);
    follower->reports = follower->next;
    follower->next = (struct reports){0};
    if (*follower->logged.text)
        log_info("moonpane is answering");
    follower->logged = (struct error){""};
    follower->asking = ASKING_NOTHING;
    timer_stop(&follower->timer);
    if (follower->is_stale)
        schedule_round(follower);
    follower->changed(follower->context);
}

/* `get` is refused while there is no scene, and a refusal reads as a reply with nothing in it. */
static void take_reply(struct follower *follower, cJSON *reply)
{
    switch (follower->asking) {
    case ASKING_NOTHING:
        cJSON_Delete(reply);
        break;
    case ASKING_WATCH:
        cJSON_Delete(reply);
        ask(follower, ASKING_STATUS);
        break;
    case ASKING_STATUS:
        follower->next.status = reply;
        ask(follower, ASKING_GET);
        break;
    case ASKING_GET:
        follower->next.get = reply;
        if (follower->is_list_stale || !follower->reports.list)
            ask(follower, ASKING_LIST);
        else
            end_round(follower);
        break;
    case ASKING_LIST:
        follower->next.list = reply;
        end_round(follower);
        break;
    }
}

static void on_line(void *context, cJSON *json)
{
    struct follower *follower = context;
    if (!json) {
        disconnect(follower, "moonpane closed the connection");
    } else if (json_member(json, "event")) {
        follower->is_list_stale |= !strcmp(json_text(json, "event"), "scenes");
        cJSON_Delete(json);
        follower_refresh(follower);
    } else {
        take_reply(follower, json);
    }
}

static void on_timer(void *context)
{
    struct follower *follower = context;
    struct error error;
    if (follower->asking != ASKING_NOTHING)
        disconnect(follower, "moonpane gives no answer; 'journalctl -u moonpane' may say why");
    else if (follower->channel.connection)
        ask(follower, ASKING_STATUS);
    else if (channel_open(&follower->channel, follower->loop, follower->socket_path, &error))
        ask(follower, ASKING_WATCH);
    else
        disconnect(follower, error.text);
}

void follower_init(struct follower *follower, sd_event *loop, const char *socket_path,
                   void (*changed)(void *context), void *context)
{
    *follower = (struct follower){loop, socket_path, changed, context,
                                  .channel = {.received = on_line, .context = follower}};
    timer_init(&follower->timer, loop, PRIORITY_CLIENT, on_timer, follower);
    timer_set(&follower->timer, clock_monotonic());
}

const struct reports *follower_reports(const struct follower *follower)
{
    return follower->reports.status ? &follower->reports : NULL;
}

void follower_refresh(struct follower *follower)
{
    if (!follower->is_stale && follower->asking == ASKING_NOTHING && follower->channel.connection)
        schedule_round(follower);
    follower->is_stale = true;
}

void follower_finish(struct follower *follower)
{
    channel_close(&follower->channel);
    clear_reports(&follower->next);
    clear_reports(&follower->reports);
    timer_finish(&follower->timer);
}
