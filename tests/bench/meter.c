/* meter SCENE...: plays each scene with the daemon's drawing code at 1920x1080 and 30 fps, once for
 * each of its choices, and prints what it cost as a line of JSON. METER_TRACE=1 adds the draws
 * of one frame, for tuning. */
#include <cJSON.h>
#include <stdio.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/offscreen.h"
#include "scene/scan.h"
#include "tally.h"

enum { FPS = 30, SCANOUT_BUFFERS = 2 };

static const struct size screen = {1920, 1080};

static double per_pixel(double count)
{
    return count / screen.width / screen.height;
}

/* The offscreen picture stands for one of the scanout buffers. */
static double megabytes(double bytes)
{
    return (bytes + (SCANOUT_BUFFERS - 1) * 4.0 * screen.width * screen.height) / 1e6;
}

/* A picture that happens to stand still is counted as if it moved. */
static struct tally frame(struct offscreen *offscreen)
{
    offscreen->compositor.stale = true;
    offscreen_frame(offscreen, 1.0 / FPS);
    glFlush();
    return tally_take();
}

static int frames_in_slowest_period(const struct scene *scene)
{
    double period = 0.1;
    for (int i = 0; i < scene->pass_count; i++)
        period = fmax(period, scene->passes[i].period);
    return (int)ceil(period * FPS);
}

static void measure_steady(struct offscreen *offscreen, const struct scene *scene, cJSON *result)
{
    /* The first redraw of a slow pass comes a period after the start. */
    int frames = frames_in_slowest_period(scene);
    for (int i = 0; i < frames; i++)
        frame(offscreen);
    struct tally sum = {0};
    double worst = 0;
    for (int i = 0; i < frames; i++) {
        tally_trace(getenv("METER_TRACE") && i == 2 ? STDOUT_FILENO : -1);
        struct tally cost = frame(offscreen);
        sum.instructions += cost.instructions;
        sum.texture_reads += cost.texture_reads;
        worst = fmax(worst, cost.instructions);
    }
    tally_trace(-1);
    cJSON_AddNumberToObject(result, "mean", per_pixel(sum.instructions / frames));
    cJSON_AddNumberToObject(result, "worst", per_pixel(worst));
    cJSON_AddNumberToObject(result, "reads", per_pixel(sum.texture_reads / frames));
    cJSON_AddNumberToObject(result, "megabytes", megabytes(tally_gpu_bytes()));
}

/* What the blend stage adds while a scene is dimmed or fading in. */
static void measure_blending(struct offscreen *offscreen, cJSON *result)
{
    offscreen->compositor.brightness_drawn = 0.5;
    compositor_draw(&offscreen->compositor);
    double dimmed = tally_take().instructions;
    offscreen->compositor.brightness_drawn = 1;
    compositor_draw(&offscreen->compositor);
    cJSON_AddNumberToObject(result, "blending", per_pixel(dimmed - tally_take().instructions));
}

/* Each gets a context of its own, in which no shader has been compiled before. */
static void measure(struct scene *scene, const struct value *values, const char *variant)
{
    struct offscreen offscreen;
    struct error error;
    struct error fault;
    cJSON *result = cJSON_CreateObject();
    cJSON_AddStringToObject(result, "scene", scene->name);
    cJSON_AddStringToObject(result, "variant", variant);
    if (offscreen_open(&offscreen, screen, 0, &error) &&
        offscreen_show(&offscreen, playback_create(scene, values, 10), 0, &error)) {
        cJSON_AddStringToObject(result, "renderer", offscreen.gpu.renderer);
        measure_steady(&offscreen, scene, result);
        measure_blending(&offscreen, result);
    } else {
        cJSON_AddStringToObject(result, "error", error.text);
    }
    if (!tally_check(&fault) && !cJSON_HasObjectItem(result, "error"))
        cJSON_AddStringToObject(result, "error", fault.text);
    AUTO_FREE char *line = cJSON_PrintUnformatted(result);
    dprintf(STDOUT_FILENO, "%s\n", line);
    cJSON_Delete(result);
    offscreen_close(&offscreen);
}

int main(int argc, char **argv)
{
    struct error error;
    struct folders folders;
    folders_init(&folders, &(struct strings){0});
    bool ok = true;
    for (int i = 1; ok && i < argc; i++) {
        struct scene *scene = catalogue_open(&folders, argv[i], &error);
        ok = scene;
        for (struct variant variant = {0}; ok && scene_next_variant(scene, &variant);)
            measure(scene, variant.values, variant.label);
        scene_unref(scene);
    }
    if (!ok)
        printf("%s\n", error.text);
    folders_finish(&folders);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
