/* A line that is added to a file only if the process crashes, or systemd's watchdog aborts it. It
 * waits in memory, so a healthy daemon writes nothing, and a power cut leaves no trace. */
#pragma once

#include <stdbool.h>

enum { CRASH_NOTE_SIZE = 384 };

void crash_note_arm(const char *path);
/* The line, with its newline, or NULL for none. This allocates nothing. */
void crash_note_set(const char *line);
/* While it is muted, a crash writes nothing. That is for work in which the scene that the line
 * names has no part, such as reading the files of another. */
void crash_note_mute(bool is_muted);
