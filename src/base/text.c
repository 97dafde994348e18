#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"

/* The encoding that a byte-order mark declares, or NULL for UTF-8. */
static const char *wide_encoding(const void *bytes, size_t length)
{
    if (length >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
        return "UTF-32";
    if (length >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
        return "UTF-16";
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

static bool follows(const char *text, const char *end, const char *bytes)
{
    size_t length = strlen(bytes);
    return (size_t)(end - text) >= length && !memcmp(end - length, bytes, length);
}

static void normalise_lines(char *text)
{
    char *to = text;
    const char *from = text + (text_starts_with(text, "\ufeff") ? strlen("\ufeff") : 0);
    for (; *from; from++)
        if (*from != '\r' || from[1] != '\n')
            *to++ = *from == '\r' ? '\n' : *from;
    *to = '\0';
}

void text_normalise(char *text)
{
    char *to = text;
    for (const char *from = text; *from; from++) {
        *to++ = *from;
        if (isascii(to[-1]))
            continue;
        if (follows(text, to, "\ufeff")) {
            to -= 3;
        } else if (follows(text, to, "\u00a0")) {
            to -= 2;
            *to++ = ' ';
        } else if (follows(text, to, LINE_BREAK)) {
            to[-1] = '?';
        }
    }
    while (follows(text, to, "\x1a")) /* DOS's end-of-file mark */
        to--;
    *to = '\0';
}

static char *decode_exactly(const void *bytes, size_t length, struct error *error)
{
    struct buffer text = {0};
    const char *encoding = wide_encoding(bytes, length);
    buffer_add(&text, bytes, encoding ? 0 : length);
    bool ok = !encoding || convert(encoding, bytes, length, &text);

    bool has_nul = strlen(text.data) != text.length;
    normalise_lines(text.data);
    if (ok && !has_nul)
        return text.data;
    int line = text_line_at(text.data, strchr(text.data, '\0'));
    if (has_nul)
        error_set(error,
                  "not a text file (line %d has a NUL byte), or UTF-16 without a byte-order mark; "
                  "save it as UTF-8",
                  line);
    else
        error_set(error, "not a text file (line %d has broken %s); save it as UTF-8", line,
                  encoding);
    buffer_finish(&text);
    return NULL;
}

char *text_decode(const void *bytes, size_t length, struct error *error)
{
    char *text = decode_exactly(bytes, length, error);
    if (text)
        text_normalise(text);
    return text;
}

static bool read_bytes(int fd, size_t limit, struct buffer *bytes, struct error *error)
{
    struct stat status;
    bool is_pipe = fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode);
    if (is_pipe)
        fcntl(fd, F_SETFL, 0); /* `--config <(...)`: wait for a writer that is already there */
    char chunk[16384];
    ssize_t length;
    while ((length = read(fd, chunk, sizeof chunk)) > 0) {
        buffer_add(bytes, chunk, length);
        if (bytes->length > limit)
            return fail(error, "larger than the limit of %zu KB", limit / 1024);
    }
    if (length < 0)
        return fail(error, "%s", strerror(errno));
    /* A writer that has come and gone leaves a hang-up. */
    if (is_pipe && !bytes->length && poll(&(struct pollfd){.fd = fd}, 1, 0) == 0)
        return fail(error, "a pipe that nothing writes to; put a file in its place");
    return true;
}

char *text_read_file(const char *path, struct error *error)
{
    return text_read_large_file(path, TEXT_FILE_LIMIT, error);
}

char *text_read_large_file(const char *path, size_t limit, struct error *error)
{
    char *text = text_read_exact_file(path, limit, error);
    if (text)
        text_normalise(text);
    return text;
}

char *text_read_exact_file(const char *path, size_t limit, struct error *error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0) {
        error_set(error, "%s: %s", path, strerror(errno));
        return NULL;
    }
    struct buffer bytes = {0};
    char *text = read_bytes(fd, limit, &bytes, error)
                     ? decode_exactly(bytes.data, bytes.length, error)
                     : NULL;
    if (!text)
        error_set(error, "%s: %s", path, error->text);
    buffer_finish(&bytes);
    close(fd);
    return text;
}

/* The length of the UTF-8 character at the start of the text, or 0 if that is not one. */
static int decode_character(const char *start, uint32_t *code)
{
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *text = (const uint8_t *)start;
    *code = text[0];
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return 0;
    int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    *code &= 0x7f >> length;
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3f);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code >= lowest[length] && *code <= 0x10ffff && !surrogate ? length : 0;
}

