/* What moonpane-mqtt reads. An input is `SUBJECT|PAYLOAD`, for a command; or a JSON object with the
 * daemon's replies to `status`, `get` and `list`, which is also read as an earlier description. */
#include "fuzz.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "client/connection.h"
#include "control/inbox.h"
#include "mqtt/payload.h"
#include "mqtt/publisher.h"

static bool may_lead_to(const char *subject, const char *command)
{
    static const char *const renamed[][2] = {
        {"previous", "prev"}, {"playlist", "loop"}, {"pause", "resume"}};
    for (int i = 0; i < COUNT(renamed); i++)
        if (name_equal(subject, renamed[i][0]) && !strcmp(command, renamed[i][1]))
            return true;
    return text_starts_with(subject, "parameter/") ? !strcmp(command, "set")
                                                   : name_equal(subject, command);
}

/* Sends the words as the program does, and reads them as the daemon does. */
static void require_one_request(const char *subject, const struct strings *words)
{
    int ends[2];
    require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    FILE *connection = fdopen(ends[0], "r");
    struct error error;
    bool is_sent = connection_send(connection, words, &(struct buffer){0}, &error);
    fclose(connection);
    char line[2 * REQUEST_LIMIT];
    ssize_t length = recv(ends[1], line, sizeof line, MSG_WAITALL);
    close(ends[1]);
    require(is_sent ? memchr(line, '\n', length) == line + length - 1 : length == 0);

    struct inbox inbox = {0};
    inbox_add(&inbox, line, length);
    inbox_end(&inbox);
    if (inbox_peek(&inbox, &error) == INBOX_REQUEST) {
        require(may_lead_to(subject, commands[inbox.command].name));
        require(inbox.command != COMMAND_PLAY && inbox.command != COMMAND_ADD &&
                inbox.command != COMMAND_BUNDLE);
        inbox_drop_request(&inbox);
    }
    require(inbox_peek(&inbox, &error) == INBOX_NOTHING);
    inbox_finish(&inbox);
}

static void read_command(const uint8_t *data, size_t size)
{
    const uint8_t *bar = memchr(data, '|', size);
    size_t start = bar ? (size_t)(bar - data) + 1 : size;
    AUTO_FREE char *subject = fuzz_string(data, bar ? start - 1 : size);
    AUTO_FREE char *payload = xcalloc(size - start + 1, 1); /* libmosquitto ends it in a NUL too */
    memcpy(payload, data + start, size - start);
    cJSON *get = cJSON_Parse("{\"parameters\":[{\"name\":\"cover\",\"from_weather\":0.5}]}");
    struct strings words = {0};
    struct error error;
    if (payload_to_request(subject, payload, size - start, get, &words, &error)) {
        require_one_request(subject, &words);
    } else {
        require_message(error.text);
        require(!words.count);
    }
    strings_finish(&words);
    cJSON_Delete(get);
}

static void keep_message(void *messages, const char *topic, const char *payload)
{
    require(is_utf8(topic) && !strpbrk(topic, "+#") && is_utf8(payload));
    cJSON_DeleteItemFromObjectCaseSensitive(messages, topic);
    cJSON_AddStringToObject(messages, topic, payload);
}

static int count_characters(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xc0) != 0x80;
    return count;
}

/* Home Assistant would accept the component and its state. */
static void require_component(const cJSON *component, const cJSON *messages)
{
    const char *platform = json_text(component, "platform");
    const char *state = json_text(messages, json_text(component, "state_topic"));
    require(*platform && text_starts_with(component->string, platform));
    require(!*state == !json_member(component, "state_topic") && count_characters(state) <= 255);
    if (!*state || !strcmp(state, "None"))
        return;
    if (!strcmp(platform, "number")) {
        require(json_number(component, "step") >= 0.001);
        require(json_number(component, "min") <= strtod(state, NULL));
        require(json_number(component, "max") >= strtod(state, NULL));
    }
    bool is_option = !json_member(component, "options");
    for (const cJSON *item = json_first_item(component, "options"); item; item = item->next)
        is_option |= !strcmp(item->valuestring, state);
    require(is_option);
}

static void read_replies(const cJSON *replies, const char *text, size_t length)
{
    struct identity identity = {"name", "id", "t", "t/availability", "config", "status"};
    struct reports reports = {cJSON_GetObjectItem(replies, "status"),
                              cJSON_GetObjectItem(replies, "get"),
                              cJSON_GetObjectItem(replies, "list")};
    cJSON *messages = cJSON_CreateObject();
    struct publisher publisher;
    publisher_init(&publisher, &identity, keep_message, messages);
    publisher_recall(&publisher, text, length);
    require(isfinite(publisher_update(&publisher, &(struct reports){0}, "", 0)));
    double settled_at = publisher_update(&publisher, &reports, "", 100);
    if (publisher.must_omit)
        settled_at = publisher_update(&publisher, &reports, "", settled_at);
    require(isinf(publisher_update(&publisher, &reports, "", settled_at)));
    publisher_finish(&publisher);

    cJSON *description = cJSON_Parse(json_text(messages, identity.discovery));
    const cJSON *components = json_member(description, "components");
    require(components);
    for (const cJSON *item = components->child; item; item = item->next) {
        require(json_member(components, item->string) == item && json_member(item, "unique_id"));
        require_component(item, messages);
    }
    cJSON_Delete(description);
    cJSON_Delete(messages);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    cJSON *replies = cJSON_ParseWithLength((const char *)data, size);
    if (replies)
        read_replies(replies, (const char *)data, size);
    else
        read_command(data, size);
    cJSON_Delete(replies);
    return 0;
}
