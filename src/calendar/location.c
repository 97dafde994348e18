#include "calendar/location.h"

#include <stdio.h>

void location_format(struct location location, char text[LOCATION_TEXT_SIZE])
{
    snprintf(text, LOCATION_TEXT_SIZE, "%.2f%c %.2f%c", fabs(location.latitude),
             location.latitude < 0 ? 'S' : 'N', fabs(location.longitude),
             location.longitude < 0 ? 'W' : 'E');
}

double location_distance(struct location a, struct location b)
{
    double cosine = sin(radians(a.latitude)) * sin(radians(b.latitude)) +
                    cos(radians(a.latitude)) * cos(radians(b.latitude)) *
                        cos(radians(a.longitude - b.longitude));
    return EARTH_RADIUS * acos(clamp(cosine, -1, 1));
}

struct location location_slip(struct location location, int index)
{
    double north = location.latitude;
    double east = location.longitude;
    const struct location slips[LOCATION_SLIP_COUNT] = {
        {north, -east}, {-north, east}, {-north, -east}, {east, north}};
    return slips[index];
}
