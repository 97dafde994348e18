#include "mqtt/settings.h"

#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "config/reader.h"
#include "mqtt/password.h"
#include "system/paths.h"

static bool read_config(struct mqtt_config *config, const char *path)
{
    struct strings problems = {0};
    bool ok = config_read_section(&mqtt_section, config, path, &problems) && !problems.count;
    for (int i = 0; i < problems.count; i++)
        log_error("%s", problems.items[i]);
    strings_finish(&problems);
    return ok;
}

static char *summarise(const struct mqtt_config *config)
{
    char *text = NULL;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    if (!out)
        abort();
    mqtt_section.print(config, out);
    fclose(out);
    return text;
}

static void on_edit(void *context)
{
    struct settings *settings = context;
    log_info("the settings have changed");
    settings->is_edited = true;
    sd_event_exit(settings->config_watch.loop, 0);
}

static void on_config_saved(void *context)
{
    struct settings *settings = context;
    struct mqtt_config edited = {0};
    bool ok = read_config(&edited, settings->path);
    AUTO_FREE char *before = summarise(&settings->config);
    AUTO_FREE char *after = summarise(&edited);
    mqtt_section.finish(&edited);
    if (!ok)
        log_warning("keeping the earlier settings until that is put right");
    else if (strcmp(before, after) != 0)
        on_edit(settings);
}

/* Each file is watched before it is read, so that no edit is missed. */
bool settings_read(struct settings *settings, sd_event *loop, const char *path)
{
    static const char ADVICE[] = "restart moonpane-mqtt after each";
    *settings = (struct settings){.path = path,
                                  .config_watch = {on_config_saved, settings, ADVICE},
                                  .password_watch = {on_edit, settings, ADVICE}};
    AUTO_FREE char *config_file = xstrdup(path ? path : CONFIG_PATH);
    file_watch_set(&settings->config_watch, loop, &(struct strings){&config_file, 1});
    if (!read_config(&settings->config, path))
        return false;
    if (!mqtt_config_is_on(&settings->config))
        return true;

    AUTO_FREE char *password_file = password_path(&settings->config);
    file_watch_set(&settings->password_watch, loop, &(struct strings){&password_file, 1});
    struct error error;
    if (password_read(&settings->config, &settings->password, &error))
        return true;
    log_error("%s", error.text);
    return false;
}

void settings_finish(struct settings *settings)
{
    file_watch_finish(&settings->config_watch);
    file_watch_finish(&settings->password_watch);
    mqtt_section.finish(&settings->config);
    free(settings->password);
}
