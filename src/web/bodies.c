#include "web/bodies.h"

#include <ctype.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "control/inbox.h"

/* A new command is closed to phones until it is listed. */
static const char *const for_phones[] = {
    "status", "list",      "scene",         "next",  "prev",      "loop",    "pause",
    "resume", "set",       "get",           "reset", "date",      "play",    "add",
    "remove", "reload",    "brightness",    "power", "sleep",     "weather", "config",
    "places", "landscape", "add-landscape", "cut",   "thumbnail",
};

/* People copy a code with the space that is shown in its middle, or with a hyphen. */
static bool read_code(const char *typed, char code[CODE_SIZE])
{
    int count = 0;
    for (const char *at = typed; *(at += text_blank_span(at)); at++) {
        if (*at == '-')
            continue;
        if (!isdigit((unsigned char)*at) || count == CODE_SIZE - 1)
            return false;
        code[count++] = *at;
    }
    code[count] = '\0';
    return count;
}

bool body_read_pairing(const struct buffer *body, struct pairing_form *form, struct error *error)
{
    cJSON *json = cJSON_ParseWithLength(body->data, body->length);
    bool ok = (read_code(json_text(json, "code"), form->code) ||
               fail(error, "Type the digits of the code that is on the screen.")) &&
              phone_clean_name(json_text(json, "name"), form->name, error);
    cJSON_Delete(json);
    return ok;
}

/* The daemon's own parser reads the line, so the two cannot disagree about what it means. */
static bool check_request(struct inbox *inbox, size_t bytes_after, struct error *error)
{
    if (inbox_peek(inbox, error) == INBOX_MISTAKE)
        return false;
    const char *name = commands[inbox->command].name;
    if (names_index(TABLE(for_phones), name) < 0)
        return fail(error, "'%s' cannot be sent from a phone; use moonpanectl", name);
    if (bytes_after != inbox->missing)
        return fail(error,
                    "the request's line announces %ju bytes, and %zu follow it; send one request "
                    "at a time",
                    (uintmax_t)inbox->missing, bytes_after);
    replace_string(&inbox->words.items[0], name);
    return true;
}

bool body_read_request(struct buffer *body, struct strings *words, struct error *error)
{
    if (!body->length || !memchr(body->data, '\n', body->length))
        buffer_add(body, "\n", 1);
    size_t line_length = (char *)memchr(body->data, '\n', body->length) + 1 - body->data;
    struct inbox inbox = {0};
    inbox_add(&inbox, body->data, MIN(line_length, REQUEST_LIMIT + 1));
    bool ok = check_request(&inbox, body->length - line_length, error);
    if (ok)
        strings_copy(words, &inbox.words);
    inbox_finish(&inbox);
    return ok;
}
