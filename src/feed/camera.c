/* The azimuth and altitude of the camera that tracks the sun and the moon. */
#include "sky/camera.h"
#include "feed/feed.h"

/* Seconds, in which the moon moves a hundredth of a degree among the stars. */
static const double TARGETS_PERIOD = 60;

struct camera_state {
    struct camera_targets targets;
    double targets_date;
    struct camera camera;
    float uniform[2];
};

static const struct feed_uniform uniform = {"u_gaze", FEED_FIELD(struct camera_state, uniform)};

static void update(void *state, struct viewpoint viewpoint, double elapsed)
{
    struct camera_state *feed = state;
    if (isinf(elapsed) || viewpoint.date - feed->targets_date >= TARGETS_PERIOD) {
        feed->targets = camera_targets_from(viewpoint);
        feed->targets_date = viewpoint.date;
    }
    struct camera_targets now =
        camera_targets_turned(feed->targets, viewpoint.date - feed->targets_date);
    feed->camera =
        isinf(elapsed) ? camera_at(viewpoint) : camera_turned(feed->camera, now, elapsed);
    feed->uniform[0] = (float)feed->camera.azimuth;
    feed->uniform[1] = (float)feed->camera.altitude;
}

const struct feed_type camera_feed = {&uniform, 1, sizeof(struct camera_state), SKY_FEED_PERIOD,
                                      update};
