/* Reads a D-Bus message as JSON, so that pure code can pick from it. */
#pragma once

#include <cJSON.h>
#include <systemd/sd-bus.h>

/* The next value, or NULL at the end. A dictionary becomes an object, a variant what it holds, and
 * an array of bytes a string of hexadecimal. */
cJSON *bus_read_json(sd_bus_message *message);
