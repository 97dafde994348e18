#include "output/manager.h"

#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "output/head_choice.h"

static const double RETRY_SECONDS = 1;
/* Probing holds up frames, so while another screen is lit the retries grow this far apart. */
static const double LONGEST_RETRY_SECONDS = 64;

static bool is_meant_dark(const struct output_manager *manager, const struct head *head)
{
    return !manager->is_powered || cec_hides(manager->tvs, head);
}

static bool is_wanted(const struct output_manager *manager, const struct head *head)
{
    return !is_meant_dark(manager, head) &&
           head_is_wanted(head, manager->backend, manager->configs);
}

static bool is_any_hidden(const struct output_manager *manager)
{
    for (int i = 0; i < manager->backend->head_count; i++) {
        const struct head *head = &manager->backend->heads[i];
        if (cec_hides(manager->tvs, head) &&
            head_is_wanted(head, manager->backend, manager->configs))
            return true;
    }
    return false;
}

static bool is_waiting(const struct output_manager *manager, const struct head *head)
{
    return is_wanted(manager, head) && !screens_find(manager->screens, head);
}

static bool should_stay(const struct output_manager *manager, const struct screen *screen)
{
    if (!screen_suits(screen, display_config_for(manager->configs, screen->head.name)))
        return false;
    for (int i = 0; i < manager->backend->head_count; i++) {
        const struct head *head = &manager->backend->heads[i];
        if (head->identity == screen->head.identity)
            return is_wanted(manager, head) && !head->link_is_bad;
    }
    return false;
}

static void remove_unwanted(struct output_manager *manager)
{
    struct screens *screens = manager->screens;
    for (int i = screens->count - 1; i >= 0; i--)
        if (!should_stay(manager, screens->items[i]))
            screens_remove(screens, screens->items[i],
                           is_meant_dark(manager, &screens->items[i]->head));
}

static bool light_head(struct output_manager *manager, const struct head *head, struct error *error)
{
    struct display_config config = display_config_for(manager->configs, head->name);
    struct output *output =
        manager->backend->ops->open(manager->backend, head, &config.output, error);
    return output && screens_add(manager->screens, output, head, config, error);
}

static bool light_wanted(struct output_manager *manager, struct error *error)
{
    struct backend *backend = manager->backend;
    bool ok = true;
    for (int i = 0; i < backend->head_count; i++) {
        struct error fault;
        if (is_waiting(manager, &backend->heads[i]) &&
            !light_head(manager, &backend->heads[i], &fault))
            ok = fail(error, "%s", fault.text);
    }
    backend_switch_off_unused(backend);
    return ok;
}

/* Returns whether the device had any screen lit that is not built in. */
static bool remove_external(struct screens *screens, uint64_t device)
{
    int before = screens->count;
    for (int i = screens->count - 1; i >= 0; i--)
        if (screens->items[i]->head.device == device && !screens->items[i]->head.is_built_in)
            screens_remove(screens, screens->items[i], false);
    return screens->count < before;
}

/* A Pi 4's scaler has three channels, and an output keeps the first free one that suits it. Any
 * suits HDMI, but only the first suits DPI and DSI0, so a panel that was refused gets to go first.
 */
static bool make_room_for_a_panel(struct output_manager *manager)
{
    for (int i = 0; !manager->making_room_failed && i < manager->backend->head_count; i++) {
        const struct head *panel = &manager->backend->heads[i];
        if (panel->is_built_in && is_waiting(manager, panel) &&
            remove_external(manager->screens, panel->device)) {
            struct error reported_by_the_retry;
            manager->making_room_failed = !light_head(manager, panel, &reported_by_the_retry);
            return true;
        }
    }
    return false;
}

static bool light_all(struct output_manager *manager, struct error *error)
{
    bool ok = light_wanted(manager, error) ||
              (make_room_for_a_panel(manager) && light_wanted(manager, error));
    manager->making_room_failed &= !ok;
    return ok;
}

/* While the power is off no screen sets the backlights, and not all of them go off with their
 * panel. */
static void set_idle_backlights(const struct output_manager *manager, double brightness)
{
    for (int i = 0; !manager->is_powered && i < manager->backend->head_count; i++) {
        const struct head *head = &manager->backend->heads[i];
        if (!head->is_built_in || !head_is_enabled(head, manager->configs))
            continue;
        struct backlight backlight;
        backlight_init(&backlight, head);
        backlight_finish(&backlight, brightness);
    }
}

static void hand_back(struct output_manager *manager)
{
    struct screens *screens = manager->screens;
    set_idle_backlights(manager, 1);
    backend_hand_back(manager->backend);
    while (screens->count)
        screens_remove(screens, screens->items[screens->count - 1], !manager->is_powered);
    backend_close_gone(manager->backend);
}

/* Adds and removes screens to match what is attached. The result is PROBE_FAILED if a screen is
 * dark that should not be. */
