/* Finding out which program is the master of a card. */
#pragma once

#include "base/error.h"

enum { NAME_SIZE = 32 };

struct holder {
    int pid;
    char name[NAME_SIZE];
    bool is_certain; /* only root can be */
};

/* For a card that is known to be held. Returns false if this user cannot tell by whom. */
bool holder_find(const char *card_path, struct holder *holder);
/* Says who, as nearly as that, and what to do about it. */
void holder_explain(const char *card_path, struct error *error);
