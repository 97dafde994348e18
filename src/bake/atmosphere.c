#include "bake/atmosphere.h"

#include "base/memory.h"
#include "sky/vector.h"

enum { BANDS = 10, HEIGHTS = 48, SUN_ANGLES = 256, STEPS = 48, DIRECTIONS = 48 };

static const double GROUND = 6360, THICKNESS = 100, EYE = 0.05;
static const double GROUND_ALBEDO = 0.15;

/* Each is a share for each kilometre, at 550 nm and where it is densest. The haze is a clear day's
 * on land, and the other figures are those of Bruneton's implementation of 2017. */
static const double RAYLEIGH = 0.013558, RAYLEIGH_HEIGHT = 8;
static const double HAZE = 0.03, HAZE_HEIGHT = 1.3, HAZE_ALBEDO = 0.92;
static const double OZONE = 0.001881, OZONE_HEIGHT = 25, OZONE_REACH = 15;
/* Haze sends this share of its light into a narrow peak, and the rest into a broad lobe. */
static const double PEAK_SHARE = 0.45, LOBE_ASYMMETRY = 0.45;

/* The CIE's observer of 1931, and ozone's Chappuis band beside its strength at 550 nm. */
static const struct band {
    double nanometres, xyz[3], ozone;
} bands[BANDS] = {
    {420, {0.134, 0.004, 0.646}, 0.01}, {450, {0.336, 0.038, 1.772}, 0.05},
    {480, {0.096, 0.139, 0.813}, 0.21}, {510, {0.009, 0.503, 0.158}, 0.44},
    {540, {0.290, 0.954, 0.020}, 0.83}, {570, {0.762, 0.952, 0.002}, 1.33},
    {600, {1.062, 0.631, 0.001}, 1.46}, {630, {0.642, 0.265, 0}, 1.00},
    {660, {0.165, 0.061, 0}, 0.59},     {690, {0.023, 0.008, 0}, 0.31},
};

struct spectrum {
    double at[BANDS];
};

struct table {
    struct spectrum at[HEIGHTS][SUN_ANGLES];
};

struct atmosphere {
    struct spectrum rayleigh, haze;
    struct table direct;  /* the sunlight that reaches a place */
    struct table diffuse; /* the mean over all directions of the scattered light there */
    struct rgb white;
};

struct medium {
    struct spectrum rayleigh, haze, extinction;
};

static struct medium medium_at(const struct atmosphere *atmosphere, double height)
{
    double molecules = exp(-height / RAYLEIGH_HEIGHT);
    double haze = exp(-height / HAZE_HEIGHT);
    double ozone = OZONE * fmax(0, 1 - fabs(height - OZONE_HEIGHT) / OZONE_REACH);
    struct medium medium;
    for (int i = 0; i < BANDS; i++) {
        medium.rayleigh.at[i] = molecules * atmosphere->rayleigh.at[i];
        medium.haze.at[i] = haze * atmosphere->haze.at[i];
        medium.extinction.at[i] =
            medium.rayleigh.at[i] + medium.haze.at[i] / HAZE_ALBEDO + ozone * bands[i].ozone;
    }
    return medium;
}

/* The tables are finest near the ground, and for a sun near the horizon. */
static double height_of_row(int row)
{
    return THICKNESS * pow(row / (HEIGHTS - 1.0), 2);
}

static struct vector sun_of_column(int column)
{
    double root = 2 * column / (SUN_ANGLES - 1.0) - 1;
    double rise = root * fabs(root);
    return (struct vector){sqrt(1 - rise * rise), 0, rise};
}

static struct spectrum look_up(const struct table *table, double height, double sun_rise)
{
    double y = sqrt(clamp(height / THICKNESS, 0, 0.9999)) * (HEIGHTS - 1);
    double x = (copysign(sqrt(fmin(fabs(sun_rise), 0.9999)), sun_rise) + 1) / 2 * (SUN_ANGLES - 1);
    const struct spectrum *below = &table->at[(int)y][(int)x];
    const struct spectrum *above = &table->at[(int)y + 1][(int)x];
    struct spectrum result;
    for (int i = 0; i < BANDS; i++)
        result.at[i] = mix(mix(below[0].at[i], below[1].at[i], x - (int)x),
                           mix(above[0].at[i], above[1].at[i], x - (int)x), y - (int)y);
    return result;
}

/* The way from a place to the ground or to space. */
struct path {
    struct vector start, direction;
    double length;
    bool ends_on_ground;
};

