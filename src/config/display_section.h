/* [display], and [output NAME], which overrules it for one screen. */
#pragma once

#include "config/section.h"
#include "display/output_request.h"

enum { ROTATE_AUTO = -1, SCALE_AUTO = 0 };

struct display_config {
    struct output_request output;
    int rotation;
    double fps, scale;
    bool planes; /* whether the display may blend an overlay */
    bool enabled;
    unsigned given; /* a bit for each key that its section has set */
};

struct output_config {
    char *name;
    struct display_config display;
};

struct display_configs {
    struct display_config all; /* first, since it is the target of [display] */
    struct output_config *outputs;
    int output_count;
};

extern const struct config_section display_section, output_section;

/* What holds for the connector of this name. */
struct display_config display_config_for(const struct display_configs *configs, const char *name);
/* Whether its [output] section has a say of its own on this key of [display]. */
bool display_configs_overrule(const struct display_configs *configs, const char *name,
                              const struct config_key *key);
bool display_configs_name(const struct display_configs *configs, const char *name);
