#include "render/build_plan.h"

#include <string.h>

#include "base/memory.h"
#include "scene/shaders.h"

struct build_plan *build_plan_create(void)
{
    return build_plan_ref(xcalloc(1, sizeof(struct build_plan)));
}

struct build_plan *build_plan_for_built_in(const struct scene *scene, const struct value *values,
                                           struct language language)
{
    struct build_plan *plan = build_plan_create();
    bool ok = true;
    for (int i = 0; ok && i < scene->pass_count; i++) {
        struct shader_pair shaders;
        struct error reported_by_pass_compile;
        ok = scene_build_shaders(&shaders, scene, &scene->passes[i], values, language,
                                 (struct attempt){.version = 100}, &reported_by_pass_compile);
        if (ok)
            plan->passes[plan->pass_count++].text = program_text_of(&shaders);
        shader_pair_finish(&shaders);
    }
    if (!ok)
        build_plan_unref(plan);
    return ok ? plan : NULL;
}

struct build_plan *build_plan_ref(struct build_plan *plan)
{
    plan->references++;
    return plan;
}

void build_plan_unref(struct build_plan *plan)
{
    if (!plan || --plan->references > 0)
        return;
    for (int i = 0; i < plan->pass_count; i++)
        program_text_finish(&plan->passes[i].text);
    free(plan);
}

void build_plan_pack(struct packer *packer, struct build_plan *plan)
{
    pack_bytes(packer, &plan->is_flat, sizeof plan->is_flat);
    pack_bytes(packer, &plan->pass_count, sizeof plan->pass_count);
    pack_bytes(packer, plan->passes, sizeof plan->passes);
    for (int i = 0; i < plan->pass_count; i++) {
        pack_text(packer, &plan->passes[i].text.vertex);
        pack_text(packer, &plan->passes[i].text.fragment);
    }
}

size_t build_plan_bytes(const struct build_plan *plan)
{
    size_t bytes = 0;
    for (int i = 0; i < plan->pass_count; i++)
        bytes += strlen(plan->passes[i].text.vertex) + strlen(plan->passes[i].text.fragment);
    return bytes;
}
