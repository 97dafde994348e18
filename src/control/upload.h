/* A request that has a body: its line gives a number of bytes, and they follow it. Pure. */
#pragma once

#include "base/buffer.h"
#include "base/names.h"

/* A zeroed one is idle. */
struct upload {
    struct strings words; /* none once it is refused, and then what is missing is thrown away */
    struct buffer body;
    uint64_t missing;
};

/* The second word is the body's length. */
bool upload_begin(struct upload *upload, const struct strings *words, struct error *error);
/* Moves what belongs to the body out of the input. */
void upload_take(struct upload *upload, struct buffer *input);
/* Frees the request. What has yet to come of its body is still taken. */
void upload_drop(struct upload *upload);

static inline bool upload_is_whole(const struct upload *upload)
{
    return upload->words.count && !upload->missing;
}
