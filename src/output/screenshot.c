#include "output/screenshot.h"

#include "base/memory.h"

static void clear(struct screenshot *screenshot)
{
    egl_use(screenshot->screen->output->egl);
    free(screenshot->clients);
    screenshot->clients = NULL;
    screenshot->client_count = 0;
    timer_stop(&screenshot->next_band);
    png_readback_finish(&screenshot->readback);
    if (screenshot->gpu) {
        IN_CONTEXT_OF(screenshot->gpu);
        target_finish(&screenshot->picture);
        screenshot->gpu->users--;
        screenshot->gpu = NULL;
    }
    buffer_finish(&screenshot->png);
    server_retry(screenshot->server);
}

static bool draw(struct screenshot *screenshot, struct error *error)
{
    const struct compositor *compositor = screen_shown_compositor(screenshot->screen);
    screenshot->gpu = compositor->gpu;
    screenshot->gpu->users++;
    IN_CONTEXT_OF(screenshot->gpu);
    if (!target_init(&screenshot->picture, compositor_picture_size(compositor),
                     (struct sampling){0}, error))
        return false;
    compositor_draw_upright(compositor, &screenshot->picture);
    glFlush();
    png_readback_start(&screenshot->readback, &screenshot->picture, &screenshot->png, true);
    return true;
}

/* Returns whether any are left. */
static bool read_band(struct screenshot *screenshot)
{
    IN_CONTEXT_OF(screenshot->gpu);
    return png_readback_step(&screenshot->readback);
}

static void deliver(struct screenshot *screenshot)
{
    cJSON *reply = reply_create();
    cJSON_AddNumberToObject(reply, "bytes", (double)screenshot->png.length);
    cJSON_AddNumberToObject(reply, "width", screenshot->picture.size.width);
    cJSON_AddNumberToObject(reply, "height", screenshot->picture.size.height);
    server_reply_to_all(screenshot->server, screenshot->clients, screenshot->client_count, reply,
                        &screenshot->png);
    clear(screenshot);
}

static void on_next_band(void *context)
{
    struct screenshot *screenshot = context;
    struct error error;
    egl_use(screenshot->screen->output->egl);
    timer_set(&screenshot->next_band, 0);
    if (!screenshot_is_drawn(screenshot)) {
        if (!draw(screenshot, &error))
            screenshot_cancel(screenshot, error.text);
    } else if (!read_band(screenshot)) {
        deliver(screenshot);
    }
}

void screenshot_init(struct screenshot *screenshot, sd_event *loop, struct server *server)
{
    *screenshot = (struct screenshot){.server = server};
    timer_init(&screenshot->next_band, loop, PRIORITY_CLIENT, on_next_band, screenshot);
}

void screenshot_finish(struct screenshot *screenshot)
{
    timer_finish(&screenshot->next_band);
}

bool screenshot_is_drawn(const struct screenshot *screenshot)
{
    return screenshot->readback.writer;
}

void screenshot_start(struct screenshot *screenshot, const struct screen *screen, client_id client)
{
    *APPEND(screenshot->clients, screenshot->client_count) = client;
    screenshot->screen = screen;
    timer_set(&screenshot->next_band, 0);
}

void screenshot_cancel(struct screenshot *screenshot, const char *cause)
{
    if (!screenshot->client_count)
        return;
    for (int i = 0; i < screenshot->client_count; i++)
        server_refuse(screenshot->server, screenshot->clients[i], cause);
    clear(screenshot);
}
