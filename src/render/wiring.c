#include "render/wiring.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "glsl/dialect.h"
#include "glsl/rewrite.h"
#include "render/warnings.h"

#define KEY_MIX_UNIFORM "u_key_mix"
#define LAYOUT_SUFFIX "_layout"

/* What a sampler of this name reads: a texture, or else a pass, or else neither. */
struct sampled {
    struct texture *texture;
    struct pass *pass;
    const struct sampling *sampling;
    enum key_slot slot; /* for a key pass */
    bool is_noise;      /* for want of a picture */
};

/* Splits a name such as "drift_before". Any other is its own stem, and means the next key. */
static char *stem_of(const char *name, enum key_slot *slot)
{
    static const char *const suffixes[] = {[KEY_BEFORE] = "_before", [KEY_AFTER] = "_after"};
    for (*slot = KEY_BEFORE; *slot < KEY_NEXT; ++*slot)
        if (text_ends_with(name, suffixes[*slot]))
            return xasprintf("%.*s", (int)(strlen(name) - strlen(suffixes[*slot])), name);
    return xstrdup(name);
}

static struct sampled find_key(const struct wiring *wiring, const char *sampler)
{
    const struct scene *scene = wiring->playback->scene;
    enum key_slot slot;
    AUTO_FREE char *stem = stem_of(sampler, &slot);
    int index = names_index(NAMES(scene->passes, scene->pass_count - 1), stem);
    bool is_key = index >= 0 && pass_is_key(&wiring->passes[index]);
    return (struct sampled){.pass = is_key ? &wiring->passes[index] : NULL, .slot = slot};
}

static struct sampled find_sampled(const struct wiring *wiring, const struct pass *pass,
                                   const char *sampler)
{
    const struct scene *scene = wiring->playback->scene;
    int index = names_index(NAMES(pass->spec->aliases, pass->spec->alias_count), sampler);
    const struct input_alias *alias = index < 0 ? NULL : &pass->spec->aliases[index];
    const char *name = alias ? alias->source : sampler;
    int texture = names_index(NAMES(scene->textures, scene->texture_count), name);
    int producer = names_index(NAMES(scene->passes, scene->pass_count - 1), name);
    if (texture >= 0)
        return (struct sampled){.texture = wiring->textures->items[texture]};
    if (producer >= 0 && (alias || scene->has_manifest))
        return (struct sampled){.pass = &wiring->passes[producer],
                                .sampling = alias && alias->has_sampling ? &alias->sampling : NULL,
                                .slot = KEY_NEXT};
    if (find_key(wiring, sampler).pass)
        return find_key(wiring, sampler);
    const struct known_uniform *known = dialect_uniform(scene->dialect, sampler);
    bool takes_stand_in = !scene->has_manifest || (known && known->meaning == MEANS_CHANNEL);
    if (!takes_stand_in)
        return (struct sampled){0};
    return (struct sampled){.texture = texture_set_stand_in(wiring->textures),
                            .is_noise = !scene->is_export};
}

/* A key pass reads the key that is being drawn, and any other pass the two that are on show. */
static bool connect_key(struct pass *pass, struct sampled sampled, struct pass_input *input,
                        struct error *error)
{
    struct pass *key = sampled.pass;
    const char *name = key->spec->name;
    if (key >= pass)
        return fail(error, "only a later pass can read the keys of '%s'; move it up", name);
    if (pass_is_key(pass) && sampled.slot != KEY_NEXT)
        return fail(error, "one key cannot be drawn from another; read '%s' itself", name);
    if (!pass_is_key(pass) && sampled.slot == KEY_NEXT)
        return fail(error, "'%s' has keys; read '%s_before' and '%s_after', and mix them by %s",
                    name, name, name, KEY_MIX_UNIFORM);
    const struct target *targets[] = {&key->before, &key->after, &key->shown};
    key->keeps_keys |= !pass_is_key(pass);
    input->texture = &targets[sampled.slot]->texture;
    input->producer = pass_is_key(pass) ? NULL : key;
    return true;
}

static void warn_of_noise(const struct wiring *wiring, const char *sampler)
{
    const struct scene *scene = wiring->playback->scene;
    if (scene->has_manifest)
        warnings_add(wiring->warnings,
                     "%s: %s reads noise, for want of a picture; add [texture %s]", scene->path,
                     sampler, sampler);
    else
        warnings_add(wiring->warnings,
                     "%s: %s reads noise, for want of a picture; save one beside it as %s.%s.png",
                     scene->path, sampler, scene->name + scene->prefix_length, sampler);
}

