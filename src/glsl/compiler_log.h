/* From a compiler's log back to the files and lines that a person wrote. */
#pragma once

#include "glsl/source.h"

/* Turns the log into "FILE:LINE: message" lines. Returns the source's line of the first. */
int compiler_log_explain(const struct source *source, const char *log, struct error *error);
