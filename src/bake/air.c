/* The tables that lib/sky/air.glsl reads: the clear sky and the sunlight for each altitude of the
 * sun, exposed as an eye would expose them. The two files must agree on the layout. */
#include "bake/atmosphere.h"
#include "bake/recipes.h"

enum { SUNS = 64, AZIMUTHS = 24, ALTITUDES = 48 };

/* In the table of light, these follow the rows of the aureole. */
enum { ROW_AMBIENT = ALTITUDES, ROW_FIRST_SUNLIGHT };
static const double SUNLIT_HEIGHTS[] = {0.05, 1.5, 4, 9};

static const double LOWEST_SUN = -18;

/* The axes are finest near the horizon, and toward the sun. */
static double sun_altitude(int sun)
{
    double root = mix(-sqrt(-LOWEST_SUN / 90), 1, sun / (SUNS - 1.0));
    return 90 * root * fabs(root);
}

static double view_altitude(int row)
{
    return degrees(asin(pow(row / (ALTITUDES - 1.0), 2)));
}

static double view_azimuth(int column)
{
    return degrees(2 * asin(column / (AZIMUTHS - 1.0)));
}

static struct rgb mean_skylight(const struct atmosphere *atmosphere, double sun)
{
    enum { SIDE = 8 };
    struct rgb mean = {0};
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            struct skylight sky = atmosphere_skylight(atmosphere, degrees(asin((y + 0.5) / SIDE)),
                                                      180 * (x + 0.5) / SIDE, sun);
            for (int part = 0; part < 3; part++)
                mean.parts[part] += sky.broad.parts[part] / (SIDE * SIDE);
        }
    }
    return mean;
}

/* The eye adapts to a millionfold fall of the light, but not wholly, so dusk still looks dim. */
static double brightening(struct rgb mean, double sun)
{
    static const struct {
        double sun, green;
    } seen[] = {{-18, 0.00002}, {-15, 0.0009}, {-12, 0.0045}, {-9, 0.016}, {-6, 0.045},
                {-3, 0.09},     {0, 0.135},    {5, 0.185},    {20, 0.215}, {90.1, 0.235}};
    int i = 0;
    while (seen[i + 1].sun < sun)
        i++;
    double share = (sun - seen[i].sun) / (seen[i + 1].sun - seen[i].sun);
    return seen[i].green * pow(seen[i + 1].green / seen[i].green, share) / mean.parts[1];
}

/* The eye also makes some allowance for the colour of a low sun. */
static struct rgb exposure(const struct atmosphere *atmosphere, double sun)
{
    double gain = brightening(mean_skylight(atmosphere, sun), sun);
    double allowance = 0.3 * smoothstep(-3, 7, sun);
    struct rgb sunlight = atmosphere_sunlight(atmosphere, 1.5, fmax(sun, 5));
    struct rgb gains;
    for (int part = 0; part < 3; part++)
        gains.parts[part] = gain * pow(sunlight.parts[1] / sunlight.parts[part], allowance);
    return gains;
}

/* It is spaced much as the display's levels are, and has room for any brightness. */
static double encoded(double light)
{
    return sqrt(light / (light + 2));
}

static void create_channels(struct canvas channels[4], struct size size)
{
    for (int part = 0; part < 4; part++)
        channels[part] = canvas_create(size);
}

/* Rows count from the bottom, as a shader's do. */
static float *texel(const struct canvas *channel, int x, int row)
{
    return canvas_at(channel, x, channel->size.height - 1 - row);
}

/* The upper half holds what rounding to 8 bits took from the lower. */
int bake_air_sky(struct canvas channels[4])
{
    struct atmosphere *atmosphere = atmosphere_create();
    create_channels(channels, (struct size){SUNS * AZIMUTHS, 2 * ALTITUDES});
    for (int sun = 0; sun < SUNS; sun++) {
        struct rgb gain = exposure(atmosphere, sun_altitude(sun));
        for (int cell = 0; cell < ALTITUDES * AZIMUTHS; cell++) {
            int row = cell / AZIMUTHS;
            int column = cell % AZIMUTHS;
            struct skylight sky = atmosphere_skylight(atmosphere, view_altitude(row),
                                                      view_azimuth(column), sun_altitude(sun));
            for (int part = 0; part < 4; part++) {
                double levels =
                    255 * (part < 3 ? encoded(gain.parts[part] * sky.broad.parts[part]) : 1);
                int x = sun * AZIMUTHS + column;
                *texel(&channels[part], x, row) = (float)(floor(levels) / 255);
                *texel(&channels[part], x, ALTITUDES + row) = (float)(levels - floor(levels));
            }
        }
    }
    atmosphere_destroy(atmosphere);
    return 4;
}

static void put(struct canvas channels[4], int sun, int row, struct rgb light, struct rgb gain)
{
    for (int part = 0; part < 4; part++)
        *texel(&channels[part], sun, row) =
            part < 3 ? (float)encoded(gain.parts[part] * light.parts[part]) : 1;
}

/* Sunlight is given as the brightness of a white surface that faces it. */
int bake_air_light(struct canvas channels[4])
{
    struct atmosphere *atmosphere = atmosphere_create();
    create_channels(channels, (struct size){SUNS, ROW_FIRST_SUNLIGHT + COUNT(SUNLIT_HEIGHTS)});
    for (int sun = 0; sun < SUNS; sun++) {
        double altitude = sun_altitude(sun);
        struct rgb gain = exposure(atmosphere, altitude);
        for (int row = 0; row < ALTITUDES; row++)
            put(channels, sun, row,
                atmosphere_skylight(atmosphere, view_altitude(row), 0, altitude).aureole, gain);
        put(channels, sun, ROW_AMBIENT, mean_skylight(atmosphere, altitude), gain);
        for (int part = 0; part < 3; part++)
            gain.parts[part] /= M_PI;
        for (int i = 0; i < COUNT(SUNLIT_HEIGHTS); i++)
            put(channels, sun, ROW_FIRST_SUNLIGHT + i,
                atmosphere_sunlight(atmosphere, SUNLIT_HEIGHTS[i], altitude), gain);
    }
    atmosphere_destroy(atmosphere);
    return 4;
}
