/* An ISF file: its header becomes sound parameters and passes, whose sizes any GPU can have. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "import/isf_header.h"
#include "loader/scene_file.h"
#include "scene/formula.h"
#include "scene/shaders.h"

enum { LONGEST_SIDE = 2048 };

static void require_side(const char *formula)
{
    int side = formula ? formula_evaluate(formula, (struct size){640, 1}, LONGEST_SIDE) : 1;
    require(side >= 1 && side <= LONGEST_SIDE);
}

static void require_pass(const struct scene *scene, const struct pass_spec *pass)
{
    require_side(pass->width_formula);
    require_side(pass->height_formula);
    for (int i = 0; i < pass->alias_count; i++)
        require(names_index(NAMES(scene->passes, scene->pass_count - 1), pass->aliases[i].source) >=
                0);
}

static void require_build(const struct scene *scene)
{
    struct value values[PARAMETER_LIMIT];
    scene_default_values(scene, values);
    struct shader_pair pair;
    struct error error;
    require(scene_build_shaders(&pair, scene, scene->passes, values,
                                (struct language){.version = 300}, (struct attempt){.version = 300},
                                &error));
    shader_pair_finish(&pair);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    if (!isf_has_header(text))
        return 0;
    struct error error = {""};
    struct scene *scene = scene_from_text("a.fs", text, fuzz_folders(), &error);
    if (!scene) {
        require(!strncmp(error.text, "a.fs", strlen("a.fs")));
        require_message(error.text);
        return 0;
    }
    require_scene(scene);
    for (int i = 0; i < scene->pass_count; i++)
        require_pass(scene, &scene->passes[i]);
    require_build(scene);
    scene_unref(scene);
    return 0;
}
