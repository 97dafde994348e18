#include "daemon/status.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "calendar/warnings.h"
#include "sky/json.h"

static void add_player(cJSON *reply, const struct player *player, bool is_going_off)
{
    const struct playback *playing = player_playing(player);
    const struct playlist *playlist = &player->selection.playlist;
    bool played = player_is_playing_played(player);
    json_add_text_or_null(reply, "scene", playing ? playing->scene->name : NULL);
    cJSON_AddBoolToObject(reply, "played", played);
    cJSON_AddBoolToObject(reply, "paused", player->show.paused);
    cJSON_AddBoolToObject(reply, "fading", player_is_changing(player) || is_going_off);
    cJSON_AddBoolToObject(reply, "opening", player_is_opening(player));
    cJSON_AddBoolToObject(reply, "looping", playlist->looping && !played);
    json_add_strings(reply, "playlist", &playlist->names);
    json_add_date(reply, "date", player_sky_date(player, clock_wall()));
    cJSON_AddBoolToObject(reply, "date_chosen", player->date_is_chosen);
}

static void add_light(cJSON *object, struct light light)
{
    cJSON_AddStringToObject(object, "power", light.on ? "on" : "off");
    cJSON_AddNumberToObject(object, "brightness", round(light.brightness * 100));
}

/* For an infinite date, it adds null and returns NULL. */
static cJSON *add_moment(cJSON *reply, const char *key, double date)
{
    if (!isfinite(date)) {
        cJSON_AddNullToObject(reply, key);
        return NULL;
    }
    cJSON *moment = cJSON_AddObjectToObject(reply, key);
    json_add_date(moment, "date", date);
    char text[DATE_TEXT_SIZE];
    struct tm local = date_local(date);
    strftime(text, sizeof text, "%Y-%m-%d %H:%M %Z", &local);
    cJSON_AddStringToObject(moment, "local_time", text);
    return moment;
}

static void add_change(cJSON *reply, const char *key, double date, struct light light)
{
    cJSON *change = add_moment(reply, key, date);
    if (change)
        add_light(change, light);
}

static void add_lighting(cJSON *reply, const struct lighting *lighting,
                         const struct outlook *outlook)
{
    add_light(reply, lighting_light(lighting));
    cJSON_AddBoolToObject(reply, "power_manual", manual_has_power(&lighting->manual));
    cJSON_AddBoolToObject(reply, "brightness_manual", lighting->manual.has_brightness);
    cJSON_AddBoolToObject(reply, "power_held", lighting->manual.power == POWER_HELD);
    cJSON *until = add_moment(reply, "power_until", lighting_power_ends(lighting));
    if (until)
        cJSON_AddStringToObject(until, "power", outlook->is_on_after_choice ? "on" : "off");
    add_moment(reply, "brightness_until", lighting->brightness_ends);
    add_moment(reply, "sleep_until", manual_sleep_until(&lighting->manual));
    add_change(reply, "next_change", lighting->until, lighting->next);
    add_change(reply, "next_screen_change", outlook->date, outlook->light);
}

static void add_warnings(cJSON *warnings, const struct scheduler *scheduler,
                         const struct screens *screens)
{
    struct error clock;
    if (clock_warning(clock_wall(), &clock))
        cJSON_AddItemToArray(warnings, cJSON_CreateString(clock.text));
    if (*scheduler->place_warning.text)
        cJSON_AddItemToArray(warnings, cJSON_CreateString(scheduler->place_warning.text));
    const struct layer *layer = screens->count ? screens->items[0]->compositor.current : NULL;
    for (int i = 0; layer && i < layer->warnings.count; i++)
        cJSON_AddItemToArray(warnings, cJSON_CreateString(layer->warnings.items[i]));
}

static double to_tenths(double value)
{
    return round(value * 10) / 10;
}

static void add_overlay_pass(cJSON *json, const struct screen *screen)
{
    const struct layer *layer = screen->compositor.current;
    cJSON_AddBoolToObject(json, "planes", screen->painter.sizes.overlay.width);
    if (!layer || !layer_base_pass(layer)) {
        cJSON_AddNullToObject(json, "overlay_size");
        return;
    }
    struct size size =
        size_rotated(layer_screen_pass(layer)->shown.size, screen->compositor.rotation);
    AUTO_FREE char *text = xasprintf("%dx%d", size.width, size.height);
    cJSON_AddStringToObject(json, "overlay_size", text);
}

