#include "ctl/shader_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "control/protocol.h"
#include "loader/picture_file.h"

static bool read_all(FILE *file, struct buffer *body, struct error *error)
{
    char chunk[16384];
    while (!feof(file) && !ferror(file)) {
        buffer_add(body, chunk, fread(chunk, 1, sizeof chunk, file));
        bool is_picture = picture_kind_of(body->data, body->length);
        if (is_picture && body->length > BUNDLE_LIMIT)
            return fail(error, "larger than the limit of %d MB; save a smaller copy",
                        BUNDLE_LIMIT >> 20);
        if (!is_picture && body->length > BODY_LIMIT)
            return fail(error, "larger than the limit of %d KB; shorten it", BODY_LIMIT / 1024);
    }
    return !ferror(file) || fail(error, "%s", strerror(errno));
}

bool shader_file_attach(const char *path, struct strings *words, struct buffer *body,
                        struct error *error)
{
    bool is_stdin = !strcmp(path, "-");
    const char *name = is_stdin ? "stdin" : path;
    FILE *file = is_stdin ? stdin : fopen(path, "rbe");
    if (!file)
        return fail(error, "cannot read %s: %s", name, strerror(errno));
    bool ok = read_all(file, body, error) || fail(error, "%s: %s", name, error->text);
    if (!is_stdin)
        fclose(file);
    AUTO_FREE char *length = xasprintf("%zu", body->length);
    strings_add(words, length);
    strings_add(words, basename(name));
    return ok;
}
