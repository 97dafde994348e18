#include "control/upload.h"

#include <stdlib.h>
#include <string.h>

#include "control/protocol.h"

bool upload_begin(struct upload *upload, const struct strings *words, struct error *error)
{
    const char *length = words->items[1];
    if (!*length || length[strspn(length, "0123456789")])
        return fail(error,
                    "'%s' is not a number of bytes; send 'play BYTES [NAME]' and then the shader's "
                    "text, or run 'moonpanectl play FILE'",
                    length);
    upload->missing = strtoull(length, NULL, 10);
    if (upload->missing > BODY_LIMIT)
        return fail(error, "a shader of %s bytes is over the limit of %d KB; shorten it", length,
                    BODY_LIMIT / 1024);
    strings_copy(&upload->words, words);
    return true;
}

void upload_take(struct upload *upload, struct buffer *input)
{
    size_t length = MIN(upload->missing, input->length);
    if (upload->words.count)
        buffer_add(&upload->body, input->data, length);
    buffer_drop_front(input, length);
    upload->missing -= length;
}

void upload_drop(struct upload *upload)
{
    strings_finish(&upload->words);
    buffer_finish(&upload->body);
}
