#include "web/streams.h"

#include <string.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "web/messages.h"

enum { STREAM_LIMIT = 16, UNREAD_LIMIT = 64 << 10, PING_SECONDS = 20 };

static ssize_t read_stream(void *context, uint64_t position, char *bytes, size_t room)
{
    struct exchange *exchange = context;
    /* If this reported the end, libmicrohttpd would keep the socket until all older ones had
     * closed. It frees it at once when a write fails. */
    if (exchange->connection->is_dropped) {
        *bytes = '\n';
        return 1;
    }
    size_t length = MIN(room, exchange->unsent.length);
    if (length) {
        memcpy(bytes, exchange->unsent.data, length);
        buffer_drop_front(&exchange->unsent, length);
        connection_set_deadline(exchange->connection, RESPONSE_SECONDS);
        return (ssize_t)length;
    }
    buffer_finish(&exchange->unsent);
    connection_set_deadline(exchange->connection, INFINITY);
    connection_suspend(exchange->connection);
    return 0;
}

/* The line ends in a newline. */
static void send_line(struct exchange *exchange, const char *line)
{
    if (exchange->unsent.length > UNREAD_LIMIT) {
        connection_drop(exchange->connection);
        return;
    }
    buffer_printf(&exchange->unsent, "data: %s\n", line);
    connection_resume(exchange->connection);
}

static void broadcast(struct streams *streams, const char *line)
{
    for (struct exchange *each = LIST_FIRST(&streams->open); each; each = LIST_NEXT(each, link))
        send_line(each, line);
}

void streams_announce(struct streams *streams, const char *name)
{
    AUTO_FREE char *line = xasprintf("{\"event\":\"%s\"}\n", name);
    broadcast(streams, line);
}

static void on_ping(void *context)
{
    struct streams *streams = context;
    streams_announce(streams, "ping");
    timer_set(&streams->ping, clock_monotonic() + PING_SECONDS);
}

static void open_stream(struct streams *streams, struct exchange *exchange)
{
    exchange_respond(
        exchange, MHD_HTTP_OK, "text/event-stream",
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 1024, read_stream, exchange, NULL));
    exchange_join(exchange, &streams->open);
    send_line(exchange, "{\"event\":\"ready\"}\n");
}

static void stop_watching(struct streams *streams)
{
    channel_close(&streams->channel);
    timer_stop(&streams->ping);
    streams->is_watching = false;
    while (!LIST_EMPTY(&streams->waiting))
        exchange_pass_on(LIST_FIRST(&streams->waiting), NULL);
    for (struct exchange *each = LIST_FIRST(&streams->open); each; each = LIST_NEXT(each, link))
        connection_drop(each->connection);
    streams->observer(streams->context, NULL);
}

static void on_line(void *context, cJSON *json)
{
    struct streams *streams = context;
    if (json_member(json, "event")) {
        streams->observer(streams->context, json_text(json, "event"));
        AUTO_FREE char *line = json_to_store(json);
        messages_hide_folders(line);
        broadcast(streams, line);
    } else if (cJSON_IsTrue(json_member(json, "ok"))) {
        streams->is_watching = true;
        timer_set(&streams->ping, clock_monotonic() + PING_SECONDS);
        while (!LIST_EMPTY(&streams->waiting))
            open_stream(streams, LIST_FIRST(&streams->waiting));
    } else {
        stop_watching(streams);
    }
    cJSON_Delete(json);
}

static int count(const struct exchanges *list)
{
    int total = 0;
    for (const struct exchange *each = LIST_FIRST(list); each; each = LIST_NEXT(each, link))
        total += !each->connection->is_dropped;
    return total;
}

void streams_serve(struct streams *streams, struct exchange *exchange)
{
    if (count(&streams->waiting) + count(&streams->open) >= STREAM_LIMIT) {
        exchange_refuse(exchange, MHD_HTTP_TOO_MANY_REQUESTS,
                        "%d pages are open, which is the most that can be. Close one of them.",
                        STREAM_LIMIT);
        return;
    }
    if (streams->is_watching) {
        open_stream(streams, exchange);
        return;
    }
    exchange_join(exchange, &streams->waiting);
    struct channel *channel = &streams->channel;
    struct error error;
    if (!channel->connection &&
        (!channel_open(channel, streams->daemon->loop, streams->daemon->socket_path, &error) ||
         !channel_send(channel, WORDS("watch"), &error))) {
        log_warning("%s", error.text);
        stop_watching(streams);
    }
}

void streams_review(struct streams *streams)
{
    if (streams->channel.connection && LIST_EMPTY(&streams->waiting) && LIST_EMPTY(&streams->open))
        stop_watching(streams);
}

void streams_init(struct streams *streams, const struct daemon_link *daemon,
                  void (*observer)(void *context, const char *event), void *context)
{
    *streams = (struct streams){.daemon = daemon,
                                .observer = observer,
                                .context = context,
                                .channel = {.received = on_line, .context = streams}};
    timer_init(&streams->ping, daemon->loop, PRIORITY_CLIENT, on_ping, streams);
}

void streams_finish(struct streams *streams)
{
    channel_close(&streams->channel);
    timer_finish(&streams->ping);
}
