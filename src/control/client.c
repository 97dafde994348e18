#include "control/client.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "system/timer.h"

/* A client with more requests lined up lets the others go first, for this many seconds. */
static const double PIPELINING_DELAY = 60;
/* With a streak this long, it is served only when there is nothing else to do. */
enum { GREEDY_STREAK = 8 };
/* The most of a body that one turn reads. */
enum { BODY_CHUNK = 32 << 10 };

static int on_event(sd_event_source *source, int fd, uint32_t events, void *data)
{
    struct client *client = data;
    client->listener(client->context, client);
    return 0;
}

struct client *client_create(sd_event *loop, int fd, client_id id, client_listener *listener,
                             void *context)
{
    struct client *client = xcalloc(1, sizeof *client);
    *client = (struct client){.id = id,
                              .fd = fd,
                              .listener = listener,
                              .context = context,
                              .active_at = clock_monotonic(),
                              .hung_up_at = INFINITY,
                              .needs_input = true};
    if (sd_event_add_io(loop, &client->source, fd, EPOLLIN, on_event, client) >= 0)
        return client;
    client_destroy(client);
    return NULL;
}

void client_destroy(struct client *client)
{
    sd_event_source_disable_unref(client->source);
    close(client->fd);
    inbox_finish(&client->inbox);
    bundle_finish(&client->bundle);
    outbox_finish(&client->outbox);
    free(client);
}

/* Waiting for room to write, even with nothing to write yet, brings the loop back to a client
 * with more requests, and stops serving one that does not read its replies. */
void client_await_turn(struct client *client)
{
    bool has_open_request =
        client->state == CLIENT_AWAITING_REPLY || client->state == CLIENT_QUEUED;
    bool waits_for_us = has_open_request && !client->outbox.length;
    uint32_t events = EPOLLIN;
    if (waits_for_us || client->inbox.has_ended)
        events = 0; /* a hang-up is reported all the same, over and over */
    if (!waits_for_us && (client->outbox.length || !client->needs_input))
        events = EPOLLOUT;
    sd_event_source_set_io_events(client->source, events);
    sd_event_source_set_priority(
        client->source, client->streak < GREEDY_STREAK ? PRIORITY_CLIENT : PRIORITY_GREEDY_CLIENT);
    sd_event_source_set_enabled(
        client->source, waits_for_us && client->is_output_closed ? SD_EVENT_OFF : SD_EVENT_ON);
}

static void close_output(struct client *client)
{
    client->is_output_closed = true;
    outbox_finish(&client->outbox);
    if (client->state == CLIENT_QUEUED && commands[client->inbox.command].only_asks)
        client->state = CLIENT_READY;
}

static void transmit(struct client *client)
{
    size_t before = client->outbox.length;
    if (!outbox_send(&client->outbox, client->fd))
        close_output(client);
    else if (client->outbox.length < before)
        client->active_at = clock_monotonic();
}

static void receive(struct client *client)
{
    char chunk[BODY_CHUNK];
    size_t wanted = (size_t)MAX(REQUEST_LIMIT, MIN(client->inbox.missing, sizeof chunk));
    ssize_t length = recv(client->fd, chunk, wanted, 0);
    if (length > 0)
        inbox_add(&client->inbox, chunk, length);
    else if (length == 0 || errno != EAGAIN)
        inbox_end(&client->inbox);
}

/* A client may leave thousands of questions behind, whose answers nobody would read. */
static enum inbox_front next_that_matters(struct client *client, struct error *error)
{
    for (;;) {
        enum inbox_front front = inbox_peek(&client->inbox, error);
        if (!client->is_output_closed || front == INBOX_NOTHING ||
            (front == INBOX_REQUEST && !commands[client->inbox.command].only_asks))
            return front;
        inbox_drop_request(&client->inbox);
    }
}

/* A bundle is too large to hold twice, so it leaves the inbox as it comes. */
static void unpack(struct client *client)
{
    struct inbox *inbox = &client->inbox;
    if (inbox->words.count && inbox->command == COMMAND_BUNDLE) {
        bundle_add(&client->bundle, inbox->body.data, inbox->body.length);
        buffer_finish(&inbox->body);
    } else {
        bundle_finish(&client->bundle); /* one that was cut short */
    }
}

