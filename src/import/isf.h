/* A shader in the Interactive Shader Format, whose header gives its inputs and its passes. */
#pragma once

#include "scene/scene.h"

/* The text must have such a header; see import/isf_header.h. */
bool isf_load(struct scene *scene, const char *text, struct error *error);
