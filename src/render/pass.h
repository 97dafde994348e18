/* One of a scene's passes on the GPU: its program, what feeds it, and what it draws into. */
#pragma once

#include "render/gpu.h"
#include "scene/playback.h"

enum { PASS_INPUT_LIMIT = 8 }; /* all that GLES2 promises */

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
    const struct pass *producer; /* NULL for a picture file, or for a last frame */
    unsigned version_drawn;
};

struct pass {
    const struct pass_spec *spec;
    struct program *program;
    struct mesh mesh;
    struct binding *bindings;
    int binding_count;
    struct pass_input inputs[PASS_INPUT_LIMIT];
    int input_count;
    bool may_discard;
    bool reads_last_frame, reads_itself; /* for the second, `shown` and `fresh` take turns */
    float size_uniform[3];

    struct target shown; /* what later passes read; empty for the screen's pass */
    unsigned version;    /* counts the changes to it */

    /* A slow pass is drawn into `fresh` a strip a frame, and then blended into `shown`. */
    struct target fresh;
    int strips_left;
    double ease_left; /* seconds */
    double drawn_at;  /* in the scene's time */
};

/* What a pass would now be drawn with, beside what it was last drawn with. */
enum staleness { STALE_NOT, STALE_WITH_TIME, STALE_BY_SETTING };

enum staleness pass_staleness(const struct pass *pass);
/* Takes the present values. Every draw until the next call uses them, so strips match. */
void pass_capture(struct pass *pass);
void pass_draw(const struct pass *pass, const struct placement *placement);
/* Draws only the rows [from, to), counted from the bottom of the framebuffer. */
void pass_draw_rows(const struct pass *pass, const struct placement *placement, int from, int to);
/* Captures, draws all of `shown`, and publishes it. */
void pass_draw_whole(struct pass *pass);
/* Marks `shown` as changed. */
void pass_publish(struct pass *pass);
void pass_finish(struct pass *pass);

static inline bool pass_is_slow(const struct pass *pass)
{
    return pass->spec->redraw != REDRAW_EACH_FRAME;
}

static inline bool pass_is_busy(const struct pass *pass)
{
    return pass->strips_left > 0 || pass->ease_left > 0;
}
