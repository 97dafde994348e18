/* Finding out which program is the master of a card. */
#pragma once

#include "base/error.h"

enum { NAME_SIZE = 32 };

struct drm_master {
    int pid;
    char name[NAME_SIZE];
    bool is_certain; /* only root can ask the kernel */
};

/* For a card that is known to be held. Returns false if this user cannot tell by whom. */
bool drm_master_find(const char *card_path, struct drm_master *master);
/* Names the master, if it can be found, and says how to stop it. */
void drm_master_explain(const char *card_path, struct error *error);
