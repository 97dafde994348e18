/* The [mqtt] section and the password, and a watch on the files that they come from. */
#pragma once

#include "config/mqtt_section.h"
#include "system/file_watch.h"

struct settings {
    const char *path; /* NULL for the machine's configuration */
    struct mqtt_config config;
    char *password; /* or NULL */

    struct file_watch config_watch, password_watch;
    bool is_edited;
};

/* Logs each problem. The settings must be finished whether or not this succeeds. A later edit sets
 * `is_edited` and ends the loop, unless it has a mistake, which is logged. */
bool settings_read(struct settings *settings, sd_event *loop, const char *path);
void settings_finish(struct settings *settings);
