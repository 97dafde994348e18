#include "output/thermometer.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/parse.h"
#include "system/paths.h"

void thermometer_open(struct thermometer *thermometer)
{
    AUTO_FREE char *path = path_system("/sys/class/thermal/thermal_zone0/temp");
    thermometer->fd = open(path, O_RDONLY | O_CLOEXEC);
}

double thermometer_read(const struct thermometer *thermometer)
{
    char text[32] = "";
    const char *rest = text;
    double millidegrees;
    if (thermometer->fd < 0 || pread(thermometer->fd, text, sizeof text - 1, 0) <= 0 ||
        !scan_number(&rest, &millidegrees))
        return NAN;
    return millidegrees / 1000;
}

void thermometer_close(struct thermometer *thermometer)
{
    if (thermometer->fd >= 0)
        close(thermometer->fd);
    thermometer->fd = -1;
}
