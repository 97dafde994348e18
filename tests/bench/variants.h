/* Goes through the scenes on a command line, once for each of their choices. */
#pragma once

#include <cJSON.h>

#include "cli/offscreen.h"

static const struct size METERED_SCREEN = {1920, 1080};
enum { METERED_FPS = 30 };

/* What `visit` adds to the result is printed as a line of JSON, with "scene", "variant" and any
 * "error". Returns false if a scene cannot be opened. */
bool variants_visit(int count, char **names,
                    bool (*visit)(struct scene *scene, const struct value *values, cJSON *result,
                                  struct error *error));
/* Shows the scene on an offscreen that has just been opened. */
bool variant_show(struct offscreen *offscreen, struct scene *scene, const struct value *values,
                  struct error *error);
