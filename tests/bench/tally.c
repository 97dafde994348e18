#include "tally.h"

#include <EGL/egl.h>
#include <search.h>
#include <string.h>

#include "base/memory.h"
#include "draw_state.h"
#include "objects.h"
#include "texture_cache.h"

/* The lengths of the drivers' own shaders: the one that clears a rectangle, and a copy, such as
 * makes a mipmap. They are from the listings of Mesa 25.0.7. */
static const int CLEAR_LENGTHS[PI_GPUS] = {[PI_VC4] = 8, [PI_V3D] = 7};
static const int COPY_LENGTHS[PI_GPUS] = {[PI_VC4] = 15, [PI_V3D] = 11};

struct kind {
    uint64_t hash;
    bool is_replayed;
    struct draw_cost cost;
    uint64_t targets[3]; /* the serials of the last that it was really drawn into */
};

/* A clear waits to see whether the draw that it comes before is really made. */
static struct waiting_clear {
    uint64_t target;
    struct box box;
    GLfloat colour[4];
} waiting_clear;

static void *kinds; /* a tree, for tsearch */
static uint64_t freshly_drawn;
static struct tally tally;
static struct error fault;
static bool paused, skips_pixels;
static int sample;
static FILE *trace;

static int compare_kinds(const void *a, const void *b)
{
    uint64_t first = ((const struct kind *)a)->hash;
    uint64_t second = ((const struct kind *)b)->hash;
    return (first > second) - (first < second);
}

static struct kind *kind_of(const struct draw *draw)
{
    struct {
        struct shader_key shader;
        struct box viewport, clip;
        int vertex_count, index_count;
        int64_t sample; /* wide, so that no padding is hashed */
        struct sampler_state textures[SAMPLER_LIMIT];
    } traits = {draw->program->key, draw->viewport, draw->clip,          draw->vertex_count,
                draw->index_count,  sample,         {{.texel_bytes = 0}}};
    for (int i = 0; i < SAMPLER_LIMIT; i++)
        traits.textures[i] = draw->textures[PI_VC4][i].state;
    struct kind wanted = {.hash = hash_bytes(&traits, sizeof traits)};
    struct kind **found = tfind(&wanted, &kinds, compare_kinds);
    if (found)
        return *found;
    struct kind *kind = xcalloc(1, sizeof *kind);
    *kind = wanted;
    tsearch(kind, &kinds, compare_kinds);
    return kind;
}

static void trace_draw(const struct draw *draw, const struct draw_cost *cost)
{
    struct box clip = draw->clip;
    struct blend blend = draw->program->key.blend;
    double pixels = fmax(cost->pixels, 1);
    fprintf(trace,
            "  draw %dx%d at %d,%d%s: %.1f instructions a pixel on VC4 (%d long, %d threads), "
            "%.1f on V3D; %d vertices of %d\n",
            clip.right - clip.left, clip.top - clip.bottom, clip.left, clip.bottom,
            blend.source == GL_ONE && blend.destination == GL_ZERO ? "" : ", blended",
            (cost->instructions[PI_VC4] - cost->vertex_instructions[PI_VC4]) / pixels,
            draw->program->fragment[PI_VC4].listing.length,
            draw->program->fragment[PI_VC4].listing.threads,
            (cost->instructions[PI_V3D] - cost->vertex_instructions[PI_V3D]) / pixels,
            draw->index_count, draw->program->vertex[PI_VC4].listing.length);
    for (int i = 0; i < OUTLOOKS; i++) {
        const struct shading *shading = &cost->shading[PI_VC4][i];
        double groups = fmax(cost->groups, 1);
        fprintf(trace,
                "    %s steps a group on VC4: %.0f running, %.0f waiting for textures, %.0f for "
                "code, %.0f on %.0f batches of vertices, %.0f waiting for those\n",
                i == LIKELY ? "likely" : "pessimistic", shading->pixels.running / groups,
                shading->pixels.reading / groups, shading->pixels.fetching / groups,
                shading->vertices / groups, cost->vertex_batches, QPUS * shading->idle / groups);
    }
    for (int i = 0; i < SAMPLER_LIMIT; i++) {
        const struct bound_texture *texture = &draw->textures[PI_VC4][i];
        if (texture->name)
            fprintf(trace, "    %s, %dx%d of %d bytes%s: %.2f reads a pixel, %.2f MB\n",
                    texture->name, texture->state.size.width, texture->state.size.height,
                    texture->state.texel_bytes, texture->state.has_mipmaps ? " with mipmaps" : "",
                    cost->reads[i] / pixels, cost->bytes[i] / 1e6);
    }
}

