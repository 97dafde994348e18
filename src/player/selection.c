#include "player/selection.h"

#include "base/buffer.h"
#include "base/memory.h"

void selection_copy(struct selection *to, const struct selection *from)
{
    choices_copy(&to->choices, &from->choices);
    to->playlist = from->playlist;
    to->playlist.names = (struct strings){0};
    strings_copy(&to->playlist.names, &from->playlist.names);
    settings_copy(&to->played_settings, &from->played_settings);
    settings_copy(&to->set_aside, &from->set_aside);
    replace_string(&to->missing_hold, from->missing_hold);
}

void selection_finish(struct selection *selection)
{
    choices_finish(&selection->choices);
    playlist_finish(&selection->playlist);
    settings_finish(&selection->played_settings);
    settings_finish(&selection->set_aside);
    free(selection->missing_hold);
    *selection = (struct selection){0};
}

bool selection_forget(struct selection *selection, const char *name)
{
    struct choices *choices = &selection->choices;
    struct strings kept = {0};
    for (int i = 0; i < choices->loop.count; i++)
        if (!name_equal(choices->loop.items[i], name))
            strings_add(&kept, choices->loop.items[i]);
    strings_finish(&choices->loop);
    choices->loop = kept;
    settings_put(&choices->settings, name, NULL, NULL);
    return (choices->held && name_equal(choices->held, name)) ||
           (selection->missing_hold && name_equal(selection->missing_hold, name));
}

static void values_with(const struct settings *configured, const struct settings *chosen,
                        const struct scene *scene, struct value values[PARAMETER_LIMIT])
{
    scene_default_values(scene, values);
    settings_apply(configured, scene, values);
    settings_apply(chosen, scene, values);
}

void selection_values(const struct selection *selection, const struct settings *configured,
                      const struct scene *scene, bool is_played,
                      struct value values[PARAMETER_LIMIT])
{
    if (is_played)
        values_with(&(struct settings){0}, &selection->played_settings, scene, values);
    else
        values_with(configured, &selection->choices.settings, scene, values);
    for (int i = 0; !is_played && i < scene->parameter_count; i++)
        if (settings_get(&selection->set_aside, scene->name, scene->parameters[i].name))
            values[i] = scene->parameters[i].initial;
}

char *selection_revert_choices(struct selection *selection, const struct settings *earlier,
                               const struct settings *configured, const struct scene *scene)
{
    struct settings *chosen = &selection->choices.settings;
    struct value now[PARAMETER_LIMIT];
    struct value before[PARAMETER_LIMIT];
    values_with(configured, chosen, scene, now);
    values_with(configured, earlier, scene, before);
    struct buffer reverted = {0};
    for (int i = 0; i < scene->parameter_count; i++) {
        if (now[i].choice == before[i].choice)
            continue;
        const char *key = scene->parameters[i].name;
        char value[VALUE_TEXT_SIZE];
        parameter_format(&scene->parameters[i], &now[i], value);
        buffer_printf(&reverted, "%s%s = %s", reverted.length ? ", " : "", key, value);
        settings_put(chosen, scene->name, key, settings_get(earlier, scene->name, key));
    }
    return reverted.data;
}
