/* A shader's text with its #includes expanded, and the way back from its lines to the files'. */
#pragma once

#include "base/buffer.h"
#include "base/names.h"
#include "glsl/code.h"

enum { INCLUDE_DEPTH_LIMIT = 16, INCLUDE_LIMIT = 1000, SOURCE_LIMIT = 2 << 20 };

enum { NO_FILE = -1 };

#define FAULT_PREFIX "MP_FAULT_"

/* Decides which file an #include in the file `from` means. */
struct includer {
    /* Returns the file's real path, which the caller frees, or NULL. */
    char *(*find)(const void *context, const char *from, const char *name, struct error *error);
    const void *context;
};

/* Lines from `start` on come from a file, beginning at its line `line`. */
struct source_span {
    int start, file, line;
};

struct source {
    struct buffer preamble; /* goes before the text, and has no line numbers */
    struct buffer text;
    struct buffer extensions; /* #extension lines, which must precede all code */
    int lines, includes;
    int nesting; /* in #if groups */
    struct strings files;
    struct strings faults; /* the message of each `#error MP_FAULT_N` in the text */
    struct source_span *spans;
    int span_count;
    bool only_lists; /* its files, so one that is there already is not read again */
};

/* Returns the text with its comments as spaces, so that nothing in one is taken for a directive.
 * A directive that goes on after a comment of several lines gets backslashes. */
char *source_without_comments(const char *text);

/* Adds whole lines that come from no file. */
void source_add_text(struct source *source, const char *text);
bool source_add_code(struct source *source, struct code code, struct includer includer,
                     struct error *error);
/* Adds the code's file to the list, and all that it includes, as far as they can be read. */
bool source_list_files(struct strings *files, struct code code, struct includer includer,
                       struct error *error);
/* All of it, for the compiler. The caller frees it. */
char *source_text(const struct source *source);
void source_finish(struct source *source);
