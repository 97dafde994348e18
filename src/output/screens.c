#include "output/screens.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

static void tell_player(const struct screens *screens, enum player_event_type type)
{
    player_inbox_send(screens->host.player,
                      (struct player_event){.type = type, .time = clock_monotonic()});
}

void screens_wake(struct screens *screens)
{
    for (int i = 0; i < screens->count; i++)
        screen_wake(screens->items[i]);
}

void screens_set_card(struct screens *screens, enum card_kind kind, const struct card *card)
{
    if (!card && !screens->host.caption->cards.of_kind[kind])
        return;
    screens_wake(screens);
    caption_set_card(screens->host.caption, kind, card);
}

/* Every screen fades to a new scene at once, when the slowest is ready. */
static void on_progress(void *context)
{
    struct screens *screens = context;
    screens_wake(screens);
    enum readiness least = READY;
    for (int i = 0; i < screens->count; i++)
        least =
            MIN(least, compositor_readiness(&screens->items[i]->compositor, screens->host.show));
    if (least != UNREADY)
        tell_player(screens, least == READY ? EVENT_LOADED : EVENT_PROVEN);
}

static void on_lost(void *context, struct screen *screen, const char *cause)
{
    struct screens *screens = context;
    /* One hang may be the display's fault. A second one straight after the screen is reopened, or
     * after its opening, is put down to the scene. */
    bool hung = screen->state == SCREEN_OVERDUE;
    if (hung && screens->last_one_hung && screen->frames - screen->opening_frames <= 1)
        tell_player(screens, EVENT_GPU_HUNG);
    screens->last_one_hung = hung;
    screens_remove(screens, screen, false);
    screens->lost(screens->context, cause);
}

static void announce(const struct screens *screens, const struct screen *screen, bool connected)
{
    cJSON *event = event_create("output");
    cJSON_AddStringToObject(event, "name", screen->head.name);
    cJSON_AddBoolToObject(event, "connected", connected);
    events_send(screens->host.events, event);
}

bool screens_add(struct screens *screens, struct output *output, const struct head *head,
                 struct display_config config, struct error *error)
{
    struct screen *screen = screen_create(output, head, config, &screens->host, error);
    if (!screen)
        return false;
    screens_wake(screens);
    *APPEND(screens->items, screens->count) = screen;
    if (screens->count == 1)
        tell_player(screens, EVENT_SCREEN_ON);
    log_info("drawing on %s at %dx%d@%.4g with %s", head->name, output->size.width,
             output->size.height, output->refresh, screen->pool->root.renderer);
    announce(screens, screen, true);
    screen_report_notice(screen);
    return true;
}

void screens_remove(struct screens *screens, struct screen *screen, bool stays_dark)
{
    int index = 0;
    while (screens->items[index] != screen)
        index++;
    if (index == 0) {
        screenshot_cancel(&screens->screenshot, "the display went away; try again");
        screenshot_cancel(&screens->preview, "the display went away; try again");
    }
    if (!stays_dark)
        announce(screens, screen, false);
    screens->earlier_frames += screen->frames;
    screen_destroy(screen, !stays_dark);
    memmove(&screens->items[index], &screens->items[index + 1],
            (--screens->count - index) * sizeof *screens->items);
    if (!screens->count)
        tell_player(screens, EVENT_SCREEN_OFF);
}

struct screen *screens_find(const struct screens *screens, const struct head *head)
{
    for (int i = 0; i < screens->count; i++)
        if (screens->items[i]->head.identity == head->identity)
            return screens->items[i];
    return NULL;
}

void screens_init(struct screens *screens, sd_event *loop, const struct show *show,
                  struct caption *caption, struct player_inbox player, struct events *events)
{
    *screens = (struct screens){.trials.loop = loop,
                                .host = {.loop = loop,
                                         .show = show,
                                         .caption = caption,
                                         .player = player,
                                         .events = events,
                                         .trials = &screens->trials,
                                         .progress = on_progress,
                                         .lost = on_lost,
                                         .context = screens}};
    screenshot_init(&screens->screenshot, loop, events->server, false);
    screenshot_init(&screens->preview, loop, events->server, true);
}

void screens_finish(struct screens *screens)
{
    free(screens->items);
    screenshot_finish(&screens->screenshot);
    screenshot_finish(&screens->preview);
    trial_runner_finish(&screens->trials);
}
