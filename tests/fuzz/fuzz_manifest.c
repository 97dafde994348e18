/* scene.ini: a mistake has its line, a scene is sound, and how the file is saved changes nothing.
 */
#include "fuzz.h"

#include <glob.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "landscape/source.h"
#include "loader/scene_file.h"
#include "scene/playback.h"

/* So that the built-in scenes' manifests, which are the seeds, find their shaders. */
static void provide_shaders(void)
{
    static glob_t found;
    if (found.gl_pathc)
        return;
    AUTO_FREE char *pattern = xasprintf("%s/scenes/*/*.[fv]*", fuzz_folders()->data);
    require(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        free(fuzz_file(basename(found.gl_pathv[i]), "", 0));
}

static void require_phases_wrap(struct scene *scene)
{
    struct value values[PARAMETER_LIMIT];
    scene_default_values(scene, values);
    struct playback *playback = playback_create(scene, values, 1e8);
    playback_advance(playback, 1.0 / 30, false);
    for (int i = 0; i < 2 * scene->phase_count; i++) {
        float now = playback->phases[i / 2].now[i % 2];
        require(now >= 0 && now < scene->phases[i / 2].period);
    }
    playback_unref(playback);
}

static char *summary_of(const struct scene *scene)
{
    struct buffer out = {0};
    buffer_printf(&out, "%s\n", scene->description);
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        char value[VALUE_TEXT_SIZE];
        parameter_format(parameter, &parameter->initial, value);
        buffer_printf(&out, "%s %s %s\n", parameter->name, value, parameter->help);
    }
    for (int i = 0; i < scene->phase_count; i++)
        buffer_printf(&out, "%s %a\n", scene->phases[i].name, scene->phases[i].rate);
    for (int i = 0; i < scene->texture_count; i++)
        buffer_printf(&out, "%s %s\n", scene->textures[i].name, scene->textures[i].path);
    for (int i = 0; i < scene->pass_count; i++)
        buffer_printf(&out, "%s %s\n", scene->passes[i].name, scene->passes[i].fragment.path);
    return out.data;
}

/* Returns a summary of the scene, or the message. */
static char *understand(const void *data, size_t size, const char *text)
{
    AUTO_FREE char *path = fuzz_file(MANIFEST_NAME, data, size);
    struct error error = {""};
    struct scene *scene = scene_load(path, fuzz_folders(), &error);
    if (!scene) {
        if (text)
            require_place(error.text, path, text);
        require_message(error.text);
        return xstrdup(error.text);
    }
    require(text);
    require_scene(scene);
    require_phases_wrap(scene);
    char *summary = summary_of(scene);
    scene_unref(scene);
    return summary;
}

/* The same lines as the end of a Stellarium landscape's file, whose maptex is any file there. */
static void read_as_panorama(const char *text)
{
    AUTO_FREE char *whole =
        xasprintf("[landscape]\ntype = spherical\nmaptex = " MANIFEST_NAME "\n%s", text);
    AUTO_FREE char *path = fuzz_file(PANORAMA_FILE, whole, strlen(whole));
    struct landscape_source source;
    struct error error = {""};
    if (landscape_source_read(&source, path, &error))
        require(source.left >= 0 && source.left < 360 && source.bottom < source.top);
    else
        require_message(error.text);
    free(source.picture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    provide_shaders();
    struct error error;
    AUTO_FREE char *text = text_decode(data, size, &error);
    AUTO_FREE char *result = understand(data, size, text);
    if (!text)
        return 0;
    read_as_panorama(text);
    struct buffer saved = fuzz_save_otherwise(text);
    AUTO_FREE char *again = understand(saved.data, saved.length, text);
    require(!strcmp(again, result));
    buffer_finish(&saved);
    return 0;
}
