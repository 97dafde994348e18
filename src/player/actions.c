#include "player/actions.h"

#include "base/memory.h"

struct action *actions_add(struct actions *actions, enum action_type type, const char *text)
{
    struct action *action = APPEND(actions->items, actions->count);
    *action = (struct action){.type = type, .text = text ? xstrdup(text) : NULL};
    return action;
}

void actions_answer(struct actions *actions, enum action_type type, request_id request,
                    const char *text)
{
    if (request != NO_REQUEST)
        actions_add(actions, type, text)->request = request;
}

void actions_finish(struct actions *actions)
{
    for (int i = 0; i < actions->count; i++)
        free(actions->items[i].text);
    free(actions->items);
    *actions = (struct actions){0};
}
