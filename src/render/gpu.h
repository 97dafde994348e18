/* What everything drawn in one GL context shares. That context must be current for every call
 * in this folder, except where a header says otherwise. */
#pragma once

#include "display/egl.h"
#include "render/mesh.h"
#include "render/program.h"
#include "render/texture.h"

enum { TEXTURE_UNITS = 8 }; /* all that GLES2 promises */

struct gpu {
    EGLDisplay display;
    EGLContext context;
    struct gpu *root;   /* the screen's own, whose pictures it uses; itself if there is only one */
    struct egl *screen; /* in a root that has others: the output's */
    int users;          /* that may draw in it at any time, so that no thread can have it */
    bool has_deleted;   /* in a root: a scene has gone since its contexts last let go */
    bool holds_deleted; /* a large scene's memory, which comes back only with the context */

    bool dithers; /* in gpu_copy_to_screen, for a 16-bit one */
    const char *renderer;
    bool has_time_to_spare; /* beside a Pi 0 to 3, for which the scenes are made */
    struct language language;
    enum depth deepest; /* that can be drawn into and filtered */
    struct program_cache programs;
    struct texture_cache textures;
    struct program *copy, *compose;
    struct program *dither, *unbind; /* each is NULL unless it is needed */
    struct mesh quad;
};

void gpu_init(struct gpu *gpu, bool dithers);
/* Makes what it needs for drawing. Mesa takes a Pi half a second over its first shader. */
bool gpu_build(struct gpu *gpu, struct error *error);
/* The pictures stay for as long as a layer has them. */
void gpu_finish(struct gpu *gpu);

/* Makes its context current, with the surface that is current, until the end of the block. */
#define IN_CONTEXT_OF(gpu)                                                                         \
    __attribute__((cleanup(egl_bind), unused)) const struct egl_binding outer_ = gpu_enter(gpu)
struct egl_binding gpu_enter(const struct gpu *gpu);
/* Its context becomes current, and from now on is the one that draws on the screen. */
void gpu_take_screen(const struct gpu *gpu);

/* For one scene, in bytes. `screen` is 0x0 for what does not grow with the screen. */
double gpu_memory_limit(const struct gpu *gpu, struct size screen);

/* Call it once a scene has been deleted, with its size. */
void gpu_note_deleted(struct gpu *gpu, double bytes);
/* A context holds on to the textures that it last used, even if another has deleted them, until it
 * next draws. On a Pi, where memory is short, this makes it let go. */
void gpu_let_go(const struct gpu *gpu);

/* For a shader that has no sampler, Mesa leaves the last one's textures bound, and the Pi's drivers
 * make other machine code for each set of bound textures. This makes that set always the same. It
 * draws no pixel. */
void gpu_unbind_textures(const struct gpu *gpu, const struct placement *placement);

void gpu_copy_to_screen(const struct gpu *gpu, GLuint texture, const struct placement *placement);
void gpu_copy(const struct gpu *gpu, GLuint texture, const struct placement *placement);
/* Replaces all of `to`. */
void gpu_copy_target(const struct gpu *gpu, const struct target *from, const struct target *to);
/* Draws what lies under an overlay, alone. */
void gpu_copy_base(const struct gpu *gpu, const struct target *base,
                   const struct placement *placement);
/* Draws a premultiplied overlay over a base, as a display's planes would. */
void gpu_compose(const struct gpu *gpu, const struct target *base, GLuint overlay,
                 const struct placement *placement);
