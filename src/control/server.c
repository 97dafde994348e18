#include "control/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "control/eviction.h"
#include "control/session.h"

/* Accepting one at a time would cost a full round of turns for each connection in the backlog. */
enum { ACCEPTS_PER_TURN = 16 };

static struct session *find_session(const struct server *server, client_id id)
{
    for (int i = 0; i < server->session_count; i++)
        if (server->sessions[i]->id == id)
            return server->sessions[i];
    return NULL;
}

static void remove_session(struct server *server, struct session *session)
{
    int kept = 0;
    for (int i = 0; i < server->session_count; i++)
        if (server->sessions[i] != session)
            server->sessions[kept++] = server->sessions[i];
    server->session_count = kept;
    if (session->on_departure)
        session->on_departure(session->departure_context, session->id);
    session_destroy(session);
}

/* Returns whether it was removed. */
static bool remove_if_expired(struct server *server, struct session *session)
{
    if (!session_has_expired_requests(session))
        return false;
    log_warning("a client hung up %d seconds ago, so the rest of its requests are dropped; to have "
                "them all carried out, stay and read the replies",
                SECONDS_SERVED_AFTER_HANGUP);
    remove_session(server, session);
    return true;
}

static void limit_backlog(struct server *server)
{
    struct session *session;
    while (server->backlog > BACKLOG_LIMIT &&
           (session = eviction_choose_backlog(server->sessions, server->session_count)))
        session_cut_off(session);
}

static void limit_uploads(struct server *server, size_t (*held)(const struct session *),
                          size_t limit)
{
    size_t total = 0;
    for (int i = 0; i < server->session_count; i++)
        total += held(server->sessions[i]);
    struct session *session;
    while (total > limit &&
           (session = eviction_choose_upload(server->sessions, server->session_count, held))) {
        total -= held(session);
        session_drop_request(session);
        server_refuse(server, session->id,
                      "too many shaders are being sent at once; send this one again");
    }
}

cJSON *reply_create(void)
{
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddTrueToObject(reply, "ok");
    return reply;
}

void server_reply_to_all(struct server *server, const client_id *ids, int count, cJSON *reply,
                         struct buffer *payload)
{
    struct message *line = message_from_json(reply, &server->backlog);
    struct message *bytes = payload ? message_create(payload, &server->backlog) : NULL;
    limit_backlog(server); /* first, so that even a reply over the limit is delivered */
    for (int i = 0; i < count; i++) {
        struct session *session = find_session(server, ids[i]);
        if (session)
            session_reply(session, line, bytes);
    }
    message_unref(line);
    message_unref(bytes);
}

void server_reply(struct server *server, client_id id, cJSON *reply)
{
    struct session *session = find_session(server, id);
    if (session && session->warning) {
        json_add_strings(reply, "warnings", &(struct strings){&session->warning, 1});
        replace_string(&session->warning, NULL);
    }
    server_reply_to_all(server, &id, 1, reply, NULL);
}

void server_warn(struct server *server, client_id id, const char *warning)
{
    struct session *session = find_session(server, id);
    if (session)
        replace_string(&session->warning, warning);
}

void server_refuse(struct server *server, client_id id, const char *cause)
{
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddFalseToObject(reply, "ok");
    cJSON_AddStringToObject(reply, "error", cause);
    server_reply(server, id, reply);
}

void server_subscribe(struct server *server, client_id id)
{
    struct session *found = find_session(server, id);
    if (found)
        found->is_watching = true;
}

void server_keep(struct server *server, client_id id, departure_listener *listener, void *context)
{
    struct session *session = find_session(server, id);
    if (!session)
        return;
    session->on_departure = listener;
    session->departure_context = context;
}

bool server_has_watchers(const struct server *server)
{
    for (int i = 0; i < server->session_count; i++)
        if (server->sessions[i]->is_watching)
            return true;
    return false;
}

void server_broadcast(struct server *server, cJSON *event)
{
    struct message *line = message_from_json(event, &server->backlog);
    line->is_event = true;
    for (int i = 0; i < server->session_count; i++) {
        struct session *session = server->sessions[i];
        if (session->is_watching && session->outbox.event_length > WATCHER_BACKLOG_LIMIT)
            session_cut_off(session);
        else if (session->is_watching)
            session_send(session, line);
    }
    message_unref(line);
}

