#include "render/slow_pass.h"

bool slow_pass_can_change(const struct pass *pass)
{
    bool can_change = pass->spec->redraw == REDRAW_PERIODICALLY;
    for (int i = 0; i < pass->binding_count; i++)
        can_change |= pass->bindings[i].source.is_setting;
    for (int i = 0; i < pass->input_count; i++)
        can_change |= pass->inputs[i].producer && pass->inputs[i].producer->fresh.texture;
    return can_change;
}

void slow_pass_start(struct pass *pass, const struct target *into, double scene_time)
{
    pass_capture(pass);
    pass->drawn_at = scene_time;
    pass->strips_left = pass->spec->strips;
    framebuffer_clear(into->framebuffer);
}

void slow_pass_draw_strip(struct pass *pass, const struct target *into)
{
    int strips = pass->spec->strips;
    int strip = strips - pass->strips_left--;
    struct placement placement = target_placement(into);
    pass_draw_rows(pass, &placement, into->size.height * strip / strips,
                   into->size.height * (strip + 1) / strips);
}

/* Closing this share of the gap that remains makes a straight fade that ends on an exact copy. */
static void ease(struct pass *pass, const struct gpu *gpu, double seconds)
{
    double share = fmin(1, seconds / pass->ease_left);
    pass->ease_left = share > 0.999 ? 0 : pass->ease_left - seconds;
    struct placement placement = target_placement(&pass->shown);
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glBlendColor(0, 0, 0, pass->ease_left > 0 ? (float)share : 1);
    gpu_copy(gpu, pass->fresh.texture, &placement);
    glDisable(GL_BLEND);
    pass_publish(pass);
}

static bool is_due(const struct pass *pass, double scene_time)
{
    enum staleness staleness = pass_staleness(pass);
    return staleness == STALE_BY_SETTING ||
           (staleness == STALE_WITH_TIME && pass->spec->redraw == REDRAW_PERIODICALLY &&
            scene_time - pass->drawn_at >= pass->spec->period);
}

void slow_pass_update(struct pass *pass, const struct gpu *gpu, double scene_time, double seconds,
                      bool may_start)
{
    if (pass->ease_left > 0) {
        ease(pass, gpu, seconds);
        return;
    }
    if (!pass->strips_left && may_start && pass->fresh.texture && is_due(pass, scene_time))
        slow_pass_start(pass, &pass->fresh, scene_time);
    if (!pass->strips_left)
        return;
    slow_pass_draw_strip(pass, &pass->fresh);
    if (!pass->strips_left) {
        bool periodic = pass->spec->redraw == REDRAW_PERIODICALLY;
        pass->ease_left =
            fmin(PARAMETER_EASE_SECONDS, periodic ? pass->spec->period / 2 : INFINITY);
    }
}
