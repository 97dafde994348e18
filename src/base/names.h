/* Lists of names, and looking a name up the way a person would have typed it. */
#pragma once

#include "base/error.h"

struct strings {
    char **items;
    int count;
};

void strings_add(struct strings *list, const char *text);
void strings_copy(struct strings *to, const struct strings *from); /* replaces what `to` held */
/* Adds each item of text, split at any of the separators, trimmed and unquoted. */
void strings_split(struct strings *list, const char *text, const char *separators);
/* The item in quotes that strings_split takes off, to be freed; NULL if it holds every kind. */
char *strings_quote(const char *item);
int strings_index(const struct strings *list, const char *text); /* an exact match, or -1 */
bool strings_equal(const struct strings *a, const struct strings *b);
void strings_finish(struct strings *list);

/* Letter case does not matter, and '-' is '_'. Any blank is a space, unless it has no width or is
 * at either end, when it does not count. */
int name_compare(const char *a, const char *b);

static inline bool name_equal(const char *a, const char *b)
{
    return name_compare(a, b) == 0;
}

/* Levenshtein's distance, with a swap of two neighbours counted as one edit. */
int name_distance(const char *a, const char *b);

/* Whether it is the name, or what text_make_plain makes of it: all that `list` can show. */
bool name_is_shown_as(const char *name, const char *shown);

/* A view of any array whose items begin with a `const char *name`. */
struct names {
    const void *items;
    int count;
    size_t stride;
};

#define NAMES(array, count) ((struct names){array, count, sizeof *(array)})
#define TABLE(array) NAMES(array, COUNT(array))

int names_index(struct names names, const char *name); /* or -1 */
/* The one that was most likely meant, or -1 if none is near. */
int names_nearest(struct names names, const char *name);

/* Words the error for a name that is not among them: the nearest name, and all the names there are.
 * `kind` is what they name, such as "scene". */
void names_explain_unknown(struct names names, const char *name, const char *kind,
                           struct error *error);
/* Like names_index, but a miss explains itself in that way. */
int names_find(struct names names, const char *name, const char *kind, struct error *error);