static enum probe_result match_heads(struct output_manager *manager, struct error *error)
{
    struct backend *backend = manager->backend;
    enum probe_result result;
    int rounds = 0;
    do {
        result = backend->ops->probe(backend, error);
        if (result == PROBE_SUSPENDED) {
            hand_back(manager);
            return result;
        }
        remove_unwanted(manager);
    } while (backend_close_gone(backend) && ++rounds < 2);

    set_idle_backlights(manager, 0);
    if (!light_all(manager, error) || result == PROBE_FAILED)
        return PROBE_FAILED;
    if (manager->screens->count || !manager->is_powered || is_any_hidden(manager))
        return result;
    heads_explain_none_wanted(backend, error);
    return PROBE_FAILED;
}

/* `fault` is NULL if all is well. Each new one is reported once. */
static void report(struct output_manager *manager, const char *fault)
{
    struct error message = {""};
    if (fault)
        error_set(&message, "waiting for %s display: %s", manager->screens->count ? "another" : "a",
                  fault);
    if (strcmp(message.text, manager->fault.text) != 0) {
        events_forget_error(manager->events, manager->fault.text);
        manager->fault = message;
        manager->retry_seconds = RETRY_SECONDS;
        if (fault)
            events_error(manager->events, message.text);
    }
    const char *well = manager->screens->count ? "drawing" : "the screen is off";
    sd_notifyf(false, "STATUS=%s", fault ? message.text : well);
}

static void retry_later(struct output_manager *manager)
{
    bool is_all_dark = !manager->screens->count && *manager->fault.text;
    timer_set(&manager->retry,
              clock_monotonic() + (is_all_dark ? RETRY_SECONDS : manager->retry_seconds));
    manager->retry_seconds = fmin(2 * manager->retry_seconds, LONGEST_RETRY_SECONDS);
}

static void update(void *context)
{
    struct output_manager *manager = context;
    struct error fault;
    timer_stop(&manager->retry);
    bool was_lit = manager->screens->count;
    enum probe_result result = match_heads(manager, &fault);
    /* A TV that is switched off says so over CEC, or else looks unplugged. A screen that is only
     * set up afresh is lit again by now, and stays paused. */
    if (was_lit && !manager->screens->count)
        player_inbox_send(manager->screens->host.player,
                          (struct player_event){EVENT_PAUSE, .paused = false});
    report(manager, result == PROBE_FAILED || result == PROBE_SUSPENDED ? fault.text : NULL);
    if (result == PROBE_FAILED ||
        (result == PROBE_PARTIAL && manager->retry_seconds < LONGEST_RETRY_SECONDS))
        retry_later(manager);
}

/* The retries start over, since udev may have yet to let us open a new card. */
static void update_and_reset_retries(void *context)
{
    struct output_manager *manager = context;
    manager->retry_seconds = RETRY_SECONDS;
    update(manager);
}

static void on_lost(void *context, const char *cause)
{
    report(context, cause);
    retry_later(context);
}

bool output_manager_init(struct output_manager *manager, sd_event *loop, struct backend *backend,
                         struct screens *screens, const struct display_configs *configs,
                         struct events *events, bool is_powered, struct error *error)
{
    *manager = (struct output_manager){.backend = backend,
                                       .screens = screens,
                                       .configs = configs,
                                       .events = events,
                                       .is_powered = is_powered,
                                       .retry_seconds = RETRY_SECONDS};
    timer_init(&manager->retry, loop, PRIORITY_CLIENT, update, manager);
    screens->lost = on_lost;
    screens->context = manager;
    backend->changed = update_and_reset_retries;
    backend->context = manager;
    if (!backend->is_real)
        return match_heads(manager, error) != PROBE_FAILED;
    update(manager);
    return true;
}

void output_manager_finish(struct output_manager *manager)
{
    hand_back(manager);
    manager->backend->changed = NULL;
    timer_finish(&manager->retry);
}

void output_manager_set_power(struct output_manager *manager, bool on)
{
    if (manager->is_powered == on)
        return;
    manager->is_powered = on;
    update_and_reset_retries(manager);
}

void output_manager_follow_tvs(struct output_manager *manager, const struct cec *tvs)
{
    manager->tvs = tvs;
    if (manager->is_powered)
        update_and_reset_retries(manager);
}

void output_manager_reconfigure(struct output_manager *manager)
{
    events_forget_error(manager->events, manager->fault.text);
    manager->fault.text[0] = '\0'; /* so that one that lasts is reported anew */
    for (int i = 0; i < manager->screens->count; i++) {
        struct screen *screen = manager->screens->items[i];
        events_forget_error(manager->events, screen->output->notice.text);
        screen_reconfigure(screen, display_config_for(manager->configs, screen->head.name));
    }
    update(manager);
}

const char *output_manager_why_dark(const struct output_manager *manager)
{
    if (manager->is_powered && is_any_hidden(manager))
        return "the TV is in standby or on another input; 'power on' takes it over";
    return manager->is_powered ? manager->fault.text : "the screen is off; 'power on' wakes it";
}
