#include "daemon/added_handler.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "daemon/landscapes.h"
#include "loader/added.h"
#include "loader/scene_file.h"
#include "state/crash_note.h"

/* Between looks at a write, a reading of the folders or a busy player. */
static const double LOOK_SECONDS = 0.02;

enum { THUMBNAIL_SIDE = 480 };

static const char UNTRIED[] = "the screen is off, so the shader is kept without being tried; it "
                              "will be shown, or its mistake reported, when the screen comes on";

static void forget_request(struct added_handler *handler)
{
    char **texts[] = {&handler->name, &handler->path, &handler->text, &handler->bearing,
                      &handler->refusal};
    for (int i = 0; i < COUNT(texts); i++)
        replace_string(texts[i], NULL);
    reloader_keep_scene(handler->dispatcher->reloader, NULL);
    handler->adds = handler->is_landscape = false;
    handler->stage = ADDED_IDLE;
}

/* Whoever sent a shader knows its file by name, and not by where it is kept. */
static void hide_folder(char *text, const char *folder)
{
    AUTO_FREE char *prefix = xasprintf("%s/", folder);
    size_t length = strlen(prefix);
    while ((text = strstr(text, prefix)))
        memmove(text, text + length, strlen(text + length) + 1);
}

static void turn_to_next_request(struct added_handler *handler)
{
    forget_request(handler);
    announcer_compare_soon(handler->dispatcher->announcer);
    server_retry(handler->dispatcher->events->server);
}

static void end_request(struct added_handler *handler)
{
    const struct player *player = handler->dispatcher->player;
    struct events *events = handler->dispatcher->events;
    if (!handler->adds && handler->path && events->last_error &&
        strstr(events->last_error, handler->path))
        events_forget_error(events, NULL);
    if (handler->refusal) {
        server_refuse(events->server, handler->client, handler->refusal);
    } else {
        log_info("%s %s", handler->adds ? "added" : "removed", handler->name);
        bool is_new_scene = handler->adds && !handler->is_landscape;
        if (is_new_scene && !player->has_screen)
            server_warn(events->server, handler->client, UNTRIED);
        cJSON *reply = reply_create();
        json_add_text_or_null(reply, "scene",
                              is_new_scene ? handler->name : player_playing_name(player));
        if (handler->adds && handler->is_landscape)
            cJSON_AddStringToObject(reply, "landscape", handler->name);
        server_reply(events->server, handler->client, reply);
    }
    turn_to_next_request(handler);
}

static void enter(struct added_handler *handler, enum added_stage stage)
{
    handler->stage = stage;
    timer_set(&handler->timer, clock_monotonic() + LOOK_SECONDS);
}

/* With a NULL text, it deletes the file. */
static void start_job(struct added_handler *handler, enum added_stage stage, const char *path,
                      const char *text)
{
    handler->job = write_job_start(path, text);
    enter(handler, stage);
}

/* A scene whose file may have been written is removed again. */
static void take_back(struct added_handler *handler)
{
    handler->adds = false;
    start_job(handler, ADDED_DELETING, handler->path, NULL);
}

static void end_job(struct added_handler *handler)
{
    struct error error;
    bool ok = write_job_finish(handler->job, &error);
    handler->job = NULL;
    if (handler->stage == ADDED_MARKING) { /* if it failed, the disk may need the room */
        start_job(handler, ADDED_DELETING, handler->path, NULL);
    } else if (ok) {
        handler->written_at = clock_monotonic();
        reloader_read_scenes(handler->dispatcher->reloader);
        enter(handler, ADDED_READING);
    } else if (handler->stage == ADDED_WRITING) {
        handler->refusal = xasprintf("the %s cannot be saved; %s",
                                     handler->is_landscape ? "landscape" : "shader", error.text);
        take_back(handler);
    } else {
        if (!handler->refusal)
            handler->refusal = xasprintf("the %s cannot be removed; %s",
                                         handler->is_landscape ? "landscape" : "scene", error.text);
        end_request(handler);
    }
}

static bool finish_picture(struct added_handler *handler, struct buffer *file, struct error *error)
{
    bool ok = picture_job_finish(handler->picture, file, error);
    handler->picture = NULL;
    staging_unref(handler->sent);
    handler->sent = NULL;
    return ok;
}

static void end_picture(struct added_handler *handler)
{
    struct error error;
    struct buffer file = {0};
    if (!finish_picture(handler, &file, &error)) {
        handler->refusal = xstrdup(error.text);
        end_request(handler);
    } else if (handler->stage == ADDED_CUTTING) {
        handler->job = write_job_start_bytes(handler->path, file.data, file.length);
        enter(handler, ADDED_WRITING);
    } else {
        cJSON *reply = reply_create();
        cJSON_AddNumberToObject(reply, "bytes", (double)file.length);
        server_reply_to_all(handler->dispatcher->events->server, &handler->client, 1, reply, &file);
        turn_to_next_request(handler);
    }
    buffer_finish(&file);
}

