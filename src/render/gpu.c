#include "render/gpu.h"

#include <string.h>

#include "scene/memory_limit.h"

/* A Pi 4's limit. Holding other GPUs to it keeps a large map from filling their memory. */
enum { LONGEST_TEXTURE_SIDE = 4096 };
enum { LARGE_BYTES = 16 * MEGABYTE };

static bool has_extension(const char *name)
{
    const char *found = strstr((const char *)glGetString(GL_EXTENSIONS), name);
    return found && (!found[strlen(name)] || found[strlen(name)] == ' ');
}

/* Mesa answers a request for GLES2 with the newest version that the GPU has. */
static void find_abilities(struct gpu *gpu)
{
    const char *version = (const char *)glGetString(GL_VERSION);
    gpu->has_time_to_spare = strncmp(gpu->renderer, "V3D", 3) == 0; /* a Pi 4 or 5 */
    bool is_es3 = !strstr(version, "ES 2.");
    gpu->language = (struct language){100, has_extension("GL_OES_standard_derivatives"),
                                      strstr(gpu->renderer, "llvmpipe")};
    if (is_es3)
        gpu->language.version = has_extension("GL_EXT_shader_implicit_conversions") ? 310 : 300;
    if (is_es3 && has_extension("GL_EXT_color_buffer_float"))
        gpu->deepest = has_extension("GL_OES_texture_float_linear") ? DEPTH_FLOAT : DEPTH_HALF;
}

static struct program *build_own(struct gpu *gpu, const char *vertex, const char *fragment,
                                 struct error *error)
{
    struct shader_pair shaders;
    shader_pair_build_own(&shaders, vertex, fragment);
    struct program *program = program_acquire(&gpu->programs, &shaders, &(int){0}, error);
    shader_pair_finish(&shaders);
    return program;
}

void gpu_init(struct gpu *gpu, bool dithers)
{
    *gpu = (struct gpu){.display = eglGetCurrentDisplay(),
                        .context = eglGetCurrentContext(),
                        .root = gpu,
                        .dithers = dithers,
                        .renderer = (const char *)glGetString(GL_RENDERER)};
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    gpu->textures.longest_side = MIN(limit, LONGEST_TEXTURE_SIDE);

    find_abilities(gpu);
    glDisable(GL_DITHER);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glClearColor(0, 0, 0, 0);
}

bool gpu_build(struct gpu *gpu, struct error *error)
{
    bool is_pi = !strncmp(gpu->renderer, "VC4", 3) || !strncmp(gpu->renderer, "V3D", 3);
    if (!mesh_init(&gpu->quad, (struct size){1, 1}, error) ||
        !(gpu->copy = build_own(gpu, NULL, COPY_SHADER, error)) ||
        !(gpu->compose = build_own(gpu, NULL, COMPOSE_SHADER, error)) ||
        (gpu->dithers && !(gpu->dither = build_own(gpu, NULL, DITHER_SHADER, error))) ||
        (is_pi && !(gpu->unbind = build_own(gpu, UNBIND_VERTEX_SHADER, COPY_SHADER, error))))
        return false;
    glUseProgram(gpu->compose->id);
    glUniform1i(glGetUniformLocation(gpu->compose->id, "overlay"), 1);
    return true;
}

void gpu_finish(struct gpu *gpu)
{
    program_cache_finish(&gpu->programs);
    mesh_finish(&gpu->quad);
    *gpu = (struct gpu){.textures = gpu->textures};
}

struct egl_binding gpu_enter(const struct gpu *gpu)
{
    struct egl_binding outer = egl_current();
    egl_bind(&(struct egl_binding){gpu->display, gpu->context, outer.surface});
    return outer;
}

void gpu_take_screen(const struct gpu *gpu)
{
    gpu->root->screen->guest = gpu->context;
    egl_use(gpu->root->screen);
}

double gpu_memory_limit(const struct gpu *gpu, struct size screen)
{
    return memory_limit((struct memory_setting){
        .uses_cma = gpu->language.version == 100, /* a Pi 0 to 3 */
        .screen_buffer = texture_bytes(screen, 4, gpu->deepest, (struct sampling){0})});
}

void gpu_unbind_textures(const struct gpu *gpu, const struct placement *placement)
{
    if (!gpu->unbind)
        return;
    program_use(gpu->unbind, placement);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, 0);
    mesh_draw(&gpu->quad);
}

static void copy_with(const struct gpu *gpu, const struct program *program, GLuint texture,
                      const struct placement *placement)
{
    program_use(program, placement);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, texture);
    mesh_draw(&gpu->quad);
}

void gpu_copy_to_screen(const struct gpu *gpu, GLuint texture, const struct placement *placement)
{
    copy_with(gpu, gpu->dither ? gpu->dither : gpu->copy, texture, placement);
}

void gpu_copy(const struct gpu *gpu, GLuint texture, const struct placement *placement)
{
    copy_with(gpu, gpu->copy, texture, placement);
}

/* llvmpipe holds on to the textures of a context's last 64 jobs. */
void gpu_note_deleted(struct gpu *gpu, double bytes)
{
    gpu->holds_deleted |= bytes >= LARGE_BYTES && strstr(gpu->renderer, "llvmpipe");
    gpu->root->has_deleted = true;
}

void gpu_let_go(const struct gpu *gpu)
{
    if (!gpu->unbind)
        return;
    for (int unit = 0; unit < TEXTURE_UNITS; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, 0);
    }
    struct target scratch;
    if (!target_init(&scratch, (struct size){1, 1}, (struct sampling){0}, &(struct error){0}))
        return;
    struct placement placement = target_placement(&scratch);
    framebuffer_clear(scratch.framebuffer);
    gpu_unbind_textures(gpu, &placement);
    glFlush();
    target_finish(&scratch);
}

void gpu_copy_target(const struct gpu *gpu, const struct target *from, const struct target *to)
{
    struct placement placement = target_placement(to);
    framebuffer_clear(to->framebuffer);
    gpu_copy(gpu, from->texture, &placement);
}

static void set_filters(GLint shrinking, GLint enlarging)
{
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, shrinking);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, enlarging);
}

/* Pixel for pixel, a linear filter gives the same picture, but fetches the edges of the
 * neighbouring tiles too, which is an eighth more. */
static void draw_base(const struct gpu *gpu, const struct target *base,
                      const struct placement *placement)
{
    GLint shrinking;
    GLint enlarging;
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, base->texture);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, &shrinking);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, &enlarging);
    if (size_equal(base->size, size_rotated(placement->size, placement->rotation)))
        set_filters(GL_NEAREST, GL_NEAREST);
    mesh_draw(&gpu->quad);
    set_filters(shrinking, enlarging);
}

void gpu_copy_base(const struct gpu *gpu, const struct target *base,
                   const struct placement *placement)
{
    program_use(gpu->copy, placement);
    draw_base(gpu, base, placement);
}

void gpu_compose(const struct gpu *gpu, const struct target *base, GLuint overlay,
                 const struct placement *placement)
{
    program_use(gpu->compose, placement);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, overlay);
    draw_base(gpu, base, placement);
}
