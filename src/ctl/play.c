#include "ctl/play.h"

#include <string.h>

#include "base/json.h"
#include "base/log.h"
#include "client/connection.h"
#include "control/protocol.h"
#include "ctl/bundle_sender.h"
#include "ctl/shader_file.h"
#include "scene/folders.h"

bool play_find_files(struct play *play, struct error *error)
{
    return scene_files_find(&play->files, play->path, &play->extra_folders, error);
}

/* Those that the daemon has and we lack, which is to say its --scene-dir. */
static struct strings extra_folders_among(const cJSON *paths)
{
    struct strings extra = {0};
    struct folders usual;
    folders_init(&usual, &extra);
    const cJSON *item;
    cJSON_ArrayForEach(item, paths)
    {
        bool is_extra = cJSON_IsString(item);
        for (int i = 0; is_extra && i < usual.scenes.count; i++)
            is_extra = strcmp(usual.scenes.items[i], item->valuestring) != 0;
        if (is_extra)
            strings_add(&extra, item->valuestring);
    }
    folders_finish(&usual);
    return extra;
}

/* A daemon that names no folders knows no bundles either, and would obey the lines of one. */
static bool find_with_daemon_folders(struct play *play, FILE *connection, struct error *error)
{
    char *word = (char *)commands[COMMAND_STATUS].name;
    cJSON *status =
        connection_send(connection, &(struct strings){&word, 1}, &(struct buffer){0}, error)
            ? connection_receive(connection, false, error)
            : NULL;
    if (!status)
        return false;
    const cJSON *paths = json_member(status, "scene_folders");
    bool knows_bundles = paths;
    struct strings extra = extra_folders_among(paths);
    cJSON_Delete(status);
    bool has_changed = !strings_equal(&extra, &play->extra_folders);
    strings_finish(&play->extra_folders);
    play->extra_folders = extra;
    if (has_changed && !play_find_files(play, error))
        return false;
    return knows_bundles || !play->files.needs_bundle ||
           fail(error,
                "the running moonpane is too old to take the files of %s; upgrade and restart it",
                play->path);
}

static bool send_text(const struct play *play, FILE *connection, struct error *error)
{
    struct strings words = {0};
    struct buffer body = {0};
    strings_add(&words, commands[COMMAND_PLAY].name);
    bool ok = shader_file_attach(play->path, &words, &body, error) &&
              connection_send(connection, &words, &body, error);
    strings_finish(&words);
    buffer_finish(&body);
    return ok;
}

/* The daemon has the last word even on a scene that did not load here, since it may have a file
 * that we lack. But our account is the better one, because it cannot see what we did not send. */
bool play_send(struct play *play, FILE *connection, struct error *error)
{
    const struct scene_files *files = &play->files;
    if ((files->needs_bundle || files->mistake) &&
        !find_with_daemon_folders(play, connection, error))
        return false;
    bool is_sent = files->needs_bundle ? bundle_send(connection, files, error)
                                       : send_text(play, connection, error);
    cJSON *reply = is_sent ? connection_receive(connection, play->prints_json, error) : NULL;
    bool ok = reply && reply_is_ok(reply, error);
    if (reply && !ok && files->mistake)
        error_set(error, "%s", files->mistake);
    for (int i = 0; ok && !play->prints_json && i < files->notices.count; i++)
        log_warning("%s", files->notices.items[i]);
    cJSON_Delete(reply);
    return ok;
}

void play_finish(struct play *play)
{
    strings_finish(&play->extra_folders);
    scene_files_finish(&play->files);
}
