/* Reads the scene folders into a catalogue, one scene at a time. */
#pragma once

#include "scene/catalogue.h"

struct scan {
    const struct folders *folders;
    /* The indices of those folders as it began. The first may be -1. */
    int added_rank, built_in_rank;
    struct candidate *candidates;
    int count, done;
    struct unread_file *unread_files; /* yet to be read, to learn what candidates they hold */
    int unread_file_count;
    struct collection *collections; /* that candidates point into */
    int collection_count;
    double room; /* bytes, for each of these two: */
    double collection_bytes, scene_bytes;
    struct catalogue catalogue; /* so far */
};

void scan_begin(struct scan *scan, const struct folders *folders);
/* Reads one file, in a scan that is not done. Returns the entry that it has added, if any. */
struct catalogue_entry *scan_next(struct scan *scan);
/* The same with the entry's fingerprint, which takes reading every one of its shaders. */
struct catalogue_entry *scan_next_fingerprinted(struct scan *scan);
static inline bool scan_is_done(const struct scan *scan)
{
    return !scan->unread_file_count && scan->done == scan->count;
}

/* Hands over what has been read. A zeroed scan has read nothing. */
struct catalogue scan_end(struct scan *scan);

/* A whole scan at once. */
void catalogue_scan(struct catalogue *catalogue, const struct folders *folders);
/* The same with each entry's fingerprint, which takes reading every shader. */
void catalogue_scan_fingerprinted(struct catalogue *catalogue, const struct folders *folders);
/* For the command line: a scene's name or a path. Returns a new reference, or NULL. */
struct scene *catalogue_open(const struct folders *folders, const char *name_or_path,
                             struct error *error);
