#include "web/messages.h"

#include <string.h>

#include "base/text.h"
#include "base/util.h"

/* A string's own quotation marks are escaped, so these are found only as keys. Nothing is parsed,
 * because the list of a thousand scenes would take megabytes. */
static const char *const keys[] = {"\"error\":", "\"last_error\":", "\"warnings\":["};

static size_t key_length(const char *at)
{
    for (int i = 0; i < COUNT(keys); i++)
        if (text_starts_with(at, keys[i]))
            return strlen(keys[i]);
    return 0;
}

static size_t folders_length(const char *word)
{
    size_t length = 0;
    for (size_t end = 0; word[end] == '/';) {
        size_t name = strcspn(word + end + 1, "/ \"\\");
        if (!name)
            break;
        length = end ? end + 1 : 0;
        end += 1 + name;
    }
    return length;
}

struct cursors {
    const char *from;
    char *to;
};

static void copy(struct cursors *at, size_t most)
{
    while (most-- && *at->from)
        *at->to++ = *at->from++;
}

static void copy_message(struct cursors *at)
{
    copy(at, 1);
    for (bool starts_word = true; *at->from && *at->from != '"';) {
        if (starts_word)
            at->from += folders_length(at->from);
        starts_word = strchr(" '(\\", *at->from);
        copy(at, *at->from == '\\' ? 2 : 1);
    }
    copy(at, 1);
}

void messages_hide_folders(char *json)
{
    struct cursors at = {json, json};
    while (*at.from) {
        size_t length = *at.from == '"' ? key_length(at.from) : 0;
        bool is_array = length && at.from[length - 1] == '[';
        copy(&at, MAX(length, 1));
        for (bool has_more = length; has_more && *at.from == '"';) {
            copy_message(&at);
            has_more = is_array && *at.from == ',';
            copy(&at, has_more);
        }
    }
    *at.to = '\0';
}
