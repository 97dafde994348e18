/* Limits repeats and bursts of log messages, to spare the SD card. Pure. */
#pragma once

#include "base/util.h"

enum { RECENT_MESSAGES = 32 };

struct rate_limit {
    struct recent_message {
        uint64_t hash;
        double allowed_at, backoff; /* the backoff doubles at each repeat */
    } recent[RECENT_MESSAGES];
    double bucket, drained_at; /* a leaky bucket, in messages */
    int suppressed;
};

/* `suppressed` gets the number of messages that were refused since the last that was not. */
bool rate_limit_allows(struct rate_limit *limit, const char *text, double now, int *suppressed);
