/* What has been chosen over the socket about scenes. It wins over the configuration, and stands
 * even while its scenes cannot be shown. */
#pragma once

#include "scene/settings.h"

struct choices {
    char *held;          /* the scene to stay on, or NULL */
    struct strings loop; /* empty for the configured playlist */
    struct settings settings;
};

void choices_copy(struct choices *to, const struct choices *from); /* replaces what `to` held */
void choices_finish(struct choices *choices);
