#include "daemon/screen_report.h"

#include "base/json.h"
#include "base/memory.h"

static double to_tenths(double value)
{
    return round(value * 10) / 10;
}

static void describe_picture(cJSON *json, const struct pane *pane)
{
    static const char *const scalers[] = {
        [SCALER_NONE] = "none", [SCALER_PLANE] = "plane", [SCALER_GL] = "gl"};
    const struct output *output = pane->output;
    const struct compositor *compositor = &pane->compositor;
    struct size drawn = size_scaled(output->size, compositor->scale);
    AUTO_FREE char *mode =
        xasprintf("%dx%d@%.4g", output->size.width, output->size.height, output->refresh);
    AUTO_FREE char *render_size = xasprintf("%dx%d", drawn.width, drawn.height);
    cJSON_AddStringToObject(json, "mode", mode);
    cJSON_AddStringToObject(json, "render_size", render_size);
    cJSON_AddStringToObject(json, "scaler", scalers[compositor->scaler]);
    cJSON_AddNumberToObject(json, "rotate", compositor->rotation);
    cJSON_AddBoolToObject(json, "backlight", compositor->has_backlight);
    cJSON_AddNumberToObject(json, "target_fps", to_tenths(1 / pane->pacer.interval));
    cJSON_AddNumberToObject(json, "frames", (double)pane->frames);
    cJSON_AddNumberToObject(json, "late_frames", (double)pane->late_frames);
}

static cJSON *add_output(cJSON *outputs, const char *name, bool connected)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToArray(outputs, json);
    cJSON_AddStringToObject(json, "name", name);
    cJSON_AddBoolToObject(json, "connected", connected);
    return json;
}

static void add_outputs(const struct screen *screen, cJSON *outputs)
{
    for (int i = 0; i < screen->pane_count; i++)
        describe_picture(add_output(outputs, screen->panes[i]->output->name, true),
                         screen->panes[i]);
    const struct connector *connector;
    for (int i = 0; (connector = cards_connector(&screen->cards, i)); i++) {
        if (screen_pane_on(screen, connector))
            continue;
        cJSON *json =
            add_output(outputs, connector->name, connector->drm->connection == DRM_MODE_CONNECTED);
        cJSON_AddNullToObject(json, "mode");
        cJSON_AddNullToObject(json, "render_size");
        cJSON_AddNullToObject(json, "scaler");
    }
}

void screen_report(const struct screen *screen, cJSON *reply)
{
    const struct pane *first = screen->pane_count ? screen->panes[0] : NULL;
    uint64_t frames = screen->earlier_frames;
    for (int i = 0; i < screen->pane_count; i++)
        frames += screen->panes[i]->frames;
    cJSON_AddNumberToObject(reply, "frames", (double)frames);
    cJSON_AddNumberToObject(reply, "fps", first ? to_tenths(first->fps) : 0);
    cJSON_AddNumberToObject(reply, "temperature", first ? to_tenths(first->celsius) : NAN);
    json_add_text_or_null(reply, "renderer", first ? first->gpu.renderer : NULL);
    add_outputs(screen, cJSON_AddArrayToObject(reply, "outputs"));
}
