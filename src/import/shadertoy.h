/* A shader as Shadertoy exports it, in JSON: its tabs become passes, and its channels inputs. */
#pragma once

#include "scene/scene.h"

/* `label` names the shader in messages. */
bool shadertoy_load(struct scene *scene, const char *text, const char *label, struct error *error);
