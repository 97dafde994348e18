#include "daemon/screenshot.h"

static void clear(struct screenshot *screenshot)
{
    egl_use(screenshot->egl);
    screenshot->client = NO_CLIENT;
    timer_stop(&screenshot->next_band);
    png_readback_finish(&screenshot->readback);
    target_finish(&screenshot->picture);
    buffer_finish(&screenshot->png);
    server_retry(screenshot->server);
}

static void on_next_band(void *context)
{
    struct screenshot *screenshot = context;
    egl_use(screenshot->egl);
    if (png_readback_step(&screenshot->readback)) {
        timer_set(&screenshot->next_band, 0);
        return;
    }
    cJSON *reply = reply_create();
    cJSON_AddNumberToObject(reply, "bytes", (double)screenshot->png.length);
    cJSON_AddNumberToObject(reply, "width", screenshot->picture.size.width);
    cJSON_AddNumberToObject(reply, "height", screenshot->picture.size.height);
    server_reply(screenshot->server, screenshot->client, reply, &screenshot->png);
    clear(screenshot);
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

void screenshot_start(struct screenshot *screenshot, const struct pane *pane, client_id client)
{
    const struct compositor *compositor = &pane->compositor;
    struct error error;
    screenshot->client = client;
    screenshot->egl = pane->output->egl;
    egl_use(screenshot->egl);
    if (!target_init(&screenshot->picture, compositor_picture_size(compositor),
                     (struct sampling){0}, &error)) {
        screenshot_cancel(screenshot, error.text);
        return;
    }
    compositor_draw_upright(compositor, &screenshot->picture);
    glFlush();
    png_readback_start(&screenshot->readback, &screenshot->picture, &screenshot->png, true);
    timer_set(&screenshot->next_band, 0);
}

void screenshot_cancel(struct screenshot *screenshot, const char *cause)
{
    if (screenshot->client == NO_CLIENT)
        return;
    server_refuse(screenshot->server, screenshot->client, cause);
    clear(screenshot);
}
