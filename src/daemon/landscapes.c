#include "daemon/landscapes.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "landscape/source.h"
#include "weather/units.h"

#define FACING "facing" /* the scene's parameter for the bearing */

/* The parameter that takes landscapes, and its scene. */
struct host {
    const struct scene *scene;
    const struct parameter *parameter;
};

static int rank_of(const struct player *player, const struct scene *scene)
{
    return player_is_on_screen(player, scene->name, false) ? 2 : scene->is_built_in;
}

/* The scene on the screen is preferred, and then a built-in one. */
static bool find_host(const struct player *player, struct host *host, struct error *error)
{
    *host = (struct host){0};
    for (int i = 0; i < player->catalogue.count; i++) {
        const struct scene *scene = player->catalogue.entries[i].scene;
        for (int j = 0; scene && j < scene->parameter_count; j++)
            if (scene->parameters[j].takes_landscapes &&
                (!host->scene || rank_of(player, scene) > rank_of(player, host->scene)))
                *host = (struct host){scene, &scene->parameters[j]};
    }
    return host->scene || fail(error, "no scene takes a landscape; 'list' shows whether the one "
                                      "that should is broken, or hidden by one of yours");
}

/* Returns the index of the choice, or -1. */
static int find_choice(const struct player *player, const char *name, struct host *host,
                       struct error *error)
{
    if (!find_host(player, host, error))
        return -1;
    const struct strings *choices = &host->parameter->choices;
    return names_find(NAMES(choices->items, choices->count), name, "landscape", error);
}

const struct strings *landscapes_names(const struct player *player, struct error *error)
{
    struct host host;
    return find_host(player, &host, error) ? &host.parameter->choices : NULL;
}

char *landscapes_path(const struct player *player, const char *name, struct error *error)
{
    struct host host;
    int choice = find_choice(player, name, &host, error);
    const char *path = choice < 0 ? NULL : parameter_landscape(host.parameter, choice);
    if (choice >= 0 && !path)
        error_set(error, "'%s' is drawn by its scene, and has no picture; use 'preview'", name);
    return path ? xstrdup(path) : NULL;
}

static enum origin origin_of(const struct host *host, int choice)
{
    const char *path = parameter_landscape(host->parameter, choice);
    const char *added = folders_added(&host->scene->folders);
    if (!path)
        return ORIGIN_BUILT_IN;
    AUTO_FREE char *start = added ? xasprintf("%s/" LANDSCAPES_FOLDER "/", added) : NULL;
    bool is_added = start && text_starts_with(path, start) && text_ends_with(path, ".png");
    return is_added ? ORIGIN_ADDED : ORIGIN_FOLDER;
}

/* Returns the name of the landscape in force. Its bearing is NAN unless that is a number. */
static const char *in_force(const struct player *player, const struct host *host, double *bearing)
{
    const struct scene *scene = host->scene;
    struct value values[PARAMETER_LIMIT];
    selection_values(&player->selection, &player->config.settings, scene, false, values);
    int facing = names_index(NAMES(scene->parameters, scene->parameter_count), FACING);
    bool is_number = facing >= 0 && values[facing].choice == NO_CHOICE;
    *bearing = is_number ? values[facing].numbers[0] : NAN;
    return host->parameter->choices.items[values[host->parameter - scene->parameters].choice];
}

void landscapes_add_report(const struct player *player, cJSON *reply)
{
    struct host host;
    if (!find_host(player, &host, &(struct error){""})) {
        cJSON_AddNullToObject(reply, "landscape");
        return;
    }
    double bearing;
    cJSON *json = cJSON_AddObjectToObject(reply, "landscape");
    cJSON_AddStringToObject(json, "scene", host.scene->name);
    cJSON_AddStringToObject(json, "name", in_force(player, &host, &bearing));
    cJSON_AddItemToObject(json, "facing",
                          isnan(bearing) ? cJSON_CreateNull() : cJSON_CreateNumber(bearing));
    cJSON *choices = cJSON_AddArrayToObject(json, "choices");
    for (int i = 0; i < host.parameter->choices.count; i++) {
        cJSON *choice = cJSON_CreateObject();
        cJSON_AddStringToObject(choice, "name", host.parameter->choices.items[i]);
        cJSON_AddStringToObject(choice, "origin", origin_names[origin_of(&host, i)]);
        cJSON_AddItemToArray(choices, choice);
    }
}

bool landscapes_read_bearing(const char *text, double *bearing, struct error *error)
{
    *bearing = NAN;
    return !text || name_equal(text, "auto") ||
           weather_read_value(WEATHER_WIND_FROM, text, "", bearing, error);
}

/* A landscape's bearing is saved among the values from `set`, under a name that no scene can have.
 * The caller frees it. */
static char *owner_of_bearing(const char *landscape)
{
    return xasprintf(LANDSCAPES_FOLDER "/%s", landscape);
}

static void change(struct adjustment *adjustment, const char *scene, const char *key,
                   const char *value)
{
    adjustment->changes[adjustment->count++] = (struct change){scene, key, value};
}

/* Whether the scene faces as it does for the sake of this landscape, and not because of a `set`. */
static bool faces_for(const struct settings *saved, const char *scene, const char *landscape)
{
    AUTO_FREE char *owner = owner_of_bearing(landscape);
    const char *own = settings_get(saved, owner, FACING);
    const char *facing = settings_get(saved, scene, FACING);
    return own && facing && !strcmp(own, facing);
}

bool landscapes_choose(const struct dispatcher *dispatcher, request_id request, const char *name,
                       const char *bearing, bool shows, struct error *error)
{
    const struct player *player = dispatcher->player;
    const struct settings *saved = &player->selection.choices.settings;
    struct host host;
    double degrees;
    int choice = find_choice(player, name, &host, error);
    if (choice < 0 || !landscapes_read_bearing(bearing, &degrees, error))
        return false;
    const char *scene = host.scene->name;
    const char *chosen = host.parameter->choices.items[choice];
    AUTO_FREE char *owner = owner_of_bearing(chosen);
    AUTO_FREE char *given = isnan(degrees) ? NULL : xasprintf("%g", degrees);
    const char *facing = bearing ? given : settings_get(saved, owner, FACING);

    struct adjustment adjustment = {.scene = scene, .shows = shows};
    change(&adjustment, scene, host.parameter->name, chosen);
    change(&adjustment, owner, FACING, facing);
    if (bearing || facing || faces_for(saved, scene, in_force(player, &host, &degrees)))
        change(&adjustment, scene, FACING, facing);
    dispatch(dispatcher, (struct player_event){EVENT_ADJUST, request, .adjustment = &adjustment});
    return true;
}

bool landscapes_forget(const struct dispatcher *dispatcher, request_id request, const char *name)
{
    const struct settings *saved = &dispatcher->player->selection.choices.settings;
    struct host host;
    if (!find_host(dispatcher->player, &host, &(struct error){""}))
        return false;
    const char *scene = host.scene->name;
    const char *chosen = settings_get(saved, scene, host.parameter->name);
    AUTO_FREE char *owner = owner_of_bearing(name);

    struct adjustment adjustment = {.scene = scene};
    change(&adjustment, owner, FACING, NULL);
    if (chosen && name_equal(chosen, name)) {
        change(&adjustment, scene, host.parameter->name, NULL);
        if (faces_for(saved, scene, name))
            change(&adjustment, scene, FACING, NULL);
    }
    dispatch(dispatcher, (struct player_event){EVENT_ADJUST, request, .adjustment = &adjustment});
    return true;
}
