/* One of a scene's passes on the GPU: its program, what feeds it, and what it draws into. */
#pragma once

#include "render/gpu.h"
#include "scene/playback.h"

enum { PASS_INPUT_LIMIT = TEXTURE_UNITS };

struct pass;

struct binding {
    const struct uniform *uniform;
    struct uniform_source source;
    float share_of_size; /* if not 0, it is that share of the size being drawn, and has no source */
    float drawn[UNIFORM_FLOATS]; /* what the pass is drawn with */
};

struct pass_input {
    GLint location;
    const GLuint *texture;
    const struct sampling *sampling; /* NULL for the texture's own */
    const struct pass *producer;     /* NULL for a picture file, or for a last frame */
    unsigned version_drawn;
};

/* A slow pass is drawn into `fresh` a strip a frame, and then eased into `shown` in steps. */
struct slow_work {
    double strips_left;
    int blocks_drawn;                  /* of a key, row by row */
    double ease_left;                  /* seconds, once the present step is done */
    double step_share;                 /* of the way to `fresh` that the present step goes */
    int step_strips, step_strips_left; /* a step may itself take several frames */
    double drawn_at;                   /* in the scene's time */
    bool is_routine;  /* only time has called for it, so nobody is waiting for it */
    bool is_outdated; /* `shown` was drawn at another size, or before a jump in time */
};

struct pass {
    const struct pass_spec *spec;
    const struct gpu *gpu;
    struct program *program;
    struct mesh mesh;
    struct binding *bindings;
    int binding_count;
    struct pass_input inputs[PASS_INPUT_LIMIT];
    int input_count;
    bool reads_last_frame, reads_itself; /* for the second, `shown` and `fresh` take turns */
    float size_uniform[3];
    struct pass *decal; /* which is captured and drawn with it; may be NULL */

    struct target shown; /* what later passes read; the last pass has one only as an overlay */
    unsigned version;    /* counts the changes to it */
    struct target fresh;
    /* A key pass draws into `shown`. It keeps its last two keys only if they are read. */
    bool keeps_keys;
    struct target before, after;
    struct slow_work slow;
};

/* What a pass would now be drawn with, beside what it was last drawn with. */
enum staleness {
    STALE_NOT,
    STALE_WITH_TIME,
    STALE_BY_REDRAW, /* a slow pass that it reads has finished a routine redraw */
    STALE_BY_SETTING,
};

/* Gives the pass its program: the `planned` one if the cache has that, or else one that is compiled
 * now. `planned` may be NULL. */
bool pass_compile(struct pass *pass, struct gpu *gpu, const struct playback *playback,
                  const struct program_text *planned, struct error *error);

enum staleness pass_staleness(const struct pass *pass);
/* Takes the present values. Every draw until the next call uses them, so strips match. */
void pass_capture(struct pass *pass);
void pass_draw(const struct pass *pass, const struct placement *placement);
/* Captures, draws all of `shown`, and publishes it. */
void pass_draw_whole(struct pass *pass);
/* Marks `shown` as changed. */
void pass_publish(struct pass *pass);
/* Of one of its targets, if its filter needs them. */
void pass_make_mipmaps(const struct pass *pass, const struct target *target);
void pass_finish(struct pass *pass);

static inline bool pass_is_slow(const struct pass *pass)
{
    return pass->spec->redraw != REDRAW_EACH_FRAME;
}

static inline bool pass_keeps_pixels(const struct pass *pass)
{
    return pass->spec->keeps_discarded && pass->program->text.may_discard;
}

static inline bool pass_is_key(const struct pass *pass)
{
    return pass->spec->redraw == REDRAW_AS_KEYS;
}

/* With a redraw that is changing `shown`, or soon will. Keys change all at once. */
static inline bool pass_is_busy(const struct pass *pass)
{
    return !pass_is_key(pass) && (pass->slow.strips_left > 0 || pass->slow.ease_left > 0 ||
                                  pass->slow.step_strips_left > 0);
}
