#include "scene/packing.h"

static void pack_code(struct packer *packer, struct code *code)
{
    pack_text(packer, &code->path);
    pack_text(packer, &code->text);
}

static void pack_pass(struct packer *packer, struct pass_spec *pass)
{
    pack_text(packer, &pass->name);
    pack_text(packer, &pass->prelude);
    pack_text(packer, &pass->width_formula);
    pack_text(packer, &pass->height_formula);
    pack_code(packer, &pass->fragment);
    pack_text(packer, &pass->vertex_path);
    pass->aliases = pack_array(packer, pass->aliases, pass->alias_count, sizeof *pass->aliases);
    for (int i = 0; i < pass->alias_count; i++) {
        pack_text(packer, &pass->aliases[i].sampler);
        pack_text(packer, &pass->aliases[i].source);
    }
}

void scene_pack(struct packer *packer, struct scene *scene)
{
    pack_bytes(packer, scene, sizeof *scene);
    pack_text(packer, &scene->name);
    pack_text(packer, &scene->description);
    pack_text(packer, &scene->path);
    pack_text(packer, &scene->home);
    pack_strings(packer, &scene->notices);
    pack_code(packer, &scene->common);
    pack_strings(packer, &scene->folders.scenes);
    pack_text(packer, &scene->folders.data);
    if (!packer->out)
        scene->folders.sent = NULL; /* the files stay the daemon's to remove */
    for (int i = 0; i < scene->parameter_count; i++) {
        pack_text(packer, &scene->parameters[i].name);
        pack_text(packer, &scene->parameters[i].help);
        pack_strings(packer, &scene->parameters[i].choices);
        pack_strings(packer, &scene->parameters[i].landscapes);
    }
    for (int i = 0; i < scene->phase_count; i++)
        pack_text(packer, &scene->phases[i].name);
    for (int i = 0; i < scene->texture_count; i++) {
        pack_text(packer, &scene->textures[i].name);
        pack_text(packer, &scene->textures[i].path);
    }
    for (int i = 0; i < scene->pass_count; i++)
        pack_pass(packer, &scene->passes[i]);
}

double scene_bytes(struct scene *scene)
{
    struct buffer packed = {0};
    scene_pack(&(struct packer){.out = &packed}, scene);
    double bytes = (double)packed.length;
    buffer_finish(&packed);
    return bytes;
}
