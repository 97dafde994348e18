#include "variants.h"

#include <stdio.h>

#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "loader/scan.h"
#include "scene/weather.h"
#include "weather/report.h"

enum { START_SECONDS = 10 };

/* 2027-08-02T10:00Z in Luxor, minutes before a total eclipse, which costs more than a plain day. */
static const struct viewpoint DAY = {1817200800, {25.69, 32.64}};

/* A user's choice is counted once, with the weather, which only adds to its cost. Returns the
 * label.
 */
static char *in_weather_if_chosen(const struct scene *scene, struct variant *variant)
{
    bool is_chosen = false;
    for (int i = 0; i < scene_public_parameters(scene); i++)
        is_chosen |= variant->values[i].choice != scene->parameters[i].initial.choice;
    if (!is_chosen || !scene->has_weather_variant)
        return xstrdup(variant->label);
    variant->values[scene->parameter_count - 1].choice = 1;
    return xasprintf("%s,weather=known", variant->label);
}

bool variants_visit(int count, char **names,
                    bool (*visit)(struct scene *scene, const struct value *values, cJSON *result,
                                  struct error *error))
{
    struct error error;
    struct folders folders;
    folders_init(&folders, &(struct strings){0});
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        struct scene *scene = catalogue_open(&folders, names[i], &error);
        ok = scene;
        for (struct variant variant = {0}; ok && scene_next_variant(scene, &variant);) {
            AUTO_FREE char *label = in_weather_if_chosen(scene, &variant);
            cJSON *result = cJSON_CreateObject();
            cJSON_AddStringToObject(result, "scene", scene->name);
            cJSON_AddStringToObject(result, "variant", label);
            if (!visit(scene, variant.values, result, &error))
                cJSON_AddStringToObject(result, "error", error.text);
            json_print(result);
            fflush(stdout);
            cJSON_Delete(result);
        }
        scene_unref(scene);
    }
    if (!ok)
        log_error("%s", error.text);
    folders_finish(&folders);
    return ok;
}

static const struct caption *caption_from_environment(struct error *error)
{
    static struct caption caption;
    struct caption_config config = {getenv("METER_CAPTION"), {2, 2}, {0.08, true}, NULL, {0}};
    return caption_configure(&caption, &config, error) ? &caption : NULL;
}

/* Only the variant that is for weather has any. */
static bool settle_weather(struct weather_ease *ease, const struct scene *scene,
                           const struct value *values, struct error *error)
{
    struct weather weather = {0};
    const char *words = getenv("METER_WEATHER");
    bool ok = !words || !weather_variant_is_wrong(scene, values, ease) ||
              weather_parse(&weather, words, error);
    weather_ease_to(ease, &weather);
    weather_ease_settle(ease);
    return ok;
}

bool variant_show(struct offscreen *offscreen, struct scene *scene, const struct value *values,
                  struct error *error)
{
    if (getenv("METER_DAY"))
        offscreen->show.conditions.viewpoint = DAY;
    return settle_weather(&offscreen->show.conditions.weather, scene, values, error) &&
           (offscreen->painter.caption = caption_from_environment(error)) &&
           offscreen_show(offscreen, playback_create(scene, values, START_SECONDS), 0, error);
}
