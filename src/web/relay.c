#include "web/relay.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "web/bodies.h"

static void on_status(void *exchange, struct buffer *reply)
{
    cJSON *status = exchange_parse_success(exchange, reply);
    if (!status)
        return;
    cJSON_DeleteItemFromObjectCaseSensitive(status, "scene_folders");
    /* json_line would make the newlines of the clock and of messages spaces. */
    char *line = json_to_store(status);
    cJSON_Delete(status);
    exchange_pass_on(exchange, &(struct buffer){.data = line, .length = strlen(line)});
}

static void on_picture(void *exchange, struct buffer *reply)
{
    cJSON *json = exchange_parse_success(exchange, reply);
    if (!json)
        return;
    cJSON_Delete(json);
    buffer_drop_front(reply, strcspn(reply->data, "\n") + 1);
    exchange_send(exchange, MHD_HTTP_OK, "image/jpeg", reply);
}

static void send_body(struct exchange *exchange, void (*done)(void *, struct buffer *))
{
    exchange->call =
        (struct call){.done = done, .context = exchange, .expects_picture = done == on_picture};
    call_start(&exchange->call, exchange->daemon, &exchange->body);
}

/* A setting that can lose the picture is only tried, so that it undoes itself. */
static void on_setting(void *context, struct buffer *reply)
{
    struct exchange *exchange = context;
    cJSON *json = exchange_parse_success(exchange, reply);
    if (!json)
        return;
    struct strings words = {0};
    struct error error;
    if (!cJSON_IsTrue(json_member(json_first_item(json, "settings"), "needs_confirmation"))) {
        send_body(exchange, exchange_pass_on);
    } else if (body_read_request(&exchange->body, &words, &error)) {
        replace_string(&words.items[1], "try");
        exchange_call(exchange, &words, exchange_pass_on);
    }
    strings_finish(&words);
    cJSON_Delete(json);
}

void relay_request(struct exchange *exchange)
{
    struct strings words = {0};
    struct error error;
    if (!body_read_request(&exchange->body, &words, &error))
        exchange_refuse(exchange, MHD_HTTP_OK, "%s", error.text);
    else if (words.count > 2 && !strcmp(words.items[0], "config") &&
             name_equal(words.items[1], "set"))
        exchange_call(exchange, WORDS("config", "get", words.items[2]), on_setting);
    else if (!strcmp(words.items[0], "cut") || !strcmp(words.items[0], "thumbnail"))
        send_body(exchange, on_picture);
    else
        send_body(exchange, strcmp(words.items[0], "status") ? exchange_pass_on : on_status);
    strings_finish(&words);
}

static void on_wifi_reply(void *exchange, struct buffer *reply)
{
    if (reply)
        exchange_send(exchange, MHD_HTTP_OK, "application/json", reply);
    else
        exchange_refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                        "moonpane's Wi-Fi is not ready. Try again in a moment.");
}

void relay_wifi_request(const char *socket_path, struct exchange *exchange)
{
    if (!socket_path) {
        exchange_refuse(exchange, MHD_HTTP_NOT_FOUND, "This moonpane does not manage Wi-Fi.");
        return;
    }
    struct buffer *body = &exchange->body;
    for (size_t i = 0; i < body->length; i++)
        if (body->data[i] == '\n')
            body->data[i] = ' ';
    buffer_add(body, "\n", 1);
    exchange->call = (struct call){.done = on_wifi_reply, .context = exchange};
    call_start(&exchange->call, &(struct daemon_link){exchange->daemon->loop, socket_path}, body);
}
