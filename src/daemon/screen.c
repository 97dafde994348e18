#include "daemon/screen.h"

#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "daemon/screen_panes.h"
#include "daemon/screen_survey.h"

static const double SETTLE_SECONDS = 0.05; /* a plug makes several events */
static const double RETRY_SECONDS = 1;
/* Probing holds up frames, so while another screen is lit the retries grow this far apart. */
static const double LONGEST_RETRY_SECONDS = 64;
static const double WATCH_SECONDS = 3;

/* `fault` is NULL if all is well. Each new one is reported once. */
static void report(struct screen *screen, const char *fault)
{
    struct events *events = screen->director->events;
    struct error message = {""};
    if (fault)
        error_set(&message, "waiting for %s display: %s", screen->pane_count ? "another" : "a",
                  fault);
    if (strcmp(message.text, screen->fault.text) != 0) {
        events_forget_error(events, screen->fault.text);
        screen->fault = message;
        screen->retry_seconds = RETRY_SECONDS;
        if (fault)
            events_error(events, message.text);
    }
    const char *well = screen->powered ? "drawing" : "the screen is off";
    sd_notifyf(false, "STATUS=%s", fault ? message.text : well);
}

static void retry_later(struct screen *screen)
{
    bool is_all_dark = !screen->pane_count && *screen->fault.text;
    timer_set(&screen->survey,
              clock_monotonic() + (is_all_dark ? RETRY_SECONDS : screen->retry_seconds));
    screen->retry_seconds = fmin(2 * screen->retry_seconds, LONGEST_RETRY_SECONDS);
}

static void on_lost(void *context, struct pane *pane, const char *cause)
{
    struct screen *screen = context;
    struct error fault;
    error_set(&fault, "%s", cause);
    /* Each commit takes scaler memory anew while the last still has its own, so a frame can be
     * refused although its test passed. */
    screen->host.distrusts_plane |=
        pane->state == PANE_DRAWN && pane->compositor.scaler == SCALER_PLANE;
    /* One hang may be the display's fault. Another straight after the rebuild is the scene's. */
    bool hung = pane->state == PANE_OVERDUE;
    if (hung && screen->last_pane_hung && pane->frames <= 1)
        director_frames_hang(screen->director);
    screen->last_pane_hung = hung;
    screen_close_pane(screen, pane);
    report(screen, fault.text);
    retry_later(screen);
}

static bool is_incomplete(const struct card *card)
{
    return card->lacks_gpu || card_lacks_edid(card);
}

static void on_watch(void *context)
{
    struct screen *screen = context;
    if (cards_any(&screen->cards, card_has_news))
        timer_set(&screen->survey, 0);
    else if (cards_any(&screen->cards, is_incomplete))
        timer_set(&screen->watch, clock_monotonic() + WATCH_SECONDS);
}

static void survey(void *context)
{
    struct screen *screen = context;
    struct error fault;
    timer_stop(&screen->survey);
    if (screen->terminal.away) {
        survey_let_go(screen);
        error_set(&fault, "another console is in front; press Ctrl+Alt+F%d, or restart moonpane",
                  screen->terminal.number);
        report(screen, fault.text);
        return;
    }
    bool ok =
        screen->options.headless ? survey_headless(screen, &fault) : survey_cards(screen, &fault);
    report(screen, ok ? NULL : fault.text);
    /* A TV that is starting may signal that it is there well before it can give its EDID. */
    if (!ok || (cards_any(&screen->cards, card_lacks_edid) &&
                screen->retry_seconds < LONGEST_RETRY_SECONDS))
        retry_later(screen);
    if (cards_any(&screen->cards, is_incomplete))
        timer_set(&screen->watch, clock_monotonic() + WATCH_SECONDS);
}

static void on_hotplug(void *context)
{
    struct screen *screen = context;
    screen->retry_seconds = RETRY_SECONDS; /* udev may have yet to let us open a new card */
    timer_set(&screen->survey, clock_monotonic() + SETTLE_SECONDS);
}

static void fall_back_to_headless_if_dark(struct screen *screen)
{
    struct error fault;
    if (survey_cards(screen, &fault) || screen->pane_count)
        return;
    log_info("running headless, because %s", fault.text);
    survey_let_go(screen);
    screen->options.headless = true;
}

bool screen_init(struct screen *screen, sd_event *loop, const struct screen_options *options,
                 struct director *director, bool powered, struct error *error)
{
    *screen = (struct screen){.loop = loop,
                              .options = *options,
                              .director = director,
                              .powered = powered,
                              .retry_seconds = RETRY_SECONDS,
                              .host = {screen_on_progress, on_lost, screen, false}};
    timer_init(&screen->survey, loop, PRIORITY_CLIENT, survey, screen);
    timer_init(&screen->watch, loop, PRIORITY_CLIENT, on_watch, screen);
    screenshot_init(&screen->screenshot, loop, director->events->server);
    if (options->console && !options->headless &&
        !terminal_init(&screen->terminal, loop, survey, screen, error))
        return false;
    if (options->or_headless && !options->headless)
        fall_back_to_headless_if_dark(screen);
    if (screen->options.headless)
        return survey_headless(screen, error);
    hotplug_init(&screen->hotplug, loop, on_hotplug, screen);
    survey(screen);
    return true;
}

void screen_finish(struct screen *screen)
{
    survey_let_go(screen);
    free(screen->panes);
    terminal_finish(&screen->terminal);
    hotplug_finish(&screen->hotplug);
    screenshot_finish(&screen->screenshot);
    timer_finish(&screen->survey);
    timer_finish(&screen->watch);
}

void screen_set_power(struct screen *screen, bool on)
{
    if (screen->powered == on)
        return;
    screen->powered = on;
    screen->retry_seconds = RETRY_SECONDS;
    survey(screen);
}

void screen_reconfigure(struct screen *screen)
{
    screen->fault.text[0] = '\0'; /* so that one that lasts is reported anew */
    for (int i = 0; i < screen->pane_count; i++)
        pane_reconfigure(screen->panes[i]);
    survey(screen);
}

void screen_take_screenshot(struct screen *screen, client_id client)
{
    if (screen->pane_count)
        screenshot_start(&screen->screenshot, screen->panes[0], client);
    else
        server_refuse(screen->screenshot.server, client,
                      screen->powered ? screen->fault.text
                                      : "the screen is off; 'power on' wakes it");
}
