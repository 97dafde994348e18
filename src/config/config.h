/* moonpane.conf. docs/configuration.md describes it. */
#pragma once

#include <stdio.h>

#include "display/mode.h"
#include "scene/catalogue.h"
#include "scene/settings.h"
#include "schedule/schedule.h"
#include "sky/place.h"

enum { ROTATE_AUTO = -1, SCALE_AUTO = 0 };

struct display_config {
    struct mode_request mode;
    int rotation;
    double fps, scale;
    bool enabled;
};

/* [output NAME] */
struct output_config {
    char *name;
    struct display_config display;
};

struct config {
    struct display_config display;
    struct output_config *outputs;
    int output_count;
    struct strings playlist;
    struct strings playlist_as_written; /* with any scenes that are missing; empty by default */
    double duration, fade;              /* seconds */
    double restart_after;               /* seconds, or INFINITY */
    struct place place;
    struct schedule schedule;
    struct settings settings;
    struct strings remarks; /* on lines that are allowed, but may well be mistakes */
};

/* Reads `path`, or with NULL the machine's file, which need not exist. Each bad line is left out
 * and described in `problems`. Fails if the file cannot be read, leaving the defaults. */
bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 struct strings *problems);
/* The same for [location] alone, which needs no scenes. */
bool config_load_place(struct place *place, const char *path, struct strings *problems);
/* What holds for the connector of this name. */
struct display_config config_for_output(const struct config *config, const char *name);
bool config_names_output(const struct config *config, const char *name);
/* Prints what is in force, as a file that means the same. */
void config_print(const struct config *config, FILE *out);
/* What the file says of the things that a choice over the socket can overrule, to tell whether it
 * has been edited. Saved state holds these, so their form must not change. The caller frees them.
 */
char *config_playlist_summary(const struct config *config);
char *config_schedule_summary(const struct config *config);
void config_finish(struct config *config);
