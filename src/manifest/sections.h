/* A manifest as written: its sections in order, each with its entries. Holding all of it before
 * giving any of it meaning lets keys and sections come in any order. */
#pragma once

#include "base/names.h"

struct entry {
    char *key, *written; /* the value as written, with any quotes and comment */
    int line;
};

struct section {
    char *kind, *label;
    int line;
    struct entry *entries;
    int entry_count;
    void *item; /* the part of the scene that manifest.c has made from it */
};

struct sections {
    struct section *items;
    int count;
    int heading_line; /* the last that was read */
};

bool sections_read(struct sections *sections, const char *path, struct error *error);
void sections_finish(struct sections *sections);

const struct entry *section_entry(const struct section *section, const char *key); /* or NULL */
