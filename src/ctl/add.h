/* `moonpanectl add`: sends one shader or picture, for the daemon to keep. */
#pragma once

#include "base/error.h"

/* The path may be - for standard input. With a NULL name, it takes the file's. */
bool add_send(const char *socket_path, const char *path, const char *name, bool prints_json,
              struct error *error);
