/* Chooses and describes the landscape of the scene that takes one, whether or not it is showing. */
#pragma once

#include "daemon/dispatcher.h"

/* Every choice, borrowed. NULL if no scene takes a landscape. */
const struct strings *landscapes_names(const struct player *player, struct error *error);
/* Where one of the owner's own is, to be freed, or NULL. */
char *landscapes_path(const struct player *player, const char *name, struct error *error);
/* Adds the key `landscape`. */
void landscapes_add_report(const struct player *player, cJSON *reply);

/* Degrees, or a point of the compass. It gives NAN for `auto` and for NULL. */
bool landscapes_read_bearing(const char *text, double *bearing, struct error *error);

/* Unless these return false, the player answers the request. */

/* With a NULL bearing, it has the one that it had last. With `shows`, the scene is brought to the
 * screen. */
bool landscapes_choose(const struct dispatcher *dispatcher, request_id request, const char *name,
                       const char *bearing, bool shows, struct error *error);
/* Drops what is saved about one that is to be removed. */
bool landscapes_forget(const struct dispatcher *dispatcher, request_id request, const char *name);
