#include "base/flood.h"

#include <string.h>

#include "base/hash.h"

static const double FIRST_SILENCE = 60;
static const double LONGEST_SILENCE = 6 * 3600;
static const double BURST = 50;
static const double SECONDS_PER_MESSAGE = 30;

/* This message's entry, or else the oldest. */
static struct flood_message *entry_for(struct flood_gate *gate, uint64_t hash)
{
    struct flood_message *oldest = gate->recent;
    for (int i = 0; i < FLOOD_MEMORY; i++) {
        if (gate->recent[i].hash == hash)
            return &gate->recent[i];
        if (gate->recent[i].admitted_at < oldest->admitted_at)
            oldest = &gate->recent[i];
    }
    return oldest;
}

bool flood_gate_admits(struct flood_gate *gate, const char *text, double now, int *held_back)
{
    uint64_t hash = hash_bytes(HASH_START, text, strlen(text));
    struct flood_message *entry = entry_for(gate, hash);
    double since = entry->hash == hash ? now - entry->admitted_at : INFINITY;
    gate->debt = fmax(0, gate->debt - (now - gate->debt_at) / SECONDS_PER_MESSAGE);
    gate->debt_at = now;
    if (since < entry->silence || gate->debt + 1 > BURST) {
        gate->held_back++;
        return false;
    }
    bool persists = since < 2 * entry->silence;
    *entry = (struct flood_message){
        hash, now, persists ? fmin(2 * entry->silence, LONGEST_SILENCE) : FIRST_SILENCE};
    gate->debt++;
    *held_back = gate->held_back;
    gate->held_back = 0;
    return true;
}
