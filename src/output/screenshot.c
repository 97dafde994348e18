#include "output/screenshot.h"

#include "base/clock.h"
#include "base/memory.h"

static const double POLL = 0.002;
static const double STEP_SECONDS = 0.004; /* over what the model gives a Zero 2 for a step */
static const double LONGEST_WAIT = 10;    /* a fade or a slow pass may leave no time for seconds */

enum { MOST_LATE_FRAMES = 10 }; /* more than the governor needs to step down */

static void drop_picture(struct screenshot *screenshot)
{
    if (!screenshot->gpu)
        return;
    IN_CONTEXT_OF(screenshot->gpu);
    readback_finish(&screenshot->readback);
    preview_finish(&screenshot->preview);
    target_finish(&screenshot->picture);
    buffer_finish(&screenshot->file);
    cJSON_Delete(screenshot->reply);
    screenshot->reply = NULL;
    screenshot->gpu->users--;
    screenshot->gpu = NULL;
}

static void clear(struct screenshot *screenshot)
{
    egl_use(screenshot->screen->output->egl);
    free(screenshot->clients);
    screenshot->clients = NULL;
    screenshot->client_count = 0;
    timer_stop(&screenshot->next_step);
    fence_finish(&screenshot->fence);
    drop_picture(screenshot);
    server_retry(screenshot->server);
}

static void begin_picture(struct screenshot *screenshot, const struct compositor *compositor)
{
    screenshot->gpu = compositor->gpu;
    screenshot->gpu->users++;
    screenshot->reply = reply_create();
}

static bool draw_screenshot(struct screenshot *screenshot, const struct compositor *compositor,
                            struct error *error)
{
    begin_picture(screenshot, compositor);
    IN_CONTEXT_OF(screenshot->gpu);
    if (!target_init(&screenshot->picture, compositor_picture_size(compositor),
                     (struct sampling){0}, error))
        return false;
    compositor_draw_upright(compositor, &screenshot->picture);
    fence_set(&screenshot->fence, screenshot->screen->output->egl);
    readback_start_png(&screenshot->readback, &screenshot->picture, &screenshot->file, true);
    return true;
}

/* If the scene changes on the way, it starts again with the new one. */
static bool draw_preview_step(struct screenshot *screenshot, const struct compositor *compositor,
                              struct error *error)
{
    const struct layer *layer = compositor->current;
    if (!layer)
        return fail(error, "there is no picture yet; try again in a moment");
    if (screenshot->playback != layer->playback || screenshot->gpu != compositor->gpu) {
        drop_picture(screenshot);
        begin_picture(screenshot, compositor);
        screenshot->playback = layer->playback;
        cJSON_AddStringToObject(screenshot->reply, "scene", layer->playback->scene->name);
        cJSON_AddBoolToObject(screenshot->reply, "fading",
                              compositor->previous || playback_is_opening(layer->playback));
    }
    IN_CONTEXT_OF(screenshot->gpu);
    enum progress progress =
        preview_step(&screenshot->preview, compositor, &screenshot->picture, error);
    fence_set(&screenshot->fence, screenshot->screen->output->egl);
    if (progress == PROGRESS_DONE)
        readback_start_jpeg(&screenshot->readback, &screenshot->picture, &screenshot->file);
    return progress != PROGRESS_FAILED;
}

/* Returns whether any are left. */
static bool read_band(struct screenshot *screenshot)
{
    IN_CONTEXT_OF(screenshot->gpu);
    return readback_step(&screenshot->readback);
}

static void deliver(struct screenshot *screenshot)
{
    cJSON *reply = screenshot->reply;
    screenshot->reply = NULL;
    cJSON_AddNumberToObject(reply, "bytes", (double)screenshot->file.length);
    cJSON_AddNumberToObject(reply, "width", screenshot->picture.size.width);
    cJSON_AddNumberToObject(reply, "height", screenshot->picture.size.height);
    server_reply_to_all(screenshot->server, screenshot->clients, screenshot->client_count, reply,
                        &screenshot->file);
    clear(screenshot);
}

static bool has_frame_under_way(const struct screen *screen)
{
    return screen->state != SCREEN_ASLEEP && screen->state != SCREEN_TICKING;
}

