#include "bake/moon_ranges.h"

#include "bake/grain.h"
#include "bake/moon_globe.h"
#include "bake/table.h"

enum { POINT_LIMIT = 16 };

struct range {
    double height, left_width, right_width, cragginess;
    struct place middle;
    struct point crest[POINT_LIMIT]; /* from the middle */
    int count;
    double reach;
};

static struct range read_range(struct table *table)
{
    struct range range = {0};
    struct place places[POINT_LIMIT];
    table_word(table);
    range.height = table_number(table);
    range.left_width = table_number(table);
    range.right_width = table_number(table);
    range.cragginess = table_number(table);
    for (; table_has_field(table) && range.count < POINT_LIMIT; range.count++) {
        double latitude = table_number(table);
        places[range.count] = place_at(latitude, table_number(table));
    }
    if (range.count < 2 || table_has_field(table))
        table_reject(table, "a crest has from 2 to 16 points");
    range.middle = places[range.count / 2];
    for (int i = 0; i < range.count; i++) {
        range.crest[i] = place_offset(range.middle, places[i]);
        range.reach = fmax(range.reach, place_distance(range.middle, places[i]));
    }
    range.reach += fmax(range.left_width, range.right_width);
    return range;
}

/* 0 on the crest, and 1 at the foot. */
static double descent(const struct range *range, struct point point)
{
    double least = 1;
    for (int i = 1; i < range->count; i++) {
        struct point from = range->crest[i - 1];
        struct point run = {range->crest[i].x - from.x, range->crest[i].y - from.y};
        double length = sqrt(run.x * run.x + run.y * run.y);
        double along = ((point.x - from.x) * run.x + (point.y - from.y) * run.y) / length;
        double left = ((point.y - from.y) * run.x - (point.x - from.x) * run.y) / length;
        double beyond =
            2 * MAX(0, MAX(-along, along - length)) / (range->left_width + range->right_width);
        double aside = left / (left > 0 ? range->left_width : range->right_width);
        least = MIN(least, beyond * beyond + aside * aside);
    }
    return sqrt(least);
}

static void raise_range(struct canvas *height, const struct canvas *lava, const struct range *range)
{
    /* A broad range rises from the shore. A narrow one may stand in the lava. */
    double drowning = range->left_width + range->right_width > 100 ? 0.7 : 0;
    for (struct cap cap = cap_around(range->middle, range->reach); cap_next(&cap);) {
        double rise = 1 - descent(range, cap.offset);
        if (rise <= 0)
            continue;
        struct point point = chart_point(cap.place);
        double crags = 0.7 + 0.19 * grain_octaves(point.x, point.y, 34, 3, 0.6);
        height->samples[cap.index] += (float)(range->height * smoothstep(0, 1, rise) *
                                              mix(1, crags * crags * 1.5, range->cragginess) *
                                              (1 - drowning * lava->samples[cap.index]));
    }
}

void ranges_raise(struct canvas *height, const struct canvas *lava)
{
    for (struct table table = table_open("data/moon/ranges.csv", ","); table_next(&table);) {
        struct range range = read_range(&table);
        raise_range(height, lava, &range);
    }
}
