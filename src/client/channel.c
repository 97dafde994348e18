#include "client/channel.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

enum { LINE_LIMIT = 16 << 20 }; /* well over the list of a thousand scenes */

/* Returns false at a line that is not a JSON object. */
static bool hand_over_lines(struct channel *channel, size_t searched)
{
    struct buffer *input = &channel->input;
    for (const char *end; channel->connection &&
                          (end = memchr(input->data + searched, '\n', input->length - searched));
         searched = 0) {
        size_t length = end - input->data;
        cJSON *json = cJSON_ParseWithLength(input->data, length);
        buffer_drop_front(input, length + 1);
        if (!cJSON_IsObject(json)) {
            cJSON_Delete(json);
            return false;
        }
        channel->received(channel->context, json);
        if (!input->length)
            break;
    }
    return input->length <= LINE_LIMIT;
}

static int on_input(sd_event_source *source, int fd, uint32_t events, void *context)
{
    struct channel *channel = context;
    char bytes[16384];
    ssize_t length = recv(fd, bytes, sizeof bytes, MSG_DONTWAIT);
    if (length < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    size_t searched = channel->input.length;
    if (length > 0)
        buffer_add(&channel->input, bytes, length);
    if (length <= 0 || !hand_over_lines(channel, searched))
        channel->received(channel->context, NULL);
    return 0;
}

bool channel_open(struct channel *channel, sd_event *loop, const char *path, struct error *error)
{
    channel->connection = connection_open(path, error);
    if (!channel->connection)
        return false;
    int result = sd_event_add_io(loop, &channel->source, fileno(channel->connection), EPOLLIN,
                                 on_input, channel);
    return result >= 0 || fail(error, "cannot listen to moonpane: %s", strerror(-result));
}

bool channel_send(struct channel *channel, const struct strings *words, struct error *error)
{
    return connection_send(channel->connection, words, &(struct buffer){0}, error);
}

void channel_close(struct channel *channel)
{
    channel->source = sd_event_source_disable_unref(channel->source);
    if (channel->connection)
        fclose(channel->connection);
    channel->connection = NULL;
    buffer_finish(&channel->input);
    channel->input = (struct buffer){0};
}
