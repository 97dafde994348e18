/* What was chosen over the socket, to and from the JSON that outlasts a power cut. Each choice is
 * saved with what the configuration said at the time, so that a later edit can overrule it. Pure.
 */
#pragma once

#include "config/config.h"
#include "schedule/lighting.h"

enum { STATE_FORMAT = 1 };

struct state {
    char *held;          /* or NULL */
    struct strings loop; /* empty for the configured playlist */
    struct settings settings;
    struct manual manual;
};

enum state_verdict { STATE_GOOD, STATE_DAMAGED, STATE_NEWER };

/* The caller frees it. */
char *state_encode(const struct state *state, const struct config *config);
/* Leaves out what the configuration has since overruled, and everything unless the text is good. */
enum state_verdict state_decode(struct state *state, const char *text, const struct config *config);
void state_finish(struct state *state);
