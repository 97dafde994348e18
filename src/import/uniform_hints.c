#include "import/uniform_hints.h"

#include <string.h>

#include "base/text.h"

/* A word matches any part of a name, or with a '$' before it only the end, after u, i or '_'. */
static const struct {
    enum meaning meaning;
    const char *types, *what, *fix;
    const char *words[10];
} patterns[] = {
    {MEANS_TIME,
     "float int",
     "a time, and the picture will not move",
     "u_time",
     {"time", "elapsed", "second", "clock", "milli", "frame", "tick", "$t", "$sec", "$secs"}},
    {MEANS_RESOLUTION,
     "vec2 vec3 vec4",
     "the picture's size",
     "u_resolution",
     {"resol", "screen", "viewport", "canvas", "window", "dimension", "size", "$res", "$r"}},
    {MEANS_RESOLUTION,
     "float int",
     "a side of the picture",
     "u_resolution.x or .y",
     {"screenw", "screenh", "resol", "$width", "$height", "$aspect", "$w", "$h"}},
};

static bool has_word(const char *name, const char *word)
{
    if (*word++ != '$')
        return strcasestr(name, word - 1);
    if (!text_ends_with(name, word))
        return false;
    size_t before = strlen(name) - strlen(word);
    return !before || (strchr("ui", *name) && (before == 1 || (before == 2 && name[1] == '_')));
}

static bool is_given(const struct scene *scene, const struct symbols *symbols, enum meaning meaning)
{
    const struct known_uniform *known;
    for (int i = 0; (known = dialect_uniform_at(scene->dialect, i)); i++) {
        const struct global *global = symbols_global(symbols, known->name);
        /* A plain name that is not declared may be a local variable's. */
        bool is_uniform =
            global ? global->storage == STORAGE_UNIFORM : strchr("iu", *known->name) != NULL;
        if (known->meaning == meaning && is_uniform && symbols_read(symbols, known->name))
            return true;
    }
    return false;
}

void uniform_hint_if_time_or_size(struct scene *scene, const struct symbols *symbols,
                                  const struct global *uniform)
{
    if (uniform->initial || !symbols_read(symbols, uniform->name))
        return;
    struct token type = {.start = uniform->type, .length = (int)strlen(uniform->type)};
    for (int i = 0; i < COUNT(patterns); i++) {
        bool matches = false;
        for (int j = 0; j < COUNT(patterns[i].words) && patterns[i].words[j]; j++)
            matches |= has_word(uniform->name, patterns[i].words[j]);
        if (!matches || !token_is_among(type, patterns[i].types) ||
            is_given(scene, symbols, patterns[i].meaning))
            continue;
        scene_add_notice(scene,
                         "the uniform '%s' stays at 1, but it looks like %s; use %s in its place, "
                         "or give it a value where it is declared",
                         uniform->name, patterns[i].what, patterns[i].fix);
        return;
    }
}
