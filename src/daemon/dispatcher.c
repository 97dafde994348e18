#include "daemon/dispatcher.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "sky/json.h"
#include "state/quarantine.h"

static void carry_out(const struct dispatcher *dispatcher, const struct action *action)
{
    struct events *events = dispatcher->events;
    cJSON *json;
    if (action->request == OWN_REQUEST) {
        dispatcher->listener(dispatcher->context,
                             action->type == ACTION_REFUSE ? action->text : NULL);
        return;
    }
    switch (action->type) {
    case ACTION_REPLY:
        json = reply_create();
        json_add_text_or_null(json, "scene", action->text);
        server_reply(events->server, action->request, json);
        break;
    case ACTION_ACKNOWLEDGE:
        server_reply(events->server, action->request, reply_create());
        break;
    case ACTION_REFUSE:
        server_refuse(events->server, action->request, action->text);
        break;
    case ACTION_REPORT_ERROR:
        events_error(events, action->text);
        break;
    case ACTION_RETRACT_ERROR:
        events_forget_error(events, action->text);
        break;
    case ACTION_LOG:
        log_info("%s", action->text);
        break;
    case ACTION_ANNOUNCE_SCENE:
        json = event_create("scene");
        cJSON_AddStringToObject(json, "scene", action->text);
        events_send(events, json);
        break;
    case ACTION_ANNOUNCE_PAUSE:
        json = event_create("pause");
        cJSON_AddBoolToObject(json, "paused", action->number != 0);
        events_send(events, json);
        break;
    case ACTION_ANNOUNCE_DATE:
        json = event_create("date");
        json_add_date(json, "date", action->number);
        events_send(events, json);
        break;
    case ACTION_SAVE:
        store_touch(dispatcher->store);
        break;
    case ACTION_RETRY_REQUESTS:
        server_retry(events->server);
        reloader_retry(dispatcher->reloader);
        break;
    }
}

struct shown_scenes {
    struct scene *items[3]; /* any may be NULL */
};

static struct shown_scenes hold_shown_scenes(const struct show *show)
{
    const struct playback *playbacks[] = {show->current, show->previous, show->pending};
    struct shown_scenes shown = {0};
    for (int i = 0; i < COUNT(playbacks); i++)
        shown.items[i] = playbacks[i] ? scene_ref(playbacks[i]->scene) : NULL;
    return shown;
}

static bool is_shown(const struct show *show, const struct scene *scene)
{
    return (show->current && show->current->scene == scene) ||
           (show->previous && show->previous->scene == scene) ||
           (show->pending && show->pending->scene == scene);
}

/* A played scene that has left the show never comes back, but the record of passed trials may hold
 * it for months. The files that came with it are too large to wait for that. */
static void release_shown_scenes(struct shown_scenes *shown, const struct show *show)
{
    for (int i = 0; i < COUNT(shown->items); i++) {
        if (shown->items[i] && !is_shown(show, shown->items[i]))
            folders_release_sent(&shown->items[i]->folders);
        scene_unref(shown->items[i]);
    }
}

void dispatch(const struct dispatcher *dispatcher, struct player_event event)
{
    struct player *player = dispatcher->player;
    struct shown_scenes before = hold_shown_scenes(&player->show);
    struct actions actions = player_handle(player, &event, clock_wall());
    release_shown_scenes(&before, &player->show);
    quarantine_suspect(player_suspect(player));
    for (int i = 0; i < actions.count; i++)
        carry_out(dispatcher, &actions.items[i]);
    /* A slow fade sends a brightness as often as every frame. */
    if ((event.type != EVENT_TICK && event.type != EVENT_BRIGHTNESS) || actions.count)
        announcer_compare_soon(dispatcher->announcer);
    actions_finish(&actions);
}

static void deliver(void *context, const struct player_event *event)
{
    dispatch(context, *event);
}

struct player_inbox dispatcher_inbox(struct dispatcher *dispatcher)
{
    return (struct player_inbox){deliver, dispatcher};
}