static struct path path_from(double height, struct vector direction)
{
    double radius = GROUND + height;
    double nearest = -radius * direction.z;
    double miss = radius * radius - nearest * nearest;
    bool is_grounded = nearest > 0 && miss < GROUND * GROUND;
    double length = is_grounded ? nearest - sqrt(GROUND * GROUND - miss)
                                : nearest + sqrt(fmax(0, pow(GROUND + THICKNESS, 2) - miss));
    return (struct path){{0, 0, radius}, direction, length, is_grounded};
}

/* The steps grow, as the air mostly thins along the way. */
static struct vector place_on(const struct path *path, double step)
{
    double distance = path->length * (step / STEPS) * (step / STEPS);
    return vector_minus(path->start, vector_scaled(path->direction, -distance));
}

static double step_length(const struct path *path, int step)
{
    return path->length * (2 * step + 1) / (STEPS * STEPS);
}

static struct spectrum transmittance(const struct atmosphere *atmosphere, struct path path)
{
    struct spectrum depth = {0};
    for (int step = 0; step < STEPS; step++) {
        double height = vector_length(place_on(&path, step + 0.5)) - GROUND;
        struct medium medium = medium_at(atmosphere, height);
        for (int i = 0; i < BANDS; i++)
            depth.at[i] += medium.extinction.at[i] * step_length(&path, step);
    }
    for (int i = 0; i < BANDS; i++)
        depth.at[i] = path.ends_on_ground ? 0 : exp(-depth.at[i]);
    return depth;
}

/* The light that is scattered toward the start of a path, before the phase functions. */
struct gathered {
    struct spectrum rayleigh, haze; /* of direct sunlight */
    struct spectrum diffuse;  /* of the light in the table of that name, and from the ground */
    struct spectrum response; /* of an even light of 1 */
};

static struct gathered gather(const struct atmosphere *atmosphere, struct path path,
                              struct vector sun, bool has_diffuse)
{
    struct gathered sum = {0};
    struct spectrum hidden = {0}; /* the share that the air so far takes away */
    for (int step = 0; step < STEPS; step++) {
        struct vector place = place_on(&path, step + 0.5);
        double height = vector_length(place) - GROUND;
        double rise = vector_dot(place, sun) / (GROUND + height);
        struct medium medium = medium_at(atmosphere, height);
        struct spectrum direct = look_up(&atmosphere->direct, height, rise);
        struct spectrum diffuse =
            has_diffuse ? look_up(&atmosphere->diffuse, height, rise) : (struct spectrum){0};
        for (int i = 0; i < BANDS; i++) {
            double extinction = medium.extinction.at[i];
            double lost = (1 - hidden.at[i]) * -expm1(-extinction * step_length(&path, step));
            double weight = lost / extinction;
            double scattering = weight * (medium.rayleigh.at[i] + medium.haze.at[i]);
            sum.rayleigh.at[i] += weight * medium.rayleigh.at[i] * direct.at[i];
            sum.haze.at[i] += weight * medium.haze.at[i] * direct.at[i];
            sum.diffuse.at[i] += scattering * diffuse.at[i];
            sum.response.at[i] += scattering;
            hidden.at[i] += lost;
        }
    }
    double rise = vector_dot(place_on(&path, STEPS), sun) / GROUND;
    struct spectrum on_ground = look_up(&atmosphere->direct, 0, rise);
    for (int i = 0; path.ends_on_ground && rise > 0 && i < BANDS; i++)
        sum.diffuse.at[i] += (1 - hidden.at[i]) * on_ground.at[i] * rise * GROUND_ALBEDO / M_PI;
    return sum;
}

/* Each further scattering is taken to return the same share of the last, so they sum as a series.
 */
static struct spectrum diffuse_light(const struct atmosphere *atmosphere, double height,
                                     struct vector sun)
{
    const double golden_angle = M_PI * (3 - sqrt(5));
    struct spectrum first = {0};
    struct spectrum response = {0};
    for (int k = 0; k < DIRECTIONS; k++) {
        double rise = 2 * (k + 0.5) / DIRECTIONS - 1;
        double level = sqrt(1 - rise * rise);
        struct vector direction = {level * cos(k * golden_angle), level * sin(k * golden_angle),
                                   rise};
        struct gathered sum = gather(atmosphere, path_from(height, direction), sun, false);
        for (int i = 0; i < BANDS; i++) {
            first.at[i] += (sum.rayleigh.at[i] + sum.haze.at[i]) / (4 * M_PI) + sum.diffuse.at[i];
            response.at[i] += sum.response.at[i];
        }
    }
    for (int i = 0; i < BANDS; i++)
        first.at[i] /= DIRECTIONS - response.at[i];
    return first;
}

