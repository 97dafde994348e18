/* Reads moonpane.conf into the sections that it is given, so a program links only those it uses. */
#pragma once

#include "config/section.h"

struct config_part {
    const struct config_section *section;
    void *part;            /* zeroed; or NULL, to skip the section's entries */
    bool is_for_companion; /* only another program acts on it */
};

struct config_reading {
    const struct config_part *parts;
    int count;
    bool ignores_others;               /* a heading that is not among the parts is no problem */
    const struct catalogue *catalogue; /* for the sections that name scenes */
    struct strings *remarks;           /* on keys that are set twice; may be NULL */
    struct strings *given; /* gains config_key_whole_name of each key that is set; may be NULL */
    /* Counts the problems that are a missing scene, or are in a companion's part. May be NULL. */
    int *minor_problems;
};

/* The text of `path`, or with NULL of the machine's file, which need not exist. It is NULL if the
 * file cannot be read, which `problems` then explains. The caller frees it. */
char *config_read_text(const char *path, struct strings *problems);
/* Each bad line is left out and described in `problems`. A NULL text leaves the defaults. */
void config_read(const struct config_reading *reading, const char *text, const char *path,
                 struct strings *problems);
/* Both, for one section. Of the rest, only a line that is not INI at all is a problem. Fails if the
 * file cannot be read. */
bool config_read_section(const struct config_section *section, void *part, const char *path,
                         struct strings *problems);
