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
    require(a->manual.has_power == b->manual.has_power);
    require(a->manual.has_brightness == b->manual.has_brightness);
    require(a->manual.light.on == b->manual.light.on);
    if (manual_is_set(&a->manual)) {
        require(fabs(a->manual.light.brightness - b->manual.light.brightness) < 1e-12);
        require(fabs(a->manual.since - b->manual.since) < 1e-3);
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
    require(state.manual.since >= 0 && state.manual.since < 1e12);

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
