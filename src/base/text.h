/* Text as people's editors save it. Every text file is read through here. */
#pragma once

#include "base/error.h"

enum { TEXT_FILE_LIMIT = 1 << 20 };

/* Returns the file as UTF-8 with LF line ends and no byte-order mark, or NULL. */
char *text_read_file(const char *path, struct error *error);
char *text_read_large_file(const char *path, size_t limit, struct error *error);
char *text_decode(const void *bytes, size_t length, struct error *error);
/* Those three also do this. Pasting from a web page brings no-break spaces, which look like spaces
 * and mean the same, and stray byte-order marks. */
void text_normalise(char *text);
/* For secrets, where every character counts: it leaves that step out. */
char *text_read_exact_file(const char *path, size_t limit, struct error *error);

/* Of the UTF-8 character at the start of the text, or 0 if that is not one. */
int text_character_length(const char *text);
bool text_is_utf8(const char *text);
/* Replaces each byte of invalid UTF-8, and of what controls a terminal or reorders text, with '?'.
 * Tab and newline stay. */
void text_make_plain(char *text);
/* The same for a message, a title or a label, in which a newline becomes a space and a
 * LINE_BREAK a newline. */
void text_make_message(char *text);
/* A copy with a LINE_BREAK for each newline, for text that is meant to have several lines. */
char *text_keep_lines(const char *text);

/* Blanks are white space, and what web pages and word processors leave that looks the same: narrow
 * and wide spaces, and characters of no width. This is how many bytes of them the text starts with.
 */
size_t text_blank_span(const char *text);
/* The length of the first character if it is a blank, or else 0. */
int text_blank_length(const char *text, bool *has_width);
/* Cuts blanks off both ends, in place. */
char *text_trim(char *text);
/* Makes each blank beyond ASCII a space, or nothing if it has no width. */
void text_simplify_blanks(char *text);

struct quotes {
    const char *open, *close;
};

/* The pair, straight or curly, whose first the text starts with; or NULL. */
const struct quotes *text_opening_quote(const char *text);

int text_line_at(const char *text, const char *place); /* counted from 1 */
bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix); /* in either letter case */
