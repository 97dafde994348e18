#include "turns_watch.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "chores.h"
#include "timeline_threads.h"

/* A client's turns are to be accepted, read and answered, and it may just have missed one. */
enum { CLIENT_ROUNDS = 4, ROUND_LIMIT = 16 };

/* The GPU takes no time here, so each frame is allowed the most that `make timeline` lets it take.
 */
static const double GPU_SECONDS = 1.0 / 30, GPU_SECONDS_IN_FADE = 1.0 / 20;

static struct watch {
    const struct play *play;
    const struct gbm_output *output;
    double moved_at;       /* since when the viewer has been waiting for a frame */
    double frame_began_at; /* of the last that was counted */
    bool has_drawn_strips;
    enum loading_stage stage; /* after the last turn */

    /* In a round, each source of a client's priority that is due has one turn, after all frames. */
    double round_starts[CLIENT_ROUNDS]; /* the present one is last */
    const struct timer *rung[ROUND_LIMIT];
    int rung_count;
    double busy_until;
} watch;

static struct figures {
    double turn, stop, status;
    char doing[64]; /* in the longest turn */
    double seconds[CHORE_COUNT];
    int counts[CHORE_COUNT];
} figures;

static void add_chore(enum chore chore, double seconds, int count)
{
    figures.seconds[chore] += seconds;
    figures.counts[chore] += count;
}

static void keep_longest(enum chore chore, double seconds)
{
    figures.seconds[chore] = fmax(figures.seconds[chore], seconds);
    figures.counts[chore] = 1;
}

/* TURNS_WITHOUT_THREADS=1 has the loop do the threads' work, to show that the gate can fail. */
double thread_lasts(double worked)
{
    add_chore(CHORE_THREAD, worked, 1);
    if (getenv("TURNS_WITHOUT_THREADS"))
        virtual_time_spend(worked);
    return worked;
}

enum progress __real_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error);
enum progress __wrap_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error);
void __real_fence_set(struct fence *fence, const struct egl *egl);
void __wrap_fence_set(struct fence *fence, const struct egl *egl);

enum progress __wrap_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error)
{
    double before = processor_seconds();
    enum progress progress = __real_texture_load(cache, texture, error);
    add_chore(CHORE_BAND, processor_seconds() - before, 1);
    return progress;
}

void __wrap_fence_set(struct fence *fence, const struct egl *egl)
{
    watch.has_drawn_strips |= fence == &watch.play->screen->loading.fence;
    __real_fence_set(fence, egl);
}

void watch_begin(const struct play *play, const struct gbm_output *output)
{
    watch = (struct watch){.play = play, .output = output, .moved_at = INFINITY};
}

static void describe(struct turn turn, const struct screen *screen)
{
    const char *doing = turn.timer ? "another timer" : "the event itself";
    if (turn.priority == PRIORITY_FRAME)
        doing = screen->frame.fading ? "a frame of a fade" : "a frame";
    else if (turn.timer == &watch.play->screens.screenshot.next_step)
        doing = "the screenshot";
    else if (turn.timer == &watch.play->screens.preview.next_step)
        doing = "the preview";
    if (turn.timer == &screen->loading.timer)
        snprintf(figures.doing, sizeof figures.doing, "stages %d to %d of loading.h", watch.stage,
                 screen->loading.stage);
    else
        snprintf(figures.doing, sizeof figures.doing, "%s", doing);
}

static void note_chores(struct turn turn, const struct screen *screen)
{
    double seconds = turn.ended_at - turn.began_at;
    const struct frame *frame = &screen->frame;
    if (turn.priority == PRIORITY_FRAME && screen->compositor.current)
        add_chore(chore_of_frame(frame->fading, frame->redrawing), seconds,
                  frame->began_at != watch.frame_began_at);
    if (watch.has_drawn_strips)
        add_chore(CHORE_STRIPS, seconds, 1);
    if (turn.timer == &screen->loading.timer)
        keep_longest(CHORE_PEAK, seconds);
    if (turn.timer == &watch.play->screens.preview.next_step)
        keep_longest(CHORE_PREVIEW, seconds);
    watch.frame_began_at = frame->began_at;
    watch.has_drawn_strips = false;
}

/* A picture that stands still by choice has not stopped, but any turn may put off its next frame.
 */
static void note_stop(struct turn turn, const struct screen *screen)
{
    const struct gbm_output *output = watch.output;
    if (!screen->frames)
        return;
    if (turn.timer == &output->flip) {
        figures.stop = fmax(figures.stop, output->flip_at - watch.moved_at);
        watch.moved_at = output->flip_at;
    }
    watch.moved_at = fmin(watch.moved_at, turn.began_at);
    double until = turn.ended_at;
    if (output->submitted_at > turn.began_at)
        until = output->submitted_at + (screen->frame.fading ? GPU_SECONDS_IN_FADE : GPU_SECONDS);
    figures.stop = fmax(figures.stop, until - watch.moved_at);
    bool is_frame_on_its_way = output->submitted_at > screen->frame.began_at;
    if (!screen->fps_count && !is_frame_on_its_way)
        watch.moved_at = INFINITY;
}

static void begin_round(double at)
{
    memmove(watch.round_starts, watch.round_starts + 1, (CLIENT_ROUNDS - 1) * sizeof at);
    watch.round_starts[CLIENT_ROUNDS - 1] = at;
    watch.rung_count = 0;
}

/* A loop that has been idle has served every client, whatever turns they had left. */
static void note_status(struct turn turn)
{
    for (int i = 0; turn.began_at > watch.busy_until && i < CLIENT_ROUNDS; i++)
        begin_round(turn.began_at);
    for (int i = 0; i < watch.rung_count; i++)
        if (watch.rung[i] == turn.timer)
            begin_round(turn.began_at);
    if (turn.priority >= PRIORITY_CLIENT && watch.rung_count < ROUND_LIMIT)
        watch.rung[watch.rung_count++] = turn.timer;
    watch.busy_until = turn.ended_at;
    figures.status = fmax(figures.status, turn.ended_at - watch.round_starts[0]);
}

void watch_turn(struct turn turn)
{
    const struct screen *screen = watch.play->screen;
    if (turn.ended_at - turn.began_at > figures.turn) {
        figures.turn = turn.ended_at - turn.began_at;
        describe(turn, screen);
    }
    note_chores(turn, screen);
    note_stop(turn, screen);
    note_status(turn);
    watch.stage = screen->loading.stage;
}

void watch_take(cJSON *result)
{
    cJSON_AddNumberToObject(result, "turn", figures.turn);
    cJSON_AddStringToObject(result, "doing", figures.doing);
    cJSON_AddNumberToObject(result, "stop", figures.stop);
    cJSON_AddNumberToObject(result, "status", figures.status);
    cJSON *means = cJSON_AddObjectToObject(result, "chores");
    for (int i = 0; i < CHORE_COUNT; i++)
        if (figures.counts[i])
            cJSON_AddNumberToObject(means, chore_names[i], figures.seconds[i] / figures.counts[i]);
    cJSON_AddNumberToObject(result, "threads", figures.seconds[CHORE_THREAD]);
    figures = (struct figures){0};
}
