/* One kind of [section] of the configuration. Each has a file that holds its keys, its defaults and
 * how it is printed, and fills a part of struct config. config.c lists them. */
#pragma once

#include "config/key.h"

/* Any function may be NULL. */
struct config_section {
    const char *name;
    const struct config_key *keys;
    int key_count;
    config_setter *set_any;                    /* for a section whose keys are not fixed */
    void (*note_key)(void *target, int index); /* after each key that is set */

    /* For a heading with a name, as in [output HDMI-A-1]. `target` is what the entries will set: at
     * first the section's part, and NULL to skip them. */
    bool (*open)(void **target, const struct config_line *heading, struct error *error);

    /* These are given the section's part, which starts zeroed. `set_defaults` is for those
     * that the keys do not give. */
    void (*set_defaults)(void *part);
    void (*conclude)(void *part, const char *path, struct strings *problems);
    void (*print)(const void *part, FILE *out);
    void (*finish)(void *part);
};
