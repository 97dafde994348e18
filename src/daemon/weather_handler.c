#include "daemon/weather_handler.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "weather/report.h"

/* Expiry is polled, because the wall clock may jump. */
static const double CHECK_SECONDS = 60;
/* A station may report every few seconds, which would wear out an SD card. A person who tries a
 * few values in a row still has each one saved. */
static const double SAVE_SECONDS = 30 * 60;
enum { SAVES_IN_A_ROW = 5 };

static const char STALE_ADVICE[] =
    "so the scenes have gone back to their own. 'journalctl -u moonpane-weather' may say why, and "
    "'moonpanectl weather off' ends this warning";

static struct moment present(void)
{
    return (struct moment){clock_wall(), clock_monotonic()};
}

static void save(struct weather_handler *handler)
{
    handler->saved = handler->record;
    handler->is_unsaved = false;
    store_touch(handler->dispatcher->store);
}

static void save_if_due(struct weather_handler *handler)
{
    double now = clock_monotonic();
    if (!handler->is_unsaved || now < handler->next_save)
        return;
    handler->next_save =
        fmax(handler->next_save, now - (SAVES_IN_A_ROW - 1) * SAVE_SECONDS) + SAVE_SECONDS;
    save(handler);
}

/* The timer calls it again for as long as any weather is known or any snow lies. */
static void tell_player(struct weather_handler *handler)
{
    struct weather values = weather_record_values(&handler->record);
    snow_cover_update(&handler->snow_cover, &values, clock_monotonic());
    dispatch(handler->dispatcher, (struct player_event){EVENT_WEATHER, .weather = &values});
    if (!weather_is_empty(&values))
        timer_set(&handler->timer, clock_monotonic() + CHECK_SECONDS);
}

/* Call it after any change to the record, with the values that it had before. */
static void announce(struct weather_handler *handler, struct weather before)
{
    struct weather after = weather_record_values(&handler->record);
    AUTO_FREE char *old_words = weather_format(&before);
    AUTO_FREE char *words = weather_format(&after);
    tell_player(handler);
    if (!strcmp(old_words, words))
        return;
    cJSON *event = event_create("weather");
    json_add_text_or_null(event, "weather", *words ? words : NULL);
    events_send(handler->dispatcher->events, event);
}

/* Nothing need be saved, since the saved values expire by their dates too. */
static void expire(struct weather_handler *handler)
{
    struct weather before = weather_record_values(&handler->record);
    if (!weather_record_expire(&handler->record, present()))
        return;
    announce(handler, before);
    if (weather_record_is_stale(&handler->record))
        log_warning("no weather has come for %g hours, %s", WEATHER_LIFETIME / 3600, STALE_ADVICE);
}

static void on_timer(void *context)
{
    struct weather_handler *handler = context;
    expire(handler);
    save_if_due(handler);
    tell_player(handler);
}

/* moonpane-weather runs as soon as the file is saved, so the new place's forecast may have come
 * before the reload. That one is kept. */
void weather_handler_configure(struct weather_handler *handler, const struct weather_config *config,
                               const struct place *place)
{
    struct weather_record *record = &handler->record;
    struct weather before = weather_record_values(record);
    bool lacks_place = weather_config_lacks_place(config, place);
    bool has_left_place = !location_equal(handler->location, place->location) ||
                          (lacks_place && !handler->lacks_place);
    handler->location = place->location;
    handler->lacks_place = lacks_place;
    if (!weather_record_forget_forecast(record, weather_config_origin(config, place),
                                        has_left_place))
        return;
    /* The owner has ended it, so there is nothing to warn of. */
    if (weather_record_is_stale(record))
        *record = (struct weather_record){0};
    handler->snow_cover = (struct snow_cover){0};
    announce(handler, before);
    handler->is_unsaved = true;
}

void weather_handler_init(struct weather_handler *handler, sd_event *loop,
                          const struct dispatcher *dispatcher, const struct weather_record *saved,
                          const struct weather_config *config, const struct place *place)
{
    *handler = (struct weather_handler){.dispatcher = dispatcher,
                                        .record = *saved,
                                        .saved = *saved,
                                        .next_save = -INFINITY,
                                        .location = place->location};
    timer_init(&handler->timer, loop, PRIORITY_CLIENT, on_timer, handler);
    weather_record_resume(&handler->record, present());
    weather_record_expire(&handler->record, present());
    weather_handler_configure(handler, config, place);
    tell_player(handler);
}

