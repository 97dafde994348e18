#include "base/rate_limit.h"

#include <string.h>

#include "base/hash.h"

static const double FIRST_BACKOFF = 60;
static const double LONGEST_BACKOFF = 6 * 3600;
static const double BURST = 50;
static const double SECONDS_PER_MESSAGE = 30;

/* This message's entry, or else the oldest. */
static struct recent_message *entry_for(struct rate_limit *limit, uint64_t hash)
{
    struct recent_message *oldest = limit->recent;
    for (int i = 0; i < RECENT_MESSAGES; i++) {
        if (limit->recent[i].hash == hash)
            return &limit->recent[i];
        if (limit->recent[i].allowed_at < oldest->allowed_at)
            oldest = &limit->recent[i];
    }
    return oldest;
}

bool rate_limit_allows(struct rate_limit *limit, const char *text, double now, int *suppressed)
{
    uint64_t hash = hash_bytes(HASH_START, text, strlen(text));
    struct recent_message *entry = entry_for(limit, hash);
    double since = entry->hash == hash ? now - entry->allowed_at : INFINITY;
    limit->bucket = fmax(0, limit->bucket - (now - limit->drained_at) / SECONDS_PER_MESSAGE);
    limit->drained_at = now;
    if (since < entry->backoff || limit->bucket + 1 > BURST) {
        limit->suppressed++;
        return false;
    }
    bool persists = since < 2 * entry->backoff;
    *entry = (struct recent_message){
        hash, now, persists ? fmin(2 * entry->backoff, LONGEST_BACKOFF) : FIRST_BACKOFF};
    limit->bucket++;
    *suppressed = limit->suppressed;
    limit->suppressed = 0;
    return true;
}
