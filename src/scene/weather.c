#include "scene/weather.h"

#include "landscape/source.h"

static const struct {
    const char *word, *uniform;
} facings[] = {{"auto", "u_gaze"}, {"sun", "u_sun_azimuth"}, {"moon", "u_moon_azimuth"}};

int weather_facing_index(const char *word)
{
    return names_index(TABLE(facings), word);
}

bool weather_faces_equator(const struct scene *scene, const struct weather_link *link,
                           const struct value *values)
{
    if (link->facing_parameter != NO_PARAMETER &&
        values[link->facing_parameter].choice == NO_CHOICE)
        return false;
    for (int i = 0; i < scene->parameter_count; i++) {
        const char *landscape = parameter_landscape(&scene->parameters[i], values[i].choice);
        if (landscape && !landscape_is_panorama(landscape))
            return true;
    }
    return false;
}

const char *weather_facing_uniform(const struct scene *scene, const struct weather_link *link,
                                   const struct value *values)
{
    if (link->facing_parameter == NO_PARAMETER)
        return facings[link->facing_word].uniform;
    char **words = scene->parameters[link->facing_parameter].choices.items;
    int choice = values[link->facing_parameter].choice;
    return choice == NO_CHOICE ? NULL : facings[weather_facing_index(words[choice])].uniform;
}

double weather_link_share(const struct parameter *parameter, const struct value *value,
                          const struct weather_ease *weather)
{
    const struct weather_link *link = &parameter->weather;
    return link->is_linked && !value->is_set ? weather_ease_known(weather, link->quantity) : 0;
}

double weather_link_value(const struct parameter *parameter, const struct value *value,
                          const struct weather_ease *weather, double facing)
{
    const struct weather_link *link = &parameter->weather;
    double own = value->numbers[0];
    double share = weather_link_share(parameter, value, weather);
    double reported = weather_ease_value(weather, link->quantity);
    if (link->quantity == WEATHER_WIND_FROM) {
        /* A wind from straight ahead blows toward the viewer, which is 90. */
        double seen = reported - facing + 90;
        return remainder(own + share * remainder(seen - own, 360), 360);
    }
    double along = clamp((reported - link->low) / (link->high - link->low), 0, 1);
    return mix(own, mix(parameter->low, parameter->high, along), share);
}

double weather_overridden_cover(const struct parameter *parameter, const struct value *value,
                                const struct weather_ease *weather)
{
    double cover = 0;
    double known = 0;
    for (int i = WEATHER_LOW; i <= WEATHER_HIGH; i++) {
        if (parameter->overrides & 1U << i) {
            cover = fmax(cover, weather->uniforms[i].value);
            known = fmax(known, weather->uniforms[i].known);
        }
    }
    if (known == 0 || value->is_set || value->choice != NO_CHOICE ||
        parameter->type != PARAMETER_NUMBER)
        return NAN;
    return mix(value->numbers[0], mix(parameter->low, parameter->high, fmin(cover / known, 1)),
               known);
}

/* It is `known` from before the weather eases in until after it has eased out, so that the two
 * variants look alike at each change. */
static int choice_for(const struct weather_ease *weather)
{
    for (int i = 0; i < WEATHER_COUNT; i++)
        if (weather->target.has[i] || weather_ease_known(weather, i) > 0)
            return 1;
    return 0;
}

void weather_variant_choose(const struct scene *scene, struct value *values,
                            const struct weather_ease *weather)
{
    if (scene->has_weather_variant)
        values[scene->parameter_count - 1].choice = choice_for(weather);
}

bool weather_variant_is_wrong(const struct scene *scene, const struct value *values,
                              const struct weather_ease *weather)
{
    return scene->has_weather_variant &&
           values[scene->parameter_count - 1].choice != choice_for(weather);
}