int text_character_length(const char *text)
{
    return decode_character(text, &(uint32_t){0});
}

bool text_is_utf8(const char *text)
{
    while (*text && text_character_length(text))
        text += text_character_length(text);
    return !*text;
}

void text_make_plain(char *text)
{
    while (*text) {
        uint32_t code;
        int length = decode_character(text, &code);
        bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
        /* Separators of lines, and what turns the direction of the text that follows. */
        is_control |= (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
        if (length && (!is_control || code == '\n' || code == '\t'))
            text += length;
        else
            *text++ = '?';
    }
}

void text_make_message(char *text)
{
    char *to = text;
    for (const char *from = text; *from; from++) {
        if (text_starts_with(from, LINE_BREAK)) {
            *to++ = '\n';
            from += strlen(LINE_BREAK) - 1;
        } else {
            *to++ = strchr("\r\n", *from) ? ' ' : *from;
        }
    }
    *to = '\0';
    text_make_plain(text);
}

char *text_keep_lines(const char *text)
{
    struct buffer kept = {0};
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        buffer_printf(&kept, "%.*s" LINE_BREAK, (int)(end - text), text);
    buffer_printf(&kept, "%s", text);
    return kept.data;
}

int text_blank_length(const char *text, bool *has_width)
{
    static const struct {
        uint32_t first, last;
        bool has_width;
    } blanks[] = {
        {'\t', '\r', true},      {' ', ' ', true},        {0xa0, 0xa0, true},
        {0xad, 0xad, false},     {0x2000, 0x200a, true},  {0x200b, 0x200f, false},
        {0x2028, 0x2029, true},  {0x202a, 0x202e, false}, {0x202f, 0x202f, true},
        {0x205f, 0x205f, true},  {0x2060, 0x2069, false}, {0x3000, 0x3000, true},
        {0xfeff, 0xfeff, false},
    };
    uint32_t code;
    int length = decode_character(text, &code);
    for (int i = 0; i < COUNT(blanks) && code >= blanks[i].first; i++) {
        *has_width = blanks[i].has_width;
        if (code <= blanks[i].last)
            return length;
    }
    return 0;
}

size_t text_blank_span(const char *text)
{
    size_t span = 0;
    for (int length; (length = text_blank_length(text + span, &(bool){0}));)
        span += length;
    return span;
}

char *text_trim(char *text)
{
    text += text_blank_span(text);
    char *end = text;
    for (char *at = text; *at; at += text_blank_span(at))
        end = ++at;
    *end = '\0';
    return text;
}

void text_simplify_blanks(char *text)
{
    char *to = text;
    for (const char *from = text; *from;) {
        bool has_width = false;
        int length = isascii(*from) ? 0 : text_blank_length(from, &has_width);
        if (!length)
            *to++ = *from++;
        else if (has_width)
            *to++ = ' ';
        from += length;
    }
    *to = '\0';
}

const struct quotes *text_opening_quote(const char *text)
{
    static const struct quotes pairs[] = {
        {"\"", "\""},         {"'", "'"},           {"\u201c", "\u201d"},
        {"\u2018", "\u2019"}, {"\u201e", "\u201c"}, {"\u201d", "\u201d"},
    };
    for (int i = 0; i < COUNT(pairs); i++)
        if (text_starts_with(text, pairs[i].open))
            return &pairs[i];
    return NULL;
}

int text_line_at(const char *text, const char *place)
{
    int line = 1;
    for (; *text && text < place; text++)
        line += *text == '\n';
    return line;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return !strncmp(text, prefix, strlen(prefix));
}

bool text_ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text);
    return length >= strlen(suffix) && !strcasecmp(text + length - strlen(suffix), suffix);
}