static enum player_event_type event_to_show(const struct added_handler *handler)
{
    if (handler->is_landscape)
        return EVENT_ADJUST;
    return handler->adds ? EVENT_HOLD : EVENT_FORGET;
}

static void show(struct added_handler *handler)
{
    const struct dispatcher *dispatcher = handler->dispatcher;
    struct error error;
    handler->stage = ADDED_SHOWING;
    if (!handler->is_landscape)
        dispatch(dispatcher,
                 (struct player_event){event_to_show(handler), OWN_REQUEST, .name = handler->name});
    else if (!handler->adds)
        end_request(handler);
    else if (!landscapes_choose(dispatcher, OWN_REQUEST, handler->name, handler->bearing, true,
                                &error))
        added_handler_hear(handler, error.text);
}

/* The choice goes before the file, or the player would report the file as missing. */
static void leave_landscape(struct added_handler *handler)
{
    handler->stage = ADDED_LEAVING;
    if (!landscapes_forget(handler->dispatcher, OWN_REQUEST, handler->name))
        added_handler_hear(handler, NULL);
}

static bool must_wait(const struct added_handler *handler)
{
    if (handler->picture)
        return !picture_job_is_done(handler->picture);
    if (handler->job)
        return !write_job_is_done(handler->job);
    return (handler->stage == ADDED_READING || handler->stage == ADDED_WAITING) &&
           (reloader_is_behind(handler->dispatcher->reloader, handler->written_at) ||
            player_must_wait(handler->dispatcher->player, event_to_show(handler)));
}

static void on_timer(void *context)
{
    struct added_handler *handler = context;
    if (must_wait(handler)) {
        enter(handler, handler->stage);
    } else if (handler->picture) {
        end_picture(handler);
    } else if (handler->job) {
        end_job(handler);
    } else if (handler->stage == ADDED_READING) {
        show(handler);
    } else if (handler->stage == ADDED_WAITING) {
        leave_landscape(handler);
    } else if (handler->stage == ADDED_LEAVING) {
        start_job(handler, ADDED_DELETING, handler->path, NULL);
    } else if (handler->stage == ADDED_TRYING && !handler->refusal) {
        start_job(handler, ADDED_WRITING, handler->path, handler->text);
    } else if (handler->stage == ADDED_SHOWING && handler->adds && handler->refusal) {
        take_back(handler);
    } else {
        end_request(handler);
    }
}

/* A removal stands even if no other scene will take the screen. */
void added_handler_hear(void *context, const char *refusal)
{
    struct added_handler *handler = context;
    if (refusal && handler->adds) {
        handler->refusal = xstrdup(refusal);
        hide_folder(handler->refusal, folders_added(handler->folders));
    }
    timer_set(&handler->timer, 0);
}

/* With no state folder, added scenes last for the run. */
static bool have_folder(struct added_handler *handler, struct error *error)
{
    if (folders_added(handler->folders))
        return true;
    handler->staging = staging_create(error);
    if (!handler->staging)
        return false;
    AUTO_FREE char *path = xasprintf("%s/added", handler->staging->path);
    folders_set_added(handler->folders, path);
    return true;
}

static struct scene *read_shader(struct added_handler *handler, const struct buffer *body,
                                 struct error *error)
{
    const char *folder = folders_added(handler->folders);
    handler->text = scene_decode_text(handler->name, body, error);
    if (!handler->text)
        return NULL;
    if (!handler->text[text_blank_span(handler->text)]) {
        error_set(error, "%s is empty; choose the file again, or paste the shader", handler->name);
        return NULL;
    }
    added_tidy(folder);
    handler->path = added_new_path(folder, handler->name, handler->text, error);
    if (!handler->path)
        return NULL;
    crash_note_mute(true);
    struct scene *scene =
        scene_before_its_file(handler->path, handler->text, handler->folders, error);
    crash_note_mute(false);
    if (!scene)
        hide_folder(error->text, folder);
    return scene;
}

bool added_handler_add(struct added_handler *handler, const struct request *request,
                       const char *name, struct error *error)
{
    const struct dispatcher *dispatcher = handler->dispatcher;
    handler->name =
        added_name(name, &dispatcher->player->catalogue, folders_added(handler->folders), error);
    struct scene *scene = handler->name && have_folder(handler, error)
                              ? read_shader(handler, request->body, error)
                              : NULL;
    if (!scene) {
        forget_request(handler);
        return false;
    }
    handler->stage = ADDED_TRYING;
    handler->adds = true;
    handler->client = request->client;
    reloader_keep_scene(dispatcher->reloader, scene);
    dispatch(dispatcher, (struct player_event){EVENT_TRY, OWN_REQUEST, .scene = scene});
    scene_unref(scene);
    return true;
}

