/* An owner's picture or panorama, made ready to stand under a scene's sky.
 * docs/scenes/writing-scenes.md describes the layout. */
#pragma once

#include "landscape/picture.h"
#include "landscape/source.h"

struct landscape {
    /* Of the transparent rows at its top, one is kept. The caller frees the pixels. */
    struct picture picture;
    /* Flat: width / height, the horizon's height from 0 to 1, 0, and the gain.
     * Panorama: its left edge's bearing, its bottom's and its top's altitude, and the gain. */
    float layout[4];
    bool was_cut; /* the file had no transparent sky */
};

/* A size that it will not exceed, from the headers. `path` is as in landscape/source.h. */
bool landscape_measure(const char *path, int longest_side, struct size *size, struct error *error);
/* Reads it, and cuts out its sky if that is not transparent. This takes a Pi some seconds, and may
 * run on any thread. After a failure the pixels are NULL, and the error does not name the path. */
bool landscape_read(struct landscape *landscape, const char *path, struct picture_limits limits,
                    struct error *error);
