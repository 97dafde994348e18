/* The values from `config set`, which are laid over moonpane.conf, to and from the JSON of
 * settings.json. Each is kept with what the file said then, so that a later edit can end it. */
#pragma once

#include "base/util.h"

#define OVERRIDES_FILE "settings.json"

enum { OVERRIDES_FORMAT = 1 };

struct override {
    char *key, *value; /* the key is SECTION.KEY, and may be one that this version lacks */
    char *configured;  /* the file's value as it is printed, or NULL if it had none */
    bool knows_file;   /* false if the file could not be read */
};

struct overrides {
    struct override *items;
    int count;
};

#define NO_OVERRIDES ((struct overrides){0})

const struct override *overrides_find(const struct overrides *overrides, const char *key);
/* Copies it, in place of any other for its key. */
void overrides_put(struct overrides *overrides, const struct override *override);
void overrides_remove(struct overrides *overrides, const char *key);
struct overrides overrides_copy(const struct overrides *overrides);
void overrides_finish(struct overrides *overrides);

/* The caller frees it. */
char *overrides_encode(const struct overrides *overrides);
/* On failure there are none, and `is_newer` tells a later format from damage. */
bool overrides_decode(struct overrides *overrides, const char *text, bool *is_newer);
/* Those in a state folder, which may be NULL, for a program that only looks. It has none if their
 * file is missing or cannot be used. */
struct overrides overrides_read(const char *folder);
