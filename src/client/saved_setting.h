/* Asks the daemon for the settings that were made over the socket, and so win over moonpane.conf.
 */
#pragma once

#include "client/connection.h"
#include "config/overrides.h"
#include "config/weather_section.h"

bool saved_setting_ask(FILE *connection, const char *key, bool *is_saved, struct error *error);
/* Adds the key's saved value, if it has one and the daemon answers. */
void saved_setting_ask_override(FILE *connection, const char *key, struct overrides *overrides);
/* Lays a saved weather.source over what has just been read from the file. */
bool saved_setting_ask_weather(FILE *connection, struct weather_config *file, struct error *error);