static enum inbox_front read_request(struct client *client, struct error *error)
{
    if (client->needs_input && !client->inbox.has_ended)
        receive(client);
    size_t uploaded = client->inbox.body.length;
    enum inbox_front front = next_that_matters(client, error);
    client->needs_input = front == INBOX_NOTHING;
    if (client->inbox.body.length > uploaded)
        client->active_at = clock_monotonic();
    unpack(client);
    if (front != INBOX_NOTHING)
        client->streak = client->inbox.input.length ? MIN(client->streak + 1, GREEDY_STREAK) : 0;
    if (front == INBOX_REQUEST) {
        client->asked_at = clock_monotonic();
        client->queue_order = client->asked_at + (client->streak ? PIPELINING_DELAY : 0);
    }
    return front;
}

enum inbox_front client_take_turn(struct client *client, struct error *error)
{
    if (client->outbox.length)
        transmit(client);
    else if (client->state == CLIENT_READY)
        return read_request(client, error);
    return INBOX_NOTHING;
}

/* Being cut off is final, and can happen in the middle of anything that sends. */
static void set_state(struct client *client, enum client_state state)
{
    if (client->state != CLIENT_CUT_OFF)
        client->state = state;
}

bool client_has_request(const struct client *client)
{
    return client->state != CLIENT_CUT_OFF && client->inbox.words.count;
}

bool client_offer(struct client *client, request_handler *handler, void *context)
{
    struct inbox *inbox = &client->inbox;
    struct request request = {.client = client->id,
                              .command = inbox->command,
                              .arguments = inbox->words.items + 1,
                              .count = inbox->words.count - 1,
                              .body = &inbox->body,
                              .bundle = &client->bundle,
                              .asked_at = client->asked_at};
    set_state(client, CLIENT_AWAITING_REPLY);
    bool is_taken = handler(context, &request);
    if (is_taken)
        client_drop_request(client);
    else
        set_state(client, CLIENT_QUEUED);
    return is_taken;
}

void client_drop_request(struct client *client)
{
    inbox_drop_request(&client->inbox);
    bundle_finish(&client->bundle);
}

void client_reply(struct client *client, struct message *line, struct message *payload)
{
    set_state(client, CLIENT_READY);
    client->active_at = clock_monotonic();
    client->has_been_answered = true;
    client_send(client, line);
    if (payload)
        client_send(client, payload);
}

void client_send(struct client *client, struct message *message)
{
    if (!client->is_output_closed)
        outbox_add(&client->outbox, message);
    client_await_turn(client);
}

void client_note_hangup(struct client *client)
{
    client->hung_up_at = clock_monotonic();
    close_output(client);
    client_await_turn(client);
}

/* The loop then finds the socket hung up, and so gives it its last turn. */
void client_cut_off(struct client *client)
{
    shutdown(client->fd, SHUT_RDWR);
    client->state = CLIENT_CUT_OFF;
    client->streak = 0; /* so that the turn comes soon */
    close_output(client);
    client_await_turn(client);
}

bool client_is_done(const struct client *client)
{
    if (client->state != CLIENT_READY)
        return client->state == CLIENT_CUT_OFF;
    bool wants_events = client->is_watching && !client->is_output_closed;
    return client->inbox.has_ended && client->needs_input && !client->outbox.length &&
           !wants_events;
}

bool client_has_expired_requests(const struct client *client)
{
    if (client->state == CLIENT_CUT_OFF ||
        clock_monotonic() < client->hung_up_at + SECONDS_SERVED_AFTER_HANGUP)
        return false;
    char byte;
    return client->state == CLIENT_QUEUED || client->inbox.input.length ||
           recv(client->fd, &byte, 1, MSG_PEEK) > 0;
}

size_t client_unsent(const struct client *client)
{
    return client->outbox.length;
}

size_t client_uploaded(const struct client *client)
{
    return client->state == CLIENT_CUT_OFF ? 0 : client->inbox.body.length;
}

size_t client_bundled(const struct client *client)
{
    return client->state == CLIENT_CUT_OFF ? 0 : bundle_weight(&client->bundle);
}
