/* What was chosen over the socket, to and from the JSON that outlasts a power cut. Each choice is
 * saved with what the configuration said at the time, so that a later edit can overrule it. Pure.
 */
#pragma once

#include "schedule/lighting.h"
#include "state/choices.h"
#include "weather/record.h"

enum { STATE_FORMAT = 1 };

struct state {
    struct choices choices;
    struct manual manual;
    /* Bit N is set if the TV on /dev/cecN was last known not to show us. A TV may not repeat that.
     */
    unsigned tvs_on_other_inputs;
    struct weather_record weather; /* only its wall-clock dates are saved */
};

/* What the configuration says of the same things. The first two are its sections' summaries. */
struct configured {
    const char *playlist, *schedule;
    const struct settings *settings;
};

enum state_verdict { STATE_GOOD, STATE_DAMAGED, STATE_NEWER };

/* The caller frees it. */
char *state_encode(const struct state *state, const struct configured *configured);
/* Leaves out what the configuration has since overruled, and everything unless the text is good. */
enum state_verdict state_decode(struct state *state, const char *text,
                                const struct configured *configured);
void state_finish(struct state *state);
