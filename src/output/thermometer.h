/* The temperature of the SoC. */
#pragma once

struct thermometer {
    int fd; /* or -1 on a machine that has none */
};

void thermometer_open(struct thermometer *thermometer);
double thermometer_read(const struct thermometer *thermometer); /* Celsius, or NAN */
void thermometer_close(struct thermometer *thermometer);
