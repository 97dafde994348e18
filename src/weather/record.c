#include "weather/record.h"

double moment_age(struct moment then, struct moment now)
{
    return fmax(now.date - then.date, now.monotonic - then.monotonic);
}

void weather_record_take(struct weather_record *record, const struct weather *report,
                         uint32_t origin, struct moment now)
{
    for (int i = 0; i < WEATHER_COUNT; i++) {
        struct weather_entry *entry = &record->entries[i];
        bool gives_way = report->is_forecast && entry->is_known && !entry->is_forecast &&
                         moment_age(entry->heard, now) < MEASUREMENT_PRECEDENCE;
        if (!report->has[i] || gives_way)
            continue;
        *entry = (struct weather_entry){true, report->is_forecast, report->values[i], now, origin};
        record->has_heard = true;
        record->last_heard = now;
    }
}

bool weather_record_forget_forecast(struct weather_record *record, uint32_t kept_origin,
                                    bool from_anyone)
{
    bool has_changed = false;
    for (int i = 0; i < WEATHER_COUNT; i++) {
        struct weather_entry *entry = &record->entries[i];
        if (entry->origin ? entry->origin != kept_origin : entry->is_forecast && from_anyone) {
            *entry = (struct weather_entry){0};
            has_changed = true;
        }
    }
    return has_changed;
}

bool weather_record_expire(struct weather_record *record, struct moment now)
{
    bool has_changed = false;
    for (int i = 0; i < WEATHER_COUNT; i++) {
        struct weather_entry *entry = &record->entries[i];
        if (entry->is_known && moment_age(entry->heard, now) >= WEATHER_LIFETIME) {
            *entry = (struct weather_entry){0};
            has_changed = true;
        }
    }
    return has_changed;
}

static void resume(struct moment *then, struct moment now)
{
    then->monotonic = now.monotonic - fmax(0, now.date - then->date);
}

void weather_record_resume(struct weather_record *record, struct moment now)
{
    for (int i = 0; i < WEATHER_COUNT; i++)
        resume(&record->entries[i].heard, now);
    resume(&record->last_heard, now);
}

struct weather weather_record_values(const struct weather_record *record)
{
    struct weather weather = {0};
    for (int i = 0; i < WEATHER_COUNT; i++) {
        weather.has[i] = record->entries[i].is_known;
        weather.values[i] = record->entries[i].value;
    }
    return weather;
}

bool weather_record_is_stale(const struct weather_record *record)
{
    struct weather values = weather_record_values(record);
    return record->has_heard && weather_is_empty(&values);
}
