#include "calendar/location.h"

#include <stdio.h>

void location_format(struct location location, char text[LOCATION_TEXT_SIZE])
{
    snprintf(text, LOCATION_TEXT_SIZE, "%.2f%c %.2f%c", fabs(location.latitude),
             location.latitude < 0 ? 'S' : 'N', fabs(location.longitude),
             location.longitude < 0 ? 'W' : 'E');
}