static void start_picture(struct added_handler *handler, const struct request *request,
                          const char *path, int longest_side)
{
    bool is_kept = request->command == COMMAND_ADD_LANDSCAPE;
    handler->client = request->client;
    handler->sent = staging_ref(request->bundle->files);
    handler->picture =
        picture_job_start(path, longest_side, is_kept ? PICTURE_TO_KEEP : PICTURE_TO_LOOK_AT);
    enter(handler, is_kept ? ADDED_CUTTING : ADDED_DRAWING);
}

static bool name_landscape(struct added_handler *handler, const char *given, struct error *error)
{
    const struct player *player = handler->dispatcher->player;
    const struct strings *taken = landscapes_names(player, error);
    if (!taken || !have_folder(handler, error))
        return false;
    const char *folder = folders_added(handler->folders);
    handler->name = added_landscape_name(given, &player->catalogue, taken, error);
    handler->path = handler->name ? added_landscape_new_path(folder, handler->name, error) : NULL;
    return handler->path;
}

bool added_handler_add_landscape(struct added_handler *handler, const struct request *request,
                                 struct error *error)
{
    const char *bearing = request->count > 2 ? request->arguments[2] : NULL;
    AUTO_FREE char *sent = bundle_scene_path(request->bundle, error);
    if (!sent || !landscapes_read_bearing(bearing, &(double){0}, error) ||
        !name_landscape(handler, request->arguments[1], error)) {
        forget_request(handler);
        return false;
    }
    handler->adds = handler->is_landscape = true;
    replace_string(&handler->bearing, bearing);
    start_picture(handler, request, sent, ADDED_LANDSCAPE_SIDE);
    return true;
}

bool added_handler_draw(struct added_handler *handler, const struct request *request,
                        struct error *error)
{
    bool is_sent = request->command == COMMAND_CUT;
    AUTO_FREE char *path =
        is_sent ? bundle_scene_path(request->bundle, error)
                : landscapes_path(handler->dispatcher->player, request->arguments[0], error);
    if (path)
        start_picture(handler, request, path, is_sent ? ADDED_LANDSCAPE_SIDE : THUMBNAIL_SIDE);
    return path;
}

bool added_handler_remove(struct added_handler *handler, const struct request *request,
                          const char *name, struct error *error)
{
    const char *folder = folders_added(handler->folders);
    const struct player *player = handler->dispatcher->player;
    handler->client = request->client;
    handler->path = added_landscape_find_path(folder, name);
    if (handler->path) {
        handler->name = scene_name_of(handler->path);
        handler->is_landscape = true;
        enter(handler, ADDED_WAITING);
        return true;
    }
    const struct strings *landscapes = landscapes_names(player, error);
    const struct catalogue_entry *entry = catalogue_find(&player->catalogue, name, error);
    if (!entry && landscapes && names_index(NAMES(landscapes->items, landscapes->count), name) >= 0)
        return fail(error,
                    "the landscape '%s' is built in or in a scene folder, and was not added; "
                    "choose another with 'landscape'",
                    name);
    if (!entry)
        return false;
    if (entry->origin == ORIGIN_BUILT_IN)
        return fail(error, "'%s' is built in, and cannot be removed; leave it out of the playlist",
                    entry->name);
    handler->path = entry->origin == ORIGIN_ADDED ? added_find_path(folder, entry->name) : NULL;
    if (!handler->path)
        return fail(error,
                    "'%s' was copied into a scene folder, and not added; delete its file there",
                    entry->name);
    handler->name = xstrdup(entry->name);
    added_tidy(folder);
    AUTO_FREE char *mark = xasprintf("%s/%s" REMOVAL_MARK, folder, entry->name);
    start_job(handler, ADDED_MARKING, mark, "");
    return true;
}

void added_handler_init(struct added_handler *handler, sd_event *loop, struct folders *folders,
                        const struct dispatcher *dispatcher)
{
    *handler = (struct added_handler){.folders = folders, .dispatcher = dispatcher};
    timer_init(&handler->timer, loop, PRIORITY_CLIENT, on_timer, handler);
}

void added_handler_finish(struct added_handler *handler)
{
    struct error error;
    struct buffer unwanted = {0};
    if (handler->picture)
        finish_picture(handler, &unwanted, &error);
    buffer_finish(&unwanted);
    if (handler->job && !write_job_finish(handler->job, &error))
        log_warning("%s", error.text);
    forget_request(handler);
    staging_unref(handler->staging);
    timer_finish(&handler->timer);
}