/* Loops are tried even in a pause, because llvmpipe would spend many minutes on an endless one. */
static bool replay_if_due(const struct draw *draw, struct kind *kind, struct error *error)
{
    struct compiled_program *program = draw->program;
    bool needs_trying = program->loops == LOOPS_UNTRIED &&
                        (program->vertex[PI_VC4].has_loops || program->fragment[PI_VC4].has_loops);
    if (program->loops != LOOPS_DO_NOT_END && !kind->is_replayed && (!paused || needs_trying)) {
        draw_state_read_uniforms(draw);
        program->loops = replay(draw, &kind->cost) ? LOOPS_END : LOOPS_DO_NOT_END;
        kind->is_replayed = true;
    }
    return program->loops != LOOPS_DO_NOT_END || fail(error, "a loop in a shader does not end");
}

static void count_work(unsigned mesh, const struct draw_cost *cost, double texture_bytes)
{
    tally.work_count = MIN(tally.work_count + 1, WORK_LIMIT);
    struct work *work = &tally.work[tally.work_count - 1];
    work->mesh = mesh;
    work->texture_bytes += texture_bytes;
    for (int gpu = 0; gpu < PI_GPUS; gpu++) {
        for (int i = 0; i < OUTLOOKS; i++) {
            struct shading *sum = &work->shading[gpu][i];
            const struct shading *more = &cost->shading[gpu][i];
            sum->pixels.running += more->pixels.running;
            sum->pixels.reading += more->pixels.reading;
            sum->pixels.fetching += more->pixels.fetching;
            sum->vertices += more->vertices;
            sum->idle += more->idle;
        }
    }
    tally.texture_bytes += texture_bytes;
    tally.vc4_instructions += cost->instructions[PI_VC4];
    tally.v3d_instructions += cost->instructions[PI_V3D];
}

static void count_draw(const struct draw *draw, const struct kind *kind, struct job_target target)
{
    unsigned sources[SAMPLER_LIMIT];
    int source_count = 0;
    double bytes = 0;
    for (int i = 0; i < SAMPLER_LIMIT; i++) {
        if (draw->textures[PI_VC4][i].name)
            sources[source_count++] = draw->textures[PI_VC4][i].id;
        tally.texture_reads += kind->cost.reads[i];
        bytes += kind->cost.bytes[i];
    }
    count_work(gl_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), &kind->cost, bytes);
    jobs_draw(target, draw->clip, sources, source_count);
    if (trace)
        trace_draw(draw, &kind->cost);
}

static void count_own_shader(const int lengths[PI_GPUS], double pixels, double texture_bytes)
{
    struct draw_cost cost = {0};
    for (int gpu = 0; gpu < PI_GPUS; gpu++) {
        cost.instructions[gpu] = pixels * lengths[gpu];
        for (int i = 0; i < OUTLOOKS; i++)
            cost.shading[gpu][i].pixels.running = cost.instructions[gpu] / LANES;
    }
    count_work(0, &cost, texture_bytes);
}

WRAP(glClear, GLbitfield buffers)
{
    if (!buffers)
        return;
    struct job_target target = objects_target();
    struct box box = draw_state_scissor(target.size);
    if (box_area(box) == box_area(box_of_size(target.size))) {
        jobs_clear(target);
    } else {
        jobs_draw(target, box, NULL, 0);
        count_own_shader(CLEAR_LENGTHS, box_area(box), 0);
    }
    waiting_clear = (struct waiting_clear){objects_texture(target.texture)->serial, box, {0}};
    glGetFloatv(GL_COLOR_CLEAR_VALUE, waiting_clear.colour);
}

static void really_clear(const struct waiting_clear *clear)
{
    GLfloat colour[4];
    GLint scissor[4];
    bool is_scissored = glIsEnabled(GL_SCISSOR_TEST);
    glGetFloatv(GL_COLOR_CLEAR_VALUE, colour);
    glGetIntegerv(GL_SCISSOR_BOX, scissor);
    glEnable(GL_SCISSOR_TEST);
    glScissor(clear->box.left, clear->box.bottom, clear->box.right - clear->box.left,
              clear->box.top - clear->box.bottom);
    glClearColor(clear->colour[0], clear->colour[1], clear->colour[2], clear->colour[3]);
    __real_glClear(GL_COLOR_BUFFER_BIT);
    glClearColor(colour[0], colour[1], colour[2], colour[3]);
    glScissor(scissor[0], scissor[1], scissor[2], scissor[3]);
    (is_scissored ? glEnable : glDisable)(GL_SCISSOR_TEST);
}

