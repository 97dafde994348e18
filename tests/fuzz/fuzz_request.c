/* What a client sends: each line gets one verdict, the same however the bytes are split up. */
#include "fuzz.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "control/inbox.h"

struct transcript {
    struct buffer text;
    int verdicts;
    bool has_body;
};

/* It reaches the client as one line of valid JSON, whatever bytes it quotes. */
static void require_reply(const char *message)
{
    require_message(message);
    cJSON *reply = cJSON_CreateString(message);
    AUTO_FREE char *line = json_line(reply);
    cJSON *received = cJSON_ParseWithOpts(line, NULL, true);
    require(cJSON_IsString(received) && is_utf8(line));
    require(strchr(line, '\n') == line + strlen(line) - 1);
    cJSON_Delete(received);
    cJSON_Delete(reply);
}

static bool is_large(const struct inbox *inbox)
{
    return inbox->command == COMMAND_BUNDLE || command_takes_picture(inbox->command);
}

static bool takes_body(const struct inbox *inbox)
{
    return inbox->command == COMMAND_PLAY || inbox->command == COMMAND_ADD || is_large(inbox);
}

static void note_request(const struct inbox *inbox, struct buffer *out)
{
    const struct strings *words = &inbox->words;
    const struct command *command = &commands[inbox->command];
    require(name_equal(words->items[0], command->name));
    require(words->count - 1 >= command->fewest && words->count - 1 <= command->most);
    require(inbox->body.length <= (is_large(inbox) ? BUNDLE_LIMIT : BODY_LIMIT));
    require(inbox->body.length == (takes_body(inbox) ? strtoull(words->items[1], NULL, 10) : 0));
    for (int i = 0; i < words->count; i++)
        buffer_add(out, words->items[i], strlen(words->items[i]) + 1);
    buffer_add(out, inbox->body.data, inbox->body.length);
}

static void serve(struct inbox *inbox, struct transcript *transcript)
{
    struct error error;
    for (enum inbox_front front; (front = inbox_peek(inbox, &error)) != INBOX_NOTHING;) {
        if (front == INBOX_MISTAKE) {
            require_reply(error.text);
            buffer_printf(&transcript->text, "%s", error.text);
        } else {
            require(inbox_peek(inbox, &error) == INBOX_REQUEST);
            note_request(inbox, &transcript->text);
            inbox_drop_request(inbox);
        }
        buffer_printf(&transcript->text, "\n");
        transcript->verdicts++;
        transcript->has_body |= takes_body(inbox);
    }
    require(inbox->input.length <= REQUEST_LIMIT);
}

static struct transcript converse(const uint8_t *data, size_t size, size_t chunk)
{
    struct inbox inbox = {0};
    struct transcript transcript = {0};
    buffer_add(&transcript.text, "", 0);
    for (size_t sent = 0; sent < size; sent += chunk) {
        inbox_add(&inbox, data + sent, MIN(chunk, size - sent));
        serve(&inbox, &transcript);
    }
    inbox_end(&inbox);
    serve(&inbox, &transcript);
    require(!inbox.input.length && !inbox.words.count);
    inbox_finish(&inbox);
    return transcript;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct transcript whole = converse(data, size, size);
    struct transcript split = converse(data, size, 1 + size % 7);
    require(whole.text.length == split.text.length);
    require(!memcmp(whole.text.data, split.text.data, whole.text.length));
    int lines = 0;
    for (size_t i = 0; i < size; i++)
        lines += data[i] == '\n' || i == size - 1;
    require(whole.has_body || whole.verdicts == lines);
    buffer_finish(&whole.text);
    buffer_finish(&split.text);
    return 0;
}
