/* A picture file on the GPU. It loads a band at a time, and scenes that name the same file
 * share it. */
#pragma once

#include <sys/stat.h>

#include "base/image.h"
#include "render/target.h"

struct texture {
    GLuint id;
    float size_uniform[3];

    char *path;
    struct stat file;
    struct sampling sampling;
    double relief;
    struct image image;
    int rows_loaded;
    int users;
    struct texture *next;
};

struct texture_cache {
    struct texture *first;
    int longest_side;
};

struct texture *texture_acquire(struct texture_cache *cache, const struct texture_spec *spec);
enum progress texture_load(const struct texture_cache *cache, struct texture *texture,
                           struct error *error);
void texture_release(struct texture_cache *cache, struct texture *texture);
