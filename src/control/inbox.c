#include "control/inbox.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

void inbox_add(struct inbox *inbox, const void *bytes, size_t length)
{
    buffer_add(&inbox->input, bytes, length);
}

void inbox_end(struct inbox *inbox)
{
    inbox->has_ended = true;
}

/* Up to the next newline, or else all there is. */
static size_t line_length(const struct buffer *input)
{
    const char *newline = input->length ? memchr(input->data, '\n', input->length) : NULL;
    return newline ? (size_t)(newline - input->data) : input->length;
}

/* Returns whether the line's end has come. */
static bool drop_line(struct buffer *input)
{
    size_t length = line_length(input);
    bool is_whole = length < input->length;
    buffer_drop_front(input, length + is_whole);
    return is_whole;
}

static bool is_count(const char *word)
{
    return *word && !word[strspn(word, "0123456789")];
}

static bool expect_bundle(struct inbox *inbox, const char *length, struct error *error)
{
    if (!is_count(length))
        return fail(error,
                    "'%s' is not a number of bytes; send 'bundle BYTES' and then the bundle, or "
                    "run 'moonpanectl play FILE'",
                    length);
    inbox->missing = strtoull(length, NULL, 10);
    return inbox->missing <= BUNDLE_LIMIT ||
           fail(error, "a bundle of %s bytes is over the limit of %d MB; send smaller pictures",
                length, BUNDLE_LIMIT >> 20);
}

static bool expect_picture(struct inbox *inbox, const char *length, struct error *error)
{
    const struct command *command = &commands[inbox->command];
    if (!is_count(length))
        return fail(error, "'%s' is not a number of bytes; send '%s %s' and then the picture",
                    length, command->name, command->arguments);
    inbox->missing = strtoull(length, NULL, 10);
    return inbox->missing <= BUNDLE_LIMIT ||
           fail(error, "a picture of %s bytes is over the limit of %d MB; save a smaller copy",
                length, BUNDLE_LIMIT >> 20);
}

static bool expect_body(struct inbox *inbox, const char *length, struct error *error)
{
    const struct command *command = &commands[inbox->command];
    if (!is_count(length))
        return fail(error,
                    "'%s' is not a number of bytes; send '%s %s' and then the shader's "
                    "text, or run 'moonpanectl %s FILE'",
                    length, command->name, command->arguments, command->name);
    inbox->missing = strtoull(length, NULL, 10);
    return inbox->missing <= BODY_LIMIT ||
           fail(error, "a shader of %s bytes is over the limit of %d KB; shorten it", length,
                BODY_LIMIT / 1024);
}

/* A station's JSON needs its quotes. */
static void keep_json_whole(struct strings *words, const char *line)
{
    const char *json = strchr(line, '{');
    if (words->count < 2 || *words->items[1] != '{' || !strchr(" \t", json[-1]))
        return;
    while (words->count > 1)
        free(words->items[--words->count]);
    strings_add(words, json);
}

static bool read_line(struct inbox *inbox, size_t length, struct error *error)
{
    if (length > REQUEST_LIMIT)
        return fail(error, "a request is one line of at most %d bytes", REQUEST_LIMIT);
    if (memchr(inbox->input.data, 0, length))
        return fail(error, "a request is a line of text, and this one has a zero byte");
    AUTO_FREE char *text = text_decode(inbox->input.data, length, error);
    if (!text)
        return fail(error, "a request is a line of text in UTF-8");
    strings_split(&inbox->words, text, " \t\n");
    int command = command_identify(&inbox->words, error);
    if (command < 0)
        return false;
    inbox->command = command;
    if (command == COMMAND_WEATHER)
        keep_json_whole(&inbox->words, text);
    if (command == COMMAND_BUNDLE)
        return expect_bundle(inbox, inbox->words.items[1], error);
    if (command_takes_picture(command))
        return expect_picture(inbox, inbox->words.items[1], error);
    return (command != COMMAND_PLAY && command != COMMAND_ADD) ||
           expect_body(inbox, inbox->words.items[1], error);
}

static void take_body(struct inbox *inbox)
{
    size_t length = MIN(inbox->missing, inbox->input.length);
    if (length && inbox->words.count)
        buffer_add(&inbox->body, inbox->input.data, length);
    buffer_drop_front(&inbox->input, length);
    inbox->missing -= length;
}

/* Returns false for a mistake. */
static bool take_line(struct inbox *inbox, struct error *error)
{
    if (inbox->is_skipping)
        inbox->is_skipping = !drop_line(&inbox->input);
    size_t length = line_length(&inbox->input);
    bool may_grow = length == inbox->input.length && !inbox->has_ended && length <= REQUEST_LIMIT;
    if (!inbox->input.length || may_grow)
        return true;
    bool ok = read_line(inbox, length, error);
    inbox->is_skipping = !drop_line(&inbox->input);
    return ok;
}

enum inbox_front inbox_peek(struct inbox *inbox, struct error *error)
{
    take_body(inbox);
    bool ok = inbox->words.count || inbox->missing || take_line(inbox, error);
    if (ok)
        take_body(inbox);
    if (ok && inbox->words.count && inbox->missing && inbox->has_ended)
        ok = fail(error, "the %s was cut short; send as many bytes as '%s' announces",
                  command_takes_picture(inbox->command) ? "picture" : "shader",
                  commands[inbox->command].name);
    if (!ok) {
        inbox_drop_request(inbox);
        return INBOX_MISTAKE;
    }
    return inbox->words.count && !inbox->missing ? INBOX_REQUEST : INBOX_NOTHING;
}

void inbox_drop_request(struct inbox *inbox)
{
    strings_finish(&inbox->words);
    buffer_finish(&inbox->body);
}

void inbox_finish(struct inbox *inbox)
{
    inbox_drop_request(inbox);
    buffer_finish(&inbox->input);
}
