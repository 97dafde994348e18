#include "player/landscapes.h"

#include <string.h>

#include "base/memory.h"

static void set_aside(struct player *player, const struct scene *scene,
                      const struct parameter *parameter, const char *cause)
{
    char usual[VALUE_TEXT_SIZE];
    parameter_format(parameter, &parameter->initial, usual);
    AUTO_FREE char *report =
        xasprintf("%s plays with %s = %s for now: %s", scene->name, parameter->name, usual, cause);
    settings_put(&player->load.draft.set_aside, scene->name, parameter->name, report);
    actions_add(&player->actions, ACTION_REPORT_ERROR, report);
}

void landscapes_set_aside_missing(struct player *player, const struct scene *scene)
{
    const struct selection *draft = &player->load.draft;
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        const char *name = settings_get(&draft->choices.settings, scene->name, parameter->name);
        if (!name)
            name = settings_get(&player->config.settings, scene->name, parameter->name);
        if (!parameter->takes_landscapes || !name ||
            names_index(NAMES(parameter->choices.items, parameter->choices.count), name) >= 0 ||
            settings_get(&draft->set_aside, scene->name, parameter->name))
            continue;
        AUTO_FREE char *cause = xasprintf("'%s' is no longer in a scene folder's landscapes/; put "
                                          "it back, or choose another",
                                          name);
        set_aside(player, scene, parameter, cause);
    }
}

bool landscapes_set_aside_broken(struct player *player, const char *cause)
{
    const struct playback *failed = player->show.pending;
    if (!failed || failed->is_played || player->load.stage != STAGE_TRYING)
        return false;
    for (int i = 0; i < failed->scene->parameter_count; i++) {
        const struct parameter *parameter = &failed->scene->parameters[i];
        const char *path = parameter_landscape(parameter, failed->values[i].choice);
        bool is_being_set = player->load.reason == LOAD_SETTING &&
                            settings_get(&player->load.draft.choices.settings, failed->scene->name,
                                         parameter->name);
        if (path && !is_being_set && strstr(cause, path)) {
            set_aside(player, failed->scene, parameter, cause);
            return true;
        }
    }
    return false;
}

void landscapes_take_back(struct player *player)
{
    struct settings before = {0};
    settings_copy(&before, &player->selection.set_aside);
    for (int i = 0; i < before.count; i++) {
        const struct setting *item = &before.items[i];
        const struct catalogue_entry *entry =
            catalogue_entry_named(&player->catalogue, item->scene);
        if (entry && !entry->is_untried)
            continue;
        actions_add(&player->actions, ACTION_RETRACT_ERROR, item->value);
        settings_put(&player->selection.set_aside, item->scene, item->key, NULL);
    }
    if (player->load.reason != LOAD_NONE)
        settings_copy(&player->load.draft.set_aside, &player->selection.set_aside);
    settings_finish(&before);
}
