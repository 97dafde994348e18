#include "state/stored_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"

/* Returns an errno, or 0. */
static int read_bytes(const char *path, struct buffer *bytes)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return errno;
    char chunk[4096];
    ssize_t length = 0;
    while (bytes->length <= TEXT_FILE_LIMIT && (length = read(fd, chunk, sizeof chunk)) > 0)
        buffer_add(bytes, chunk, length);
    int failure = length < 0 ? errno : 0;
    close(fd);
    return failure;
}

bool stored_file_read(const char *path, char **text, struct error *error)
{
    struct buffer bytes = {0};
    int failure = read_bytes(path, &bytes);
    bool is_whole = !failure && bytes.length && bytes.length <= TEXT_FILE_LIMIT;
    *text = is_whole ? text_decode(bytes.data, bytes.length, error) : NULL;
    buffer_finish(&bytes);
    if (!failure && !*text)
        *text = xstrdup("");
    return !failure || failure == ENOENT || failure == ENOTDIR ||
           fail(error, "cannot read %s: %s", path, strerror(failure));
}
