/* A shader as Shadertoy exports it, in JSON: its tabs become passes, and its channels inputs. */
#pragma once

#include "scene/scene.h"

bool shadertoy_load(struct scene *scene, const char *text, struct error *error);
