/* A shader's text with its #includes expanded, and the way back from its lines to the files'. */
#pragma once

#include "base/buffer.h"
#include "scene/scene.h"

enum { INCLUDE_DEPTH_LIMIT = 16, SOURCE_LIMIT = 2 << 20 };

/* Lines from `start` on come from a file, beginning at its line `line`. */
struct source_span {
    int start, file, line;
};

struct source {
    struct buffer text;
    struct buffer extensions; /* #extension lines, which must precede all code */
    int lines;
    struct strings files;
    struct source_span *spans;
    int span_count;
};

/* Adds whole lines that come from no file. */
void source_add_text(struct source *source, const char *text);
bool source_add_file(struct source *source, const struct scene *scene, const char *path,
                     struct error *error);
/* Turns a compiler's log into "FILE:LINE: message" lines. */
void source_explain(const struct source *source, const char *log, struct error *error);
void source_finish(struct source *source);
