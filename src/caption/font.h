/* A typeface, and the machine's others for the characters that it lacks. fontconfig finds them. */
#pragma once

#include <freetype/freetype.h>

#include "base/error.h"

#define DEFAULT_FONT "sans-serif"

struct font;

/* By a name such as "DejaVu Serif Bold", or by the path of its file. NULL on failure. */
struct font *font_open(const char *name, struct error *error);
bool font_name_is_path(const char *name);
void font_close(struct font *font); /* accepts NULL */

FT_Face font_main_face(struct font *font);
/* The first that has this character, or NULL. */
FT_Face font_face_for(struct font *font, uint32_t character);
