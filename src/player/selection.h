/* All that a change of scene can alter, apart from the picture. A change works on a copy, which
 * takes the place of the original only once the new scene is known to work. */
#pragma once

#include "player/playlist.h"
#include "state/choices.h"

struct selection {
    struct choices choices; /* the part that is saved */
    struct playlist playlist;
    struct settings played_settings; /* what `set` has made of a played shader */
    struct settings set_aside;       /* parameters that keep their defaults, each with the reason */
    char *missing_hold; /* a held scene that is gone or broken, to go back to when it is mended */
};

void selection_copy(struct selection *to, const struct selection *from); /* `to` is zeroed */
void selection_finish(struct selection *selection);

/* Takes a scene out of the chosen loop, and drops its values. Returns whether it is held. */
bool selection_forget(struct selection *selection, const char *name);

/* The scene's defaults, overruled by what is configured and then by what is chosen. A played shader
 * has only its own settings. */
void selection_values(const struct selection *selection, const struct settings *configured,
                      const struct scene *scene, bool is_played,
                      struct value values[PARAMETER_LIMIT]);
/* Takes back each of the scene's settings that has it compiled otherwise than it is with `earlier`.
 * Returns them as "KEY = VALUE, ...", to be freed, or NULL if there are none. */
char *selection_revert_choices(struct selection *selection, const struct settings *earlier,
                               const struct settings *configured, const struct scene *scene);
