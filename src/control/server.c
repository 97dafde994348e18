#include "control/server.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "control/client.h"
#include "control/crowd.h"

/* With one, a newcomer behind a crowd would wait for a whole round of turns for each of them. */
enum { ARRIVALS_A_TURN = 16 };

static struct client *find_client(const struct server *server, client_id id)
{
    for (int i = 0; i < server->client_count; i++)
        if (server->clients[i]->id == id)
            return server->clients[i];
    return NULL;
}

cJSON *reply_create(void)
{
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddTrueToObject(reply, "ok");
    return reply;
}

void server_reply_to_all(struct server *server, const client_id *clients, int count, cJSON *reply,
                         struct buffer *payload)
{
    struct parcel *line = parcel_of_json(reply, &server->backlog);
    struct parcel *bytes = payload ? parcel_create(payload, &server->backlog) : NULL;
    crowd_limit_backlog(server); /* first, so that even a reply over the limit is delivered */
    for (int i = 0; i < count; i++) {
        struct client *client = find_client(server, clients[i]);
        if (!client)
            continue;
        client->state = CLIENT_READY;
        client->active_at = clock_monotonic();
        client->has_been_answered = true;
        client_send(client, line);
        if (bytes)
            client_send(client, bytes);
    }
    parcel_unref(line);
    parcel_unref(bytes);
}

void server_reply(struct server *server, client_id client, cJSON *reply)
{
    server_reply_to_all(server, &client, 1, reply, NULL);
}

void server_refuse(struct server *server, client_id client, const char *cause)
{
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddFalseToObject(reply, "ok");
    cJSON_AddStringToObject(reply, "error", cause);
    server_reply(server, client, reply);
}

void server_subscribe(struct server *server, client_id client)
{
    struct client *found = find_client(server, client);
    if (found)
        found->is_watching = true;
}

void server_broadcast(struct server *server, cJSON *event)
{
    struct parcel *line = parcel_of_json(event, &server->backlog);
    line->is_event = true;
    for (int i = 0; i < server->client_count; i++) {
        struct client *client = server->clients[i];
        if (client->is_watching && client->outbox.event_length > WATCHER_BACKLOG_LIMIT)
            client_cut_off(client);
        else if (client->is_watching)
            client_send(client, line);
    }
    parcel_unref(line);
}

static int compare_turns(const void *left, const void *right)
{
    const struct client *a = *(struct client *const *)left;
    const struct client *b = *(struct client *const *)right;
    return (a->turn > b->turn) - (a->turn < b->turn);
}

/* Serves the first in the queue that can be served. This goes before any client's own turn, so
 * nobody jumps the queue. */
static void on_retry(void *context)
{
    struct server *server = context;
    struct client *queue[CLIENT_LIMIT];
    int count = 0;
    for (int i = 0; i < server->client_count; i++)
        if (server->clients[i]->state == CLIENT_QUEUED)
            queue[count++] = server->clients[i];
    qsort(queue, count, sizeof(struct client *), compare_turns);
    for (int i = 0; i < count; i++) {
        if (client_offer(queue[i])) {
            server_retry(server);
            return;
        }
    }
}

void server_retry(struct server *server)
{
    timer_set(&server->retry, 0);
}

static int on_arrival(sd_event_source *source, int listening_fd, uint32_t events, void *data)
{
    struct server *server = data;
    for (int i = 0; i < ARRIVALS_A_TURN; i++) {
        int fd = accept4(listening_fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
        if (fd < 0 && errno != EAGAIN && errno != ECONNABORTED) { /* out of descriptors */
            sd_event_source_set_enabled(source, SD_EVENT_OFF);
            timer_set(&server->accept_again, clock_monotonic() + 1);
        }
        if (fd < 0)
            break;
        if (server->client_count == CLIENT_LIMIT)
            crowd_make_room(server);
        client_create(server, sd_event_source_get_event(source), fd);
    }
    return 0;
}

static void on_accept_again(void *context)
{
    sd_event_source_set_enabled(((struct server *)context)->arrivals, SD_EVENT_ON);
}

bool server_init(struct server *server, sd_event *loop, int listening_fd, request_handler *handler,
                 void *context, struct error *error)
{
    *server = (struct server){.handler = handler, .context = context};
    timer_init(&server->accept_again, loop, PRIORITY_CLIENT, on_accept_again, server);
    timer_init(&server->retry, loop, PRIORITY_QUEUE, on_retry, server);
    int result =
        sd_event_add_io(loop, &server->arrivals, listening_fd, EPOLLIN, on_arrival, server);
    return result >= 0 || fail(error, "cannot wait on the socket: %s", strerror(-result));
}

void server_finish(struct server *server)
{
    for (int i = server->client_count - 1; i >= 0; i--)
        client_destroy(server->clients[i]);
    server->arrivals = sd_event_source_disable_unref(server->arrivals);
    timer_finish(&server->accept_again);
    timer_finish(&server->retry);
}
