#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"

/* Returns the name of a wide encoding, or NULL. Without a byte-order mark, UTF-16 shows in the
 * zero half of the first character, which in a shader or an INI file is ASCII. */
static const char *wide_encoding(const uint8_t *bytes, size_t length)
{
    if (length >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
        return "UTF-32";
    if (length < 2)
        return NULL;
    if (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2))
        return "UTF-16";
    if (!bytes[0] != !bytes[1])
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bool convert(const char *encoding, const void *bytes, size_t length, struct buffer *out)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = 2 * length;
    AUTO_FREE char *converted = xcalloc(room, 1);
    char *from = (char *)bytes;
    char *to = converted;
    bool ok = iconv(converter, &from, &length, &to, &room) != (size_t)-1;
    iconv_close(converter);
    buffer_add(out, converted, to - converted);
    return ok;
}

/* Pasting from a web page brings no-break spaces, which look like spaces and mean the same. */
static void normalise(char *text)
{
    char *to = text;
    for (const char *from = text; *from;) {
        if (!strncmp(from, "\xef\xbb\xbf", 3)) {
            from += 3;
        } else if (!strncmp(from, "\xc2\xa0", 2)) {
            *to++ = ' ';
            from += 2;
        } else if (*from == '\r') {
            *to++ = '\n';
            from += from[1] == '\n' ? 2 : 1;
        } else if (*from == '\x1a' && !from[1]) { /* DOS's end-of-file mark */
            from++;
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
}

char *text_decode(const void *bytes, size_t length, struct error *error)
{
    struct buffer text = {0};
    const char *encoding = wide_encoding(bytes, length);
    bool ok = true;
    if (encoding)
        ok = convert(encoding, bytes, length, &text);
    else
        buffer_add(&text, bytes, length);

    if (!ok || strlen(text.data) != text.length) {
        error_set(error, "not a text file; save it as UTF-8");
        buffer_finish(&text);
        return NULL;
    }
    normalise(text.data);
    return text.data;
}

static bool read_bytes(int fd, struct buffer *bytes, struct error *error)
{
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode))
        fcntl(fd, F_SETFL, 0); /* `--config <(...)`: wait for a writer that is already there */
    char chunk[16384];
    ssize_t length;
    while ((length = read(fd, chunk, sizeof chunk)) > 0) {
        buffer_add(bytes, chunk, length);
        if (bytes->length > TEXT_FILE_LIMIT)
            return fail(error, "larger than the limit of %d KB", TEXT_FILE_LIMIT / 1024);
    }
    return length == 0 || fail(error, "%s", strerror(errno));
}

char *text_read_file(const char *path, struct error *error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0) {
        error_set(error, "%s: %s", path, strerror(errno));
        return NULL;
    }
    struct buffer bytes = {0};
    char *text =
        read_bytes(fd, &bytes, error) ? text_decode(bytes.data, bytes.length, error) : NULL;
    if (!text)
        error_set(error, "%s: %s", path, error->text);
    buffer_finish(&bytes);
    close(fd);
    return text;
}

/* The length of the printable UTF-8 character at text, or 0. */
static int printable_length(const uint8_t *text)
{
    static const uint32_t lowest[] = {0, 0, 0xa0, 0x800, 0x10000};
    if (text[0] < 0x80)
        return (text[0] >= ' ' && text[0] != 0x7f) || text[0] == '\n' || text[0] == '\t';
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return 0;
    int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    uint32_t code = text[0] & (0x7f >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= lowest[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

void text_make_plain(char *text)
{
    while (*text) {
        int length = printable_length((const uint8_t *)text);
        if (length)
            text += length;
        else
            *text++ = '?';
    }
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]);)
        *--end = '\0';
    return text;
}

bool text_ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text);
    return length >= strlen(suffix) && !strcasecmp(text + length - strlen(suffix), suffix);
}
