#include "web/server.h"

#include <malloc.h>
#include <string.h>

#include "base/memory.h"
#include "control/protocol.h"

enum {
    CONNECTION_MEMORY = 16 << 10, /* which has to hold a request's headers */
    SMALL_BODY = 2 * REQUEST_LIMIT,
    UPLOAD_MEMORY = BODY_LIMIT + (256 << 10), /* for those that are larger, unless alone */
};

static struct connection *connection_of(struct MHD_Connection *http)
{
    return MHD_get_connection_info(http, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static void on_connection(void *context, struct MHD_Connection *http, void **slot,
                          enum MHD_ConnectionNotificationCode code)
{
    struct server *server = context;
    if (code == MHD_CONNECTION_NOTIFY_STARTED)
        *slot = connection_create(&server->connections, http);
    else
        connection_destroy(*slot);
    if (TAILQ_EMPTY(&server->connections.list))
        malloc_trim(0); /* glibc would keep what a crowd of connections has freed */
}

static enum MHD_Result queue_response(struct exchange *exchange)
{
    struct MHD_Response *response = exchange->response;
    exchange->response = NULL;
    connection_set_deadline(exchange->connection, RESPONSE_SECONDS);
    enum MHD_Result result =
        MHD_queue_response(exchange->connection->http, exchange->status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result take_headers(struct server *server, struct exchange *exchange)
{
    const char *length = exchange_header(exchange, "Content-Length");
    exchange->length = length ? strtoul(length, NULL, 10) : 0;
    bool is_large = exchange->length > SMALL_BODY || exchange_header(exchange, "Transfer-Encoding");
    if (routes_admit(server->routes, exchange) && is_large && server->upload_bytes &&
        server->upload_bytes + exchange->length > UPLOAD_MEMORY)
        exchange_refuse(exchange, MHD_HTTP_TOO_MANY_REQUESTS,
                        "Other files are being sent. Try again in a moment.");
    exchange->connection->serves_phone = exchange_is_trusted(exchange);
    /* An early response closes the connection, and a browser that is still sending may then miss
     * it. So a refused body is read and thrown away if it is small. */
    if (exchange->response)
        return is_large ? queue_response(exchange) : MHD_YES;
    if (is_large) {
        exchange->is_upload = true;
        server->upload_bytes += exchange->length;
        connection_await_upload(exchange->connection);
        exchange->body.capacity = exchange->length + 2; /* with a newline and a NUL */
        exchange->body.data = xcalloc(exchange->body.capacity, 1);
    }
    return MHD_YES;
}

static enum MHD_Result answer(struct server *server, struct exchange *exchange)
{
    if (!exchange->response && !exchange->is_handled) {
        exchange->is_handled = true;
        routes_handle(server->routes, exchange);
    }
    if (exchange->connection->is_dropped)
        return MHD_NO;
    if (exchange->response)
        return queue_response(exchange);
    connection_set_deadline(exchange->connection, DAEMON_SECONDS);
    connection_suspend(exchange->connection);
    return MHD_YES;
}

/* It is called for the headers, for each piece of the body, at the end, and after a resumption. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *http, const char *path,
                                  const char *method, const char *version, const char *bytes,
                                  size_t *length, void **slot)
{
    struct server *server = context;
    struct exchange *exchange = *slot;
    if (connection_of(http)->is_dropped)
        return MHD_NO;
    if (!exchange) {
        *slot = exchange = xcalloc(1, sizeof *exchange);
        *exchange = (struct exchange){.connection = connection_of(http),
                                      .daemon = &server->routes->daemon,
                                      .method = method,
                                      .path = path};
        return take_headers(server, exchange);
    }
    if (!*length)
        return answer(server, exchange);
    if (!exchange->response)
        buffer_add(&exchange->body, bytes, *length);
    *length = 0;
    return MHD_YES;
}

static void on_completed(void *context, struct MHD_Connection *http, void **slot,
                         enum MHD_RequestTerminationCode code)
{
    struct server *server = context;
    struct exchange *exchange = *slot;
    if (!exchange)
        return;
    *slot = NULL;
    if (exchange->is_upload)
        server->upload_bytes -= exchange->length;
    connection_await_request(exchange->connection);
    exchange_destroy(exchange);
    routes_review(server->routes);
}

/* libmicrohttpd has no timeouts of its own here, so it asks for one only if it has work left. */
static int on_run(sd_event_source *source, void *context)
{
    struct server *server = context;
    MHD_UNSIGNED_LONG_LONG milliseconds;
    MHD_run(server->http);
    if (MHD_get_timeout(server->http, &milliseconds) == MHD_YES)
        sd_event_source_set_enabled(server->connections.run, SD_EVENT_ONESHOT);
    return 0;
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *server)
{
    return on_run(source, server);
}

bool server_start(struct server *server, struct routes *routes, int listener, struct error *error)
{
    sd_event *loop = routes->daemon.loop;
    *server = (struct server){.routes = routes, .connections.loop = loop};
    TAILQ_INIT(&server->connections.list);
    /* Its own limit leaves room for connections that are dropped and not yet closed. It is given no
     * log, because its messages quote what clients send. */
    server->http = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, server,
        MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT, 2U * CONNECTION_LIMIT,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1, MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
        MHD_OPTION_NOTIFY_COMPLETED, on_completed, server, MHD_OPTION_END);
    if (!server->http)
        return fail(error, "libmicrohttpd could not start on the socket");
    int fd = MHD_get_daemon_info(server->http, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    int result = sd_event_add_io(loop, &server->ready, fd, EPOLLIN, on_ready, server);
    if (result >= 0)
        result = sd_event_add_defer(loop, &server->connections.run, on_run, server);
    return result >= 0 || fail(error, "the event loop failed: %s", strerror(-result));
}

void server_finish(struct server *server)
{
    /* libmicrohttpd aborts if it is stopped with a connection suspended. */
    for (struct connection *each = TAILQ_FIRST(&server->connections.list); each;
         each = TAILQ_NEXT(each, link))
        connection_drop(each);
    sd_event_source_disable_unref(server->ready);
    if (server->http)
        MHD_stop_daemon(server->http);
    sd_event_source_disable_unref(server->connections.run);
}
