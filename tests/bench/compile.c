/* compile FILE SCENE...: loads each scene with the daemon's drawing code, on one of the Pi's
 * drivers (tests/rigs/videocore), and writes what the compiler made of its shaders to the file. It
 * prints a line of JSON for each of a scene's choices, with the error if the scene cannot run. */
#include <stdio.h>

#include "base/memory.h"
#include "recorder.h"
#include "variants.h"

static bool compile(struct scene *scene, const struct value *values, cJSON *result,
                    struct error *error)
{
    struct offscreen offscreen;
    bool ok = offscreen_open(&offscreen, METERED_SCREEN, 0, error);
    offscreen.gpu.textures.most_pixels = 1; /* machine code does not depend on the pictures */
    recorder_follow(&offscreen.compositor);
    ok = ok && variant_show(&offscreen, scene, values, error);
    if (ok) {
        cJSON_AddStringToObject(result, "renderer", offscreen.gpu.renderer);
        offscreen_frame_anyway(&offscreen, 1.0 / METERED_FPS);
        offscreen_use_planes(&offscreen, true);
        offscreen_frame_anyway(&offscreen, 1.0 / METERED_FPS);
    }
    offscreen_close(&offscreen);
    return ok;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: compile FILE SCENE...\n", stderr);
        return EXIT_USAGE;
    }
    /* The drivers print their listings a word at a time, which is slow under emulation. */
    setvbuf(stderr, NULL, _IOFBF, 0);
    setenv("VC4_DEBUG", "nir,qpu", true);
    setenv("V3D_DEBUG", "nir,qpu,shaderdb", true);
    if (!variants_visit(argc - 2, argv + 2, compile))
        return EXIT_FAILURE;
    AUTO_FREE char *text = cJSON_Print(recorder_records());
    FILE *file = fopen(argv[1], "we");
    if (!file || (fputs(text, file) < 0) + fclose(file)) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
