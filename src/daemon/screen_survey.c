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
            return is_wanted(screen, connector);
    return false;
}

static void close_unwanted(struct screen *screen)
{
    for (int i = screen->pane_count - 1; i >= 0; i--)
        if (!should_stay(screen, screen->panes[i]))
            screen_close_pane(screen, screen->panes[i]);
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
        if (!screen_open_pane(
                screen, kms_output_open(screen->loop, connector, &config.mode, &fault), &fault))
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

    if (!light_wanted(screen, error) || worst == CARD_UNAVAILABLE || !screen->cards.count)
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
    cards_close(&screen->cards);
}
