/* `moonpanectl play`: sends a scene with whichever request can carry it. */
#pragma once

#include <stdio.h>

#include "ctl/scene_files.h"

struct play {
    const char *path; /* as the user gave it */
    bool prints_json;
    struct strings extra_folders; /* the daemon's own, as far as they are known */
    struct scene_files files;
};

bool play_find_files(struct play *play, struct error *error);
/* Sends the files that were found, and waits for the reply. */
bool play_send(struct play *play, FILE *connection, struct error *error);
void play_finish(struct play *play);
