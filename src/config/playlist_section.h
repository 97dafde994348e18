/* [playlist] */
#pragma once

#include "config/section.h"

#define DEFAULT_PLAYLIST "moonlit, clouds, moon"

struct scene_list {
    struct strings known;      /* scenes that exist, and patterns */
    struct strings as_written; /* with any that are missing; empty by default */
};

struct playlist_config {
    struct scene_list scenes;
    struct scene_list day_scenes, night_scenes; /* empty unless they are set */
    bool shuffles;
    double duration, fade; /* seconds */
    double restart_after;  /* seconds, or INFINITY */
};

extern const struct config_section playlist_section;

/* What the file says of the things that `scene` and `loop` overrule. Saved state holds this text,
 * so its form must not change. The caller frees it. */
char *playlist_config_summary(const struct playlist_config *playlist);
/* Whether it differs in a way that ends those choices. */
bool playlist_config_is_edited(const struct playlist_config *old,
                               const struct playlist_config *fresh);
