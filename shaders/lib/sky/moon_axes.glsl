// MOON_AXES turns a direction on the disc into the moon's own axes, as `orientation` asks.
#ifdef ORIENTATION_NORTH
uniform mat3 u_moon_north_axes;
#define MOON_AXES u_moon_north_axes
#else
uniform mat3 u_moon_axes;
#define MOON_AXES u_moon_axes
#endif