static bool connect_sampler(const struct wiring *wiring, struct pass *pass,
                            const struct uniform *uniform, const char *name, struct error *error)
{
    struct sampled sampled = find_sampled(wiring, pass, name);
    if (!sampled.texture && !sampled.pass)
        return fail(error, "nothing feeds the sampler '%s'; in %s, add [texture %s] or [pass %s]",
                    name, MANIFEST_NAME, name, name);
    if (uniform->type != GL_SAMPLER_2D)
        return fail(error, "'%s' must be a sampler2D", name);
    if (pass->input_count == PASS_INPUT_LIMIT)
        return fail(error, "a pass can read at most %d textures", PASS_INPUT_LIMIT);
    if (sampled.pass && (sampled.pass->spec->is_decal || sampled.pass->decal == pass))
        return fail(error,
                    "'%s' cannot be read here; only a later pass reads what 'onto' draws, "
                    "by the name of the pass beneath",
                    name);
    if (sampled.is_noise)
        warn_of_noise(wiring, name);
    if (sampled.texture)
        texture_set_use(wiring->textures, sampled.texture, USE_PIXELS);
    if (sampled.pass && pass_is_key(sampled.pass)) {
        pass->inputs[pass->input_count] = (struct pass_input){.location = uniform->location};
        return connect_key(pass, sampled, &pass->inputs[pass->input_count++], error);
    }
    bool is_feedback = sampled.pass && sampled.pass >= pass;
    if (is_feedback && pass_is_slow(pass))
        return fail(error, "only a pass that is redrawn each frame can read itself or a later one");

    pass->reads_itself |= sampled.pass == pass;
    pass->reads_last_frame |= is_feedback;
    pass->inputs[pass->input_count++] = (struct pass_input){
        .location = uniform->location,
        .texture = sampled.pass ? &sampled.pass->shown.texture : &sampled.texture->id,
        .sampling = sampled.sampling,
        .producer = is_feedback ? NULL : sampled.pass};
    return true;
}

static struct uniform_source steady(const float *values, int count)
{
    return (struct uniform_source){.now = values, .settled = values, .count = count};
}

static struct uniform_source size_of_channel(const struct wiring *wiring, struct pass *pass,
                                             const char *channel)
{
    struct sampled sampled = find_sampled(wiring, pass, channel);
    if (sampled.texture)
        texture_set_use(wiring->textures, sampled.texture, USE_SIZE);
    return steady(sampled.pass ? sampled.pass->size_uniform : sampled.texture->size_uniform, 3);
}

static struct uniform_source source_for(const struct wiring *wiring, struct pass *pass,
                                        const char *name, enum meaning meaning)
{
    static const float middle[] = {0.5F, 0.5F};
    static const float sample_rate[] = {44100};
    char channel[] = "iChannel0";
    switch (meaning) {
    case MEANS_TIME:
        return steady(playback_time_uniform(wiring->playback), 1);
    case MEANS_DATE:
        return steady(playback_date_uniform(wiring->playback), 4);
    case MEANS_FRAME:
        playback_time_uniform(wiring->playback); /* it grows as time does */
        return steady(&wiring->uniforms->frame, 1);
    case MEANS_TIME_STEP:
        return steady(&wiring->uniforms->time_step, 1);
    case MEANS_FRAME_RATE:
        return steady(&wiring->uniforms->frame_rate, 1);
    case MEANS_SCREEN:
        return steady(wiring->uniforms->screen, 2);
    case MEANS_SURFACE_SIZE:
        return steady(wiring->uniforms->surface_size, 2);
    case MEANS_MIDDLE:
        return steady(middle, 2);
    case MEANS_SAMPLE_RATE:
        return steady(sample_rate, 1);
    case MEANS_CHANNEL_SIZE:
        if (strchr(name, '[') && strchr("0123", strchr(name, '[')[1]))
            channel[strlen(channel) - 1] = strchr(name, '[')[1];
        return size_of_channel(wiring, pass, channel);
    default: /* zero, or it follows the placement */
        return steady(middle, 0);
    }
}

static bool has_sampler(const struct scene *scene, const struct program *program, const char *name)
{
    for (int i = 0; i < program->uniform_count; i++)
        if (!program->uniforms[i].count && !strcmp(program->uniforms[i].name, name))
            return true;
    return names_index(NAMES(scene->textures, scene->texture_count), name) >= 0;
}

/* The sampler whose size a uniform of this name holds, or NULL. A manifest's other samplers may
 * have nothing behind them. */
static char *sampler_measured_by(const struct scene *scene, const struct pass *pass,
                                 const char *name)
{
    if (text_starts_with(name, SIZE_PREFIX)) {
        const char *sampler = name + strlen(SIZE_PREFIX);
        const struct known_uniform *known = dialect_uniform(scene->dialect, sampler);
        bool is_fed = !scene->has_manifest || (known && known->meaning == MEANS_CHANNEL);
        return is_fed ? xstrdup(sampler) : NULL;
    }
    if (scene->has_manifest || !text_ends_with(name, SIZE_SUFFIX))
        return NULL;
    AUTO_FREE char *stem = xasprintf("%.*s", (int)(strlen(name) - strlen(SIZE_SUFFIX)), name);
    return has_sampler(scene, pass->program, stem) ? xstrdup(stem) : NULL;
}

