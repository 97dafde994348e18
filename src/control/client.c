#include "control/client.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "control/crowd.h"

/* A client with more requests lined up lets the others go first, for this many seconds. */
static const double PIPELINING_HANDICAP = 60;
/* With a streak this long, it is served only when there is nothing else to do. */
enum { GREEDY_STREAK = 8 };
/* `yes next | socat ...` leaves hours of changes in the socket, and nobody to call them off. */
enum { SECONDS_OBEYED_AFTER_LEAVING = 60 };

/* Waiting for room to write, even with nothing to write yet, brings the loop back to a client
 * with more requests, and stops serving one that does not read its replies. */
static void listen_for_next_step(struct client *client)
{
    bool waits_for_us = !client->outbox.length && client->state != CLIENT_READY;
    uint32_t events = EPOLLIN;
    if (waits_for_us || client->inbox.has_ended)
        events = 0; /* a hang-up is reported all the same, over and over */
    if (!waits_for_us && (client->outbox.length || !client->needs_input))
        events = EPOLLOUT;
    sd_event_source_set_io_events(client->source, events);
    sd_event_source_set_priority(
        client->source, client->streak < GREEDY_STREAK ? PRIORITY_CLIENT : PRIORITY_GREEDY_CLIENT);
    sd_event_source_set_enabled(client->source,
                                waits_for_us && client->is_deaf ? SD_EVENT_OFF : SD_EVENT_ON);
}

static void go_deaf(struct client *client)
{
    client->is_deaf = true;
    outbox_finish(&client->outbox);
    if (client->state == CLIENT_QUEUED && commands[client->inbox.command].only_asks)
        client->state = CLIENT_READY;
}

void client_cut_off(struct client *client)
{
    shutdown(client->fd, SHUT_RDWR);
    go_deaf(client);
    inbox_finish(&client->inbox);
    inbox_end(&client->inbox);
    if (client->state == CLIENT_QUEUED)
        client->state = CLIENT_READY;
    listen_for_next_step(client);
}

void client_send(struct client *client, struct parcel *parcel)
{
    if (!client->is_deaf)
        outbox_add(&client->outbox, parcel);
    listen_for_next_step(client);
}

bool client_offer(struct client *client)
{
    /* The handler may cut this very client off, so the request must not be the inbox's. */
    struct inbox *inbox = &client->inbox;
    struct strings words = inbox->words;
    struct buffer body = inbox->body;
    inbox->words = (struct strings){0};
    inbox->body = (struct buffer){0};
    struct request request = {client->id,      inbox->command, words.items + 1,
                              words.count - 1, &body,          client->asked_at};
    client->state = CLIENT_AWAITING_REPLY;
    bool is_taken = client->server->handler(client->server->context, &request);
    inbox->words = words;
    inbox->body = body;
    if (is_taken)
        inbox_drop_request(inbox);
    else
        client->state = CLIENT_QUEUED;
    return is_taken;
}

static void receive(struct client *client)
{
    char chunk[REQUEST_LIMIT];
    ssize_t length = recv(client->fd, chunk, sizeof chunk, 0);
    if (length > 0)
        inbox_add(&client->inbox, chunk, length);
    else if (length == 0 || errno != EAGAIN)
        inbox_end(&client->inbox);
}

/* A client may leave thousands of questions behind, whose answers nobody would hear. */
static enum inbox_front next_that_matters(struct client *client, struct error *error)
{
    for (;;) {
        enum inbox_front front = inbox_peek(&client->inbox, error);
        if (!client->is_deaf || front == INBOX_NOTHING ||
            (front == INBOX_REQUEST && !commands[client->inbox.command].only_asks))
            return front;
        inbox_drop_request(&client->inbox);
    }
}

static void serve(struct client *client)
{
    struct server *server = client->server;
    struct error error;
    size_t uploaded = client->inbox.body.length;
    enum inbox_front front = next_that_matters(client, &error);
    client->needs_input = front == INBOX_NOTHING;
    if (client->inbox.body.length > uploaded) {
        client->active_at = clock_monotonic();
        crowd_limit_uploads(server);
    }
    if (front != INBOX_NOTHING)
        client->streak = client->inbox.input.length ? MIN(client->streak + 1, GREEDY_STREAK) : 0;
    if (front == INBOX_MISTAKE) {
        server_refuse(server, client->id, error.text);
    } else if (front == INBOX_REQUEST && client->inbox.words.count) {
        client->asked_at = clock_monotonic();
        client->turn = client->asked_at + (client->streak ? PIPELINING_HANDICAP : 0);
        client_offer(client);
    }
}

static void transmit(struct client *client)
{
    size_t before = client->outbox.length;
    if (!outbox_send(&client->outbox, client->fd))
        go_deaf(client);
    else if (client->outbox.length < before)
        client->active_at = clock_monotonic();
}

static bool is_done(const struct client *client)
{
    bool listens = client->is_watching && !client->is_deaf;
    return client->inbox.has_ended && client->needs_input && !client->outbox.length && !listens &&
           client->state == CLIENT_READY;
}

/* Returns whether its requests still count. */
static bool note_absence(struct client *client)
{
    double now = clock_monotonic();
    go_deaf(client);
    client->left_at = fmin(client->left_at, now);
    if (now < client->left_at + SECONDS_OBEYED_AFTER_LEAVING || !client->inbox.input.length)
        return true;
    log_warning("a client hung up %d seconds ago, so the rest of its requests are dropped; to have "
                "them all carried out, stay and read the replies",
                SECONDS_OBEYED_AFTER_LEAVING);
    return false;
}

static int on_event(sd_event_source *source, int fd, uint32_t events, void *data)
{
    struct client *client = data;
    if (events & (EPOLLHUP | EPOLLERR) && !note_absence(client)) {
        client_destroy(client);
        return 0;
    }
    if (client->outbox.length) {
        transmit(client);
    } else if (client->state == CLIENT_READY) {
        if (client->needs_input && !client->inbox.has_ended)
            receive(client);
        serve(client);
    }
    if (is_done(client))
        client_destroy(client);
    else
        listen_for_next_step(client);
    return 0;
}

void client_create(struct server *server, sd_event *loop, int fd)
{
    struct client *client = xcalloc(1, sizeof *client);
    *client = (struct client){.server = server,
                              .id = ++server->last_id,
                              .fd = fd,
                              .needs_input = true,
                              .left_at = INFINITY};
    client->active_at = clock_monotonic();
    server->clients[server->client_count++] = client;
    if (sd_event_add_io(loop, &client->source, fd, EPOLLIN, on_event, client) < 0)
        client_destroy(client);
}

void client_destroy(struct client *client)
{
    struct server *server = client->server;
    int kept = 0;
    for (int i = 0; i < server->client_count; i++)
        if (server->clients[i] != client)
            server->clients[kept++] = server->clients[i];
    server->client_count = kept;
    sd_event_source_disable_unref(client->source);
    close(client->fd);
    inbox_finish(&client->inbox);
    outbox_finish(&client->outbox);
    free(client);
}
