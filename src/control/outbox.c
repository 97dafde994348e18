#include "control/outbox.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

#include "base/memory.h"

/* Every other client may cause an event for each turn that a watcher has. */
enum { MESSAGES_A_TURN = 1024 };

void outbox_add(struct outbox *outbox, struct message *message)
{
    message->references++;
    *APPEND(outbox->messages, outbox->count) = message;
    outbox->length += message->bytes.length;
    outbox->event_length += message->is_event ? message->bytes.length : 0;
}

static void drop_front(struct outbox *outbox, size_t length)
{
    outbox->length -= length;
    outbox->sent += length;
    int done = 0;
    for (; done < outbox->count && outbox->sent >= outbox->messages[done]->bytes.length; done++) {
        struct message *message = outbox->messages[done];
        outbox->sent -= message->bytes.length;
        outbox->event_length -= message->is_event ? message->bytes.length : 0;
        message_unref(message);
    }
    outbox->count -= done;
    memmove(outbox->messages, outbox->messages + done, outbox->count * sizeof(struct message *));
}

bool outbox_send(struct outbox *outbox, int fd)
{
    struct iovec pieces[MESSAGES_A_TURN];
    int count = MIN(outbox->count, MESSAGES_A_TURN);
    for (int i = 0; i < count; i++) {
        const struct buffer *bytes = &outbox->messages[i]->bytes;
        size_t sent = i ? 0 : outbox->sent;
        pieces[i] = (struct iovec){bytes->data + sent, bytes->length - sent};
    }
    ssize_t length =
        sendmsg(fd, &(struct msghdr){.msg_iov = pieces, .msg_iovlen = count}, MSG_NOSIGNAL);
    if (length > 0)
        drop_front(outbox, length);
    return length >= 0 || errno == EAGAIN;
}

void outbox_finish(struct outbox *outbox)
{
    for (int i = 0; i < outbox->count; i++)
        message_unref(outbox->messages[i]);
    free(outbox->messages);
    *outbox = (struct outbox){0};
}
