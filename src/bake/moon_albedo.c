/* How light the moon's ground is, and its tint: the measured face, with detail too fine to list. */
#include "bake/grain.h"
#include "bake/moon_craters.h"
#include "bake/noise.h"
#include "bake/recipes.h"
#include "base/memory.h"

enum { FRECKLES = 20000, SEED = 51, TINT_REDUCTION = 4 };

static const double KNOLL_TONE = 16;
static const double POLAR_PALLOR = 13;
static const double TINT_RANGE = 64; /* levels of red minus blue, from black to white */

static void lay_tones(struct canvas *tone, const struct face *face)
{
    for (int row = 0, i = 0; row < MOON_MAP.height; row++) {
        for (int column = 0; column < MOON_MAP.width; column++, i++) {
            struct place place = place_of_texel(column, row);
            struct point point = chart_point(place);
            struct ground ground = face_ground(face, point);
            double mottling = mix(1.05, 2.2, smoothstep(85, 150, ground.tone));
            double mottle = grain_octaves(point.x, point.y, 34, 4, 1.12);
            /* Bright flecks on a darker ground, rather than the two alike. */
            mottle += 0.09 * (mottle * mottle - 5);
            /* The measured map is pale and blank at the poles, where the sun is never high. */
            double polar = smoothstep(0.85, 0.98, fabs(place.z));
            tone->samples[i] = (float)(ground.tone + (1 + 0.6 * polar) * mottling * mottle +
                                       KNOLL_TONE * ground.knoll - POLAR_PALLOR * polar);
        }
    }
}

/* Soil slides off steep walls and bares brighter rock. */
static void brighten_walls(struct canvas *tone, const struct crater *crater)
{
    double left = 1 - crater->wear;
    double strength = crater->named ? 5 + 14 * left * left : 24 * left * left * left;
    double floor = MAX(crater_floor(crater), 0.35);
    for (struct cap cap = cap_around(crater->place, 1.3 * crater->radius); cap_next(&cap);) {
        double reach = crater_reach(crater, &cap);
        double wall = smoothstep(floor, 0.92, reach) * smoothstep(1.12, 0.92, reach);
        double patchiness = grain_octaves(cap.offset.x, cap.offset.y + crater->seed, 13, 2, 0.8);
        tone->samples[cap.index] += (float)(strength * (wall * (0.9 + 0.45 * patchiness) -
                                                        0.2 * smoothstep(1.3, 1, reach)));
    }
}

/* Lava lies evenly, right up to the wall. */
static void level_floor(struct canvas *tone, const struct crater *crater, const struct face *face)
{
    double level = face_ground(face, chart_point(crater->place)).tone;
    for (struct cap cap = cap_around(crater->place, crater->radius); cap_next(&cap);) {
        float *sample = &tone->samples[cap.index];
        double share = 0.6 * smoothstep(0.92, 0.74, crater_reach(crater, &cap));
        *sample = (float)mix(*sample, MIN(level, *sample), share);
    }
}

/* The fine spokes between the measured rays. */
static void throw_rays(struct canvas *tone, const struct crater *crater)
{
    double length = MIN(15 * crater->radius, 650);
    double strength = mix(0.8, 2.4, smoothstep(12, 45, crater->radius));
    double spokes = 2.5 + crater->radius / 9;
    for (struct cap cap = cap_around(crater->place, length); cap_next(&cap);) {
        double scale = (spokes + cap.distance / 130) / (cap.distance + 1);
        double streak =
            grain_octaves(cap.offset.x * scale + crater->seed, cap.offset.y * scale, 1, 3, 0.9);
        double clumps = 0.9 + 0.7 * grain_octaves(cap.offset.x, cap.offset.y, 22, 2, 0.9);
        double fading = smoothstep(1, 2.2, cap.distance / crater->radius) *
                        smoothstep(length, 0.1 * length, cap.distance);
        /* Glassy melt makes a dark collar round the rim. */
        double collar = smoothstep(0.95, 1.15, cap.distance / crater->radius) *
                        smoothstep(2.5, 1.3, cap.distance / crater->radius);
        float *sample = &tone->samples[cap.index];
        *sample +=
            (float)(strength * (streak * clumps * fading - 0.07 * collar * MAX(*sample - 140, 0)));
    }
}

/* The haloes of young craters that are themselves too small to see. */
static void add_freckle(struct canvas *tone, int index)
{
    struct place place = place_at(degrees(asin(2 * hash_unit(index, 0, SEED) - 1)),
                                  (hash_unit(index, 1, SEED) - 0.5) * MOON_MAP_DEGREES);
    double youth = pow(hash_unit(index, 2, SEED), 7);
    double reach = 3.5 + 4 * hash_unit(index, 3, SEED);
    for (struct cap cap = cap_around(place, reach); cap_next(&cap);) {
        double core = 1 - cap.distance / reach;
        tone->samples[cap.index] += (float)((6 + 58 * youth) * core * core);
    }
}

/* Makes up for the blur of reading the texture between its texels. */
static void sharpen(struct canvas *tone)
{
    const float amount = 0.5F;
    struct canvas blurred = canvas_copy(tone);
    canvas_blur(&blurred, 1);
    for (int i = 0; i < canvas_count(tone); i++)
        tone->samples[i] += amount * (tone->samples[i] - blurred.samples[i]);
    canvas_finish(&blurred);
}

int bake_moon_albedo(struct canvas channels[4])
{
    struct face face = face_load();
    struct craters craters = craters_list(&face);
    struct canvas *tone = &channels[0];
    *tone = canvas_create(MOON_MAP);
    lay_tones(tone, &face);
    for (int i = 0; i < craters.count; i++) {
        const struct crater *crater = &craters.items[i];
        if (crater->named || crater->age < 1)
            brighten_walls(tone, crater);
        if (crater->flooded)
            level_floor(tone, crater, &face);
        if (crater->rayed)
            throw_rays(tone, crater);
    }
    for (int i = 0; i < FRECKLES; i++)
        add_freckle(tone, i);
    sharpen(tone);
    for (int i = 0; i < canvas_count(tone); i++)
        tone->samples[i] /= 255;
    free(craters.items);
    face_finish(&face);
    return 1;
}

/* Mid-grey is the moon's usual colour. Lava that is rich in titanium is bluer. */
int bake_moon_tint(struct canvas channels[4])
{
    struct face face = face_load();
    channels[0] = canvas_create(size_scaled(MOON_MAP, 1.0 / TINT_REDUCTION));
    for (int y = 0; y < channels[0].size.height; y++) {
        for (int x = 0; x < channels[0].size.width; x++) {
            struct place place = place_of_texel(x * TINT_REDUCTION + TINT_REDUCTION / 2,
                                                y * TINT_REDUCTION + TINT_REDUCTION / 2);
            *canvas_at(&channels[0], x, y) =
                (float)(0.5 + face_at(&face.tint, chart_point(place)) / TINT_RANGE);
        }
    }
    face_finish(&face);
    return 1;
}

/* Half the size, for a scene whose moon is small and which has much else to load. */
int bake_moon_albedo_small(struct canvas channels[4])
{
    struct canvas whole[4];
    bake_moon_albedo(whole);
    channels[0] = canvas_create((struct size){MOON_MAP.width / 2, MOON_MAP.height / 2});
    for (int y = 0; y < channels[0].size.height; y++)
        for (int x = 0; x < channels[0].size.width; x++)
            *canvas_at(&channels[0], x, y) = (float)canvas_sample(whole, 2 * x + 0.5, 2 * y + 0.5);
    canvas_finish(whole);
    return 1;
}
