#include "output/throttle.h"

#include "base/log.h"

static const double THERMOMETER_PERIOD = 5;
static const double MOST_AUTO_PIXELS = 2560 * 1080;
static const double DRAWING_SHARE = 0.7; /* of the interval between frames */

void throttle_init(struct throttle *throttle, const struct display_config *config,
                   const struct output *output, const struct show *show, struct pacer *pacer)
{
    *throttle = (struct throttle){config, output,         show,
                                  pacer,  .celsius = NAN, .celsius_read_at = -INFINITY};
    governor_init(&throttle->governor);
    thermometer_open(&throttle->thermometer);
}

void throttle_finish(struct throttle *throttle)
{
    thermometer_close(&throttle->thermometer);
}

void throttle_follow_heat(struct throttle *throttle, double now)
{
    if (now - throttle->celsius_read_at < THERMOMETER_PERIOD)
        return;
    struct governor *governor = &throttle->governor;
    int before = governor->heat_slowdown;
    throttle->celsius_read_at = now;
    throttle->celsius = thermometer_read(&throttle->thermometer);
    if (!isnan(throttle->celsius))
        governor_temperature(governor, throttle->celsius);
    if (governor->heat_slowdown != before)
        log_info("the SoC is at %.0f C, so the frame rate is now %g fps", throttle->celsius,
                 throttle->config->fps / governor->heat_slowdown);
}

/* A large mode that was chosen only for its shape is not worth drawing in full. */
static double largest_scale(const struct throttle *throttle)
{
    struct size picture = throttle->output->geometry.picture;
    if (throttle->config->output.mode.size.width || throttle->output->size_is_chosen)
        return 1;
    return fmin(1, sqrt(MOST_AUTO_PIXELS / picture.width / picture.height));
}

/* With a configured scale, only the heat lowers the frame rate. */
struct workload throttle_workload(const struct throttle *throttle)
{
    struct workload workload = {throttle->config->scale, 1, 1};
    if (throttle->config->scale == SCALE_AUTO) {
        workload = governor_workload(&throttle->governor, throttle->show->previous);
        workload.scale *= largest_scale(throttle);
    }
    workload.slowdown *= throttle->governor.heat_slowdown;
    return workload;
}

void throttle_set_rate(const struct throttle *throttle)
{
    const struct output *output = throttle->output;
    pacer_set_rate(throttle->pacer, output->lacks_vblank ? 0 : output->refresh,
                   throttle->config->fps / throttle_workload(throttle).slowdown);
}

double throttle_frame_budget(const struct throttle *throttle)
{
    return throttle->config->scale == SCALE_AUTO ? DRAWING_SHARE * throttle->pacer->interval : 0;
}
