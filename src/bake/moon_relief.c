/* The moon's heights, in km, and the slopes and skylines that are baked from them. */
#include "bake/grain.h"
#include "bake/moon_craters.h"
#include "bake/moon_ranges.h"
#include "bake/recipes.h"
#include "base/memory.h"
#include "image/height_map.h"

static const double KNOLL_HEIGHT = 0.55;
static const double PALE_LAVA = 92;     /* a tone */
static const double EJECTA_REACH = 2.1; /* in radii of the crater */

struct terrain {
    struct canvas height, lava;
};

static double highland_height(struct point point)
{
    double ruggedness = smoothstep(-1.6, 1.4, grain_octaves(point.y, point.x, 210, 2, 0.6));
    return 0.5 + 0.22 * grain_octaves(point.x, point.y, 150, 2, 0.6) +
           mix(0.1, 0.33, ruggedness) * grain_octaves(point.x, point.y, 40, 4, 0.52);
}

/* Low swells, and the wrinkle ridges that only a grazing sun shows. Where lava is pale it is thin
 * or strewn with ejecta, and hummocky. */
static double lava_height(struct point point, double tone)
{
    double fold = 1 - fabs(grain_octaves(point.x, 0.5 * point.y, 130, 4, 0.45)) / 0.5;
    double ridge = smoothstep(0, 1, fold) * smoothstep(0, 1.2, grain(point.y / 170, point.x / 170));
    double height = 0.24 * ridge + 0.06 * grain_octaves(point.x, point.y, 140, 5, 0.52);
    if (tone > PALE_LAVA) {
        double hummocks = grain_octaves(point.y, point.x, 36, 3, 0.8);
        height += smoothstep(PALE_LAVA, PALE_LAVA + 35, tone) *
                  (0.03 * hummocks + 0.6 * smoothstep(1, 4, hummocks));
    }
    return height;
}

static void lay_ground(struct terrain *terrain, const struct face *face)
{
    for (int row = 0, i = 0; row < MOON_MAP.height; row++) {
        for (int column = 0; column < MOON_MAP.width; column++, i++) {
            struct point point = chart_point(place_of_texel(column, row));
            struct ground ground = face_ground(face, point);
            double height = KNOLL_HEIGHT * ground.knoll;
            if (ground.lava > 0)
                height += ground.lava * lava_height(point, ground.tone);
            if (ground.lava < 1)
                height += (1 - ground.lava) * (1 - ground.coast) * highland_height(point);
            terrain->lava.samples[i] = (float)ground.lava;
            terrain->height.samples[i] = (float)height;
        }
    }
}

struct profile {
    double depth, rim; /* below and above the ground around */
    double floor, peak, terraces, roughness;
};

/* Fresh craters follow Pike's (1977) power laws: bowls up to 15 km across, then ever flatter. */
static struct profile profile_of(const struct crater *crater)
{
    double diameter = 2 * crater->radius;
    double complexity = smoothstep(16, 45, diameter);
    double left = 1 - crater->wear;
    double rim = fmin(0.036 * diameter, 0.236 * pow(diameter, 0.399));
    double depth = fmin(0.196 * diameter, 1.044 * pow(diameter, 0.301)) - rim;
    bool has_peak = !crater->flooded && crater->wear < 0.5;
    return (struct profile){
        .depth = depth * (crater->flooded ? 0.25 : 0.2 + 1.0 * left),
        .rim = rim * mix(0.1 + 0.9 * left * left, 0.12 + 0.75 * left, complexity),
        .floor = crater_floor(crater),
        .peak = has_peak ? 0.5 * depth * complexity * left : 0,
        .terraces = 0.6 * smoothstep(35, 80, diameter) * left,
        .roughness = 0.14 * complexity,
    };
}

static double wall_height(const struct crater *crater, const struct profile *profile, double reach,
                          double lumps)
{
    double climb = clamp((reach - profile->floor) / (1 - profile->floor), 0, 1);
    double slumping = 4 * climb * (1 - climb);
    if (profile->terraces > 0)
        climb += profile->terraces * slumping * sin(17 * climb + 1.3 * lumps) / 12;
    double sharp = climb * climb * (profile->floor > 0.2 ? 1.6 - 0.6 * climb : 1);
    double shape = mix(sharp, smoothstep(0, 1, climb), sqrt(crater->wear));
    double floor_roughness = crater->flooded ? 0.04 : 0.22;
    return mix(-profile->depth, profile->rim, shape) +
           profile->roughness * lumps * (floor_roughness + shape + 0.5 * slumping);
}

