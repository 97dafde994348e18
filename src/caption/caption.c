#include "caption/caption.h"

#include <langinfo.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "caption/line.h"
#include "sky/daylight.h"
#include "sky/lunation.h"
#include "sky/sky.h"

/* The drift's periods, across and down. They are coprime, so it covers its whole area. */
static const double DRIFT_MINUTES[] = {127, 173};

void caption_config_finish(struct caption_config *config)
{
    free(config->template);
    free(config->font);
    strings_finish(&config->phase_names);
    *config = (struct caption_config){0};
}

void caption_finish(struct caption *caption)
{
    caption_config_finish(&caption->config);
    font_close(caption->font);
    if (caption->facts.locale)
        freelocale(caption->facts.locale);
    *caption = (struct caption){.version = caption->version + 1, .cards = caption->cards};
}

void caption_set_card(struct caption *caption, enum card_kind kind, const struct card *card)
{
    struct cards_up *cards = &caption->cards;
    cards->of_kind[kind] = card;
    if (kind < cards->shown)
        return;
    cards->version++;
    cards->shown = kind;
    while (cards->shown != NO_CARD && !cards->of_kind[cards->shown])
        cards->shown--;
}

/* The machine's language, if that is installed and is written in UTF-8. */
static locale_t open_locale(void)
{
    locale_t own = newlocale(LC_TIME_MASK | LC_CTYPE_MASK, "", NULL);
    if (own && !strcmp(nl_langinfo_l(_NL_TIME_CODESET, own), "UTF-8"))
        return own;
    if (own)
        freelocale(own);
    return newlocale(LC_ALL_MASK, "C", NULL);
}

static bool has_characters(const struct caption *caption, const char *text, struct error *error)
{
    const char *missing = line_find_missing(caption->font, text);
    return !missing ||
           fail(error,
                "[overlay]: no font has '%.*s'; for most scripts, run 'sudo apt install "
                "fonts-noto-core', and for Chinese, Japanese or Korean, install fonts-noto-cjk",
                text_character_length(missing), missing);
}

static bool is_same_text(const char *a, const char *b)
{
    return a && b ? !strcmp(a, b) : a == b;
}

static bool config_equal(const struct caption_config *a, const struct caption_config *b)
{
    bool equal = is_same_text(a->template, b->template) && is_same_text(a->font, b->font) &&
                 a->position.column == b->position.column && a->position.row == b->position.row &&
                 a->size.value == b->size.value && a->size.is_share == b->size.is_share &&
                 a->phase_names.count == b->phase_names.count;
    for (int i = 0; equal && i < a->phase_names.count; i++)
        equal = is_same_text(a->phase_names.items[i], b->phase_names.items[i]);
    return equal;
}

bool caption_configure(struct caption *caption, const struct caption_config *config,
                       struct error *error)
{
    if (caption->has_its_fonts && config_equal(&caption->config, config))
        return true;
    caption_finish(caption);
    if (!config->template)
        return true;
    caption->config.position = config->position;
    caption->config.size = config->size;
    replace_string(&caption->config.template, config->template);
    replace_string(&caption->config.font, config->font);
    strings_copy(&caption->config.phase_names, &config->phase_names);
    caption->facts = (struct template_facts){.date = NAN, .locale = open_locale()};
    caption->font = font_open(config->font ? config->font : DEFAULT_FONT, error);
    if (!caption->font) {
        caption->font = config->font ? font_open(DEFAULT_FONT, &(struct error){""}) : NULL;
        return fail(error, "[overlay]: %s", error->text);
    }
    caption_update(caption, clock_wall(), (struct location){0});
    caption->facts.date = NAN;
    bool ok = has_characters(caption, caption->text, error);
    for (int i = 0; ok && i < config->phase_names.count; i++)
        ok = has_characters(caption, config->phase_names.items[i], error);
    caption->has_its_fonts = ok;
    return ok;
}

bool caption_config_check(const struct caption_config *config, struct error *error)
{
    struct caption caption = {0};
    bool ok = caption_configure(&caption, config, error);
    caption_finish(&caption);
    return ok;
}

/* The caption drifts only when the minute changes, which hides the step. */
static void set_drift(struct caption *caption, double date)
{
    for (int i = 0; i < COUNT(DRIFT_MINUTES); i++)
        caption->drift[i] = asin(sin(2 * M_PI * floor(date / 60) / DRIFT_MINUTES[i])) / M_PI_2;
}

static void begin_minute(struct caption *caption, double date, struct location location)
{
    tzset();
    set_drift(caption, date);
    struct template_facts *facts = &caption->facts;
    const struct strings *names = &caption->config.phase_names;
    struct sky sky = sky_from((struct viewpoint){date, location});
    facts->phase = names->count ? names->items[lunation_phase_index(sky.phase)]
                                : lunation_phase_name(sky.phase);
    facts->lit = sky.fraction;
    facts->sunrise = daylight_next(location, date, true);
    facts->sunset = daylight_next(location, date, false);
    caption->location = location;
    caption->version++;
}

void caption_update(struct caption *caption, double date, struct location location)
{
    if (caption_card_kind(caption) == CORNER_CARD)
        set_drift(caption, date);
    if (!caption_is_shown(caption))
        return;
    if (floor(date / 60) != floor(caption->facts.date / 60) ||
        !location_equal(location, caption->location))
        begin_minute(caption, date, location);
    else if (floor(date) == caption->facts.date)
        return;
    caption->facts.date = floor(date);
    char text[CAPTION_TEXT_SIZE];
    template_expand(caption->config.template, &caption->facts, text);
    caption->version += strcmp(text, caption->text) != 0;
    memcpy(caption->text, text, strlen(text) + 1);
}
