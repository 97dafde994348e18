/* A scene can be compiled twice, so that a Pi pays for rain and snow only while it knows the
 * weather. The variant is a hidden choice, and so is tried, checked and faded to like any other. */
#pragma once

#include "scene/scene.h"
#include "weather/ease.h"

/* After all of the scene's own parameters. */
bool weather_variant_add(struct scene *scene, struct error *error);

/* These do nothing for a scene that has no such variant. */
void weather_variant_choose(const struct scene *scene, struct value *values,
                            const struct weather_ease *weather);
bool weather_variant_is_wrong(const struct scene *scene, const struct value *values,
                              const struct weather_ease *weather);