/* Whether a step would end before the next frame begins. */
static bool has_time_left(const struct screen *screen)
{
    return !has_frame_under_way(screen) || screen->pacer.target - clock_monotonic() > STEP_SECONDS;
}

/* A step goes to the GPU once that has finished the frame, if there is time left. With a scene that
 * is late anyway, or that leaves no time for too long, one step follows each frame. */
static bool may_draw_preview_step(struct screenshot *screenshot)
{
    const struct screen *screen = screenshot->screen;
    if (screenshot->fenced_frame != screen->frame.began_at) {
        screenshot->fenced_frame = screen->frame.began_at;
        fence_set(&screenshot->fence, screen->output->egl);
        bool is_late_anyway =
            !screen->frame.fading &&
            screen->late_frames > screenshot->late_frames_before + MOST_LATE_FRAMES;
        if (is_late_anyway || clock_monotonic() > screenshot->asked_at + LONGEST_WAIT)
            return true;
    }
    return has_time_left(screen) && fence_has_passed(&screenshot->fence);
}

/* A screenshot waits for a card that has been asked for. Returns false on failure. */
static bool draw(struct screenshot *screenshot, struct error *error)
{
    const struct screen *screen = screenshot->screen;
    const struct compositor *compositor = screen_shown_compositor(screen);
    if (screenshot->is_preview)
        return !may_draw_preview_step(screenshot) ||
               draw_preview_step(screenshot, compositor, error);
    return caption_texture_awaits_card(&compositor->caption, screen->host->caption) ||
           draw_screenshot(screenshot, compositor, error);
}

/* A turn that ran over the flip would take its time from the next frame. */
static void go_on_after(struct screenshot *screenshot, double seconds)
{
    double when = clock_monotonic() + seconds;
    const struct pacer *pacer = &screenshot->screen->pacer;
    double flip = pacer->target;
    if (when > flip && pacer->refresh_period > 0 && has_frame_under_way(screenshot->screen))
        flip = when + wrap(flip - when, pacer->refresh_period); /* a late frame's next chance */
    bool is_in_the_way = when > flip - STEP_SECONDS && when < flip;
    timer_set(&screenshot->next_step, is_in_the_way ? flip + POLL : seconds > 0 ? when : 0);
}

static void on_next_step(void *context)
{
    struct screenshot *screenshot = context;
    struct error error;
    egl_use(screenshot->screen->output->egl);
    if (!screenshot->readback.target) {
        if (draw(screenshot, &error))
            go_on_after(screenshot, POLL);
        else
            screenshot_cancel(screenshot, error.text);
    } else if (!fence_has_passed(&screenshot->fence)) {
        go_on_after(screenshot, POLL);
    } else if (read_band(screenshot)) {
        go_on_after(screenshot, 0);
    } else {
        deliver(screenshot);
    }
}

void screenshot_init(struct screenshot *screenshot, sd_event *loop, struct server *server,
                     bool is_preview)
{
    *screenshot = (struct screenshot){.server = server, .is_preview = is_preview};
    timer_init(&screenshot->next_step, loop, PRIORITY_CLIENT, on_next_step, screenshot);
}

void screenshot_finish(struct screenshot *screenshot)
{
    timer_finish(&screenshot->next_step);
}

bool screenshot_is_begun(const struct screenshot *screenshot)
{
    return screenshot->gpu;
}

void screenshot_start(struct screenshot *screenshot, const struct screen *screen, client_id client)
{
    *APPEND(screenshot->clients, screenshot->client_count) = client;
    screenshot->screen = screen;
    if (screenshot->client_count > 1)
        return;
    screenshot->asked_at = clock_monotonic();
    screenshot->late_frames_before = screen->late_frames;
    screenshot->fenced_frame = 0;
    go_on_after(screenshot, 0);
}

void screenshot_cancel(struct screenshot *screenshot, const char *cause)
{
    if (!screenshot->client_count)
        return;
    for (int i = 0; i < screenshot->client_count; i++)
        server_refuse(screenshot->server, screenshot->clients[i], cause);
    clear(screenshot);
}
