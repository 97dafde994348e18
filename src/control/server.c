#include "control/server.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "control/upload.h"

enum client_state {
    CLIENT_READY,
    CLIENT_AWAITING_REPLY,
    CLIENT_PUT_OFF, /* its next request is waiting for server_retry */
};

struct client {
    struct server *server;
    client_id id;
    int fd;
    sd_event_source *source;
    struct buffer input, output;
    struct upload upload;
    size_t sent; /* of the output */
    enum client_state state;
    uint64_t last_active;
    bool input_ended, watching;
    bool skipping; /* the rest of an overlong line */
    bool deaf;     /* it takes no more output, but its requests still count */
};

static struct client *find_client(const struct server *server, client_id id)
{
    for (int i = 0; i < server->client_count; i++)
        if (server->clients[i]->id == id)
            return server->clients[i];
    return NULL;
}

static void client_destroy(struct client *client)
{
    struct server *server = client->server;
    int index = 0;
    while (server->clients[index] != client)
        index++;
    server->clients[index] = server->clients[--server->client_count];
    sd_event_source_disable_unref(client->source);
    close(client->fd);
    buffer_finish(&client->input);
    buffer_finish(&client->output);
    upload_drop(&client->upload);
    free(client);
}

/* The length of the next whole request with its newline, or 0. */
static size_t next_line_length(const struct client *client)
{
    const struct buffer *input = &client->input;
    const char *newline = input->length ? memchr(input->data, '\n', input->length) : NULL;
    return newline ? newline - input->data + 1 : 0;
}

/* Waiting for room to write, even with nothing to write yet, brings the loop back to a client
 * with more requests, and stops serving one that does not read its replies. */
static void listen_for_next_step(struct client *client)
{
    bool idle = !client->output.length && client->state != CLIENT_READY;
    uint32_t events = client->watching && client->input_ended ? 0 : EPOLLIN;
    if (client->output.length || next_line_length(client) || upload_is_whole(&client->upload) ||
        client->deaf)
        events = EPOLLOUT;
    sd_event_source_set_io_events(client->source, events);
    sd_event_source_set_enabled(client->source, idle ? SD_EVENT_OFF : SD_EVENT_ON);
}

/* The loop then finds the socket hung up, and closes it. */
static void cut_off(struct client *client)
{
    shutdown(client->fd, SHUT_RDWR);
    buffer_finish(&client->input);
    buffer_finish(&client->output);
    upload_drop(&client->upload);
    client->sent = 0;
    client->deaf = client->input_ended = true;
    listen_for_next_step(client);
}

static void limit_backlog(struct server *server, const struct client *spared)
{
    for (;;) {
        size_t total = 0;
        struct client *stalest = NULL;
        for (int i = 0; i < server->client_count; i++) {
            struct client *client = server->clients[i];
            total += client->output.length;
            if (client != spared && client->output.length &&
                (!stalest || client->last_active < stalest->last_active))
                stalest = client;
        }
        if (total <= BACKLOG_LIMIT || !stalest)
            return;
        cut_off(stalest);
    }
}

static void enqueue(struct client *client, const void *bytes, size_t length)
{
    if (!client->deaf)
        buffer_add(&client->output, bytes, length);
    listen_for_next_step(client);
}

cJSON *reply_create(void)
{
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddTrueToObject(reply, "ok");
    return reply;
}

void server_reply(struct server *server, client_id id, cJSON *reply, const struct buffer *payload)
{
    AUTO_FREE char *line = json_line(reply);
    cJSON_Delete(reply);
    struct client *client = find_client(server, id);
    if (!client)
        return;
    client->state = CLIENT_READY;
    client->last_active = ++server->ticks;
    enqueue(client, line, strlen(line));
    if (payload)
        enqueue(client, payload->data, payload->length);
    limit_backlog(server, client);
}

void server_refuse(struct server *server, client_id client, const char *cause)
{
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddFalseToObject(reply, "ok");
    cJSON_AddStringToObject(reply, "error", cause);
    server_reply(server, client, reply, NULL);
}

void server_subscribe(struct server *server, client_id id)
{
    struct client *client = find_client(server, id);
    if (client)
        client->watching = true;
}

void server_broadcast(struct server *server, cJSON *event)
{
    AUTO_FREE char *line = json_line(event);
    cJSON_Delete(event);
    for (int i = 0; i < server->client_count; i++) {
        struct client *client = server->clients[i];
        if (client->watching && client->output.length > WATCHER_BACKLOG_LIMIT)
            cut_off(client);
        else if (client->watching)
            enqueue(client, line, strlen(line));
    }
}

void server_retry(struct server *server)
{
    for (int i = 0; i < server->client_count; i++) {
        struct client *client = server->clients[i];
        if (client->state == CLIENT_PUT_OFF) {
            client->state = CLIENT_READY;
            listen_for_next_step(client);
        }
    }
}

static void refuse_overlong(struct client *client)
{
    AUTO_FREE char *cause = xasprintf("a request is one line of at most %d bytes", REQUEST_LIMIT);
    server_refuse(client->server, client->id, cause);
}

/* Returns whether the request is dealt with. So does dispatch. */
static bool hand_over(struct client *client, enum command_id command, const struct strings *words)
{
    struct request request = {client->id, command, words->items + 1, words->count - 1,
                              &client->upload.body};
    client->state = CLIENT_AWAITING_REPLY;
    return client->server->handler(client->server->context, &request);
}

