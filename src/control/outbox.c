#include "control/outbox.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

#include "base/json.h"
#include "base/memory.h"

/* Every other client may cause an event for each turn that a watcher has. */
enum { PARCELS_A_TURN = 1024 };

struct parcel *parcel_create(struct buffer *bytes, size_t *tally)
{
    struct parcel *parcel = xcalloc(1, sizeof *parcel);
    *parcel = (struct parcel){1, *bytes, tally, false};
    *bytes = (struct buffer){0};
    parcel->bytes.capacity = parcel->bytes.length + 1; /* so that the tally is what it takes up */
    parcel->bytes.data = xrealloc(parcel->bytes.data, parcel->bytes.capacity);
    *tally += parcel->bytes.length;
    return parcel;
}

struct parcel *parcel_of_json(cJSON *json, size_t *tally)
{
    struct buffer line = {.data = json_line(json)};
    line.length = strlen(line.data);
    cJSON_Delete(json);
    return parcel_create(&line, tally);
}

void parcel_unref(struct parcel *parcel)
{
    if (!parcel || --parcel->references > 0)
        return;
    *parcel->tally -= parcel->bytes.length;
    buffer_finish(&parcel->bytes);
    free(parcel);
}

void outbox_add(struct outbox *outbox, struct parcel *parcel)
{
    parcel->references++;
    *APPEND(outbox->parcels, outbox->count) = parcel;
    outbox->length += parcel->bytes.length;
    outbox->event_length += parcel->is_event ? parcel->bytes.length : 0;
}

static void drop_front(struct outbox *outbox, size_t length)
{
    outbox->length -= length;
    outbox->sent += length;
    int done = 0;
    for (; done < outbox->count && outbox->sent >= outbox->parcels[done]->bytes.length; done++) {
        struct parcel *parcel = outbox->parcels[done];
        outbox->sent -= parcel->bytes.length;
        outbox->event_length -= parcel->is_event ? parcel->bytes.length : 0;
        parcel_unref(parcel);
    }
    outbox->count -= done;
    memmove(outbox->parcels, outbox->parcels + done, outbox->count * sizeof(struct parcel *));
}

bool outbox_send(struct outbox *outbox, int fd)
{
    struct iovec pieces[PARCELS_A_TURN];
    int count = MIN(outbox->count, PARCELS_A_TURN);
    for (int i = 0; i < count; i++) {
        const struct buffer *bytes = &outbox->parcels[i]->bytes;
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
        parcel_unref(outbox->parcels[i]);
    free(outbox->parcels);
    *outbox = (struct outbox){0};
}
