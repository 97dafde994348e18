/* Sends a scene's files as a `bundle` request, without holding any of them in memory. */
#pragma once

#include <stdio.h>

#include "ctl/scene_files.h"

bool bundle_send(FILE *connection, const struct scene_files *files, struct error *error);
