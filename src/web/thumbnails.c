#include "web/thumbnails.h"

#include <dirent.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "web/files.h"

enum { THUMBNAIL_LIMIT = 200, HASH_DIGITS = 16 };
/* A JPEG's size measures its detail, and a black one is the smallest. So a picture replaces one
 * that it exceeds by this factor, which can happen only a few times. */
static const double WORTH_REPLACING = 1.25;

static void finish_writing(struct thumbnails *thumbnails)
{
    struct error error;
    if (thumbnails->job && !write_job_finish(thumbnails->job, &error))
        log_warning("%s, so a scene has no thumbnail", error.text);
    thumbnails->job = NULL;
}

static void clear_items(struct thumbnails *thumbnails)
{
    for (int i = 0; i < thumbnails->count; i++) {
        free(thumbnails->items[i].scene);
        free(thumbnails->items[i].file);
    }
    free(thumbnails->items);
    thumbnails->items = NULL;
    thumbnails->count = 0;
}

/* An edit gives a scene another revision, and so another file. */
static void add_item(struct thumbnails *thumbnails, const cJSON *scene)
{
    const char *name = json_text(scene, "name");
    AUTO_FREE char *key = xasprintf("%s %s", json_text(scene, "revision"), name);
    *APPEND(thumbnails->items, thumbnails->count) =
        (struct thumbnail){.scene = xstrdup(name),
                           .file = xasprintf("%0*" PRIx64 ".jpg", HASH_DIGITS,
                                             hash_bytes(HASH_START, key, strlen(key))),
                           .is_broken = json_member(scene, "error")};
}

/* Notes a file's size, or deletes it if no scene has it. Files with other names are not ours. */
static void review_file(struct thumbnails *thumbnails, int folder, const char *name)
{
    struct stat status;
    if (strspn(name, "0123456789abcdef") != HASH_DIGITS ||
        !text_starts_with(name + HASH_DIGITS, ".jpg") || fstatat(folder, name, &status, 0) < 0)
        return;
    for (int i = 0; i < thumbnails->count; i++) {
        if (!strcmp(thumbnails->items[i].file, name)) {
            thumbnails->items[i].bytes = (double)status.st_size;
            return;
        }
    }
    unlinkat(folder, name, 0);
}

/* It parses one scene at a time, because all of a thousand would take megabytes. */
static void take_list(struct thumbnails *thumbnails, const char *array)
{
    clear_items(thumbnails);
    for (cJSON *scene; *array && (scene = cJSON_ParseWithOpts(array + 1, &array, false));) {
        if (strcmp(json_text(scene, "origin"), "built-in") != 0)
            add_item(thumbnails, scene);
        cJSON_Delete(scene);
    }
    finish_writing(thumbnails);
    DIR *folder = opendir(thumbnails->folder);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        review_file(thumbnails, dirfd(folder), entry->d_name);
    closedir(folder);
}

static struct thumbnail *find(const struct thumbnails *thumbnails, const char *scene)
{
    for (int i = 0; i < thumbnails->count; i++)
        if (!strcmp(thumbnails->items[i].scene, scene))
            return &thumbnails->items[i];
    return NULL;
}

static void send_thumbnail(struct thumbnails *thumbnails, struct exchange *exchange)
{
    const struct thumbnail *item = find(thumbnails, exchange_argument(exchange, "scene"));
    AUTO_FREE char *path = item ? xasprintf("%s/%s", thumbnails->folder, item->file) : NULL;
    struct stat status;
    struct MHD_Response *response = path ? files_open(path, &status) : NULL;
    if (response)
        exchange_respond(exchange, MHD_HTTP_OK, "image/jpeg", response);
    else
        exchange_refuse(exchange, MHD_HTTP_NOT_FOUND, "No picture of that scene has been kept.");
}

