/* state.json: what is read is in range, and is the same once it is saved and read again. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "state/state.h"

/* That of tests/e2e/states. */
static const struct config *configuration(void)
{
    static struct config config = {.duration = 600, .schedule.dim_brightness = 0.4};
    if (!config.settings.count) {
        struct error error;
        strings_split(&config.playlist_as_written, "red, green", ",");
        require(hours_parse("23:30-06:30", &config.schedule.off, &error));
        require(hours_parse("sunset-30m-sunrise+1h", &config.schedule.dim, &error));
        settings_put(&config.settings, "dial", "level", "0.5");
    }
    return &config;
}

static void require_same(const struct state *a, const struct state *b)
{
    require(a->held && b->held ? !strcmp(a->held, b->held) : a->held == b->held);
    require(strings_equal(&a->loop, &b->loop) && a->settings.count == b->settings.count);
    for (int i = 0; i < a->settings.count; i++) {
        const struct setting *setting = &a->settings.items[i];
        const char *value = settings_get(&b->settings, setting->scene, setting->key);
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
