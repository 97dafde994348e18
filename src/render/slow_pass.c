#include "render/slow_pass.h"

/* Seconds. A pass that is redrawn more often than this would be seen to stop if it waited. */
static const double SHORTEST_PERIOD_TO_WAIT = 10;
/* A film keeps a pass for at most so many seconds, and only while no uniform has moved by more than
 * one level of colour. */
static const double FILM_SECONDS = 1, FILM_TOLERANCE = 1.0 / 255;

bool slow_pass_can_change(const struct pass *pass)
{
    bool can_change = pass->spec->redraw == REDRAW_PERIODICALLY ||
                      (pass->decal && slow_pass_can_change(pass->decal));
    for (int i = 0; i < pass->binding_count; i++)
        can_change |= pass->bindings[i].source.is_setting;
    for (int i = 0; i < pass->input_count; i++) {
        const struct pass *producer = pass->inputs[i].producer;
        can_change |= producer && (producer->fresh.texture || producer->keeps_keys);
    }
    return can_change;
}

static void start(struct pass *pass, double scene_time, bool is_routine)
{
    pass_capture(pass);
    pass->slow = (struct slow_work){.strips_left = pass->spec->strips,
                                    .step_strips = pass->slow.step_strips,
                                    .drawn_at = scene_time,
                                    .is_routine = is_routine};
}

/* Each strip is cleared by itself, since clearing the whole picture costs as much as many. */
static void draw_part(const struct pass *pass, const struct target *into, struct rect part)
{
    if (part.size.width <= 0 || part.size.height <= 0)
        return;
    struct placement placement = target_placement(into);
    glEnable(GL_SCISSOR_TEST);
    glScissor(part.x, part.y, part.size.width, part.size.height);
    framebuffer_clear(placement.framebuffer);
    pass_draw(pass, &placement);
    glDisable(GL_SCISSOR_TEST);
}

/* A Pi shades blocks of 4x4 pixels, and a key's strips are so thin that to split the blocks between
 * them could double the work. So a strip is made of whole rows of blocks, or else of a part of one.
 */
static void draw_key_strips(struct pass *pass, const struct target *into, double share, double step)
{
    enum { BLOCK = 4 };
    int across = (into->size.width + BLOCK - 1) / BLOCK;
    int rows = (into->size.height + BLOCK - 1) / BLOCK;
    int *at = &pass->slow.blocks_drawn;
    bool keeps_rows = step * rows > 0.999 && *at % across == 0;
    int end = (int)(keeps_rows ? across * lround(share * rows) : lround(share * rows * across));
    while (*at < end) {
        int column = *at % across;
        int columns = MIN(end - *at, across - column);
        int whole_rows = columns == across ? (end - *at) / across : 1;
        draw_part(pass, into,
                  (struct rect){BLOCK * column,
                                BLOCK * (*at / across),
                                {BLOCK * columns, BLOCK * whole_rows}});
        *at += columns * whole_rows;
    }
}

void slow_pass_draw_strips(struct pass *pass, const struct target *into, double count)
{
    double from = 1 - pass->slow.strips_left / pass->spec->strips;
    pass->slow.strips_left = fmax(0, pass->slow.strips_left - count);
    double to = 1 - pass->slow.strips_left / pass->spec->strips;
    if (from == 0)
        pass->slow.blocks_drawn = 0;
    if (pass_is_key(pass)) {
        draw_key_strips(pass, into, to, to - from);
        return;
    }
    int first = (int)lround(from * into->size.height);
    int end = (int)lround(to * into->size.height);
    draw_part(pass, into, (struct rect){0, first, {into->size.width, end - first}});
}

bool slow_pass_draw_first(struct pass *pass, double scene_time, double strips)
{
    if (pass->slow.strips_left == 0)
        start(pass, scene_time, false);
    slow_pass_draw_strips(pass, &pass->shown, strips);
    if (pass->slow.strips_left > 0)
        return false;
    pass_publish(pass);
    return true;
}

/* Closing this share of the gap that remains makes a straight fade that ends on an exact copy.
 * A setting may change the picture greatly, and the seams between strips would then show. A
 * slowdown keeps the number of steps, and so makes the ease last longer. */
