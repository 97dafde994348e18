#include "client/saved_setting.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"

/* `saved` becomes the setting's object, which the caller deletes, or NULL if it is not saved. */
static bool ask(FILE *connection, const char *key, cJSON **saved, struct error *error)
{
    AUTO_FREE char *request = xasprintf("config get %s", key);
    cJSON *reply = connection_request(connection, request, error);
    const cJSON *setting = json_first_item(reply, "settings");
    *saved = strcmp(json_text(setting, "source"), "saved") ? NULL : cJSON_Duplicate(setting, true);
    bool ok = reply;
    cJSON_Delete(reply);
    return ok;
}

bool saved_setting_ask(FILE *connection, const char *key, bool *is_saved, struct error *error)
{
    cJSON *saved;
    bool ok = ask(connection, key, &saved, error);
    *is_saved = saved;
    cJSON_Delete(saved);
    return ok;
}

void saved_setting_ask_override(FILE *connection, const char *key, struct overrides *overrides)
{
    cJSON *saved;
    ask(connection, key, &saved, &(struct error){0});
    if (saved)
        overrides_put(overrides, &(struct override){.key = (char *)key,
                                                    .value = (char *)json_text(saved, "value")});
    cJSON_Delete(saved);
}

/* An edit of the line ends the saved value, even before the daemon has reloaded it. Otherwise, to
 * delete [weather] with its `url` would send the place to the public server. */
bool saved_setting_ask_weather(FILE *connection, struct weather_config *file, struct error *error)
{
    cJSON *saved;
    bool ok = ask(connection, "weather.source", &saved, error);
    const char *line = !file->has_source ? "" : file->is_on ? "open-meteo" : "none";
    if (saved && !strcmp(json_text(saved, "file_value"), line))
        file->is_on = !strcmp(json_text(saved, "value"), "open-meteo");
    cJSON_Delete(saved);
    return ok;
}
