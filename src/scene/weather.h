/* How the weather changes a scene's values: the parameters that follow it, and the choice of
 * variant. */
#pragma once

#include "scene/scene.h"
#include "weather/ease.h"

/* The index of auto, sun or moon, as struct weather_link has it, or -1 for any other word. */
int weather_facing_index(const char *word);
/* Whether a flat landscape holds the picture still, and no parameter gives its bearing as a number.
 * It then faces the equator. */
bool weather_faces_equator(const struct scene *scene, const struct weather_link *link,
                           const struct value *values);
/* For a parameter that follows wind-from: the feed's uniform whose first number is the azimuth that
 * the picture faces. NULL if a parameter gives that as a number. */
const char *weather_facing_uniform(const struct scene *scene, const struct weather_link *link,
                                   const struct value *values);

/* From 0 to 1, how far the weather takes the place of the parameter's default. */
double weather_link_share(const struct parameter *parameter, const struct value *value,
                          const struct weather_ease *weather);
/* The parameter's first number with that share mixed in, if the share is not 0. `facing` is an
 * azimuth. */
double weather_link_value(const struct parameter *parameter, const struct value *value,
                          const struct weather_ease *weather, double facing);

/* For a parameter that overrides layers of cloud: the cover of the fullest of them, within its
 * range. NAN if it is set, or none of them is known. */
double weather_overridden_cover(const struct parameter *parameter, const struct value *value,
                                const struct weather_ease *weather);

/* A scene can be compiled twice, so that a Pi pays for rain and snow only while it knows the
 * weather. The variant is a hidden choice, and so is tried, checked and faded to like any other.
 * These two do nothing for a scene that has no such variant. */
void weather_variant_choose(const struct scene *scene, struct value *values,
                            const struct weather_ease *weather);
bool weather_variant_is_wrong(const struct scene *scene, const struct value *values,
                              const struct weather_ease *weather);
