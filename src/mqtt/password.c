#include "mqtt/password.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "system/paths.h"

enum { PASSWORD_LIMIT = UINT16_MAX }; /* MQTT's own */

static bool is_usual_file(const struct mqtt_config *config)
{
    return !config->password_file || !strcmp(config->password_file, MQTT_PASSWORD_PATH);
}

char *password_path(const struct mqtt_config *config)
{
    return is_usual_file(config) ? path_system(MQTT_PASSWORD_PATH) : xstrdup(config->password_file);
}

/* The service's user cannot read root's file, so systemd hands it a copy of the usual one. */
static char *read_text(const struct mqtt_config *config, const char *path, struct error *error)
{
    const char *credentials = getenv("CREDENTIALS_DIRECTORY");
    if (credentials && is_usual_file(config)) {
        AUTO_FREE char *copy = xasprintf("%s/mqtt-password", credentials);
        return text_read_exact_file(copy, PASSWORD_LIMIT, error);
    }
    if (credentials && access(path, R_OK) < 0) {
        error_set(error, "the service cannot read %s; move it to %s, and take out 'password-file'",
                  path, MQTT_PASSWORD_PATH);
        return NULL;
    }
    return text_read_exact_file(path, PASSWORD_LIMIT, error);
}

bool password_read(const struct mqtt_config *config, char **password, struct error *error)
{
    AUTO_FREE char *path = password_path(config);
    struct stat status;
    if (stat(path, &status) < 0)
        return (errno == ENOENT && !config->password_file) ||
               fail(error, "cannot read %s: %s; put the password in %s", path, strerror(errno),
                    MQTT_PASSWORD_PATH);
    if (status.st_mode & (S_IRGRP | S_IROTH))
        return fail(error, "others can read the password in %s; run 'sudo chmod 600 %s'", path,
                    path);
    if (!config->username)
        return fail(error, "the password in %s needs a user; set 'username' under [mqtt]", path);

    AUTO_FREE char *text = read_text(config, path, error);
    if (!text)
        return false;
    size_t length = strcspn(text, "\n"); /* spaces may be part of a password */
    if (!length || *text_trim(text + length))
        return fail(error, "%s should have one line, with only the password on it", path);
    *password = xasprintf("%.*s", (int)length, text);
    return true;
}
