#include "web/exchange.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "web/cookie.h"
#include "web/messages.h"

static const char *const security_headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
     "connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; "
     "frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "no-referrer"},
    /* Over plain HTTP, a request for an <img> says nothing of the site that made it. */
    {"Cross-Origin-Resource-Policy", "same-origin"},
};

static void leave_list(struct exchange *exchange)
{
    if (exchange->is_listed)
        LIST_REMOVE(exchange, link);
    exchange->is_listed = false;
}

void exchange_join(struct exchange *exchange, struct exchanges *list)
{
    LIST_INSERT_HEAD(list, exchange, link);
    exchange->is_listed = true;
}

void exchange_destroy(struct exchange *exchange)
{
    leave_list(exchange);
    call_cancel(&exchange->call);
    if (exchange->response)
        MHD_destroy_response(exchange->response);
    buffer_finish(&exchange->body);
    buffer_finish(&exchange->unsent);
    free(exchange);
}

const char *exchange_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection->http, MHD_HEADER_KIND, name);
}

const char *exchange_argument(const struct exchange *exchange, const char *name)
{
    const char *value =
        MHD_lookup_connection_value(exchange->connection->http, MHD_GET_ARGUMENT_KIND, name);
    return value ? value : "";
}

bool exchange_is_trusted(const struct exchange *exchange)
{
    return *exchange->token || exchange->is_on_hotspot;
}

bool exchange_is_for_api(const struct exchange *exchange)
{
    return text_starts_with(exchange->path, "/api/");
}

void exchange_call(struct exchange *exchange, const struct strings *words,
                   void (*done)(void *exchange, struct buffer *reply))
{
    exchange->call = (struct call){.done = done, .context = exchange};
    call_start_words(&exchange->call, exchange->daemon, words);
}

void exchange_respond(struct exchange *exchange, unsigned status, const char *type,
                      struct MHD_Response *response)
{
    leave_list(exchange);
    if (!response) {
        connection_drop(exchange->connection);
        return;
    }
    for (int i = 0; i < COUNT(security_headers); i++)
        MHD_add_response_header(response, security_headers[i][0], security_headers[i][1]);
    MHD_add_response_header(response, "Content-Type", type);
    MHD_add_response_header(response, "Cache-Control",
                            exchange_is_for_api(exchange) ? "no-store" : "no-cache");
    if (*exchange->token) {
        AUTO_FREE char *cookie = cookie_format(exchange_header(exchange, "Host"), exchange->token);
        MHD_add_response_header(response, "Set-Cookie", cookie);
    }
    exchange->status = status;
    exchange->response = response;
    connection_resume(exchange->connection);
}

void exchange_send(struct exchange *exchange, unsigned status, const char *type,
                   struct buffer *bytes)
{
    exchange_respond(
        exchange, status, type,
        MHD_create_response_from_buffer_with_free_callback(bytes->length, bytes->data, free));
    *bytes = (struct buffer){0};
}

void exchange_send_json(struct exchange *exchange, unsigned status, cJSON *json)
{
    char *line = json_line(json);
    cJSON_Delete(json);
    exchange_send(exchange, status, "application/json",
                  &(struct buffer){.data = line, .length = strlen(line)});
}

void exchange_refuse(struct exchange *exchange, unsigned status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    AUTO_FREE char *message = xvasprintf(format, args);
    va_end(args);
    if (exchange_is_for_api(exchange)) {
        cJSON *json = cJSON_CreateObject();
        cJSON_AddFalseToObject(json, "ok");
        cJSON_AddStringToObject(json, "error", message);
        exchange_send_json(exchange, status, json);
    } else {
        struct buffer text = {0};
        buffer_printf(&text, "%s\n", message);
        exchange_send(exchange, status, "text/plain; charset=utf-8", &text);
    }
}

void exchange_pass_on(void *exchange, struct buffer *reply)
{
    if (!reply) {
        exchange_refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, DAEMON_AWAY);
        return;
    }
    messages_hide_folders(reply->data);
    reply->length = strlen(reply->data);
    exchange_send(exchange, MHD_HTTP_OK, "application/json", reply);
}

cJSON *reply_create(void)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddTrueToObject(json, "ok");
    return json;
}

cJSON *exchange_parse_success(struct exchange *exchange, struct buffer *reply)
{
    cJSON *json = reply ? cJSON_Parse(reply->data) : NULL;
    if (cJSON_IsTrue(json_member(json, "ok")))
        return json;
    cJSON_Delete(json);
    exchange_pass_on(exchange, reply);
    return NULL;
}
