/* A shader's text with its #includes expanded, and the way back from its lines to the files'. */
#pragma once

#include "base/buffer.h"
#include "scene/scene.h"

#define COPY_SHADER                                                                                \
    "uniform sampler2D picture;\nvarying vec2 v_uv;\nvoid main() { gl_FragColor = "                \
    "texture2D(picture, v_uv); }\n"

enum { INCLUDE_DEPTH_LIMIT = 16, INCLUDE_LIMIT = 1000, SOURCE_LIMIT = 2 << 20 };

enum { NO_FILE = -1 };

/* Lines from `start` on come from a file, beginning at its line `line`. */
struct source_span {
    int start, file, line;
};

struct source {
    struct buffer preamble; /* goes before the text, and has no line numbers */
    struct buffer text;
    struct buffer extensions; /* #extension lines, which must precede all code */
    int lines, includes;
    struct strings files;
    struct source_span *spans;
    int span_count;
};

/* Adds whole lines that come from no file. */
void source_add_text(struct source *source, const char *text);
bool source_add_file(struct source *source, const struct scene *scene, const char *path,
                     struct error *error);
/* The scene's common code, and then the pass's fragment shader. */
bool source_add_pass(struct source *source, const struct scene *scene, const struct pass_spec *pass,
                     struct error *error);
/* All of it, for the compiler. The caller frees it. */
char *source_text(const struct source *source);
/* Turns a compiler's log into "FILE:LINE: message" lines. Returns the line of the first. */
int source_explain(const struct source *source, const char *log, struct error *error);
void source_finish(struct source *source);