/* These are set by whatever type the shader gave them, with zeros to spare. */
static bool connect_known(const struct wiring *wiring, struct pass *pass, struct binding *binding,
                          const char *name)
{
    const struct scene *scene = wiring->playback->scene;
    const struct known_uniform *known = dialect_uniform(scene->dialect, name);
    enum meaning meaning = known ? known->meaning : MEANS_ZERO;
    if (!strcmp(name, SCREEN_UNIFORM)) {
        meaning = MEANS_SCREEN;
    } else if (!strcmp(name, "mp_resolution")) {
        meaning = MEANS_RESOLUTION;
    } else if (!known) {
        AUTO_FREE char *sampler = sampler_measured_by(scene, pass, name);
        if (sampler)
            binding->source = size_of_channel(wiring, pass, sampler);
        return sampler;
    }
    if (meaning == MEANS_MIDDLE && scene->mouse_is_in_pixels)
        meaning = MEANS_MIDDLE_IN_PIXELS;
    binding->source = source_for(wiring, pass, name, meaning);
    if (meaning == MEANS_RESOLUTION || meaning == MEANS_MIDDLE_IN_PIXELS)
        binding->share_of_size = meaning == MEANS_RESOLUTION ? 1 : 0.5F;
    return true;
}

/* The mix of the keys, or what a uniform was for one of them. */
static bool find_key_uniform(const struct wiring *wiring, const char *name,
                             struct uniform_source *source)
{
    if (!wiring->keys->pass_count)
        return false;
    if (!strcmp(name, KEY_MIX_UNIFORM)) {
        *source = steady(&wiring->keys->mix, 1);
        return true;
    }
    enum key_slot slot;
    AUTO_FREE char *stem = stem_of(name, &slot);
    if (slot == KEY_NEXT)
        return false;
    const struct known_uniform *known = dialect_uniform(DIALECT_COMMON, stem);
    if (!playback_find_uniform(wiring->playback, stem, source)) {
        if (!known || known->meaning != MEANS_TIME)
            return false;
        *source = steady(playback_time_uniform(wiring->playback), 1);
    }
    *source = key_values_source(&wiring->keys->values, *source, slot);
    return true;
}

/* A landscape's layout is known only once its pixels have been read. */
static bool find_layout(const struct wiring *wiring, const char *name,
                        struct uniform_source *source)
{
    const struct scene *scene = wiring->playback->scene;
    for (int i = 0; i < scene->texture_count; i++) {
        AUTO_FREE char *uniform = xasprintf("%s" LAYOUT_SUFFIX, scene->textures[i].name);
        if (!scene->textures[i].takes_landscapes || !name_equal(name, uniform))
            continue;
        struct texture *texture = wiring->textures->items[i];
        texture_set_use(wiring->textures, texture, USE_PIXELS);
        *source = steady(texture->layout, COUNT(texture->layout));
        return true;
    }
    return false;
}

/* A parameter's name is matched in any letter case, but an ISF input called `time` is not TIME. */
static bool only_resembles_parameter(const struct scene *scene, const char *name)
{
    int index = names_index(NAMES(scene->parameters, scene->parameter_count), name);
    return !scene->has_manifest && index >= 0 && dialect_uniform(scene->dialect, name) &&
           strcmp(scene->parameters[index].name, name) != 0;
}

static bool connect_value(const struct wiring *wiring, struct pass *pass,
                          const struct uniform *uniform, const char *name, struct error *error)
{
    const struct scene *scene = wiring->playback->scene;
    struct binding binding = {.uniform = uniform};
    if ((!only_resembles_parameter(scene, name) &&
         playback_find_uniform(wiring->playback, name, &binding.source)) ||
        find_layout(wiring, name, &binding.source) ||
        (!pass_is_key(pass) && find_key_uniform(wiring, name, &binding.source))) {
        if (binding.source.count != uniform->count && scene->has_manifest)
            return fail(
                error,
                "the uniform '%s' is given %d number(s) but declared with %d; change its type",
                name, binding.source.count, uniform->count);
    } else if (!connect_known(wiring, pass, &binding, name)) {
        if (scene->has_manifest)
            return fail(error,
                        "nothing feeds the uniform '%s'; in %s, add [parameter %s] or [phase %s]",
                        name, MANIFEST_NAME, name, name);
        warnings_add(wiring->warnings, "%s: nothing feeds the uniform '%.*s', so it is 0",
                     scene->path, (int)strcspn(name, "["), name);
        return true;
    }
    if (pass_is_key(pass) && binding.source.count)
        binding.source = key_values_source(&wiring->keys->values, binding.source, KEY_NEXT);
    *APPEND(pass->bindings, pass->binding_count) = binding;
    return true;
}

bool wiring_connect(const struct wiring *wiring, struct pass *pass, struct error *error)
{
    for (int i = 0; i < pass->program->uniform_count; i++) {
        const struct uniform *uniform = &pass->program->uniforms[i];
        AUTO_FREE char *name = xstrdup(uniform->name);
        char *suffix = strrchr(name, '_');
        if (suffix && !strcmp(suffix, RENAMED_SUFFIX))
            *suffix = '\0';
        if (!(uniform->count ? connect_value : connect_sampler)(wiring, pass, uniform, name, error))
            return fail(error, "%s: %s", pass->spec->fragment.path, error->text);
    }
    return true;
}
