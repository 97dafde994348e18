/* moonpane-batch: runs `moonpane render` again and again in one process. Most of a small picture's
 * time goes on loading the driver, compiling shaders and decoding textures. So the GL context and
 * the GPU's caches last from one picture to the next, as they do in the daemon.
 *
 * A request on stdin is the command's arguments, each ended by a NUL, and then an empty one. The
 * reply on stderr is the command's messages, a NUL, and its exit status as one byte.
 *
 * If the first argument is `live`, a film shows the frames that the daemon would draw. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../fakepi/wrapped.h"
#include "base/memory.h"
#include "cli/cli.h"
#include "cli/offscreen.h"
#include "cli/program.h"
#include "display/egl.h"
#include "image/png_writer.h"
#include "render/gpu.h"

enum { SECONDS_LIMIT = 300 }; /* only there to end a broken test */

WRAPPED(egl_open_headless);
WRAPPED(gpu_build);
WRAPPED(gpu_finish);
WRAPPED(offscreen_film_frame);
WRAPPED(png_writer_create);
WRAPPED(texture_release);

static struct egl kept_egl;
static struct gpu kept_gpu;
static bool is_live;

/* The caller's stays empty, so closing it does nothing. */
bool __wrap_egl_open_headless(struct egl *egl, struct size size, struct error *error)
{
    return kept_egl.context || __real_egl_open_headless(&kept_egl, size, error);
}

bool __wrap_gpu_build(struct gpu *gpu, struct error *error)
{
    if (!kept_gpu.renderer)
        return __real_gpu_build(gpu, error);
    *gpu = kept_gpu;
    gpu->root = gpu;
    return true;
}

void __wrap_gpu_finish(struct gpu *gpu)
{
    kept_gpu = *gpu;
}

/* Built-in textures stay loaded. */
void __wrap_texture_release(struct texture_cache *cache, struct texture *texture)
{
    if (texture && !strstr(texture->path, "/textures/"))
        __real_texture_release(cache, texture);
}

/* The pixels are the same, and the file is read only once. */
struct png_writer *__wrap_png_writer_create(struct buffer *out, struct size size,
                                            enum png_layout layout, bool quick)
{
    return __real_png_writer_create(out, size, layout, true);
}

void __wrap_offscreen_film_frame(struct offscreen *offscreen, double date, double time,
                                 double seconds)
{
    if (is_live)
        offscreen_frame(offscreen, seconds);
    else
        __real_offscreen_film_frame(offscreen, date, time, seconds);
}

static void release_what_was_kept(void)
{
    while (kept_gpu.textures.first)
        __real_texture_release(&kept_gpu.textures, kept_gpu.textures.first);
    __real_gpu_finish(&kept_gpu);
    egl_close(&kept_egl);
}

static bool read_request(struct strings *arguments)
{
    AUTO_FREE char *argument = NULL;
    size_t capacity = 0;
    while (getdelim(&argument, &capacity, '\0', stdin) > 1)
        strings_add(arguments, argument);
    return arguments->count;
}

static int serve(int argc, char **argv)
{
    struct strings arguments = {0};
    while (read_request(&arguments)) {
        is_live = !strcmp(arguments.items[0], "live");
        alarm(SECONDS_LIMIT);
        int status = cli_render(arguments.count, arguments.items);
        alarm(0);
        fprintf(stderr, "%c%c", '\0', status);
        strings_finish(&arguments);
    }
    release_what_was_kept();
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    return program_run(argc, argv, serve);
}