/* It changes slowly with height, so most rows are filled in between others. */
static void fill_diffuse(struct atmosphere *atmosphere)
{
    enum { STRIDE = 6 };
    for (int column = 0; column < SUN_ANGLES; column++) {
        struct spectrum known[HEIGHTS / STRIDE + 1];
        for (int k = 0; k < COUNT(known); k++)
            known[k] =
                diffuse_light(atmosphere, clamp(height_of_row(k * STRIDE), EYE, THICKNESS - EYE),
                              sun_of_column(column));
        for (int row = 0; row < HEIGHTS; row++)
            for (int i = 0; i < BANDS; i++)
                atmosphere->diffuse.at[row][column].at[i] =
                    mix(known[row / STRIDE].at[i], known[row / STRIDE + 1].at[i],
                        (double)(row % STRIDE) / STRIDE);
    }
}

static struct rgb to_rgb(const struct atmosphere *atmosphere, struct spectrum spectrum)
{
    static const struct vector from_xyz[3] = {
        {3.2406, -1.5372, -0.4986}, {-0.9689, 1.8758, 0.0415}, {0.0557, -0.2040, 1.0570}};
    struct rgb rgb = {0};
    for (int part = 0; part < 3; part++) {
        for (int i = 0; i < BANDS; i++)
            rgb.parts[part] +=
                spectrum.at[i] * vector_dot(from_xyz[part], vector_from(bands[i].xyz));
        rgb.parts[part] = fmax(0, rgb.parts[part] / atmosphere->white.parts[part]);
    }
    return rgb;
}

struct atmosphere *atmosphere_create(void)
{
    struct atmosphere *atmosphere = xcalloc(1, sizeof *atmosphere);
    for (int i = 0; i < BANDS; i++) {
        atmosphere->rayleigh.at[i] = RAYLEIGH * pow(550 / bands[i].nanometres, 4);
        atmosphere->haze.at[i] = HAZE * 550 / bands[i].nanometres;
    }
    for (int row = 0; row < HEIGHTS; row++)
        for (int column = 0; column < SUN_ANGLES; column++)
            atmosphere->direct.at[row][column] =
                transmittance(atmosphere, path_from(height_of_row(row), sun_of_column(column)));
    fill_diffuse(atmosphere);
    atmosphere->white = (struct rgb){{1, 1, 1}};
    atmosphere->white = atmosphere_sunlight(atmosphere, 2, 50);
    return atmosphere;
}

void atmosphere_destroy(struct atmosphere *atmosphere)
{
    free(atmosphere);
}

struct rgb atmosphere_sunlight(const struct atmosphere *atmosphere, double height,
                               double sun_altitude)
{
    return to_rgb(atmosphere, look_up(&atmosphere->direct, height, sin(radians(sun_altitude))));
}

static struct vector direction_of(double altitude, double azimuth)
{
    double level = cos(radians(altitude));
    return (struct vector){level * cos(radians(azimuth)), level * sin(radians(azimuth)),
                           sin(radians(altitude))};
}

struct skylight atmosphere_skylight(const struct atmosphere *atmosphere, double altitude,
                                    double azimuth, double sun_altitude)
{
    struct vector sun = direction_of(sun_altitude, 0);
    struct vector view = direction_of(altitude, azimuth);
    struct gathered sum = gather(atmosphere, path_from(EYE, view), sun, true);

    double cosine = vector_dot(view, sun);
    double g = LOBE_ASYMMETRY;
    double rayleigh_phase = 3 * (1 + cosine * cosine) / (16 * M_PI);
    double lobe =
        (1 - PEAK_SHARE) * (1 - g * g) / (4 * M_PI * pow(1 + g * g - 2 * g * cosine, 1.5));
    struct spectrum broad;
    struct spectrum aureole;
    for (int i = 0; i < BANDS; i++) {
        broad.at[i] =
            rayleigh_phase * sum.rayleigh.at[i] + lobe * sum.haze.at[i] + sum.diffuse.at[i];
        aureole.at[i] = PEAK_SHARE * sum.haze.at[i];
    }
    return (struct skylight){to_rgb(atmosphere, broad), to_rgb(atmosphere, aureole)};
}
