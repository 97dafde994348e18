#include "web/call.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

#include "base/json.h"
#include "base/log.h"

enum { REPLY_LIMIT = 16 << 20 }; /* well over the list of a thousand scenes */

void call_cancel(struct call *call)
{
    call->source = sd_event_source_disable_unref(call->source);
    if (call->connection)
        fclose(call->connection);
    call->connection = NULL;
    call->sent = 0;
    buffer_finish(&call->output);
    buffer_finish(&call->input);
}

static void finish(struct call *call, bool has_reply)
{
    struct buffer reply = call->input;
    call->input = (struct buffer){0};
    call_cancel(call);
    call->done(call->context, has_reply ? &reply : NULL);
    buffer_finish(&reply);
}

static bool is_whole(const struct call *call)
{
    const struct buffer *input = &call->input;
    if (!call->expects_picture)
        return input->data[input->length - 1] == '\n';
    const char *end = memchr(input->data, '\n', input->length);
    if (!end)
        return false;
    size_t line_length = end + 1 - input->data;
    cJSON *json = cJSON_ParseWithLength(input->data, line_length);
    double bytes = json_number(json, "bytes");
    cJSON_Delete(json);
    return isnan(bytes) || (double)(input->length - line_length) >= bytes;
}

static void receive(struct call *call)
{
    char bytes[16384];
    ssize_t length = recv(fileno(call->connection), bytes, sizeof bytes, MSG_DONTWAIT);
    if (length < 0 && errno == EAGAIN)
        return;
    if (length <= 0 || call->input.length > REPLY_LIMIT) {
        finish(call, false);
        return;
    }
    buffer_add(&call->input, bytes, length);
    if (is_whole(call))
        finish(call, true);
}

static void transmit(struct call *call)
{
    ssize_t length = send(fileno(call->connection), call->output.data + call->sent,
                          call->output.length - call->sent, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (length < 0 && errno == EAGAIN)
        return;
    call->sent += MAX(length, 0);
    /* After a failure there may still be a refusal to read. */
    if (length < 0 || call->sent == call->output.length) {
        buffer_finish(&call->output);
        sd_event_source_set_io_events(call->source, EPOLLIN);
    }
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct call *call = context;
    if (call->output.length)
        transmit(call);
    else
        receive(call);
    return 0;
}

void call_start(struct call *call, const struct daemon_link *link, struct buffer *request)
{
    struct error error;
    call->output = *request;
    *request = (struct buffer){0};
    call->connection = connection_open(link->socket_path, &error);
    if (!call->connection)
        log_warning("%s", error.text);
    if (call->connection && sd_event_add_io(link->loop, &call->source, fileno(call->connection),
                                            EPOLLOUT, on_ready, call) >= 0)
        transmit(call);
    else
        finish(call, false);
}

void call_start_words(struct call *call, const struct daemon_link *link,
                      const struct strings *words)
{
    struct buffer line = {0};
    struct error error;
    if (connection_write_line(&line, words, &error)) {
        call_start(call, link, &line);
        return;
    }
    buffer_finish(&line);
    cJSON *refusal = cJSON_CreateObject();
    cJSON_AddFalseToObject(refusal, "ok");
    cJSON_AddStringToObject(refusal, "error", error.text);
    call->input.data = json_line(refusal);
    call->input.length = strlen(call->input.data);
    cJSON_Delete(refusal);
    finish(call, true);
}