void weather_handler_finish(struct weather_handler *handler)
{
    if (handler->is_unsaved)
        save(handler);
    timer_finish(&handler->timer);
}

/* Adds the values and their ages to the object. */
static void describe(struct weather_handler *handler, cJSON *object)
{
    expire(handler);
    const struct weather_record *record = &handler->record;
    struct moment now = present();
    cJSON *ages = cJSON_CreateObject();
    cJSON *forecast = cJSON_CreateArray();
    for (int i = 0; i < WEATHER_COUNT; i++) {
        const struct weather_entry *entry = &record->entries[i];
        const char *key = weather_kinds[i].key;
        if (!entry->is_known) {
            cJSON_AddNullToObject(object, key);
            continue;
        }
        cJSON_AddNumberToObject(object, key, entry->value);
        cJSON_AddNumberToObject(ages, key, floor(moment_age(entry->heard, now)));
        if (entry->is_forecast)
            cJSON_AddItemToArray(forecast, cJSON_CreateString(key));
    }
    if (record->has_heard)
        cJSON_AddNumberToObject(object, "age", floor(moment_age(record->last_heard, now)));
    else
        cJSON_AddNullToObject(object, "age");
    cJSON_AddBoolToObject(object, "stale", weather_record_is_stale(record));
    cJSON_AddItemToObject(object, "ages", ages);
    cJSON_AddItemToObject(object, "forecast", forecast);
}

/* Takes any origin=NUMBER off the front of the words. */
static bool take_origin(const char **words, uint32_t *origin, struct error *error)
{
    if (!text_starts_with(*words, "origin="))
        return true;
    char *end;
    long long number = strtoll(*words + strlen("origin="), &end, 10);
    if (number < 1 || number > UINT32_MAX || (*end && *end != ' '))
        return fail(error, "origin is for moonpane-weather's own use; leave it out");
    *origin = (uint32_t)number;
    *words = end;
    return true;
}

cJSON *weather_handler_request(struct weather_handler *handler, const char *words,
                               struct error *error)
{
    struct weather before = weather_record_values(&handler->record);
    struct error left_out = {""};
    struct weather report;
    uint32_t origin = 0;
    if (name_equal(words, "off")) {
        handler->record = (struct weather_record){0};
        handler->snow_cover = (struct snow_cover){0};
        announce(handler, before);
        save(handler);
    } else if (!take_origin(&words, &origin, error) ||
               !weather_parse_request(&report, words, &left_out, error)) {
        return NULL;
    } else if (origin || !weather_is_empty(&report)) {
        weather_record_expire(&handler->record, present());
        /* moonpane-weather sends all that it knows, so what it leaves out has ended. */
        if (origin)
            weather_record_forget_forecast(&handler->record, 0, false);
        weather_record_take(&handler->record, &report, origin, present());
        announce(handler, before);
        handler->is_unsaved = true;
        save_if_due(handler);
    }
    cJSON *reply = reply_create();
    describe(handler, reply);
    if (*left_out.text)
        cJSON_AddStringToObject(reply, "left_out", left_out.text);
    return reply;
}

static void add_warning(cJSON *status, const char *warning)
{
    cJSON_AddItemToArray(cJSON_GetObjectItemCaseSensitive(status, "warnings"),
                         cJSON_CreateString(warning));
}

void weather_handler_add_to_status(struct weather_handler *handler, cJSON *status)
{
    if (handler->lacks_place)
        add_warning(status, WEATHER_NEEDS_PLACE);
    if (!handler->record.has_heard) {
        cJSON_AddNullToObject(status, "weather");
        return;
    }
    describe(handler, cJSON_AddObjectToObject(status, "weather"));
    if (!weather_record_is_stale(&handler->record))
        return;
    double age = moment_age(handler->record.last_heard, present());
    AUTO_FREE char *warning =
        age < WEATHER_LIFETIME
            ? xasprintf("no weather is known for this place and hour, %s", STALE_ADVICE)
            : xasprintf("no weather has come for %.0f hours, %s", floor(age / 3600), STALE_ADVICE);
    add_warning(status, warning);
}