static bool dispatch(struct client *client, const char *line, size_t length)
{
    struct server *server = client->server;
    if (length > REQUEST_LIMIT + 1) {
        refuse_overlong(client);
        return true;
    }
    struct error error = {"a request is a line of text, and this one has a zero byte"};
    AUTO_FREE char *text = memchr(line, 0, length) ? NULL : text_decode(line, length, &error);
    struct strings words = {0};
    if (text)
        strings_split(&words, text, " \t\n");

    bool done = true;
    int command = text ? command_identify(&words, &error) : -1;
    if (command >= 0 && command != COMMAND_PLAY)
        done = hand_over(client, command, &words);
    else if (command < 0 || !upload_begin(&client->upload, &words, &error))
        server_refuse(server, client->id, error.text);
    strings_finish(&words);
    return done;
}

static void serve_line(struct client *client, size_t length)
{
    if (client->skipping || dispatch(client, client->input.data, length)) {
        client->skipping = false;
        buffer_drop_front(&client->input, MIN(length, client->input.length));
    } else {
        client->state = CLIENT_PUT_OFF;
    }
}

static void serve_upload(struct client *client)
{
    if (hand_over(client, COMMAND_PLAY, &client->upload.words))
        upload_drop(&client->upload);
    else
        client->state = CLIENT_PUT_OFF;
}

static void refuse_upload(struct client *client, const char *cause)
{
    upload_drop(&client->upload);
    server_refuse(client->server, client->id, cause);
}

static void limit_uploads(struct server *server)
{
    for (;;) {
        size_t total = 0;
        struct client *stalest = NULL;
        for (int i = 0; i < server->client_count; i++) {
            struct client *client = server->clients[i];
            total += client->upload.body.length;
            if (client->upload.body.length &&
                (!stalest || client->last_active < stalest->last_active))
                stalest = client;
        }
        if (total <= UPLOADS_LIMIT || !stalest)
            return;
        refuse_upload(stalest, "too many shaders are being sent at once; send this one again");
    }
}

static void feed_upload(struct client *client)
{
    struct upload *upload = &client->upload;
    if (client->input.length) {
        client->last_active = ++client->server->ticks;
        upload_take(upload, &client->input);
        limit_uploads(client->server);
    }
    if (client->input_ended && upload->missing && upload->words.count)
        refuse_upload(client, "the shader was cut short; send as many bytes as 'play' announces");
}

static void receive(struct client *client)
{
    char chunk[REQUEST_LIMIT];
    ssize_t length = recv(client->fd, chunk, sizeof chunk, 0);
    if (length > 0) {
        buffer_add(&client->input, chunk, length);
    } else if (length == 0 || errno != EAGAIN) {
        client->input_ended = true;
        if (client->input.length) /* `printf status | socat ...` */
            buffer_add(&client->input, "\n", 1);
    }
    if (client->input.length > REQUEST_LIMIT && !next_line_length(client)) {
        if (!client->skipping)
            refuse_overlong(client);
        client->skipping = true;
        buffer_finish(&client->input);
    }
}

static void transmit(struct client *client)
{
    ssize_t length = send(client->fd, client->output.data + client->sent,
                          client->output.length - client->sent, MSG_NOSIGNAL);
    if (length > 0) {
        client->sent += length;
        client->last_active = ++client->server->ticks;
    }
    client->deaf |= length < 0 && errno != EAGAIN;
    if (client->deaf || client->sent == client->output.length) {
        buffer_finish(&client->output);
        client->sent = 0;
    }
}

static int on_client(sd_event_source *source, int fd, uint32_t events, void *data)
{
    struct client *client = data;
    size_t length = next_line_length(client);
    if (client->output.length)
        transmit(client);
    else if (upload_is_whole(&client->upload))
        serve_upload(client);
    else if (length)
        serve_line(client, length);
    else if (!client->input_ended)
        receive(client);
    if (client->upload.missing)
        feed_upload(client);

    bool listens = client->watching && !client->deaf && !(events & (EPOLLHUP | EPOLLERR));
    if (client->input_ended && !client->input.length && !client->output.length && !listens &&
        !upload_is_whole(&client->upload) && client->state == CLIENT_READY)
        client_destroy(client);
    else
        listen_for_next_step(client);
    return 0;
}

/* Watchers and clients that wait on us are silent with good reason, so they go last. */
static bool is_more_expendable(const struct client *a, const struct client *b)
{
    bool a_excused = a->watching || a->state != CLIENT_READY;
    bool b_excused = b->watching || b->state != CLIENT_READY;
    return a_excused != b_excused ? b_excused : a->last_active < b->last_active;
}

static void make_room(struct server *server)
{
    struct client *victim = server->clients[0];
    for (int i = 1; i < server->client_count; i++)
        if (is_more_expendable(server->clients[i], victim))
            victim = server->clients[i];
    client_destroy(victim);
}

static int on_arrival(sd_event_source *source, int listening_fd, uint32_t events, void *data)
{
    struct server *server = data;
    int fd = accept4(listening_fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (fd < 0) {
        if (errno != EAGAIN && errno != ECONNABORTED) { /* out of descriptors: do not spin */
            sd_event_source_set_enabled(source, SD_EVENT_OFF);
            timer_set(&server->accept_again, clock_monotonic() + 1);
        }
        return 0;
    }
    if (server->client_count == CLIENT_LIMIT)
        make_room(server);

    struct client *client = xcalloc(1, sizeof *client);
    *client = (struct client){.server = server, .id = ++server->ticks, .fd = fd};
    client->last_active = client->id;
    server->clients[server->client_count++] = client;
    sd_event *loop = sd_event_source_get_event(source);
    if (sd_event_add_io(loop, &client->source, fd, EPOLLIN, on_client, client) < 0)
        client_destroy(client);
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
}
