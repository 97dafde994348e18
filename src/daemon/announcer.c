#include "daemon/announcer.h"

#include <string.h>

#include "base/clock.h"
#include "base/hash.h"
#include "base/json.h"
#include "daemon/scene_reports.h"

static const double COMPARE_SECONDS = 1;

/* Of `status`: counters, clocks and easing, and then the keys that have an event of their own. */
static const char *const UNCOMPARED[] = {
    "frames", "fps",   "temperature", "date", "overlay_text", "fading",        "opening", "scene",
    "paused", "power", "brightness",  "tvs",  "sleep_until",  "brightness_now"};

static void drop(const cJSON *object, const char *key)
{
    cJSON_DeleteItemFromObjectCaseSensitive((cJSON *)object, key);
}

/* The weather's values have an event of their own too. */
static void drop_weather_values(const cJSON *weather)
{
    for (int i = 0; i < WEATHER_COUNT; i++)
        drop(weather, weather_kinds[i].key);
    drop(weather, "age");
    drop(weather, "ages");
}

static cJSON *comparable_status(const struct announcer *announcer)
{
    cJSON *status = announcer->source(announcer->context);
    for (int i = 0; i < COUNT(UNCOMPARED); i++)
        drop(status, UNCOMPARED[i]);
    drop_weather_values(json_member(status, "weather"));
    for (const cJSON *output = json_first_item(status, "outputs"); output; output = output->next) {
        drop(output, "frames");
        drop(output, "late_frames");
    }
    return status;
}

/* A number from the weather eases, so only its coming and going count. */
static cJSON *comparable_values(const struct player *player)
{
    struct error ignored;
    cJSON *values = player_playing(player) ? report_values(player, NULL, &ignored) : NULL;
    for (const cJSON *item = json_first_item(values, "parameters"); item; item = item->next)
        if (json_member(item, "from_weather"))
            cJSON_SetNumberHelper((cJSON *)json_member(item, "from_weather"), 0);
    return values;
}

static uint64_t hash_scenes(const struct catalogue *catalogue)
{
    uint64_t hash = HASH_START;
    for (int i = 0; i < catalogue->count; i++) {
        const struct catalogue_entry *entry = &catalogue->entries[i];
        hash = hash_bytes(hash, entry->name, strlen(entry->name) + 1);
        hash = hash_bytes(hash, &entry->fingerprint, sizeof entry->fingerprint);
        if (entry->error)
            hash = hash_bytes(hash, entry->error, strlen(entry->error) + 1);
    }
    return hash;
}

static void announce_status(struct events *events, const cJSON *old, const cJSON *status)
{
    struct strings keys = {0};
    bool is_new_playlist = false;
    for (const cJSON *item = status->child; item; item = item->next) {
        if (cJSON_Compare(item, json_member(old, item->string), true))
            continue;
        if (!strcmp(item->string, "playlist") || !strcmp(item->string, "looping"))
            is_new_playlist = true;
        else
            strings_add(&keys, item->string);
    }
    if (is_new_playlist)
        events_send(events, event_create("playlist"));
    if (keys.count) {
        cJSON *event = event_create("status");
        json_add_strings(event, "keys", &keys);
        events_send(events, event);
    }
    strings_finish(&keys);
}

/* Another scene has other parameters, of which the event `scene` is notice enough. */
static void announce_values(struct events *events, const cJSON *old, const cJSON *values)
{
    const char *scene = json_text(values, "scene");
    if (!values || strcmp(scene, json_text(old, "scene")) != 0 || cJSON_Compare(old, values, true))
        return;
    cJSON *event = event_create("parameter");
    cJSON_AddStringToObject(event, "scene", scene);
    events_send(events, event);
}

static void forget(struct announcer *announcer)
{
    cJSON_Delete(announcer->status);
    cJSON_Delete(announcer->values);
    announcer->status = announcer->values = NULL;
}

static void compare(struct announcer *announcer)
{
    cJSON *status = comparable_status(announcer);
    cJSON *values = comparable_values(announcer->player);
    uint64_t scenes = hash_scenes(&announcer->player->catalogue);
    if (announcer->status) {
        if (scenes != announcer->scenes)
            events_send(announcer->events, event_create("scenes"));
        announce_values(announcer->events, announcer->values, values);
        announce_status(announcer->events, announcer->status, status);
    }
    forget(announcer);
    announcer->status = status;
    announcer->values = values;
    announcer->scenes = scenes;
}

static void on_timer(void *context)
{
    struct announcer *announcer = context;
    announcer->comparison = COMPARISON_JUST_MADE;
    if (server_has_watchers(announcer->events->server)) {
        compare(announcer);
    } else {
        forget(announcer);
        sd_event_source_set_enabled(announcer->after_work, SD_EVENT_OFF);
    }
}

/* A comparison is work too, but must not lead to another, or an idle daemon would never sleep. */
static int on_work_done(sd_event_source *source, void *context)
{
    struct announcer *announcer = context;
    if (announcer->comparison == COMPARISON_JUST_MADE) {
        announcer->comparison = COMPARISON_NOT_DUE;
    } else if (announcer->comparison == COMPARISON_NOT_DUE) {
        announcer->comparison = COMPARISON_DUE;
        timer_set(&announcer->timer, clock_monotonic() + COMPARE_SECONDS);
    }
    return 0;
}

void announcer_compare_soon(struct announcer *announcer)
{
    if (!announcer || !announcer->status)
        return;
    announcer->comparison = COMPARISON_DUE;
    timer_set(&announcer->timer, 0);
}

void announcer_start(struct announcer *announcer)
{
    compare(announcer);
    sd_event_source_set_enabled(announcer->after_work, SD_EVENT_ON);
}

bool announcer_init(struct announcer *announcer, sd_event *loop, struct events *events,
                    const struct player *player, status_source *source, const void *context,
                    struct error *error)
{
    *announcer = (struct announcer){
        .events = events, .player = player, .source = source, .context = context};
    timer_init(&announcer->timer, loop, PRIORITY_ANNOUNCEMENT, on_timer, announcer);
    int result = sd_event_add_post(loop, &announcer->after_work, on_work_done, announcer);
    if (result < 0)
        return fail(error, "cannot follow the event loop: %s", strerror(-result));
    /* First of all, so that no other work comes between a comparison and its call. */
    sd_event_source_set_priority(announcer->after_work, PRIORITY_SIGNAL - 1);
    sd_event_source_set_enabled(announcer->after_work, SD_EVENT_OFF);
    return true;
}

void announcer_finish(struct announcer *announcer)
{
    forget(announcer);
    announcer->after_work = sd_event_source_disable_unref(announcer->after_work);
    timer_finish(&announcer->timer);
}
