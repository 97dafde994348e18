#include "daemon/screen_survey.h"

#include "daemon/screen_panes.h"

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
            return is_wanted(screen, connector) && !connector->link_is_bad;
    return false;
}

static void close_unwanted(struct screen *screen)
{
    for (int i = screen->pane_count - 1; i >= 0; i--)
        if (!should_stay(screen, screen->panes[i]))
            screen_close_pane(screen, screen->panes[i]);
}

static bool is_waiting(const struct screen *screen, const struct connector *connector)
{
    return is_wanted(screen, connector) && !screen_pane_on(screen, connector);
}

static bool light(struct screen *screen, const struct connector *connector, struct error *error)
{
    struct display_config config = config_for_output(screen->director->config, connector->name);
    return screen_open_pane(screen, kms_output_open(screen->loop, connector, &config.mode, error),
                            error);
}

static bool light_wanted(struct screen *screen, struct error *error)
{
    bool ok = true;
    const struct connector *connector;
    for (int i = 0; (connector = cards_connector(&screen->cards, i)); i++) {
        struct error fault;
        if (is_waiting(screen, connector) && !light(screen, connector, &fault))
            ok = fail(error, "%s", fault.text);
    }
    for (int i = 0; i < screen->cards.count; i++)
        card_switch_off_unused(screen->cards.items[i]);
    return ok;
}

/* Returns whether the card had any screen lit that is not built in. */
static bool close_external(struct screen *screen, const struct card *card)
{
    int before = screen->pane_count;
    for (int i = 0; i < card->connector_count; i++) {
        struct pane *pane = screen_pane_on(screen, &card->connectors[i]);
        if (pane && !pane->output->is_built_in)
            screen_close_pane(screen, pane);
    }
    return screen->pane_count < before;
}

/* A Pi 4's scaler has three channels, and an output keeps the first free one that suits it. Any
 * suits HDMI, but only the first suits DPI and DSI0, so a panel that was refused gets to go first.
 */
static bool make_room_for_a_panel(struct screen *screen)
{
    const struct connector *panel;
    for (int i = 0; !screen->has_made_room && (panel = cards_connector(&screen->cards, i)); i++) {
        if (connector_is_built_in(panel) && is_waiting(screen, panel) &&
            close_external(screen, panel->card)) {
            struct error told_by_the_next_try;
            screen->has_made_room = !light(screen, panel, &told_by_the_next_try);
            return true;
        }
    }
    return false;
}

static bool light_all(struct screen *screen, struct error *error)
{
    bool ok = light_wanted(screen, error) ||
              (make_room_for_a_panel(screen) && light_wanted(screen, error));
    screen->has_made_room &= !ok;
    return ok;
}

/* While the power is off no pane looks after them, and not every one goes off with its panel. */
static void set_idle_backlights(const struct screen *screen, double brightness)
{
    const struct connector *connector;
    for (int i = 0; !screen->powered && (connector = cards_connector(&screen->cards, i)); i++) {
        if (!connector_is_built_in(connector) ||
            !config_for_output(screen->director->config, connector->name).enabled)
            continue;
        struct backlight backlight;
        backlight_init(&backlight, connector->name);
        backlight_set(&backlight, brightness);
        backlight_finish(&backlight);
    }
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

bool survey_cards(struct screen *screen, struct error *error)
{
    enum card_outcome worst;
    int rounds = 0;
    do { /* a card that is gone may have a successor of the same name */
        worst = cards_scan(&screen->cards, screen->loop, screen->options.device, error);
        close_unwanted(screen);
    } while (cards_drop_gone(&screen->cards) && ++rounds < 2);
    if (screen->cards.count && worst != CARD_UNAVAILABLE)
        terminal_take(&screen->terminal);

    set_idle_backlights(screen, 0);
    if (!light_all(screen, error) || worst == CARD_UNAVAILABLE || !screen->cards.count)
        return false;
    if (screen->pane_count || !screen->powered)
        return true;
    explain_darkness(screen, error);
    return false;
}

bool survey_headless(struct screen *screen, struct error *error)
{
    close_unwanted(screen);
    return screen->pane_count || !screen->powered ||
           screen_open_pane(
               screen, headless_output_open(screen->loop, screen->options.headless_size, error),
               error);
}

void survey_let_go(struct screen *screen)
{
    for (int i = 0; i < screen->cards.count; i++)
        card_hand_back(screen->cards.items[i]);
    while (screen->pane_count)
        screen_close_pane(screen, screen->panes[screen->pane_count - 1]);
    set_idle_backlights(screen, 1);
    cards_close(&screen->cards);
}
