/* The one file that a `play` or an `add` carries. A picture may be larger than a shader. */
#pragma once

#include "base/buffer.h"
#include "base/names.h"

/* Reads `path`, or standard input for -, and adds its length and name to the request's words. */
bool shader_file_attach(const char *path, struct strings *words, struct buffer *body,
                        struct error *error);
