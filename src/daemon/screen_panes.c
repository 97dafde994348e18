#include "daemon/screen_panes.h"

#include <string.h>

#include "base/log.h"
#include "base/memory.h"

void screen_wake(struct screen *screen)
{
    for (int i = 0; i < screen->pane_count; i++)
        pane_wake(screen->panes[i]);
}

/* Every screen fades to a new scene at once, when the slowest is ready. */
void screen_on_progress(void *context)
{
    struct screen *screen = context;
    screen_wake(screen);
    enum readiness least = READY;
    for (int i = 0; i < screen->pane_count; i++)
        least = MIN(least,
                    compositor_readiness(&screen->panes[i]->compositor, &screen->director->show));
    if (least == READY)
        director_pending_ready(screen->director);
    else if (least == PROVEN)
        director_pending_proven(screen->director);
}

static void announce(struct screen *screen, const struct pane *pane, bool connected)
{
    cJSON *event = event_create("output");
    cJSON_AddStringToObject(event, "name", pane->output->name);
    cJSON_AddBoolToObject(event, "connected", connected);
    events_send(screen->director->events, event);
}

void screen_close_pane(struct screen *screen, struct pane *pane)
{
    int index = 0;
    while (screen->panes[index] != pane)
        index++;
    if (index == 0)
        screenshot_cancel(&screen->screenshot, "the display went away; try again");
    if (screen->powered)
        announce(screen, pane, false);
    screen->earlier_frames += pane->frames;
    pane_destroy(pane, screen->powered);
    memmove(&screen->panes[index], &screen->panes[index + 1],
            (--screen->pane_count - index) * sizeof *screen->panes);
    if (!screen->pane_count)
        director_set_can_draw(screen->director, false);
}

bool screen_open_pane(struct screen *screen, struct output *output, struct error *error)
{
    struct director *director = screen->director;
    struct pane *pane =
        output ? pane_create(screen->loop, output, director, &screen->host, error) : NULL;
    if (!pane)
        return false;
    screen_wake(screen);
    *APPEND(screen->panes, screen->pane_count) = pane;
    if (screen->pane_count == 1)
        director_set_can_draw(director, true);
    log_info("drawing on %s at %dx%d@%.4g with %s", output->name, output->size.width,
             output->size.height, output->refresh, pane->gpu.renderer);
    announce(screen, pane, true);
    if (*output->notice.text)
        events_error(director->events, output->notice.text);
    return true;
}

struct pane *screen_pane_on(const struct screen *screen, const struct connector *connector)
{
    for (int i = 0; i < screen->pane_count; i++)
        if (screen->panes[i]->output->identity == connector->identity)
            return screen->panes[i];
    return NULL;
}
