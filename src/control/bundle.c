#include "control/bundle.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

enum {
    LINE_LIMIT = STAGING_NAME_LIMIT + 32,
    ENTRY_WEIGHT = 4096,   /* even a short file takes a page */
    LEAST_WEIGHT = 1 << 20 /* this bounds the number of bundles, and so their descriptors */
};

static bool begin_file(struct bundle *bundle, const char *header, struct error *error)
{
    size_t digits = strspn(header, "0123456789");
    if (!digits || header[digits] != ' ')
        return fail(error, "'file %s' has no length and name; write 'file BYTES NAME'", header);
    replace_string(&bundle->file, header + digits + 1);
    bundle->fd = staging_add_file(bundle->files, bundle->file, error);
    if (bundle->fd < 0)
        return false;
    bundle->missing = strtoull(header, NULL, 10);
    if (!bundle->missing)
        close(bundle->fd);
    return true;
}

static bool read_line(struct bundle *bundle, const char *line, struct error *error)
{
    if (!bundle->entry) {
        bundle->entry = xstrdup(line);
        bundle->files = staging_create(error);
        return bundle->files;
    }
    if (text_starts_with(line, "file "))
        return begin_file(bundle, line + strlen("file "), error);
    if (text_starts_with(line, "link ") && bundle->file)
        return staging_add_link(bundle->files, line + strlen("link "), bundle->file, error);
    return fail(error,
                "a bundle has '%.40s' in place of 'file BYTES NAME', or of 'link NAME' after a "
                "file; check the length of the file before it",
                line);
}

static bool take_line(struct bundle *bundle, const char *bytes, size_t *length, struct error *error)
{
    struct buffer *line = &bundle->line;
    const char *newline = memchr(bytes, '\n', *length);
    *length = newline ? (size_t)(newline - bytes) + 1 : *length;
    buffer_add(line, bytes, *length - (newline != NULL));
    if (line->length > LINE_LIMIT || strlen(line->data) != line->length)
        return fail(error, "a name in a bundle is one line of text, of at most %d bytes",
                    STAGING_NAME_LIMIT);
    if (!newline)
        return true;
    bool ok = read_line(bundle, line->data, error);
    buffer_finish(line);
    return ok;
}

static bool take_content(struct bundle *bundle, const char *bytes, size_t *length,
                         struct error *error)
{
    ssize_t written = write(bundle->fd, bytes, (size_t)MIN(*length, bundle->missing));
    if (written < 0)
        return fail(error, "there is no room in memory for '%s' (%s); send smaller pictures",
                    bundle->file, strerror(errno));
    *length = (size_t)written;
    bundle->missing -= *length;
    if (!bundle->missing)
        close(bundle->fd);
    return true;
}

void bundle_add(struct bundle *bundle, const char *bytes, size_t length)
{
    while (length && !bundle->mistake) {
        struct error error;
        size_t taken = length;
        if (!(bundle->missing ? take_content : take_line)(bundle, bytes, &taken, &error)) {
            bundle_finish(bundle);
            bundle->mistake = xstrdup(error.text);
            return;
        }
        bundle->received += taken;
        bytes += taken;
        length -= taken;
    }
}

void bundle_expect_picture(struct bundle *bundle, size_t length)
{
    if (bundle->received)
        return;
    AUTO_FREE char *lines = xasprintf("picture\nfile %zu picture\n", length);
    bundle_add(bundle, lines, strlen(lines));
}

/* The kind of thing that the entry names if it is cut off at `end`, or 0 if there is none. */
static mode_t kind_of(const struct bundle *bundle, const char *end)
{
    AUTO_FREE char *name = xasprintf("%.*s", (int)(end - bundle->entry), bundle->entry);
    struct error ignored;
    struct stat status;
    bool exists =
        staging_check_name(name, &ignored) && fstatat(bundle->files->fd, name, &status, 0) == 0;
    return exists ? status.st_mode & S_IFMT : 0;
}

/* A choice is any text, such as "AC/DC" or "/../..", so it must not be usable as a path. */
static bool has_entry(const struct bundle *bundle)
{
    const char *mark = strrchr(bundle->entry, '#');
    return kind_of(bundle, strchr(bundle->entry, '\0')) ||
           (mark && kind_of(bundle, mark) == S_IFREG && !kind_of(bundle, strchrnul(mark, '/')));
}

char *bundle_scene_path(const struct bundle *bundle, struct error *error)
{
    if (bundle->mistake)
        error_set(error, "%s", bundle->mistake);
    else if (!bundle->entry || bundle->missing || bundle->line.length)
        error_set(error, "the bundle ends too soon; send as many bytes as each 'file' announces");
    else if (!has_entry(bundle))
        error_set(error, "the bundle has no '%s'; name one of its files in its first line",
                  bundle->entry);
    else
        return xasprintf("%s/%s", bundle->files->path, bundle->entry);
    return NULL;
}

size_t bundle_weight(const struct bundle *bundle)
{
    const struct staging *files = bundle->files;
    return files ? LEAST_WEIGHT + bundle->received + (size_t)files->entries * ENTRY_WEIGHT : 0;
}

void bundle_finish(struct bundle *bundle)
{
    if (bundle->missing)
        close(bundle->fd);
    staging_unref(bundle->files);
    buffer_finish(&bundle->line);
    free(bundle->entry);
    free(bundle->mistake);
    free(bundle->file);
    *bundle = (struct bundle){0};
}
