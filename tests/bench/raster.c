/* The edges are in homogeneous coordinates, which gives perspective and needs no clipping. */
#include "raster.h"

enum { BLOCK_SIDE = 4, QUADS = LANES / 4, FAR_AWAY = 1 << 20 };

static struct box bounds_of(double places[3][3], struct box clip)
{
    struct box bounds = {0};
    for (int i = 0; i < 3; i++) {
        if (!(places[i][2] > 0))
            return clip;
        int x = (int)floor(clamp(places[i][0] / places[i][2], -FAR_AWAY, FAR_AWAY));
        int y = (int)floor(clamp(places[i][1] / places[i][2], -FAR_AWAY, FAR_AWAY));
        bounds = box_around(bounds, (struct box){x, y, x + 1, y + 1});
    }
    return box_overlap(bounds, clip);
}

bool triangle_init(struct triangle *triangle, const struct vertex *corners[3], struct box viewport,
                   struct box clip)
{
    double places[3][3]; /* in pixels, times w; and w */
    for (int i = 0; i < 3; i++) {
        const float *position = corners[i]->outputs;
        double w = position[3];
        places[i][0] = (position[0] + w) * (viewport.right - viewport.left) / 2 + viewport.left * w;
        places[i][1] =
            (position[1] + w) * (viewport.top - viewport.bottom) / 2 + viewport.bottom * w;
        places[i][2] = w;
        triangle->corners[i] = corners[i];
    }
    double volume = 0;
    for (int i = 0; i < 3; i++) {
        const double *a = places[(i + 1) % 3];
        const double *b = places[(i + 2) % 3];
        for (int j = 0; j < 3; j++)
            triangle->edges[i][j] =
                a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3];
        volume += triangle->edges[i][2] * places[i][2];
    }
    for (int i = 0; volume < 0 && i < 9; i++)
        triangle->edges[i / 3][i % 3] *= -1;
    triangle->bounds = bounds_of(places, clip);
    return isnormal(volume) && !box_is_empty(triangle->bounds);
}

static double weight_at(const double edge[3], int x, int y)
{
    return edge[0] * (x + 0.5) + edge[1] * (y + 0.5) + edge[2];
}

/* A pixel on an edge belongs to just one of the two triangles that share it. */
static bool is_inside(const double edge[3], int x, int y)
{
    double weight = weight_at(edge, x, y);
    return weight > 0 || (weight == 0 && (edge[0] > 0 || (edge[0] == 0 && edge[1] > 0)));
}

/* A triangle is convex, so it covers all of an area whose corners it covers, and none of one whose
 * corners are all beyond the same edge. Returns -1 if it is neither. */
static int pixels_by_corners(const struct triangle *triangle, struct box area)
{
    int inside = 0;
    for (int i = 0; i < 3; i++) {
        int corners = 0;
        for (int corner = 0; corner < 4; corner++)
            corners += is_inside(triangle->edges[i], corner & 1 ? area.right - 1 : area.left,
                                 corner >> 1 ? area.top - 1 : area.bottom);
        if (!corners)
            return 0;
        inside += corners;
    }
    return inside == 3 * 4 ? (int)box_area(area) : -1;
}

static int pixels_covered(const struct triangle *triangle, struct box area)
{
    int pixels = box_is_empty(area) ? 0 : pixels_by_corners(triangle, area);
    if (pixels >= 0)
        return pixels;
    pixels = 0;
    for (int y = area.bottom; y < area.top; y++)
        for (int x = area.left; x < area.right; x++)
            pixels += is_inside(triangle->edges[0], x, y) && is_inside(triangle->edges[1], x, y) &&
                      is_inside(triangle->edges[2], x, y);
    return pixels;
}

bool triangle_touches(const struct triangle *triangle, struct box tile)
{
    struct box area = box_overlap(triangle->bounds, tile);
    return !box_is_empty(area) && pixels_by_corners(triangle, area) != 0;
}

struct batch {
    struct group group;
    void (*shade)(void *context, const struct group *group);
    void *context;
};

static void flush_batch(struct batch *batch)
{
    if (batch->group.quad_count)
        batch->shade(batch->context, &batch->group);
    batch->group.quad_count = batch->group.pixels = 0;
}

static void add_quads(struct batch *batch, const struct triangle *triangle, struct box area,
                      bool is_all_covered)
{
    struct group *group = &batch->group;
    struct box blocks = box_aligned(area, BLOCK_SIDE);
    for (int bottom = blocks.bottom; bottom < blocks.top; bottom += BLOCK_SIDE) {
        for (int left = blocks.left; left < blocks.right; left += BLOCK_SIDE) {
            for (int i = 0; i < QUADS; i++) {
                int x = left + 2 * (i & 1);
                int y = bottom + 2 * (i >> 1);
                struct box quad = box_overlap(area, (struct box){x, y, x + 2, y + 2});
                int pixels = is_all_covered ? (int)box_area(quad) : pixels_covered(triangle, quad);
                if (!pixels)
                    continue;
                group->pixels += pixels;
                group->quads[group->quad_count++] = (struct quad){triangle, x, y};
                if (group->quad_count == QUADS)
                    flush_batch(batch);
            }
        }
    }
}

int raster_tile(const struct triangle *triangles, int count, struct box tile,
                void (*shade)(void *context, const struct group *group), void *context)
{
    struct batch batch = {.shade = shade, .context = context};
    int total = 0;
    for (int i = 0; i < count; i++) {
        struct box area = box_overlap(triangles[i].bounds, tile);
        int pixels = pixels_covered(&triangles[i], area);
        if (shade && pixels)
            add_quads(&batch, &triangles[i], area, pixels == box_area(area));
        total += pixels;
    }
    flush_batch(&batch);
    return total;
}

void group_feed(const struct group *group, struct routine *routine)
{
    const struct triangle *triangles[QUADS];
    union lanes weights[3];
    union lanes place[4]; /* gl_FragCoord, whose z nothing here gives a meaning */
    for (int lane = 0; lane < LANES; lane++) {
        const struct quad *quad = &group->quads[MIN(lane / 4, group->quad_count - 1)];
        int x = quad->x + (lane & 1);
        int y = quad->y + (lane >> 1 & 1);
        double raw[3];
        for (int i = 0; i < 3; i++)
            raw[i] = weight_at(quad->triangle->edges[i], x, y);
        double scale = 1 / (raw[0] + raw[1] + raw[2]);
        for (int i = 0; i < 3; i++)
            weights[i].f[lane] = (float)(raw[i] * scale);
        triangles[lane / 4] = quad->triangle;
        place[0].f[lane] = (float)x + 0.5F;
        place[1].f[lane] = (float)y + 0.5F;
        place[2].f[lane] = 0.5F;
        place[3].f[lane] = 1;
    }
    for (int port = 0; port < PORTS; port++) {
        if (routine->inputs[port] == NO_SLOT)
            continue;
        union lanes *input = &routine->slots[routine->inputs[port]];
        if (port < COUNT(place)) {
            *input = place[port];
            continue;
        }
        for (int quad = 0; quad < QUADS; quad++) {
            float first = triangles[quad]->corners[0]->outputs[port];
            float to_second = triangles[quad]->corners[1]->outputs[port] - first;
            float to_third = triangles[quad]->corners[2]->outputs[port] - first;
            for (int lane = 4 * quad; lane < 4 * quad + 4; lane++)
                input->f[lane] =
                    first + weights[1].f[lane] * to_second + weights[2].f[lane] * to_third;
        }
    }
}
