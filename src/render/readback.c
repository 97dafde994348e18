#include "render/readback.h"

#include <string.h>

#include "base/memory.h"

enum { BAND_PIXELS = 16384 };

void readback_rows(const struct target *target, int first, int count, uint8_t *rows)
{
    size_t stride = 4 * (size_t)target->size.width;
    AUTO_FREE uint8_t *upside_down = xcalloc(count, stride);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glReadPixels(0, target->size.height - first - count, target->size.width, count, GL_RGBA,
                 GL_UNSIGNED_BYTE, upside_down);
    /* After several reads in a row, Mesa has the GPU copy the whole picture, waits for that behind
     * the frame that is under way, and keeps the copy. An empty clear resets its count. */
    glClear(0);
    for (int y = 0; y < count; y++)
        memcpy(rows + y * stride, upside_down + (count - 1 - y) * stride, stride);
}

void readback_start_png(struct readback *readback, const struct target *target, struct buffer *out,
                        bool quick)
{
    *readback = (struct readback){.png = png_writer_create(out, target->size, PNG_RGBX, quick),
                                  .target = target};
}

void readback_start_jpeg(struct readback *readback, const struct target *target, struct buffer *out)
{
    *readback = (struct readback){.jpeg = jpeg_writer_create(out, target->size), .target = target};
}

bool readback_step(struct readback *readback)
{
    struct size size = readback->target->size;
    int count = MIN(MAX(1, BAND_PIXELS / size.width), size.height - readback->rows_done);
    size_t stride = 4 * (size_t)size.width;
    AUTO_FREE uint8_t *rows = xcalloc(count, stride);
    readback_rows(readback->target, readback->rows_done, count, rows);
    for (int y = 0; y < count; y++) {
        if (readback->png)
            png_writer_add_row(readback->png, rows + y * stride);
        else
            jpeg_writer_add_row(readback->jpeg, rows + y * stride);
    }
    readback->rows_done += count;
    return readback->rows_done < size.height;
}

void readback_finish(struct readback *readback)
{
    png_writer_destroy(readback->png);
    jpeg_writer_destroy(readback->jpeg);
    *readback = (struct readback){0};
}
