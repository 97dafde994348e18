/* Keeps a user's scene that crashed or hung the daemon from doing so again, until its files change.
 * docs/code/recovery.md gives the rules and the format of the file. */
#pragma once

#include "control/events.h"
#include "scene/catalogue.h"

/* Bars the scenes that earlier runs have blamed, and has a crash of this one recorded. With a NULL
 * folder it does neither. */
void quarantine_start(const char *state_folder, struct catalogue *catalogue, struct events *events);
/* The part of that which touches no file: adds a message for each scene that it bars, and returns
 * the record's lines that still apply. The caller frees them. */
char *quarantine_judge(const char *record, struct catalogue *catalogue, struct strings *verdicts);
/* Names the scene to blame for a crash from now on; NULL for none. */
void quarantine_suspect(const struct catalogue_entry *entry);
