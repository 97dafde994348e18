#include "bake/moon_face.h"

#include <string.h>

#include "bake/grain.h"
#include "bake/table.h"
#include "base/memory.h"

enum { SIDE = 1350, REACH = 2700 }; /* the chart's samples each way, and km from centre to edge */

/* tools/measure_moon.py fits its patches to ground of these tones. */
static const double HIGHLAND_TONE = 150;
static const double MARE_TONE = 120;
static const double SHORE_SOFTNESS = 0.2;

static const double STEP = 2.0 * REACH / SIDE;
static const double PATCH_REACH = 3.3; /* in deviations */

static double to_sample(double km)
{
    return (km + REACH) / STEP - 0.5;
}

static double to_km(int sample)
{
    return (sample + 0.5) * STEP - REACH;
}

static int sample_after(double km)
{
    return (int)clamp(ceil(to_sample(km)), 0, SIDE - 1);
}

static void mark_crossings(struct canvas *crossings, struct point a, struct point b)
{
    for (int row = sample_after(fmin(a.y, b.y)); row < sample_after(fmax(a.y, b.y)); row++) {
        double x = mix(a.x, b.x, (to_km(row) - a.y) / (b.y - a.y));
        *canvas_at(crossings, sample_after(x), row) += 1;
    }
}

static struct point read_point(struct table *table)
{
    double x = table_number(table);
    return (struct point){x, table_number(table)};
}

static void read_shore(struct table *table, struct canvas *crossings)
{
    struct point first = read_point(table);
    struct point last = first;
    while (table_has_field(table)) {
        struct point step = read_point(table);
        struct point next = {last.x + step.x, last.y + step.y};
        mark_crossings(crossings, last, next);
        last = next;
    }
    mark_crossings(crossings, last, first);
}

/* Lava lies beyond an odd number of shores. */
static void flood(struct canvas *lava)
{
    int crossed = 0;
    for (int i = 0; i < canvas_count(lava); i++) {
        crossed += (int)lava->samples[i];
        lava->samples[i] = (float)(crossed % 2);
    }
    struct canvas sharp = canvas_copy(lava);
    canvas_blur(lava, 1);
    for (int i = 0; i < canvas_count(lava); i++)
        lava->samples[i] = (float)mix(lava->samples[i], sharp.samples[i], 0.3);
    canvas_finish(&sharp);
}

struct patch {
    struct point centre;
    double length, width, angle, amount;
};

static struct patch read_patch(struct table *table)
{
    struct patch patch = {.centre = read_point(table)};
    patch.length = table_number(table);
    patch.width = table_number(table);
    patch.angle = radians(table_number(table));
    patch.amount = table_number(table);
    return patch;
}

static void paint_patch(struct canvas *canvas, struct patch patch)
{
    double cosine = cos(patch.angle);
    double sine = sin(patch.angle);
    double wide = PATCH_REACH * hypot(patch.length * cosine, patch.width * sine);
    double tall = PATCH_REACH * hypot(patch.length * sine, patch.width * cosine);
    int left = sample_after(patch.centre.x - wide);
    int right = sample_after(patch.centre.x + wide);
    int top = sample_after(patch.centre.y + tall);
    for (int row = sample_after(patch.centre.y - tall); row < top; row++) {
        for (int column = left; column < right; column++) {
            double x = to_km(column) - patch.centre.x;
            double y = to_km(row) - patch.centre.y;
            double along = (x * cosine + y * sine) / patch.length;
            double across = (y * cosine - x * sine) / patch.width;
            /* (1 - t / 17) to the 8th is close to exp(-t / 2), and much quicker. */
            double shape = 1 - (along * along + across * across) / 17;
            shape = shape > 0 ? shape * shape : 0;
            shape *= shape;
            canvas->samples[row * SIDE + column] += (float)(patch.amount * shape * shape);
        }
    }
}

static void read_figure(struct table *table, struct face *face)
{
    const char *kind = table_word(table);
    if (!strcmp(kind, "shore")) {
        read_shore(table, &face->lava);
        return;
    }
    struct patch patch = read_patch(table);
    paint_patch(strcmp(kind, "tint") ? &face->patches : &face->tint, patch);
    if (!strcmp(kind, "spot"))
        *APPEND(face->spots, face->spot_count) =
            (struct spot){chart_place(patch.centre), patch.width, patch.amount};
}

struct face face_load(void)
{
    struct size size = {SIDE, SIDE};
    struct face face = {
        .lava = canvas_create(size), .patches = canvas_create(size), .tint = canvas_create(size)};
    for (struct table table = table_open("data/moon/face.txt", " "); table_next(&table);)
        read_figure(&table, &face);
    flood(&face.lava);
    face.coast = canvas_copy(&face.lava);
    canvas_blur(&face.coast, 4);
    return face;
}

void face_finish(struct face *face)
{
    canvas_finish(&face->lava);
    canvas_finish(&face->patches);
    canvas_finish(&face->coast);
    canvas_finish(&face->tint);
    free(face->spots);
}

double face_at(const struct canvas *canvas, struct point point)
{
    return canvas_sample(canvas, to_sample(point.x), to_sample(point.y));
}

struct ground face_ground(const struct face *face, struct point point)
{
    const double stray = 1.3;
    struct point astray = {point.x + stray * grain_octaves(point.x, point.y, 16, 2, 0.9),
                           point.y + stray * grain_octaves(point.y, -point.x, 16, 2, 0.9)};
    struct ground ground = {.lava = face_at(&face->lava, astray),
                            .coast = face_at(&face->coast, point)};
    double nearness = 4 * ground.coast * (1 - ground.coast);
    if (nearness > 0.01) {
        double hills = nearness * grain_octaves(-point.x, point.y, 15, 2, 0.7);
        ground.lava = smoothstep(0.1, 0.9, mix(ground.lava, ground.coast, 0.35) - 0.13 * hills);
        ground.knoll = smoothstep(0.4, 2.2, hills) * (1 - ground.lava) *
                       smoothstep(-1, 1, grain(point.y / 90, point.x / 90));
    }
    ground.tone = mix(HIGHLAND_TONE, MARE_TONE, mix(ground.lava, ground.coast, SHORE_SOFTNESS)) +
                  face_at(&face->patches, astray);
    return ground;
}
