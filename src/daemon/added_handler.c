#include "daemon/added_handler.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "loader/added.h"
#include "loader/scene_file.h"
#include "state/crash_note.h"

/* Between looks at a write, a reading of the folders or a busy player. */
static const double LOOK_SECONDS = 0.02;

static const char UNTRIED[] = "the screen is off, so the shader is kept without being tried; it "
                              "will be shown, or its mistake reported, when the screen comes on";

static void forget_request(struct added_handler *handler)
{
    char **texts[] = {&handler->name, &handler->path, &handler->text, &handler->refusal};
    for (int i = 0; i < COUNT(texts); i++)
        replace_string(texts[i], NULL);
    reloader_keep_scene(handler->dispatcher->reloader, NULL);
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

static void end_request(struct added_handler *handler)
{
    const struct player *player = handler->dispatcher->player;
    struct events *events = handler->dispatcher->events;
    if (!handler->text && events->last_error && strstr(events->last_error, handler->path))
        events_forget_error(events, NULL);
    if (handler->refusal) {
        server_refuse(events->server, handler->client, handler->refusal);
    } else {
        log_info("%s %s", handler->text ? "added" : "removed", handler->name);
        if (handler->text && !player->has_screen)
            server_warn(events->server, handler->client, UNTRIED);
        cJSON *reply = reply_create();
        json_add_text_or_null(reply, "scene",
                              handler->text ? handler->name : player_playing_name(player));
        server_reply(events->server, handler->client, reply);
    }
    forget_request(handler);
    announcer_compare_soon(handler->dispatcher->announcer);
    server_retry(events->server);
}

/* With a NULL text, it deletes the file. */
static void start_job(struct added_handler *handler, enum added_stage stage, const char *path,
                      const char *text)
{
    handler->stage = stage;
    handler->job = write_job_start(path, text);
    timer_set(&handler->timer, clock_monotonic() + LOOK_SECONDS);
}

/* A scene whose file may have been written is removed again. */
static void take_back(struct added_handler *handler)
{
    replace_string(&handler->text, NULL);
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
        handler->stage = ADDED_READING;
        handler->written_at = clock_monotonic();
        reloader_read_scenes(handler->dispatcher->reloader);
        timer_set(&handler->timer, clock_monotonic() + LOOK_SECONDS);
    } else if (handler->stage == ADDED_WRITING) {
        handler->refusal = xasprintf("the shader cannot be saved; %s", error.text);
        take_back(handler);
    } else {
        if (!handler->refusal)
            handler->refusal = xasprintf("the scene cannot be removed; %s", error.text);
        end_request(handler);
    }
}

static void on_timer(void *context)
{
    struct added_handler *handler = context;
    const struct dispatcher *dispatcher = handler->dispatcher;
    enum player_event_type type = handler->text ? EVENT_HOLD : EVENT_FORGET;
    if (handler->job ? !write_job_is_done(handler->job)
                     : handler->stage == ADDED_READING &&
                           (reloader_is_behind(dispatcher->reloader, handler->written_at) ||
                            player_must_wait(dispatcher->player, type))) {
        timer_set(&handler->timer, clock_monotonic() + LOOK_SECONDS);
    } else if (handler->job) {
        end_job(handler);
    } else if (handler->stage == ADDED_READING) {
        handler->stage = ADDED_SHOWING;
        dispatch(dispatcher, (struct player_event){type, OWN_REQUEST, .name = handler->name});
    } else if (handler->stage == ADDED_TRYING && !handler->refusal) {
        start_job(handler, ADDED_WRITING, handler->path, handler->text);
    } else if (handler->stage == ADDED_SHOWING && handler->text && handler->refusal) {
        take_back(handler);
    } else {
        end_request(handler);
    }
}

/* A removal stands even if no other scene will take the screen. */
void added_handler_hear(void *context, const char *refusal)
{
    struct added_handler *handler = context;
    if (refusal && handler->text) {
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
    handler->text = text_decode(body->data, body->length, error);
    if (!handler->text) {
        error_set(error, "%s: %s", handler->name, error->text);
        return NULL;
    }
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
    handler->name = added_name(name, &dispatcher->player->catalogue, error);
    struct scene *scene = handler->name && have_folder(handler, error)
                              ? read_shader(handler, request->body, error)
                              : NULL;
    if (!scene) {
        forget_request(handler);
        return false;
    }
    handler->stage = ADDED_TRYING;
    handler->client = request->client;
    reloader_keep_scene(dispatcher->reloader, scene);
    dispatch(dispatcher, (struct player_event){EVENT_TRY, OWN_REQUEST, .scene = scene});
    scene_unref(scene);
    return true;
}

bool added_handler_remove(struct added_handler *handler, const struct request *request,
                          const char *name, struct error *error)
{
    const char *folder = folders_added(handler->folders);
    const struct catalogue_entry *entry =
        catalogue_find(&handler->dispatcher->player->catalogue, name, error);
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
    handler->client = request->client;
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
    if (handler->job && !write_job_finish(handler->job, &error))
        log_warning("%s", error.text);
    forget_request(handler);
    staging_unref(handler->staging);
    timer_finish(&handler->timer);
}
