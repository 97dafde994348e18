#include "control/session.h"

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
    struct session *session = data;
    session->listener(session->context, session);
    return 0;
}

struct session *session_create(sd_event *loop, int fd, client_id id, session_listener *listener,
                               void *context)
{
    struct session *session = xcalloc(1, sizeof *session);
    *session = (struct session){.id = id,
                                .fd = fd,
                                .listener = listener,
                                .context = context,
                                .active_at = clock_monotonic(),
                                .hung_up_at = INFINITY,
                                .needs_input = true};
    if (sd_event_add_io(loop, &session->source, fd, EPOLLIN, on_event, session) >= 0)
        return session;
    session_destroy(session);
    return NULL;
}

void session_destroy(struct session *session)
{
    sd_event_source_disable_unref(session->source);
    close(session->fd);
    inbox_finish(&session->inbox);
    bundle_finish(&session->bundle);
    outbox_finish(&session->outbox);
    free(session->warning);
    free(session);
}

/* Waiting for room to write, even with nothing to write yet, brings the loop back to a client
 * with more requests, and stops serving one that does not read its replies. */
void session_await_turn(struct session *session)
{
    bool has_open_request =
        session->state == SESSION_AWAITING_REPLY || session->state == SESSION_QUEUED;
    bool waits_for_us = has_open_request && !session->outbox.length;
    uint32_t events = EPOLLIN;
    if (waits_for_us || session->inbox.has_ended)
        events = 0; /* a hang-up is reported all the same, over and over */
    if (!waits_for_us && (session->outbox.length || !session->needs_input))
        events = EPOLLOUT;
    sd_event_source_set_io_events(session->source, events);
    sd_event_source_set_priority(session->source, session->streak < GREEDY_STREAK
                                                      ? PRIORITY_CLIENT
                                                      : PRIORITY_GREEDY_CLIENT);
    sd_event_source_set_enabled(
        session->source, waits_for_us && session->is_output_closed ? SD_EVENT_OFF : SD_EVENT_ON);
}

static void close_output(struct session *session)
{
    session->is_output_closed = true;
    outbox_finish(&session->outbox);
    if (session->state == SESSION_QUEUED && commands[session->inbox.command].only_asks)
        session->state = SESSION_READY;
}

static void transmit(struct session *session)
{
    size_t before = session->outbox.length;
    if (!outbox_send(&session->outbox, session->fd))
        close_output(session);
    else if (session->outbox.length < before)
        session->active_at = clock_monotonic();
}

static void receive(struct session *session)
{
    char chunk[BODY_CHUNK];
    size_t wanted = (size_t)MAX(REQUEST_LIMIT, MIN(session->inbox.missing, sizeof chunk));
    ssize_t length = recv(session->fd, chunk, wanted, 0);
    if (length > 0)
        inbox_add(&session->inbox, chunk, length);
    else if (length == 0 || errno != EAGAIN)
        inbox_end(&session->inbox);
}

/* Skips queries and malformed lines from a client that no longer reads replies. */
static enum inbox_front next_request(struct session *session, struct error *error)
{
    for (;;) {
        enum inbox_front front = inbox_peek(&session->inbox, error);
        if (!session->is_output_closed || front == INBOX_NOTHING ||
            (front == INBOX_REQUEST && !commands[session->inbox.command].only_asks))
            return front;
        inbox_drop_request(&session->inbox);
    }
}

/* A bundle is too large to hold twice, so it leaves the inbox as it comes. So does a picture,
 * which becomes a bundle of one file. */
static void unpack(struct session *session)
{
    struct inbox *inbox = &session->inbox;
    bool has_picture = inbox->words.count && command_takes_picture(inbox->command);
    if (has_picture)
        bundle_expect_picture(&session->bundle, strtoull(inbox->words.items[1], NULL, 10));
    if (has_picture || (inbox->words.count && inbox->command == COMMAND_BUNDLE)) {
        bundle_add(&session->bundle, inbox->body.data, inbox->body.length);
        buffer_finish(&inbox->body);
    } else {
        bundle_finish(&session->bundle); /* one that was cut short */
    }
}