static int compare_queue_order(const void *left, const void *right)
{
    const struct session *a = *(struct session *const *)left;
    const struct session *b = *(struct session *const *)right;
    return (a->queue_order > b->queue_order) - (a->queue_order < b->queue_order);
}

/* Serves the first in the queue that can be served. This goes before any client's own turn, so
 * nobody jumps the queue. */
static void on_retry(void *context)
{
    struct server *server = context;
    struct session *queue[CLIENT_LIMIT];
    int count = 0;
    for (int i = 0; i < server->session_count; i++)
        if (server->sessions[i]->state == SESSION_QUEUED)
            queue[count++] = server->sessions[i];
    qsort(queue, count, sizeof(struct session *), compare_queue_order);
    for (int i = 0; i < count; i++) {
        if (!session_has_request(queue[i]) || remove_if_expired(server, queue[i]))
            continue;
        if (session_offer(queue[i], server->handler, server->context)) {
            server_retry(server);
            return;
        }
    }
}

void server_retry(struct server *server)
{
    timer_set(&server->retry, 0);
}

static void serve(struct server *server, struct session *session)
{
    struct error error;
    size_t uploaded = session_uploaded(session);
    size_t bundled = session_bundled(session);
    enum inbox_front front = session_take_turn(session, &error);
    if (session_uploaded(session) > uploaded)
        limit_uploads(server, session_uploaded, UPLOADS_LIMIT);
    if (session_bundled(session) > bundled)
        limit_uploads(server, session_bundled, BUNDLES_LIMIT);
    if (front == INBOX_MISTAKE)
        server_refuse(server, session->id, error.text);
    else if (front == INBOX_REQUEST && session_has_request(session))
        session_offer(session, server->handler, server->context);
}

static void on_turn(void *context, struct session *session)
{
    struct server *server = context;
    if (remove_if_expired(server, session))
        return;
    serve(server, session);
    if (session_is_done(session))
        remove_session(server, session);
    else
        session_await_turn(session);
}

static void on_hangup(void *context, client_id id)
{
    struct session *session = find_session(context, id);
    if (session)
        session_note_hangup(session);
}

static void add_session(struct server *server, sd_event *loop, int fd)
{
    if (server->session_count == CLIENT_LIMIT)
        remove_session(server, eviction_choose_connection(server->sessions, server->session_count,
                                                          clock_monotonic()));
    struct session *session = session_create(loop, fd, ++server->last_id, on_turn, server);
    if (!session)
        return;
    server->sessions[server->session_count++] = session;
    if (!hangups_watch(&server->hangups, fd, session->id))
        remove_session(server, session);
}

static int on_connection(sd_event_source *source, int listening_fd, uint32_t events, void *data)
{
    struct server *server = data;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        int fd = accept4(listening_fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
        if (fd < 0 && errno != EAGAIN && errno != ECONNABORTED) { /* out of descriptors */
            sd_event_source_set_enabled(source, SD_EVENT_OFF);
            timer_set(&server->accept_again, clock_monotonic() + 1);
        }
        if (fd < 0)
            break;
        add_session(server, sd_event_source_get_event(source), fd);
    }
    return 0;
}

static void on_accept_again(void *context)
{
    sd_event_source_set_enabled(((struct server *)context)->accepting, SD_EVENT_ON);
}

bool server_init(struct server *server, sd_event *loop, int listening_fd, request_handler *handler,
                 void *context, struct error *error)
{
    *server = (struct server){.handler = handler, .context = context};
    staging_sweep();
    log_edit_messages(staging_hide_prefixes);
    timer_init(&server->accept_again, loop, PRIORITY_CLIENT, on_accept_again, server);
    timer_init(&server->retry, loop, PRIORITY_QUEUE, on_retry, server);
    int result = hangups_init(&server->hangups, loop, on_hangup, server);
    if (result >= 0)
        result =
            sd_event_add_io(loop, &server->accepting, listening_fd, EPOLLIN, on_connection, server);
    return result >= 0 || fail(error, "cannot wait on the socket: %s", strerror(-result));
}

void server_finish(struct server *server)
{
    while (server->session_count)
        session_destroy(server->sessions[--server->session_count]);
    hangups_finish(&server->hangups);
    server->accepting = sd_event_source_disable_unref(server->accepting);
    timer_finish(&server->accept_again);
    timer_finish(&server->retry);
}