static double ejecta_height(const struct crater *crater, const struct profile *profile,
                            double reach, double lumps)
{
    double left = clamp((EJECTA_REACH - reach) / (EJECTA_REACH - 1), 0, 1);
    double cube = left * left * left;
    double shape =
        mix(0.45 * cube + 0.55 * cube * cube * cube, smoothstep(0.45, 1, left), crater->wear);
    return profile->rim * shape + 1.2 * profile->roughness * lumps * left * left;
}

static double peak_height(const struct crater *crater, const struct cap *cap, double reach)
{
    double summits =
        grain_octaves(cap->offset.x, cap->offset.y + crater->seed, 0.17 * crater->radius, 2, 0.4);
    return smoothstep(0.27, 0.02, reach) * MAX(0, 0.75 + 0.35 * summits);
}

static double mean_height(const struct canvas *height, const struct crater *crater)
{
    double sum = 0;
    int count = 0;
    for (struct cap cap = cap_around(crater->place, 1.25 * crater->radius); cap_next(&cap); count++)
        sum += height->samples[cap.index];
    return count ? sum / count : 0;
}

/* An impact wipes out what lay within its rim, and half buries what lay near. */
static void dig(struct terrain *terrain, const struct crater *crater)
{
    struct profile profile = profile_of(crater);
    double level = mean_height(&terrain->height, crater);
    double wiping = mix(0.5, 0.96, smoothstep(3, 14, crater->radius));
    for (struct cap cap = cap_around(crater->place, EJECTA_REACH * crater->radius);
         cap_next(&cap);) {
        double reach = crater_reach(crater, &cap);
        double lumps = profile.roughness > 0
                           ? grain_octaves(cap.offset.x + crater->seed, cap.offset.y, 15, 2, 0.65)
                           : 0;
        double change = reach < 1 ? wall_height(crater, &profile, reach, lumps)
                                  : ejecta_height(crater, &profile, reach, lumps);
        if (profile.peak > 0 && reach < 0.3)
            change += profile.peak * peak_height(crater, &cap, reach);
        float *height = &terrain->height.samples[cap.index];
        change += wiping * smoothstep(1.15, 0.65, reach) * (level - *height);
        if (crater->before_lava)
            change *= 1 - (crater->named ? 0.45 : 1) * terrain->lava.samples[cap.index];
        *height += (float)change;
    }
}

static double latitude_of_row(int row)
{
    return asin(place_of_texel(0, row).z);
}

static void encode(struct canvas *height, struct canvas channels[4])
{
    AUTO_FREE uint8_t *texels = xcalloc(MOON_MAP.width, HEIGHT_MAP_CHANNELS);
    for (int i = 0; i < canvas_count(height); i++)
        height->samples[i] /= (float)MOON_RADIUS;
    for (int c = 0; c < HEIGHT_MAP_CHANNELS; c++)
        channels[c] = canvas_create(MOON_MAP);
    for (int y = 0; y < MOON_MAP.height; y++) {
        int above = MAX(y - 1, 0);
        struct height_map_row row = {
            .heights = canvas_at(height, 0, y),
            .heights_to_north = canvas_at(height, 0, above),
            .width = MOON_MAP.width,
            .east_step = cos(latitude_of_row(y)) * radians(MOON_MAP_DEGREES) / MOON_MAP.width,
            .north_step = latitude_of_row(above) - latitude_of_row(above + 1),
        };
        height_map_encode(&row, texels);
        for (int x = 0; x < row.width; x++)
            for (int c = 0; c < HEIGHT_MAP_CHANNELS; c++)
                channels[c].samples[y * row.width + x] =
                    texels[x * HEIGHT_MAP_CHANNELS + c] / 255.0F;
    }
}

/* The channels of image/height_map.h. */
int bake_moon_relief(struct canvas channels[4])
{
    struct face face = face_load();
    struct craters craters = craters_list(&face);
    struct terrain terrain = {canvas_create(MOON_MAP), canvas_create(MOON_MAP)};
    lay_ground(&terrain, &face);
    face_finish(&face);

    /* The great basins threw up their mountains over the most worn craters, and under the rest. */
    int dug = 0;
    for (; dug < craters.count && craters.items[dug].age > 1; dug++)
        dig(&terrain, &craters.items[dug]);
    ranges_raise(&terrain.height, &terrain.lava);
    for (; dug < craters.count; dug++)
        dig(&terrain, &craters.items[dug]);
    free(craters.items);
    canvas_finish(&terrain.lava);

    encode(&terrain.height, channels);
    canvas_finish(&terrain.height);
    return HEIGHT_MAP_CHANNELS;
}
