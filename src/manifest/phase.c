/* [phase NAME] */
#include "base/memory.h"
#include "base/parse.h"
#include "manifest/keys.h"

static void *add_phase(struct scene *scene, const char *name)
{
    struct phase *phase = &scene->phases[scene->phase_count++];
    *phase = (struct phase){.name = xstrdup(name),
                            .period = 1,
                            .top_speed = INFINITY,
                            .speed = NO_PARAMETER,
                            .direction = NO_PARAMETER};
    return phase;
}

static bool set_rate(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_number(value, -NUMBER_LIMIT, NUMBER_LIMIT, &((struct phase *)item)->rate, error);
}

static bool set_period(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_number(value, 1e-6, NUMBER_LIMIT, &((struct phase *)item)->period, error);
}

static bool find_number_parameter(struct scene *scene, const char *name, int *index,
                                  struct error *error)
{
    *index = scene_find_parameter(scene, name, error);
    return *index >= 0 && (parameter_has_range(&scene->parameters[*index]) ||
                           fail(error, "the parameter '%s' is not a number", name));
}

static bool set_speed(struct scene *scene, void *item, const char *value, struct error *error)
{
    return find_number_parameter(scene, value, &((struct phase *)item)->speed, error);
}

static bool set_direction(struct scene *scene, void *item, const char *value, struct error *error)
{
    return find_number_parameter(scene, value, &((struct phase *)item)->direction, error);
}

static bool set_top_speed(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct phase *phase = item;
    if (phase->speed == NO_PARAMETER)
        return fail(error, "there is no speed to limit; add 'speed = PARAMETER'");
    return parse_number(value, 0, NUMBER_LIMIT, &phase->top_speed, error);
}

static bool set_start(struct scene *scene, void *item, const char *value, struct error *error)
{
    static const char *const names[] = {"zero", "daily"};
    int index = names_find(TABLE(names), value, "start", error);
    ((struct phase *)item)->starts_daily = index == 1;
    return index >= 0;
}

static const struct manifest_key phase_keys[] = {
    {"rate", .apply = set_rate, .required = true},
    {"period", .apply = set_period},
    {"speed", .apply = set_speed},
    {"top-speed", .apply = set_top_speed},
    {"direction", .apply = set_direction},
    {"start", .apply = set_start},
};

const struct manifest_keys manifest_phase = {add_phase, KEYS(phase_keys)};
