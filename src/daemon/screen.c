#include "daemon/screen.h"

#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

static const double SETTLE_SECONDS = 0.05; /* a plug makes several events */
static const double RETRY_SECONDS = 1;
/* Probing holds up frames, so while another screen is lit the retries grow this far apart. */
static const double LONGEST_RETRY_SECONDS = 64;

void screen_wake(struct screen *screen)
{
    for (int i = 0; i < screen->pane_count; i++)
        pane_wake(screen->panes[i]);
}

/* Every screen fades to a new scene at once, when the slowest is ready. */
static void on_progress(void *context)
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

static void close_pane(struct screen *screen, int index)
{
    struct pane *pane = screen->panes[index];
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

static bool open_pane(struct screen *screen, struct output *output, struct error *error)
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
    timer_set(&screen->survey,
              clock_monotonic() + (screen->pane_count ? screen->retry_seconds : RETRY_SECONDS));
    screen->retry_seconds = fmin(2 * screen->retry_seconds, LONGEST_RETRY_SECONDS);
}

static void on_lost(void *context, struct pane *pane, const char *cause)
{
    struct screen *screen = context;
    struct error fault;
    error_set(&fault, "%s", cause);
    /* VC4 shares out its scaler's memory only in a real commit, so a test can pass in vain. */
    screen->host.distrusts_plane |= pane->compositor.scaler == SCALER_PLANE;
    /* One hang may be the display's fault. Another straight after the rebuild is the scene's. */
    bool hung = pane->state == PANE_PRESENTED;
    if (hung && screen->last_pane_hung && pane->frames <= 1)
        director_frames_hang(screen->director);
    screen->last_pane_hung = hung;
    int index = 0;
    while (screen->panes[index] != pane)
        index++;
    close_pane(screen, index);
    report(screen, fault.text);
    retry_later(screen);
}

static bool is_enabled(const struct screen *screen, const char *name)
{
    return screen->powered && config_for_output(screen->director->config, name).enabled;
}

/* A connector that may have nothing on it is lit only for want of a better, or by request. */
static bool is_wanted(const struct screen *screen, const struct connector *connector)
{
    if (connector->presence == PRESENCE_NONE || !is_enabled(screen, connector->name))
        return false;
    const struct connector *other;
    for (int i = 0; (other = cards_connector(&screen->cards, i)); i++)
        if (other->presence > connector->presence && is_enabled(screen, other->name))
            return config_names_output(screen->director->config, connector->name);
    return true;
}

static bool should_stay(const struct screen *screen, const struct pane *pane)
{
    if (!pane_suits_config(pane))
        return false;
    if (screen->options.headless)
        return screen->powered;
    const struct connector *connector;
    for (int i = 0; (connector = cards_connector(&screen->cards, i)); i++)
        if (connector->identity == pane->output->identity)
            return is_wanted(screen, connector);
    return false;
}

static void close_unwanted(struct screen *screen)
{
    for (int i = screen->pane_count - 1; i >= 0; i--)
        if (!should_stay(screen, screen->panes[i]))
            close_pane(screen, i);
}

bool screen_lights(const struct screen *screen, const struct connector *connector)
{
    for (int i = 0; i < screen->pane_count; i++)
        if (screen->panes[i]->output->identity == connector->identity)
            return true;
    return false;
}

static bool light_wanted(struct screen *screen, struct error *error)
{
    bool ok = true;
    const struct connector *connector;
    for (int i = 0; (connector = cards_connector(&screen->cards, i)); i++) {
        if (!is_wanted(screen, connector) || screen_lights(screen, connector))
            continue;
        struct error fault;
        struct display_config config = config_for_output(screen->director->config, connector->name);
        if (!open_pane(screen, kms_output_open(screen->loop, connector, &config.mode, &fault),
                       &fault))
            ok = fail(error, "%s", fault.text);
    }
    for (int i = 0; i < screen->cards.count; i++)
        card_switch_off_unused(screen->cards.items[i]);
    return ok;
}

static void explain_darkness(const struct screen *screen, struct error *error)
{
    const struct connector *connector;
    for (int i = 0; (connector = cards_connector(&screen->cards, i)); i++) {
        if (connector->presence != PRESENCE_NONE) {
            error_set(error, "%s is disabled; remove 'enabled = no' from the configuration",
                      connector->name);
            return;
        }
    }
    error_set(error, "no screen is connected to %s; plug one in and switch it on",
              screen->cards.items[0]->path);
}

static bool survey_cards(struct screen *screen, struct error *error)
{
    enum card_outcome worst;
    int rounds = 0;
    do { /* a card that is gone may have a successor of the same name */
        worst = cards_scan(&screen->cards, screen->loop, screen->options.device, error);
        close_unwanted(screen);
    } while (cards_drop_gone(&screen->cards) && ++rounds < 2);
    if (screen->cards.count && worst != CARD_UNAVAILABLE)
        terminal_take(&screen->terminal);

    if (!light_wanted(screen, error) || worst == CARD_UNAVAILABLE || !screen->cards.count)
        return false;
    if (screen->pane_count || !screen->powered)
        return true;
    explain_darkness(screen, error);
    return false;
}

static bool survey_headless(struct screen *screen, struct error *error)
{
    close_unwanted(screen);
    return screen->pane_count || !screen->powered ||
           open_pane(screen,
                     headless_output_open(screen->loop, screen->options.headless_size, error),
                     error);
}

static void let_go(struct screen *screen)
{
    for (int i = 0; i < screen->cards.count; i++)
        card_hand_back(screen->cards.items[i]);
    while (screen->pane_count)
        close_pane(screen, screen->pane_count - 1);
    cards_close(&screen->cards);
}

static void survey(void *context)
{
    struct screen *screen = context;
    struct error fault;
    timer_stop(&screen->survey);
    if (screen->terminal.away) {
        let_go(screen);
        error_set(&fault, "another console is in front; press Ctrl+Alt+F%d, or restart moonpane",
                  screen->terminal.number);
        report(screen, fault.text);
        return;
    }
    bool ok =
        screen->options.headless ? survey_headless(screen, &fault) : survey_cards(screen, &fault);
    report(screen, ok ? NULL : fault.text);
    if (!ok)
        retry_later(screen);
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
    let_go(screen);
    screen->options.headless = true;
}

bool screen_init(struct screen *screen, sd_event *loop, const struct screen_options *options,
                 struct director *director, bool powered, struct error *error)
{
    *screen = (struct screen){.loop = loop,
                              .options = *options,
                              .director = director,
                              .powered = powered,
                              .host = {on_progress, on_lost, screen, false}};
    timer_init(&screen->survey, loop, PRIORITY_CLIENT, survey, screen);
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
    let_go(screen);
    free(screen->panes);
    terminal_finish(&screen->terminal);
    hotplug_finish(&screen->hotplug);
    screenshot_finish(&screen->screenshot);
    timer_finish(&screen->survey);
}

void screen_set_power(struct screen *screen, bool on)
{
    if (screen->powered == on)
        return;
    screen->powered = on;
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
