#include "bake/moon_craters.h"

#include <string.h>

#include "bake/grain.h"
#include "bake/noise.h"
#include "bake/table.h"
#include "base/memory.h"

enum { CHANCE_CRATERS = 46000, SEED = 41 };
enum draw { LATITUDE, LONGITUDE, SIZE, WEAR, AGE, SURVIVAL, GRAIN };

/* Of the craters left to chance. The largest are worn, or they would have names. */
static const double SMALLEST_RADIUS = 2.6;
static const double LARGEST_RADIUS = 36;
static const double SIZE_EXPONENT = 1.65; /* the number wider than D goes as D to minus this */
static const double SHARE_ON_LAVA = 0.035;

static double chance(int index, enum draw draw)
{
    return hash_unit(index, draw, SEED);
}

static struct crater *add(struct craters *craters, struct place place, double radius)
{
    struct crater *crater = APPEND(craters->items, craters->count);
    *crater = (struct crater){
        .place = place, .radius = radius, .seed = 1000 * chance(craters->count, GRAIN)};
    return crater;
}

/* The share of the ground around a crater that is lava. */
static double lava_around(const struct face *face, const struct crater *crater)
{
    enum { SAMPLES = 12 };
    struct point centre = chart_point(crater->place);
    double reach = 1.6 * crater->radius + 10;
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double angle = 2 * M_PI * i / SAMPLES;
        sum += face_at(&face->lava, (struct point){centre.x + reach * cos(angle),
                                                   centre.y + reach * sin(angle)});
    }
    return sum / SAMPLES;
}

/* Returns `guess` for a crater that the table leaves out. */
static double listed_wear(const char *name, double guess)
{
    for (struct table table = table_open("data/moon/wear.csv", ","); table_next(&table);) {
        double wear = table_number(&table);
        while (table_has_field(&table))
            if (!strcmp(table_word(&table), name))
                guess = wear;
    }
    return guess;
}

static void date_named(struct crater *crater, const char *name, double lava, double luck)
{
    double guess = 0.15 + 0.45 * luck + 0.3 * smoothstep(25, 100, crater->radius);
    if (crater->rayed)
        guess = 0;
    else if (crater->flooded)
        guess = 0.6;
    else if (lava > 0.5 && crater->radius < 30)
        guess *= 0.4;
    crater->wear = listed_wear(name, guess);
    crater->before_lava = crater->wear > 0.45;
    crater->age = 0.6 * crater->wear + crater->radius / 200;
}

static void add_named(struct craters *craters, const struct face *face)
{
    for (struct table table = table_open("data/moon/features.csv", ","); table_next(&table);) {
        const char *name = table_word(&table);
        if (strcmp(table_word(&table), "crater") != 0)
            continue;
        double latitude = table_number(&table);
        struct place place = place_at(latitude, table_number(&table));
        struct crater *crater = add(craters, place, table_number(&table) / 2);
        const char *flag = table_word(&table);
        crater->named = true;
        crater->rayed = !strcmp(flag, "rayed") || !strcmp(flag, "bright");
        crater->flooded = !strcmp(flag, "dark_floor");
        date_named(crater, name, lava_around(face, crater), chance(craters->count, WEAR));
    }
}

/* Whether a newcomer would spoil a named crater, or double one of its own size. */
static bool intrudes(const struct craters *craters, struct place place, double radius, double luck)
{
    for (int i = 0; i < craters->count && craters->items[i].named; i++) {
        const struct crater *named = &craters->items[i];
        double reach = named->radius + radius;
        if (fabs(named->place.z - place.z) * MOON_RADIUS > reach ||
            place_distance(named->place, place) > reach)
            continue;
        if (radius > 0.25 * named->radius || luck > named->wear * (named->flooded ? 0.2 : 0.8))
            return true;
    }
    return false;
}

static void add_spots(struct craters *craters, const struct face *face)
{
    for (int i = 0; i < face->spot_count; i++) {
        const struct spot *spot = &face->spots[i];
        double radius = clamp(spot->size * (0.6 + spot->amount / 120), SMALLEST_RADIUS, 7);
        if (!intrudes(craters, spot->place, radius, 0.2))
            add(craters, spot->place, radius)->wear = 0.05;
    }
}

/* The southern highlands are the most battered; the basins' ejecta has buried much elsewhere. */
static double survival(struct place place, double radius, double lava)
{
    double battered = 0.45 + 0.55 * smoothstep(0.25, 0.65, fmax(fabs(place.z), 0.7 - place.x));
    return mix(battered, radius < 7 ? SHARE_ON_LAVA : 0, smoothstep(0.1, 0.5, lava));
}

static void add_by_chance(struct craters *craters, const struct face *face)
{
    for (int i = 0; i < CHANCE_CRATERS; i++) {
        struct place place = place_at(degrees(asin(2 * chance(i, LATITUDE) - 1)),
                                      (chance(i, LONGITUDE) - 0.5) * MOON_MAP_DEGREES);
        double radius = SMALLEST_RADIUS * pow(1 - chance(i, SIZE), -1 / SIZE_EXPONENT);
        double lava = face_at(&face->lava, chart_point(place));
        if (radius > LARGEST_RADIUS || chance(i, SURVIVAL) > survival(place, radius, lava))
            continue;
        double wear = pow(chance(i, WEAR), 0.55) * (lava > 0.5 ? 0.6 : 0.95);
        wear = mix(wear, 0.9, smoothstep(10, 30, radius));
        bool underneath = intrudes(craters, place, radius, chance(i, AGE));
        struct crater *crater = add(craters, place, radius);
        crater->wear = wear;
        crater->before_lava = lava <= 0.5;
        crater->age = underneath ? 2 + wear : 0.3 * wear;
    }
}

static int oldest_first(const void *a, const void *b)
{
    const struct crater *one = a;
    const struct crater *other = b;
    double lead = one->age != other->age ? other->age - one->age : other->seed - one->seed;
    return (lead > 0) - (lead < 0);
}

struct craters craters_list(const struct face *face)
{
    struct craters craters = {0};
    add_named(&craters, face);
    add_spots(&craters, face);
    add_by_chance(&craters, face);
    if (craters.items)
        qsort(craters.items, craters.count, sizeof *craters.items, oldest_first);
    return craters;
}

double crater_reach(const struct crater *crater, const struct cap *cap)
{
    double unevenness = (0.014 + 0.03 * crater->wear) * (0.5 + smoothstep(4, 15, crater->radius));
    double bulge = grain_octaves(cap->offset.x + crater->seed * crater->radius, cap->offset.y,
                                 0.6 * crater->radius, crater->radius > 10 ? 3 : 1, 0.55);
    return cap->distance / crater->radius * (1 + unevenness * bulge);
}

double crater_floor(const struct crater *crater)
{
    if (crater->flooded)
        return 0.8;
    return (0.38 + 0.12 * crater->wear) * smoothstep(5, 18, crater->radius) +
           0.16 * smoothstep(15, 70, crater->radius);
}
