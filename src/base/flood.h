/* Decides which messages are worth a place in the journal, on an SD card, for years. Pure. */
#pragma once

#include "base/util.h"

enum { FLOOD_MEMORY = 32 };

struct flood_gate {
    struct flood_message {
        uint64_t hash;
        double admitted_at, silence; /* the second doubles each time that it comes back */
    } recent[FLOOD_MEMORY];
    double debt, debt_at; /* messages that were let through and have yet to be paid for in time */
    int held_back;
};

/* `held_back` gets the number of messages that were refused since the last that was not. */
bool flood_gate_admits(struct flood_gate *gate, const char *text, double now, int *held_back);
