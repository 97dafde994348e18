#include "ctl/add.h"

#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "client/connection.h"
#include "control/protocol.h"
#include "ctl/scene_files.h"
#include "ctl/shader_file.h"
#include "image/advice.h"
#include "loader/picture_file.h"

/* Without its picture, a shader reads noise and is not refused. */
static void warn_of_other_files(const char *path)
{
    struct scene_files files = {0};
    struct error ignored;
    if (scene_files_find(&files, path, &(struct strings){0}, &ignored) && files.needs_bundle)
        log_warning("'add' sends %s without the files that it uses; to keep them too, copy them "
                    "all into a scene folder",
                    path);
    scene_files_finish(&files);
}

static bool ask(FILE *connection, const struct strings *words, const struct buffer *body,
                bool prints_json, struct error *error)
{
    cJSON *reply = connection_send(connection, words, body, error)
                       ? connection_receive(connection, prints_json, error)
                       : NULL;
    bool ok = reply && reply_is_ok(reply, error);
    const char *warning = cJSON_GetStringValue(json_first_item(reply, "warnings"));
    if (warning && !prints_json)
        log_warning("%s", warning);
    const char *key = json_member(reply, "landscape") ? "landscape" : "scene";
    if (ok && !prints_json)
        printf("%s\n", json_text(reply, key));
    cJSON_Delete(reply);
    return ok;
}

/* A picture goes in a request of its own. */
static bool choose_request(const char *path, struct strings *words, const struct buffer *body,
                           struct error *error)
{
    enum picture_kind kind = picture_kind_of(body->data, body->length);
    if (kind == OTHER_PICTURE) {
        AUTO_FREE char *advice = image_conversion_advice(path);
        return fail(error, "%s: %s", path, advice);
    }
    if (kind == READABLE_PICTURE)
        replace_string(&words->items[0], commands[COMMAND_ADD_LANDSCAPE].name);
    else
        warn_of_other_files(path);
    return true;
}

bool add_send(const char *socket_path, const char *path, const char *name, bool prints_json,
              struct error *error)
{
    struct strings words = {0};
    struct buffer body = {0};
    strings_add(&words, commands[COMMAND_ADD].name);
    bool is_ready = shader_file_attach(path, &words, &body, error) &&
                    choose_request(path, &words, &body, error);
    FILE *connection = is_ready ? connection_open(socket_path, error) : NULL;
    bool ok = connection;
    if (connection) {
        if (name)
            replace_string(&words.items[words.count - 1], name);
        ok = ask(connection, &words, &body, prints_json, error);
        fclose(connection);
    }
    strings_finish(&words);
    buffer_finish(&body);
    return ok;
}