static void start_ease_step(struct pass *pass, double seconds, int slowdown)
{
    struct slow_work *slow = &pass->slow;
    int strips = slow->is_routine ? pass->spec->ease_strips : 1;
    double share = seconds * strips / slow->ease_left;
    slow->ease_left = share > 0.999 ? 0 : slow->ease_left - seconds * strips;
    slow->step_share = share > 0.999 ? 1 : share;
    slow->step_strips = slow->step_strips_left = strips * slowdown;
}

static void draw_ease_strip(struct pass *pass, const struct gpu *gpu)
{
    struct slow_work *slow = &pass->slow;
    double strip = slow->step_strips - slow->step_strips_left--;
    struct placement placement = target_placement(&pass->shown);
    placement_clip(&placement, strip / slow->step_strips, (strip + 1) / slow->step_strips);
    framebuffer_mix(slow->step_share);
    gpu_copy(gpu, pass->fresh.texture, &placement);
    glDisable(GL_BLEND);
    glDisable(GL_SCISSOR_TEST);
    if (!slow->step_strips_left)
        pass_publish(pass);
}

/* A wait ends two periods after the last redraw began, so that no length of fade can stop it. */
static bool waits(const struct pass *pass, double scene_time, struct redraw_pace pace)
{
    double period = pass->spec->period;
    return pace.should_wait && period >= SHORTEST_PERIOD_TO_WAIT &&
           (pace.must_wait || scene_time - pass->slow.drawn_at < 2 * period);
}

static void start_if_due(struct pass *pass, double scene_time, struct redraw_pace pace)
{
    enum staleness staleness = pass_staleness(pass);
    bool is_time = staleness == STALE_WITH_TIME && pass->spec->redraw == REDRAW_PERIODICALLY &&
                   scene_time - pass->slow.drawn_at >= pass->spec->period;
    if (staleness == STALE_BY_SETTING || pass->slow.is_outdated)
        start(pass, scene_time, false);
    else if (staleness == STALE_BY_REDRAW || (is_time && !waits(pass, scene_time, pace)))
        start(pass, scene_time, true);
}

bool slow_pass_update(struct pass *pass, const struct gpu *gpu, double scene_time, double seconds,
                      struct redraw_pace pace, bool may_start)
{
    struct slow_work *slow = &pass->slow;
    if (!pass_is_busy(pass) && may_start && pass->fresh.texture)
        start_if_due(pass, scene_time, pace);
    if (!pass_is_busy(pass) || (slow->is_routine && waits(pass, scene_time, pace)))
        return false;

    int slowdown = slow->is_routine ? pace.slowdown : 1;
    if (slow->strips_left > 0) {
        slow_pass_draw_strips(pass, &pass->fresh, 1.0 / slowdown);
        bool periodic = pass->spec->redraw == REDRAW_PERIODICALLY;
        if (slow->strips_left == 0)
            slow->ease_left =
                fmin(PARAMETER_EASE_SECONDS, periodic ? pass->spec->period / 2 : INFINITY);
        return true;
    }
    if (!slow->step_strips_left)
        start_ease_step(pass, seconds, slowdown);
    draw_ease_strip(pass, gpu);
    return true;
}

static bool is_far_behind(const struct pass *pass)
{
    for (int i = 0; i < pass->input_count; i++) {
        const struct pass_input *input = &pass->inputs[i];
        if (input->producer && input->producer->version != input->version_drawn)
            return true;
    }
    for (int i = 0; i < pass->binding_count; i++) {
        const struct binding *binding = &pass->bindings[i];
        for (int j = 0; j < binding->source.count; j++)
            if (fabsf(binding->source.settled[j] - binding->drawn[j]) > FILM_TOLERANCE)
                return true;
    }
    return pass->decal && is_far_behind(pass->decal);
}

void slow_pass_update_film(struct pass *pass, double scene_time)
{
    enum staleness staleness = pass_staleness(pass);
    if (staleness > STALE_WITH_TIME ||
        (staleness == STALE_WITH_TIME && pass->spec->redraw == REDRAW_PERIODICALLY &&
         (is_far_behind(pass) || scene_time - pass->slow.drawn_at >= FILM_SECONDS))) {
        pass->slow.drawn_at = scene_time;
        pass_draw_whole(pass);
    }
}