static void describe_picture(cJSON *json, const struct screen *screen)
{
    static const char *const scalers[] = {
        [SCALER_NONE] = "none", [SCALER_PLANE] = "plane", [SCALER_GL] = "gl"};
    const struct output *output = screen->output;
    const struct compositor *compositor = &screen->compositor;
    struct size drawn = compositor_drawn_size(compositor);
    AUTO_FREE char *mode =
        xasprintf("%dx%d@%.4g", output->size.width, output->size.height, output->refresh);
    AUTO_FREE char *render_size = xasprintf("%dx%d", drawn.width, drawn.height);
    cJSON_AddStringToObject(json, "mode", mode);
    cJSON_AddStringToObject(json, "render_size", render_size);
    cJSON_AddStringToObject(json, "scaler", scalers[compositor->scaler]);
    add_overlay_pass(json, screen);
    cJSON_AddNumberToObject(json, "aspect", round(output->geometry.aspect * 1000) / 1000);
    cJSON_AddItemToObject(json, "margins",
                          cJSON_CreateIntArray(output->geometry.margins.edges, EDGE_COUNT));
    cJSON_AddNumberToObject(json, "depth", output->is_16_bit ? 16 : 24);
    cJSON_AddNumberToObject(json, "rotate", compositor->rotation);
    cJSON_AddBoolToObject(json, "backlight", compositor->has_backlight);
    cJSON_AddNumberToObject(json, "target_fps", to_tenths(1 / screen->pacer.interval));
    cJSON_AddNumberToObject(json, "frames", (double)screen->frames);
    cJSON_AddNumberToObject(json, "late_frames", (double)screen->late_frames);
}

static cJSON *add_output(cJSON *outputs, const char *name, bool connected)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToArray(outputs, json);
    cJSON_AddStringToObject(json, "name", name);
    cJSON_AddBoolToObject(json, "connected", connected);
    return json;
}

/* A screen that has no modes to choose from lists the one that it is in. */
static void add_modes(cJSON *json, struct backend *backend)
{
    struct strings names = {0};
    for (int i = 0; i < backend->head_count; i++) {
        int count;
        const drmModeModeInfo *modes = backend_modes(backend, &backend->heads[i], &count);
        if (name_equal(backend->heads[i].name, json_text(json, "name")))
            modes_name(modes, count, &names);
    }
    if (!names.count && *json_text(json, "mode"))
        strings_add(&names, json_text(json, "mode"));
    json_add_strings(json, "modes", &names);
    strings_finish(&names);
}

static void add_outputs(cJSON *outputs, const struct screens *screens, struct backend *backend)
{
    for (int i = 0; i < screens->count; i++)
        describe_picture(add_output(outputs, screens->items[i]->head.name, true),
                         screens->items[i]);
    for (int i = 0; i < backend->head_count; i++) {
        const struct head *head = &backend->heads[i];
        if (head->is_virtual || screens_find(screens, head))
            continue;
        cJSON *json = add_output(outputs, head->name, head->is_connected);
        cJSON_AddNullToObject(json, "mode");
        cJSON_AddNullToObject(json, "render_size");
        cJSON_AddNullToObject(json, "scaler");
    }
    for (cJSON *json = outputs->child; json; json = json->next)
        if (cJSON_IsTrue(json_member(json, "connected")))
            add_modes(json, backend);
}

static void add_frames(cJSON *reply, const struct screens *screens)
{
    const struct screen *first = screens->count ? screens->items[0] : NULL;
    uint64_t frames = screens->earlier_frames;
    for (int i = 0; i < screens->count; i++)
        frames += screens->items[i]->frames;
    cJSON_AddNumberToObject(reply, "frames", (double)frames);
    cJSON_AddNumberToObject(reply, "fps", first ? to_tenths(first->fps) : 0);
    cJSON_AddNumberToObject(reply, "temperature", first ? to_tenths(first->throttle.celsius) : NAN);
    json_add_text_or_null(reply, "renderer", first ? first->pool->root.renderer : NULL);
}

cJSON *report_status(const struct player *player, const struct scheduler *scheduler,
                     const struct power *power, const struct output_manager *outputs,
                     const char *last_error)
{
    cJSON *reply = reply_create();
    add_player(reply, player, power_is_going_off(power));
    json_add_place(reply, &scheduler->place);
    add_lighting(reply, &scheduler->lighting, &scheduler->outlook);
    cJSON_AddNumberToObject(reply, "brightness_now",
                            power->light.on ? round(scheduler->level * 100) : 0);
    cJSON_AddStringToObject(reply, "version", VERSION);
    cJSON_AddNumberToObject(reply, "protocol", PROTOCOL_VERSION);
    json_add_text_or_null(reply, "last_error", last_error);
    television_describe(power->television, cJSON_AddArrayToObject(reply, "tvs"));
    add_warnings(cJSON_AddArrayToObject(reply, "warnings"), scheduler, outputs->screens);
    const struct caption *caption = outputs->screens->host.caption;
    bool has_caption = caption_is_shown(caption) && outputs->screens->count;
    AUTO_FREE char *lines = has_caption ? text_keep_lines(caption->text) : NULL;
    json_add_text_or_null(reply, "overlay_text", lines);
    add_frames(reply, outputs->screens);
    add_outputs(cJSON_AddArrayToObject(reply, "outputs"), outputs->screens, outputs->backend);
    return reply;
}