static void on_list(void *context, struct buffer *reply)
{
    struct thumbnails *thumbnails = context;
    const char *member = reply ? strstr(reply->data, "\"scenes\":[") : NULL;
    bool ok = member;
    if (ok)
        take_list(thumbnails, strchr(member, '['));
    thumbnails->is_current &= ok;
    for (struct exchange *each; (each = LIST_FIRST(&thumbnails->waiting));) {
        if (ok)
            send_thumbnail(thumbnails, each);
        else
            exchange_pass_on(each, NULL);
    }
}

static bool has_list(const struct thumbnails *thumbnails)
{
    return thumbnails->is_current && !thumbnails->list_call.connection;
}

static void ask_for_list(struct thumbnails *thumbnails)
{
    if (thumbnails->list_call.connection)
        return;
    thumbnails->is_current = *thumbnails->is_watching;
    thumbnails->list_call = (struct call){.done = on_list, .context = thumbnails};
    call_start_words(&thumbnails->list_call, thumbnails->daemon, WORDS("list"));
}

void thumbnails_serve(struct thumbnails *thumbnails, struct exchange *exchange)
{
    if (has_list(thumbnails)) {
        send_thumbnail(thumbnails, exchange);
        return;
    }
    exchange_join(exchange, &thumbnails->waiting);
    ask_for_list(thumbnails);
}

/* While an edited scene loads, the old one is still on the screen. A played shader may have the
 * name of a scene. */
static void on_status(void *context, struct buffer *reply)
{
    struct thumbnails *thumbnails = context;
    cJSON *status = reply ? cJSON_Parse(reply->data) : NULL;
    thumbnails->is_settled = cJSON_IsFalse(json_member(status, "fading")) &&
                             cJSON_IsFalse(json_member(status, "played"));
    cJSON_Delete(status);
}

static void ask_for_status(struct thumbnails *thumbnails)
{
    call_cancel(&thumbnails->status_call);
    thumbnails->status_call = (struct call){.done = on_status, .context = thumbnails};
    call_start_words(&thumbnails->status_call, thumbnails->daemon, WORDS("status"));
}

static bool is_wanted(const struct thumbnails *thumbnails, const struct thumbnail *item,
                      const struct buffer *picture)
{
    int kept = 0;
    for (int i = 0; i < thumbnails->count; i++)
        kept += thumbnails->items[i].bytes > 0;
    return !item->is_broken && (double)picture->length > WORTH_REPLACING * item->bytes &&
           (item->bytes > 0 || kept < THUMBNAIL_LIMIT);
}

/* If it has to ask the daemon something first, it waits for a later picture. */
void thumbnails_offer(struct thumbnails *thumbnails, const cJSON *reply,
                      const struct buffer *picture)
{
    if (!*thumbnails->is_watching || !cJSON_IsFalse(json_member(reply, "fading")))
        return;
    struct thumbnail *item = find(thumbnails, json_text(reply, "scene"));
    bool wants_picture = !has_list(thumbnails) || (item && is_wanted(thumbnails, item, picture));
    if (wants_picture && !thumbnails->is_settled)
        ask_for_status(thumbnails);
    if (!has_list(thumbnails)) {
        ask_for_list(thumbnails);
    } else if (item && wants_picture && thumbnails->is_settled) {
        AUTO_FREE char *path = xasprintf("%s/%s", thumbnails->folder, item->file);
        finish_writing(thumbnails);
        thumbnails->job = write_job_start_bytes(path, picture->data, picture->length);
        item->bytes = (double)picture->length;
    }
}

void thumbnails_note_event(struct thumbnails *thumbnails, const char *event)
{
    bool changes_list = !event || !strcmp(event, "scenes");
    if (changes_list)
        thumbnails->is_current = false;
    if (changes_list || !strcmp(event, "scene")) {
        call_cancel(&thumbnails->status_call);
        thumbnails->is_settled = false;
    }
}

void thumbnails_finish(struct thumbnails *thumbnails)
{
    call_cancel(&thumbnails->list_call);
    call_cancel(&thumbnails->status_call);
    finish_writing(thumbnails);
    clear_items(thumbnails);
    free(thumbnails->folder);
}
