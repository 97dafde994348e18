#include "ctl/play.h"

#include <string.h>

#include "base/json.h"
#include "base/log.h"
#include "client/connection.h"
#include "control/protocol.h"
#include "ctl/bundle_sender.h"
#include "ctl/shader_file.h"
#include "loader/picture_file.h"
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
        if (cJSON_IsString(item) && strings_index(&usual.scenes, item->valuestring) < 0)
            strings_add(&extra, item->valuestring);
    }
    folders_finish(&usual);
    return extra;
}

/* Finds the files again if the daemon's scene folders are not those that were assumed. */
static bool find_with_daemon_folders(struct play *play, FILE *connection, struct error *error)
{
    cJSON *status =
        connection_ask(connection, &(struct strings){(char *[]){"status"}, 1}, false, error);
    if (!status)
        return false;
    struct strings extra = extra_folders_among(json_member(status, "scene_folders"));
    cJSON_Delete(status);
    bool is_same = strings_equal(&extra, &play->extra_folders);
    strings_finish(&play->extra_folders);
    play->extra_folders = extra;
    return is_same || play_find_files(play, error);
}

static bool send_text(const struct play *play, FILE *connection, struct error *error)
{
    struct strings words = {0};
    struct buffer body = {0};
    strings_add(&words, commands[COMMAND_PLAY].name);
    bool ok = shader_file_attach(play->path, &words, &body, error) &&
              (!picture_kind_of(body.data, body.length) ||
               picture_refuse_as_shader(words.items[words.count - 1], error)) &&
              connection_send(connection, &words, &body, error);
    strings_finish(&words);
    buffer_finish(&body);
    return ok;
}

/* A scene that did not load here is still sent, since the daemon may have a file that we lack. If
 * it is refused, our error is shown, because the daemon cannot see the files that were not sent. */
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
