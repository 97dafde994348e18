/* The table of stars that shaders/lib/sky/heavens.glsl reads.
 *
 * The sky is a cube, whose faces are cut into cells. Each cell names the one star that matters most
 * there, even if that star is some cells away, so a single read finds it. There are two such
 * layers, and neighbouring stars go in different ones. The faces lie three across and two up, and
 * the second layer lies above the first.
 *
 * Red and green are the star's offset from the cell's corner, blue its magnitude and alpha its
 * warmth. Offsets are in whole steps of one lattice, so all cells agree on where a star is. */
#include "bake/recipes.h"
#include "bake/star_catalogue.h"
#include "base/memory.h"

/* heavens.glsl has these too. */
enum { CELLS = 144, STEPS = 32, NO_OFFSET = 112, LAYERS = 2, FACES = 6, FACES_ACROSS = 3 };
static const double BRIGHTEST = -2, MAGNITUDE_SPAN = 10;

static const double FAINTEST = 6;
/* As far as an offset's byte can point, in cells. */
enum { REACH = 3, MOST_NEAR_CELLS = 3 * (2 * REACH + 1) * (2 * REACH + 1) };
/* A star goes in only if it can have all the cells within this many degrees to itself. */
static const double LEAST_ROOM = 0.04;
/* It keeps this much from fainter stars, or more if it is bright enough for a halo. With more than
 * this, or with another number of cells, one of the Pleiades may no longer fit. */
static const double USUAL_ROOM = 0.07, HALO_ROOM = 0.25, HALO_MAGNITUDE = 1.5;

struct cell {
    const struct star *star;
    int offset[2];
    double gap; /* from that star to the nearest point of the cell, in degrees */
};

/* A cell within a star's reach, and what it would hold. */
struct claim {
    int index;
    struct cell cell;
};

struct claims {
    struct claim items[MOST_NEAR_CELLS];
    int count;
};

/* Where a direction meets the plane of a face, in cells from its corner. */
static bool project(const double direction[3], int face, double point[2])
{
    int axis = face % FACES_ACROSS;
    double depth = face < FACES_ACROSS ? direction[axis] : -direction[axis];
    if (depth < 0.5)
        return false;
    for (int i = 0; i < 2; i++)
        point[i] = (direction[(axis + 1 + i) % 3] / depth + 1) * CELLS / 2;
    return true;
}

static double degrees_between(const double one[2], const double other[2])
{
    double a[] = {2 * one[0] / CELLS - 1, 2 * one[1] / CELLS - 1};
    double b[] = {2 * other[0] / CELLS - 1, 2 * other[1] / CELLS - 1};
    double cross = hypot(hypot(a[0] - b[0], a[1] - b[1]), a[0] * b[1] - a[1] * b[0]);
    return degrees(atan2(cross, 1 + a[0] * b[0] + a[1] * b[1]));
}

static void add_claims(struct claims *claims, const struct star *star, int face)
{
    double point[2];
    if (!project(star->direction, face, point))
        return;
    int column = (int)floor(point[0]);
    int row = (int)floor(point[1]);
    for (int y = MAX(row - REACH, 0); y <= MIN(row + REACH, CELLS - 1); y++) {
        for (int x = MAX(column - REACH, 0); x <= MIN(column + REACH, CELLS - 1); x++) {
            double nearest[] = {clamp(point[0], x, x + 1), clamp(point[1], y, y + 1)};
            claims->items[claims->count++] = (struct claim){
                (face * CELLS + y) * CELLS + x,
                {star,
                 {(int)lround((point[0] - x) * STEPS), (int)lround((point[1] - y) * STEPS)},
                 degrees_between(point, nearest)}};
        }
    }
}

static bool is_kept(const struct cell *cell)
{
    return cell->star &&
           cell->gap < (cell->star->magnitude < HALO_MAGNITUDE ? HALO_ROOM : USUAL_ROOM);
}

static bool can_take(const struct cell *held, const struct cell *wanted)
{
    return !held->star || (wanted->gap < held->gap && !is_kept(held));
}

/* How near to either star the border with a neighbour would come, in degrees. It is negative if the
 * star does not fit. */
static double room_in(const struct cell *layer, const struct claims *claims)
{
    double room = INFINITY;
    for (int i = 0; i < claims->count; i++) {
        const struct cell *wanted = &claims->items[i].cell;
        const struct cell *held = &layer[claims->items[i].index];
        if (!held->star)
            continue;
        if (!can_take(held, wanted) && wanted->gap < LEAST_ROOM)
            return -1;
        room = MIN(room, can_take(held, wanted) ? held->gap : wanted->gap);
    }
    return room;
}

static void place(struct cell *const layers[LAYERS], const struct star *star)
{
    struct claims claims = {0};
    for (int face = 0; face < FACES; face++)
        add_claims(&claims, star, face);
    double rooms[] = {room_in(layers[0], &claims), room_in(layers[1], &claims)};
    int best = rooms[1] > rooms[0];
    if (rooms[best] < 0)
        return;
    for (int i = 0; i < claims.count; i++) {
        struct cell *held = &layers[best][claims.items[i].index];
        if (can_take(held, &claims.items[i].cell))
            *held = claims.items[i].cell;
    }
}

static void paint_layer(struct canvas channels[4], const struct cell *cells, int layer)
{
    for (int i = 0; i < FACES * CELLS * CELLS; i++) {
        int face = i / (CELLS * CELLS);
        int x = face % FACES_ACROSS * CELLS + i % CELLS;
        int up = (layer * FACES + face) / FACES_ACROSS * CELLS + i / CELLS % CELLS;
        const struct star *star = cells[i].star;
        const double values[] = {
            (cells[i].offset[0] + NO_OFFSET) / 255.0,
            (cells[i].offset[1] + NO_OFFSET) / 255.0,
            star ? (star->magnitude - BRIGHTEST) / MAGNITUDE_SPAN : 1,
            star ? star->warmth : 0,
        };
        for (int c = 0; c < COUNT(values); c++)
            *canvas_at(&channels[c], x, channels[c].size.height - 1 - up) = (float)values[c];
    }
}

int bake_stars(struct canvas channels[4])
{
    int count;
    AUTO_FREE struct star *stars = star_catalogue_read(FAINTEST, &count);
    struct cell *layers[LAYERS];
    for (int i = 0; i < LAYERS; i++)
        layers[i] = xcalloc((size_t)FACES * CELLS * CELLS, sizeof(struct cell));
    for (int i = 0; i < count; i++)
        place(layers, &stars[i]);

    for (int c = 0; c < 4; c++)
        channels[c] = canvas_create(
            (struct size){FACES_ACROSS * CELLS, LAYERS * FACES / FACES_ACROSS * CELLS});
    for (int i = 0; i < LAYERS; i++) {
        paint_layer(channels, layers[i], i);
        free(layers[i]);
    }
    return 4;
}
