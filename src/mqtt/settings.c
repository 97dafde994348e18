#include "mqtt/settings.h"

#include <string.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "base/log.h"
#include "base/memory.h"
#include "config/reader.h"
#include "mqtt/password.h"
#include "system/paths.h"

static uint64_t stamp_file(const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0)
        return 0;
    AUTO_FREE char *facts =
        xasprintf("%ju %jd %o %jd.%ld", (uintmax_t)status.st_ino, (intmax_t)status.st_size,
                  status.st_mode, (intmax_t)status.st_ctim.tv_sec, (long)status.st_ctim.tv_nsec);
    return hash_bytes(HASH_START, facts, strlen(facts));
}

static uint64_t stamp_config(const struct settings *settings)
{
    return stamp_file(settings->path ? settings->path : CONFIG_PATH);
}

static uint64_t stamp_password(const struct settings *settings)
{
    AUTO_FREE char *path = password_path(&settings->config);
    return stamp_file(path);
}

static bool read_config(struct mqtt_config *config, const char *path)
{
    struct strings problems = {0};
    bool ok = config_read_section(&mqtt_section, config, path, &problems) && !problems.count;
    for (int i = 0; i < problems.count; i++)
        log_error("%s", problems.items[i]);
    strings_finish(&problems);
    return ok;
}

bool settings_read(struct settings *settings, const char *path)
{
    *settings = (struct settings){.path = path};
    settings->read.config = stamp_config(settings);
    if (!read_config(&settings->config, path))
        return false;
    settings->read.password = stamp_password(settings);
    settings->last_seen = settings->read;

    struct error error;
    if (!mqtt_config_is_on(&settings->config) ||
        password_read(&settings->config, &settings->password, &error))
        return true;
    log_error("%s", error.text);
    return false;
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

static bool section_has_changed(const struct settings *settings)
{
    struct mqtt_config edited = {0};
    bool ok = read_config(&edited, settings->path);
    if (!ok)
        log_warning("keeping the earlier settings until that is put right");
    AUTO_FREE char *before = summarise(&settings->config);
    AUTO_FREE char *after = summarise(&edited);
    mqtt_section.finish(&edited);
    return ok && strcmp(before, after) != 0;
}

bool settings_are_outdated(struct settings *settings)
{
    struct stamps now = {stamp_config(settings), stamp_password(settings)};
    bool is_at_rest =
        now.config == settings->last_seen.config && now.password == settings->last_seen.password;
    settings->last_seen = now;
    if (!is_at_rest)
        return false;
    struct stamps before = settings->read;
    settings->read = now;
    return now.password != before.password ||
           (now.config != before.config && section_has_changed(settings));
}

void settings_finish(struct settings *settings)
{
    mqtt_section.finish(&settings->config);
    free(settings->password);
}
