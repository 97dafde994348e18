#include "ctl/bundle_sender.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "client/connection.h"
#include "control/protocol.h"

enum { CHUNK = 64 << 10 };

/* One file's share of the bundle. */
struct part {
    struct buffer before, after;
    uint64_t length;
};

/* A name in a bundle is an absolute path without its first slash. */
static bool add_name(struct buffer *lines, const char *path, struct error *error)
{
    buffer_printf(lines, "%s\n", path + 1);
    return !strchr(path, '\n') || fail(error, "%s has a line break in its name; rename it", path);
}

static bool describe(struct part *part, const struct scene_file *file, struct error *error)
{
    struct stat status = {0};
    if (file->is_read && (access(file->path, R_OK) < 0 || stat(file->path, &status) < 0))
        return fail(error, "cannot read %s: %s", file->path, strerror(errno));
    part->length = (uint64_t)status.st_size;
    buffer_printf(&part->before, "file %" PRIu64 " ", part->length);
    bool ok = add_name(&part->before, file->path, error);
    for (int i = 0; ok && i < file->links.count; i++) {
        buffer_printf(&part->after, "link ");
        ok = add_name(&part->after, file->links.items[i], error);
    }
    return ok;
}

static bool send_content(FILE *connection, const char *path, uint64_t left, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail(error, "cannot read %s: %s", path, strerror(errno));
    char bytes[CHUNK];
    bool ok = true;
    while (ok && left) {
        struct buffer chunk = {.data = bytes, .length = (size_t)MIN(left, sizeof bytes)};
        ok = fread(bytes, chunk.length, 1, file) == 1
                 ? connection_send_bytes(connection, &chunk, error)
                 : fail(error, "%s changed while it was being sent; try again", path);
        left -= chunk.length;
    }
    fclose(file);
    return ok;
}

static bool send_opening(FILE *connection, const struct scene_files *files,
                         const struct part *parts, struct error *error)
{
    uint64_t total = strlen(files->entry);
    int largest = 0;
    for (int i = 0; i < files->count; i++) {
        total += parts[i].before.length + parts[i].length + parts[i].after.length;
        largest = parts[i].length > parts[largest].length ? i : largest;
    }
    if (total > BUNDLE_LIMIT)
        return fail(error,
                    "the scene's files add up to more than the limit of %d MB, and the largest is "
                    "%s; make it smaller, or copy them into a scene folder and use 'scene'",
                    BUNDLE_LIMIT >> 20, files->items[largest].path);
    struct buffer lines = {0};
    buffer_printf(&lines, "%s %" PRIu64 "\n", commands[COMMAND_BUNDLE].name, total);
    bool ok =
        add_name(&lines, files->entry, error) && connection_send_bytes(connection, &lines, error);
    buffer_finish(&lines);
    return ok;
}

bool bundle_send(FILE *connection, const struct scene_files *files, struct error *error)
{
    AUTO_FREE struct part *parts = xcalloc(files->count, sizeof *parts);
    bool ok = true;
    for (int i = 0; ok && i < files->count; i++)
        ok = describe(&parts[i], &files->items[i], error);
    ok = ok && send_opening(connection, files, parts, error);
    for (int i = 0; i < files->count; i++) {
        struct part *part = &parts[i];
        ok = ok && connection_send_bytes(connection, &part->before, error) &&
             (!part->length ||
              send_content(connection, files->items[i].path, part->length, error)) &&
             connection_send_bytes(connection, &part->after, error);
        buffer_finish(&part->before);
        buffer_finish(&part->after);
    }
    return ok;
}
