/* YUV4MPEG2, the uncompressed video that ffmpeg and mpv read: 4:4:4, BT.601, limited range. */
#pragma once

#include "base/buffer.h"

void y4m_add_header(struct buffer *out, struct size size, double fps);
void y4m_add_frame(struct buffer *out, struct size size, const uint8_t *rgba);
