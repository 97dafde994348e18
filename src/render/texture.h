/* A picture file on the GPU. It loads a band at a time, and scenes that name the same file
 * share it. */
#pragma once

#include <sys/stat.h>

#include "image/bands.h"
#include "image/image.h"
#include "landscape/job.h"
#include "render/target.h"

struct texture {
    GLuint id;
    float size_uniform[3];
    float layout[4]; /* a landscape's, once it is loaded; otherwise zeros */

    char *path;
    struct stat file;
    struct sampling sampling;
    double height_scale;
    bool is_landscape;
    uint64_t landscape_stamp;
    struct landscape_job *job;    /* while it is being read */
    double bytes, decoding_bytes; /* on the GPU, and besides while it loads; 0 until measured */
    struct image image;
    struct bands bands;
    int rows_loaded;
    int users;
    struct texture *next;
};

struct texture_cache {
    struct texture *first;
    int longest_side;
    int most_pixels; /* if not 0, grey stands in for a file that has more, and for a landscape */
};

/* `landscape` is NULL, or the path of one that takes the place of the spec's file. */
struct texture *texture_acquire(struct texture_cache *cache, const struct texture_spec *spec,
                                const char *landscape);
/* From its file's header. It comes before loading. */
bool texture_measure(const struct texture_cache *cache, struct texture *texture,
                     struct error *error);
enum progress texture_load(const struct texture_cache *cache, struct texture *texture,
                           struct error *error);
void texture_release(struct texture_cache *cache, struct texture *texture);
