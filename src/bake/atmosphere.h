/* Sunlight in the Earth's air, wavelength by wavelength: scattered by molecules and haze, and
 * absorbed by ozone. The method for light that is scattered many times is from Hillaire, "A
 * Scalable and Production Ready Sky and Atmosphere Rendering Technique" (2020). Heights are in
 * kilometres, angles in degrees, and light is in units of the sun's above the air. */
#pragma once

struct atmosphere;

struct rgb {
    double parts[3]; /* linear sRGB, in which a high sun is white */
};

/* What comes along one line of sight from the ground. */
struct skylight {
    struct rgb broad;
    struct rgb aureole; /* still to be multiplied by the haze's forward peak, whose integral is 1 */
};

struct atmosphere *atmosphere_create(void);
void atmosphere_destroy(struct atmosphere *atmosphere);

struct rgb atmosphere_sunlight(const struct atmosphere *atmosphere, double height,
                               double sun_altitude);
/* `azimuth` is from the sun's. */
struct skylight atmosphere_skylight(const struct atmosphere *atmosphere, double altitude,
                                    double azimuth, double sun_altitude);
