/* Reads the scene folders into a catalogue, one scene at a time. */
#pragma once

#include "scene/catalogue.h"

struct scan {
    const struct folders *folders;
    struct candidate *candidates;
    int count, done;
    struct catalogue catalogue; /* so far */
};

void scan_begin(struct scan *scan, const struct folders *folders);
/* Returns the entry that it has added, or NULL when there are no more. */
struct catalogue_entry *scan_next(struct scan *scan);
/* The same with the entry's fingerprint, which takes reading every one of its shaders. */
struct catalogue_entry *scan_next_fingerprinted(struct scan *scan);
/* Hands over what has been read. A zeroed scan has read nothing. */
struct catalogue scan_end(struct scan *scan);