/* A later pass may take its coordinates or its branches from this target, so it needs a picture.
 * A pass that reads itself has two targets that take turns, and a key pass has three. */
static bool is_first_into(struct kind *kind, uint64_t target)
{
    for (int i = 0; i < COUNT(kind->targets); i++)
        if (kind->targets[i] == target)
            return false;
    memmove(&kind->targets[1], &kind->targets[0], sizeof kind->targets - sizeof kind->targets[0]);
    kind->targets[0] = target;
    return true;
}

WRAP(glDrawElements, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    GLint scissor[4];
    glGetIntegerv(GL_SCISSOR_BOX, scissor);
    if (glIsEnabled(GL_SCISSOR_TEST) && !scissor[3]) /* it is only for the machine code */
        return;
    struct job_target target = objects_target();
    uint64_t serial = objects_texture(target.texture)->serial;
    struct draw draw;
    struct error error;
    struct kind *kind = draw_state_read(&draw, target.size, count, &error) ? kind_of(&draw) : NULL;
    if (!kind || !replay_if_due(&draw, kind, &error)) {
        fault = error;
        return;
    }
    count_draw(&draw, kind, target);
    if (!skips_pixels && !objects_texture(target.texture)->is_never_read &&
        is_first_into(kind, serial)) {
        if (waiting_clear.target == serial)
            really_clear(&waiting_clear);
        __real_glDrawElements(mode, count, type, indices);
        objects_texture_changed(target.texture);
        freshly_drawn = serial;
    }
    waiting_clear.target = 0;
}

/* The driver draws each level from the one before, with no clear, so it loads the level too. */
WRAP(glGenerateMipmap, GLenum target)
{
    unsigned id = gl_integer(GL_TEXTURE_BINDING_2D);
    struct known_texture *texture = objects_texture(id);
    if (!texture->has_mipmaps || texture->serial == freshly_drawn)
        __real_glGenerateMipmap(target);
    freshly_drawn = 0;
    texture->has_mipmaps = true;
    jobs_write(id);
    double smaller_levels = box_area(box_of_size(texture->size)) / 3;
    count_own_shader(COPY_LENGTHS, smaller_levels, 4 * smaller_levels * texture->texel_bytes);
    tally.texture_reads += smaller_levels;
    tally.tile_bytes += 2 * smaller_levels * texture->texel_bytes;
    if (trace)
        fprintf(trace, "  mipmaps of %dx%d: %.2f MB\n", texture->size.width, texture->size.height,
                6 * smaller_levels * texture->texel_bytes / 1e6);
}

WRAP(glFlush, void)
{
    jobs_flush();
    __real_glFlush();
}

WRAP(glFinish, void)
{
    jobs_flush();
    __real_glFinish();
}

EGLBoolean __real_eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                 EGLContext context);
EGLBoolean __wrap_eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                 EGLContext context);

/* It flushes the context that it replaces, so two contexts never share a job. */
EGLBoolean __wrap_eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                 EGLContext context)
{
    if (eglGetCurrentContext() != EGL_NO_CONTEXT)
        jobs_flush();
    return __real_eglMakeCurrent(display, draw, read, context);
}

bool tally_open(const char *compiled_folder, struct error *error)
{
    return compiled_load(compiled_folder, error);
}

struct tally tally_take(void)
{
    jobs_flush();
    double uploaded = objects_take_upload_bytes();
    if (uploaded > 0)
        count_work(0, &(struct draw_cost){0}, uploaded);
    struct tally taken = tally;
    taken.tile_bytes += jobs_take_bytes();
    tally = (struct tally){0};
    return taken;
}

void tally_resample(void)
{
    tdestroy(kinds, free);
    kinds = NULL;
}

void tally_choose_sample(int number)
{
    sample = number;
}

void tally_pause(bool is_paused)
{
    paused = is_paused;
}

void tally_never_read(unsigned texture)
{
    objects_texture(texture)->is_never_read = true;
}

void tally_skip_pixels(bool skips)
{
    skips_pixels = skips;
}

double tally_gpu_bytes(void)
{
    return objects_texture_bytes();
}

bool tally_check(struct error *error)
{
    *error = fault;
    fault.text[0] = '\0';
    return !*error->text;
}

void tally_trace(FILE *file)
{
    trace = file;
    jobs_trace(file);
}
