/* Finds the passes whose pixels no replay depends on, so that llvmpipe need not draw them. A replay
 * needs a pass's pixels only if they reach a branch or a texture coordinate of some later pass. */
#include "compiled.h"
#include "objects.h"
#include "render/layer.h"

static bool routine_needs(const struct routine *routine, GLuint program, GLint location)
{
    for (int i = 0; i < routine->uniform_count; i++) {
        const struct routine_uniform *uniform = &routine->uniforms[i];
        if (!uniform->is_sampler || glGetUniformLocation(program, uniform->name) != location)
            continue;
        for (int j = 0; j < routine->step_count; j++) {
            const struct step *step = &routine->steps[j];
            if (step->action == STEP_READ && step->sampler == uniform->place &&
                step->result != NO_SLOT)
                return true;
        }
    }
    return false;
}

static bool replay_needs(const struct pass *pass, const struct pass_input *input)
{
    GLuint program = pass->program->id;
    glUseProgram(program);
    const struct compiled_program *compiled =
        compiled_find(shader_key_current(), &(struct error){0});
    bool needs = !compiled;
    for (int gpu = 0; !needs && gpu < PI_GPUS; gpu++)
        needs = routine_needs(&compiled->vertex[gpu], program, input->location) ||
                routine_needs(&compiled->fragment[gpu], program, input->location);
    return needs;
}

static bool is_from(const struct pass_input *input, const struct pass *pass)
{
    return input->texture == &pass->shown.texture || input->texture == &pass->before.texture ||
           input->texture == &pass->after.texture;
}

/* Without feedback, a pass is read only by later ones. */
static void mark_unread(const struct layer *layer)
{
    bool is_needed[PASS_LIMIT] = {0};
    for (int i = layer->playback->scene->pass_count - 1; i >= 0; i--) {
        const struct pass *pass = &layer->passes[i];
        for (const struct pass_input *input = pass->inputs;
             input < pass->inputs + pass->input_count; input++)
            for (int j = 0; j < i; j++)
                is_needed[j] |= is_from(input, &layer->passes[j]) &&
                                (is_needed[i] || replay_needs(pass, input));
        const struct target *targets[] = {&pass->shown, &pass->fresh, &pass->before, &pass->after};
        for (int j = 0; !is_needed[i] && j < COUNT(targets); j++)
            if (targets[j]->texture)
                objects_texture(targets[j]->texture)->is_never_read = true;
    }
}

enum progress __real_layer_prepare(struct layer *layer, const struct build_plan *plan,
                                   struct allowance allowance, struct error *error);
enum progress __wrap_layer_prepare(struct layer *layer, const struct build_plan *plan,
                                   struct allowance allowance, struct error *error);

/* The passes are marked once their targets exist, and before any of them is drawn. */
enum progress __wrap_layer_prepare(struct layer *layer, const struct build_plan *plan,
                                   struct allowance allowance, struct error *error)
{
    if (!layer_is_proven(layer)) {
        if (__real_layer_prepare(layer, plan, (struct allowance){.deadline = allowance.deadline},
                                 error) == PROGRESS_FAILED)
            return PROGRESS_FAILED;
        if (!layer_is_proven(layer))
            return PROGRESS_MORE;
        if (!layer->has_feedback)
            mark_unread(layer);
        if (!allowance.strips)
            return PROGRESS_MORE;
    }
    return __real_layer_prepare(layer, plan, allowance, error);
}
