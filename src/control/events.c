#include "control/events.h"

#include <string.h>

#include "base/log.h"
#include "base/memory.h"

cJSON *event_create(const char *kind)
{
    cJSON *event = cJSON_CreateObject();
    cJSON_AddStringToObject(event, "event", kind);
    return event;
}

void events_send(struct events *events, cJSON *event)
{
    server_broadcast(events->server, event);
}

static bool is_last_error(const struct events *events, const char *text)
{
    return events->last_error && !strcmp(events->last_error, text);
}

void events_error(struct events *events, const char *text)
{
    log_error("%s", text);
    replace_string(&events->last_error, text);
    cJSON *event = event_create("error");
    cJSON_AddStringToObject(event, "error", text);
    events_send(events, event);
}

void events_forget_error(struct events *events, const char *text)
{
    if (!text || is_last_error(events, text))
        replace_string(&events->last_error, NULL);
}
