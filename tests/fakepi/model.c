#include "model.h"

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "system/paths.h"

static const cJSON *field(const cJSON *object, const char *key)
{
    const cJSON *item = cJSON_GetObjectItem(object, key);
    if (!item) {
        fprintf(stderr, "the card's description lacks '%s'\n", key);
        abort();
    }
    return item;
}

static int integer(const cJSON *object, const char *key)
{
    return field(object, key)->valueint;
}

static bool flag(const cJSON *object, const char *key)
{
    return cJSON_IsTrue(field(object, key));
}

static int item_of(const cJSON *object, const char *key, int index)
{
    return cJSON_GetArrayItem(field(object, key), index)->valueint;
}

static struct size size_of(const cJSON *object, const char *key)
{
    return (struct size){item_of(object, key, 0), item_of(object, key, 1)};
}

bool model_can_drive(const struct model *model, const drmModeModeInfo *mode)
{
    bool odd = (mode->hdisplay | mode->hsync_start | mode->htotal) & 1;
    return (int)mode->clock <= model->max_clock &&
           MAX(mode->hdisplay, mode->vdisplay) <= model->max_side && !(odd && model->even_timings);
}

static drmModeModeInfo read_mode(const cJSON *json)
{
    return (drmModeModeInfo){
        .clock = integer(json, "clock"),
        .hdisplay = integer(json, "width"),
        .hsync_start = integer(json, "hsync_start"),
        .htotal = integer(json, "htotal"),
        .vdisplay = integer(json, "height"),
        .vtotal = integer(json, "vtotal"),
        .flags = flag(json, "interlaced") ? DRM_MODE_FLAG_INTERLACE : 0,
        .type = flag(json, "preferred") ? DRM_MODE_TYPE_PREFERRED : 0,
    };
}

static void add_connector(struct model *model, const cJSON *json)
{
    struct connector_model *connector = &model->connectors[model->connector_count++];
    *connector = (struct connector_model){.type = integer(json, "type"),
                                          .status = integer(json, "status"),
                                          .crtcs = integer(json, "crtcs"),
                                          .orientation = integer(json, "orientation"),
                                          .edid = flag(json, "edid"),
                                          .bad_link = flag(json, "bad_link"),
                                          .has_margins = field(json, "margins")->child,
                                          .has_range = flag(json, "has_range"),
                                          .native = size_of(json, "native"),
                                          .millimetres = size_of(json, "millimetres")};
    for (int i = 0; connector->has_margins && i < MARGINS; i++)
        connector->margins[i] = item_of(json, "margins", i);
    for (const cJSON *item = field(json, "modes")->child; item; item = item->next) {
        drmModeModeInfo mode = read_mode(item);
        if (model->lists_bad_modes || model_can_drive(model, &mode))
            connector->modes[connector->mode_count++] = mode;
    }
}

static void read_connectors(struct model *model, const cJSON *json)
{
    model->connector_count = 0;
    for (const cJSON *item = field(json, "connectors")->child; item; item = item->next)
        add_connector(model, item);
}

void model_read_screens(struct model *model)
{
    AUTO_FREE char *name = xasprintf("/screens/%s", model->name);
    AUTO_FREE char *path = path_system(name);
    struct error absent;
    AUTO_FREE char *text = text_read_file(path, &absent);
    if (!text)
        return;
    cJSON *json = cJSON_Parse(text);
    read_connectors(model, json);
    cJSON_Delete(json);
}

void model_read(struct model *model, int fd)
{
    char text[32768] = "";
    cJSON *json = pread(fd, text, sizeof text - 1, 0) > 0 ? cJSON_Parse(text) : NULL;
    const cJSON *console = field(json, "console");
    const cJSON *fault = field(json, "fault");
    const cJSON *hvs = field(json, "hvs");
    *model = (struct model){
        .crtc_count = integer(json, "crtcs"),
        .memory = integer(json, "memory"),
        .max_side = integer(json, "max_side"),
        .max_clock = integer(json, "max_clock"),
        .scaler_error = integer(json, "scaler_error"),
        .even_timings = flag(json, "even_timings"),
        .lists_bad_modes = flag(json, "lists_bad_modes"),
        .gpu_tiles = flag(json, "gpu_tiles"),
        .scans_tiles = flag(json, "scans_tiles"),
        .overlays_scan_tiles = flag(json, "overlays_scan_tiles"),
        .planes_left_changed = flag(json, "planes_left_changed"),
        .hvs = {integer(hvs, "generation"), integer(hvs, "line_words"),
                field(hvs, "max_bytes")->valuedouble, field(hvs, "max_cycles")->valuedouble},
        .polls = flag(json, "polls"),
        .held = flag(json, "held"),
        .capture = flag(json, "capture"),
        .seconds_per_pixel = field(json, "seconds_per_pixel")->valuedouble,
        .send_seconds = field(json, "send_seconds")->valuedouble,
        .preferred_depth = integer(json, "preferred_depth"),
        .console = {integer(console, "connector"), integer(console, "crtc"),
                    integer(console, "rotation")},
        .fault = {integer(fault, "error"), integer(fault, "first"), integer(fault, "count"),
                  flag(fault, "needs_overlay")},
    };
    snprintf(model->name, sizeof model->name, "%s", field(json, "name")->valuestring);
    snprintf(model->driver, sizeof model->driver, "%s", field(json, "driver")->valuestring);
    for (const cJSON *item = field(json, "planes")->child; item; item = item->next)
        model->planes[model->plane_count++] =
            (struct plane_model){integer(item, "type"), integer(item, "crtcs"),
                                 flag(item, "has_alpha"), flag(item, "only_16_bit")};
    int crtc = 0;
    for (const cJSON *item = field(json, "channels")->child; item; item = item->next)
        model->channels[crtc++] = item->valueint;
    read_connectors(model, json);
    cJSON_Delete(json);
}
