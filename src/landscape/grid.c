#include "landscape/grid.h"

#include <string.h>

#include "base/memory.h"

enum { DIAGONAL_STEP = 4 };

static void add_cell(struct region *region, uint8_t *labels, int cell, uint8_t label)
{
    if (region->count == region->room) {
        region->room = 2 * region->room + 1024;
        region->cells = xrealloc(region->cells, region->room * sizeof *region->cells);
    }
    region->cells[region->count++] = cell;
    labels[cell] = label;
}

void region_fill(struct region *region, uint8_t *labels, struct size size, int start, uint8_t label)
{
    uint8_t old = labels[start];
    int left = size.width;
    int top = size.height;
    int right = 0;
    int bottom = 0;
    region->count = 0;
    add_cell(region, labels, start, label);
    for (int i = 0; i < region->count; i++) {
        int cell = region->cells[i];
        int x = cell % size.width;
        int y = cell / size.width;
        left = MIN(left, x);
        right = MAX(right, x);
        top = MIN(top, y);
        bottom = MAX(bottom, y);
        const int neighbours[] = {cell - (x > 0), cell + (x < size.width - 1),
                                  y > 0 ? cell - size.width : cell,
                                  y < size.height - 1 ? cell + size.width : cell};
        for (int j = 0; j < COUNT(neighbours); j++)
            if (labels[neighbours[j]] == old)
                add_cell(region, labels, neighbours[j], label);
    }
    region->bounds = (struct rect){left, top, {right - left + 1, bottom - top + 1}};
}

void region_relabel(const struct region *region, uint8_t *labels, uint8_t label)
{
    for (int i = 0; i < region->count; i++)
        labels[region->cells[i]] = label;
}

/* `before` is the row that was swept last, or this one if it is the first. */
static void sweep_row(uint8_t *row, const uint8_t *before, int width, int direction)
{
    for (int x = 0; x < width; x++) {
        int beside = MIN(before[MAX(x - 1, 0)], before[MIN(x + 1, width - 1)]);
        row[x] = MIN(row[x], MIN(before[x] + GRID_STEP, beside + DIAGONAL_STEP));
    }
    for (int i = 1, x = direction > 0 ? 1 : width - 2; i < width; i++, x += direction)
        row[x] = MIN(row[x], row[x - direction] + GRID_STEP);
}

uint8_t *grid_distances(const uint8_t *labels, struct size size, uint8_t label)
{
    uint8_t *distances = xcalloc(grid_count(size), 1);
    for (int i = 0; i < grid_count(size); i++)
        distances[i] = labels[i] == label ? 0 : UINT8_MAX;
    ptrdiff_t width = size.width;
    for (int y = 0; y < size.height; y++)
        sweep_row(distances + y * width, distances + MAX(y - 1, 0) * width, size.width, 1);
    for (int y = size.height - 1; y >= 0; y--)
        sweep_row(distances + y * width, distances + MIN(y + 1, size.height - 1) * width,
                  size.width, -1);
    return distances;
}

static void gather(float *restrict to, const float *from, int count, bool takes_greatest)
{
    for (int i = 0; takes_greatest && i < count; i++)
        to[i] = MAX(to[i], from[i]);
    for (int i = 0; !takes_greatest && i < count; i++)
        to[i] += from[i];
}

/* The cells at the edges stand for those beyond. */
static void filter(float *numbers, struct size size, int radius, bool takes_greatest)
{
    ptrdiff_t width = size.width;
    AUTO_FREE float *source = xcalloc(grid_count(size), sizeof *source);
    AUTO_FREE float *padded = xcalloc(width + 2L * radius, sizeof *padded);
    memcpy(source, numbers, grid_count(size) * sizeof *source);
    float scale = takes_greatest ? 1 : 1.0F / (float)((2 * radius + 1) * (2 * radius + 1));
    for (int y = 0; y < size.height; y++) {
        float *row = numbers + y * width;
        float *columns = padded + radius;
        memcpy(columns, row, width * sizeof *row);
        for (int i = 1; i <= radius; i++) {
            gather(columns, source + MAX(y - i, 0) * width, size.width, takes_greatest);
            gather(columns, source + MIN(y + i, size.height - 1) * width, size.width,
                   takes_greatest);
        }
        for (int i = 1; i <= radius; i++) {
            columns[-i] = columns[0];
            columns[width - 1 + i] = columns[width - 1];
        }
        memcpy(row, padded, width * sizeof *row);
        for (int i = 1; i <= 2 * radius; i++)
            gather(row, padded + i, size.width, takes_greatest);
        for (int x = 0; x < size.width; x++)
            row[x] *= scale;
    }
}

void grid_blur(float *numbers, struct size size, int radius)
{
    filter(numbers, size, radius, false);
}

void grid_dilate(float *numbers, struct size size, int radius)
{
    filter(numbers, size, radius, true);
}
