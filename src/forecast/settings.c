#include "forecast/settings.h"

#include <string.h>

#include "base/inifile.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "client/saved_setting.h"
#include "config/location_section.h"
#include "config/reader.h"
#include "system/paths.h"

static bool refuse_stray_url(void *context, const struct ini_entry *entry, struct error *error)
{
    bool is_stray = entry->key && name_equal(entry->key, "url") && strstr(entry->value, "://") &&
                    !name_equal(entry->section, weather_section.name);
    return !is_stray || fail(error, "'url' belongs under [weather], and not [%s]", entry->section);
}

/* A saved source needs no [weather], so a mistyped or missing heading would hide only the URL. */
static void find_stray_url(const char *path, struct strings *problems)
{
    AUTO_FREE char *text = text_read_exact_file(path, TEXT_FILE_LIMIT, &(struct error){0});
    if (text)
        inifile_parse(text, path, refuse_stray_url, NULL, problems);
}

static void read_place(struct place *place, const char *path, struct strings *problems)
{
    struct location_config location = {0};
    config_read_section(&location_section, &location, path, problems);
    *place = location.place;
}

/* It stays as it was if the daemon has only a guess. */
static bool ask_place(struct place *place, FILE *connection, struct error *error)
{
    cJSON *status = connection_request(connection, "status", error);
    if (!status)
        return false;
    if (!strcmp(json_text(status, "location_source"), place_source_name(PLACE_CONFIGURED)))
        *place = place_configured(
            (struct location){json_number(status, "latitude"), json_number(status, "longitude")});
    cJSON_Delete(status);
    return true;
}

static bool ask_daemon(struct forecast_settings *settings, const char *socket_path,
                       bool *has_saved_place, struct error *error)
{
    FILE *connection = connection_open(socket_path, error);
    if (!connection)
        return false;
    bool ok = saved_setting_ask_weather(connection, &settings->weather, error) &&
              saved_setting_ask(connection, "location.place", has_saved_place, error) &&
              (!*has_saved_place || ask_place(&settings->place, connection, error));
    fclose(connection);
    return ok;
}

void forecast_settings_load(struct forecast_settings *settings, const char *config_path,
                            const char *socket_path, struct strings *problems)
{
    *settings = (struct forecast_settings){0};
    config_read_section(&weather_section, &settings->weather, config_path, problems);
    if (problems->count)
        return;
    struct error error;
    bool has_saved_place;
    if (!ask_daemon(settings, socket_path, &has_saved_place, &error)) {
        if (settings->weather.is_on)
            strings_add(problems, error.text);
        else
            log_info("%s", error.text);
        return;
    }
    if (!settings->weather.is_on)
        return;
    find_stray_url(config_path ? config_path : CONFIG_PATH, problems);
    if (!has_saved_place)
        read_place(&settings->place, config_path, problems);
}

void forecast_settings_finish(struct forecast_settings *settings)
{
    weather_section.finish(&settings->weather);
}
