/* The file that Shadertoy's "download all" saves, which holds many shaders. */
#pragma once

#include "base/error.h"

enum { COLLECTION_FILE_LIMIT = 8 << 20, COLLECTION_LIMIT = 1000 };

struct collected {
    char *word; /* made from its title, to choose it by; no other in the file has the same */
    char *id, *title;
    char *json; /* an export of it alone */
};

struct collection {
    struct collected *items;
    int count;
};

/* Leaves it empty if the text is no such list, or is damaged. It needs finishing either way. */
bool collection_read(struct collection *collection, const char *text, struct error *error);
void collection_finish(struct collection *collection);
/* About how much memory it holds. */
double collection_bytes(const struct collection *collection);

/* By its word, its id or its title. `choice` may be NULL, and the error then says how to choose. */
const struct collected *collection_choose(const struct collection *collection, const char *file,
                                          const char *choice, struct error *error);
