/* state.json: what is read is in range, and is the same once it is saved and read again. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "state/state.h"

/* That of tests/e2e/states. */
static const struct configured *configuration(void)
{
    static struct setting level = {"dial", "level", "0.5"};
    static const struct settings settings = {&level, 1};
    static const struct configured configured = {
        "scenes = red, green\nduration = 600s\n",
        "off = 23:30-06:30\ndim = sunset-30m-sunrise+60m\ndim-brightness = 40%\ncec = no\n",
        &settings};
    return &configured;
}

static void require_same(const struct state *a, const struct state *b)
{
    require(a->choices.held && b->choices.held ? !strcmp(a->choices.held, b->choices.held)
                                               : a->choices.held == b->choices.held);
    require(strings_equal(&a->choices.loop, &b->choices.loop) &&
            a->choices.settings.count == b->choices.settings.count);
    for (int i = 0; i < a->choices.settings.count; i++) {
        const struct setting *setting = &a->choices.settings.items[i];
        const char *value = settings_get(&b->choices.settings, setting->scene, setting->key);
        require(value && !strcmp(value, setting->value));
    }
    const struct manual *first = &a->manual;
    const struct manual *second = &b->manual;
    require(first->power == second->power && first->has_brightness == second->has_brightness);
    if (first->power != POWER_SCHEDULED)
        require(first->light.on == second->light.on &&
                fabs(first->power_since - second->power_since) < 1e-3);
    if (first->has_brightness)
        require(fabs(first->light.brightness - second->light.brightness) < 1e-12 &&
                fabs(first->brightness_since - second->brightness_since) < 1e-3);
    require(fabs(first->timed.until - second->timed.until) <= 1);
    require(first->timed.until == 0 || fabs(first->timed.seconds - second->timed.seconds) <= 1);
    require(first->timed.until == 0 || first->timed.on == second->timed.on);
    require(fabs(first->sleep.seconds - second->sleep.seconds) < 1e-3);
    if (first->sleep.seconds > 0)
        require(fabs(first->sleep.until - second->sleep.until) < 1e-3 &&
                fabs(first->sleep.brightness - second->sleep.brightness) < 1e-12);
    require(a->tvs_on_other_inputs == b->tvs_on_other_inputs);
    require(a->weather.has_heard == b->weather.has_heard);
    for (int i = 0; i < WEATHER_COUNT; i++) {
        const struct weather_entry *one = &a->weather.entries[i];
        const struct weather_entry *other = &b->weather.entries[i];
        require(one->is_known == other->is_known && one->is_forecast == other->is_forecast);
        require(one->origin == other->origin);
        require(fabs(one->value - other->value) < 1e-6 &&
                fabs(one->heard.date - other->heard.date) <= 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    struct state state;
    if (state_decode(&state, text, configuration()) != STATE_GOOD) {
        require_same(&state, &(struct state){0});
        return 0;
    }
    require(state.manual.light.brightness >= 0 && state.manual.light.brightness <= 1);
    require(state.manual.sleep.brightness >= 0 && state.manual.sleep.brightness <= 1);
    require(state.manual.power_since >= 0 && state.manual.power_since < 1e12);

    AUTO_FREE char *saved = state_encode(&state, configuration());
    require(is_utf8(saved) && strchr(saved, '\n') == saved + strlen(saved) - 1);
    struct state again;
    require(state_decode(&again, saved, configuration()) == STATE_GOOD);
    /* Saving turns what cannot be shown into this. */
    if (!strchr(saved, '?'))
        require_same(&state, &again);
    state_finish(&again);
    state_finish(&state);
    return 0;
}
