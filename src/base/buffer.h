/* Bytes that grow. A zeroed buffer is empty; once added to, its data ends in a NUL. */
#pragma once

#include "base/util.h"

struct buffer {
    char *data;
    size_t length, capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t length);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF(2, 3);
void buffer_drop_front(struct buffer *buffer, size_t length);
void buffer_finish(struct buffer *buffer);
