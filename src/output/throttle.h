/* Sets one screen's frame rate and scales, from its configuration, its governor and the heat. */
#pragma once

#include "config/display_section.h"
#include "display/output.h"
#include "output/governor.h"
#include "output/pacer.h"
#include "output/thermometer.h"
#include "scene/show.h"

struct throttle {
    const struct display_config *config;
    const struct output *output;
    const struct show *show;
    struct pacer *pacer;

    struct governor governor;
    struct thermometer thermometer;
    double celsius, celsius_read_at; /* NAN if it is unknown */
};

void throttle_init(struct throttle *throttle, const struct display_config *config,
                   const struct output *output, const struct show *show, struct pacer *pacer);
void throttle_finish(struct throttle *throttle);

/* Call for each frame. It reads the temperature every few seconds. */
void throttle_follow_heat(struct throttle *throttle, double now);
/* Its slowdown includes that for the heat. */
struct workload throttle_workload(const struct throttle *throttle);
/* Sets the pacer's rate to suit that. */
void throttle_set_rate(const struct throttle *throttle);
/* The seconds of GPU time that a frame of a user's scene should fit in, or 0 for no limit. */
double throttle_frame_budget(const struct throttle *throttle);
