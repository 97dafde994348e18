#include "client/request_queue.h"

#include <string.h>

#include "base/memory.h"

static void remove_request(struct request_queue *queue, int index)
{
    struct queued_request *request = &queue->items[index];
    free(request->label);
    strings_finish(&request->words);
    memmove(request, request + 1, (--queue->count - index) * sizeof *request);
}

static void send_first(struct request_queue *queue)
{
    const struct strings status = {(char *[]){"status"}, 1};
    struct channel *channel = &queue->channel;
    for (; queue->count; remove_request(queue, 0)) {
        const struct queued_request *request = &queue->items[0];
        struct error error;
        if ((channel->connection ||
             channel_open(channel, queue->loop, queue->socket_path, &error)) &&
            channel_send(channel, request->condition ? &status : &request->words, &error))
            return;
        queue->done(queue->context, request->label, error.text);
        channel_close(channel);
    }
    channel_close(channel);
}

static void on_reply(void *context, cJSON *reply)
{
    struct request_queue *queue = context;
    struct queued_request *request = &queue->items[0];
    if (!reply) {
        queue->done(queue->context, request->label, "moonpane went away before it answered");
        request_queue_clear(queue);
        return;
    }
    struct error error;
    queue->done(queue->context, request->label, reply_is_ok(reply, &error) ? NULL : error.text);
    if (request->condition && request->condition(reply))
        request->condition = NULL;
    else
        remove_request(queue, 0);
    cJSON_Delete(reply);
    send_first(queue);
}

void request_queue_init(struct request_queue *queue, sd_event *loop, const char *socket_path,
                        request_outcome *done, void *context)
{
    *queue = (struct request_queue){loop, socket_path, done, context,
                                    .channel = {.received = on_reply, .context = queue}};
}

static int index_to_drop(const struct request_queue *queue, const char *new_label)
{
    for (int i = 1; i < queue->count; i++) {
        const char *label = queue->items[i].label;
        bool is_repeated = !strcmp(label, new_label);
        for (int later = i + 1; later < queue->count; later++)
            is_repeated |= !strcmp(label, queue->items[later].label);
        if (is_repeated)
            return i;
    }
    return 1;
}

void request_queue_add(struct request_queue *queue, const char *label, struct strings *words,
                       request_condition *condition)
{
    if (queue->count == REQUEST_QUEUE_LIMIT) {
        int index = index_to_drop(queue, label);
        queue->done(queue->context, queue->items[index].label,
                    "commands are coming faster than moonpane can follow, so some are dropped");
        remove_request(queue, index);
    }
    queue->items[queue->count++] = (struct queued_request){xstrdup(label), *words, condition};
    *words = (struct strings){0};
    if (queue->count == 1)
        send_first(queue);
}

void request_queue_withdraw(struct request_queue *queue,
                            bool (*matches)(const struct strings *words))
{
    while (queue->count > 1 && matches(&queue->items[queue->count - 1].words))
        remove_request(queue, queue->count - 1);
}

void request_queue_clear(struct request_queue *queue)
{
    while (queue->count)
        remove_request(queue, queue->count - 1);
    channel_close(&queue->channel);
}
