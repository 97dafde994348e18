/* The files of a landscape: a picture, or a Stellarium folder. No picture is decoded here, so a
 * program that uses only this needs no decoder. */
#pragma once

#include "base/names.h"

#define LANDSCAPES_FOLDER "landscapes" /* in a scene folder */
#define PANORAMA_FILE "landscape.ini"

enum { LANDSCAPE_LIMIT = 200 };

/* A landscape's path is that of its picture, or of the PANORAMA_FILE in its folder. */
bool landscape_is_panorama(const char *path);
bool landscape_has_picture_ending(const char *name);

/* Appends the names and the paths of the landscapes in these scene folders, in order of name. A
 * name that is there already wins, and then an earlier folder. Returns false if some were left out,
 * for being more than the limit. */
bool landscapes_list(const struct strings *scene_folders, struct strings *names,
                     struct strings *paths);

struct landscape_source {
    char *picture; /* its path, which the caller frees */
    /* A panorama's edges in degrees: a compass bearing, and two altitudes. */
    double left, bottom, top;
};

bool landscape_source_read(struct landscape_source *source, const char *path, struct error *error);
/* It changes whenever one of the landscape's files does. */
uint64_t landscape_stamp(const char *path);