static enum inbox_front read_request(struct session *session, struct error *error)
{
    if (session->needs_input && !session->inbox.has_ended)
        receive(session);
    size_t uploaded = session->inbox.body.length;
    enum inbox_front front = next_request(session, error);
    session->needs_input = front == INBOX_NOTHING;
    if (session->inbox.body.length > uploaded)
        session->active_at = clock_monotonic();
    unpack(session);
    if (front != INBOX_NOTHING)
        session->streak = session->inbox.input.length ? MIN(session->streak + 1, GREEDY_STREAK) : 0;
    if (front == INBOX_REQUEST) {
        session->asked_at = clock_monotonic();
        session->queue_order = session->asked_at + (session->streak ? PIPELINING_DELAY : 0);
    }
    return front;
}

enum inbox_front session_take_turn(struct session *session, struct error *error)
{
    if (session->outbox.length)
        transmit(session);
    else if (session->state == SESSION_READY)
        return read_request(session, error);
    return INBOX_NOTHING;
}

/* Being cut off is final, and can happen in the middle of anything that sends. */
static void set_state(struct session *session, enum session_state state)
{
    if (session->state != SESSION_CUT_OFF)
        session->state = state;
}

bool session_has_request(const struct session *session)
{
    return session->state != SESSION_CUT_OFF && session->inbox.words.count;
}

bool session_offer(struct session *session, request_handler *handler, void *context)
{
    struct inbox *inbox = &session->inbox;
    struct request request = {.client = session->id,
                              .command = inbox->command,
                              .arguments = inbox->words.items + 1,
                              .count = inbox->words.count - 1,
                              .body = &inbox->body,
                              .bundle = &session->bundle,
                              .asked_at = session->asked_at};
    set_state(session, SESSION_AWAITING_REPLY);
    bool is_taken = handler(context, &request);
    if (is_taken)
        session_drop_request(session);
    else
        set_state(session, SESSION_QUEUED);
    return is_taken;
}

void session_drop_request(struct session *session)
{
    inbox_drop_request(&session->inbox);
    bundle_finish(&session->bundle);
}

void session_reply(struct session *session, struct message *line, struct message *payload)
{
    set_state(session, SESSION_READY);
    session->active_at = clock_monotonic();
    session->has_been_answered = true;
    session_send(session, line);
    if (payload)
        session_send(session, payload);
}

void session_send(struct session *session, struct message *message)
{
    if (!session->is_output_closed)
        outbox_add(&session->outbox, message);
    session_await_turn(session);
}

void session_note_hangup(struct session *session)
{
    session->hung_up_at = clock_monotonic();
    close_output(session);
    session_await_turn(session);
}

/* The loop then finds the socket hung up, and so gives it its last turn. */
void session_cut_off(struct session *session)
{
    shutdown(session->fd, SHUT_RDWR);
    session->state = SESSION_CUT_OFF;
    session->streak = 0; /* so that the turn comes soon */
    close_output(session);
    session_await_turn(session);
}

bool session_is_lasting(const struct session *session)
{
    return (session->is_watching || session->on_departure) && !session->is_output_closed;
}

bool session_is_done(const struct session *session)
{
    if (session->state != SESSION_READY)
        return session->state == SESSION_CUT_OFF;
    return session->inbox.has_ended && session->needs_input && !session->outbox.length &&
           !session_is_lasting(session);
}

bool session_has_expired_requests(const struct session *session)
{
    if (session->state == SESSION_CUT_OFF ||
        clock_monotonic() < session->hung_up_at + SECONDS_SERVED_AFTER_HANGUP)
        return false;
    char byte;
    return session->state == SESSION_QUEUED || session->inbox.input.length ||
           recv(session->fd, &byte, 1, MSG_PEEK) > 0;
}

size_t session_unsent(const struct session *session)
{
    return session->outbox.length;
}

size_t session_uploaded(const struct session *session)
{
    return session->state == SESSION_CUT_OFF ? 0 : session->inbox.body.length;
}

size_t session_bundled(const struct session *session)
{
    return session->state == SESSION_CUT_OFF ? 0 : bundle_weight(&session->bundle);
}
