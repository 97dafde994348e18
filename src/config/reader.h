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
    /* Counts the problems that are a missing scene, or are in a companion's part. May be NULL. */
    int *minor_problems;
};

/* Reads `path`, or with NULL the machine's file, which need not exist. Each bad line is left out
 * and described in `problems`. Fails if the file cannot be read, leaving the defaults. */
bool config_read(const struct config_reading *reading, const char *path, struct strings *problems);
/* The same for one section. Of the rest, only a line that is not INI at all is a problem. */
bool config_read_section(const struct config_section *section, void *part, const char *path,
                         struct strings *problems);
