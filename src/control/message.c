#include "control/message.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "system/staging.h"

struct message *message_create(struct buffer *bytes, size_t *backlog)
{
    struct message *message = xcalloc(1, sizeof *message);
    *message = (struct message){1, *bytes, backlog, false};
    *bytes = (struct buffer){0};
    message->bytes.capacity =
        message->bytes.length + 1; /* so that the backlog is what it takes up */
    message->bytes.data = xrealloc(message->bytes.data, message->bytes.capacity);
    *backlog += message->bytes.length;
    return message;
}

struct message *message_from_json(cJSON *json, size_t *backlog)
{
    struct buffer line = {.data = json_line(json)};
    staging_hide_prefixes(line.data);
    line.length = strlen(line.data);
    cJSON_Delete(json);
    return message_create(&line, backlog);
}

void message_unref(struct message *message)
{
    if (!message || --message->references > 0)
        return;
    *message->backlog -= message->bytes.length;
    buffer_finish(&message->bytes);
    free(message);
}
