/* A caption's text as its owner writes it: strftime's conversions, \n, and fields such as {phase}.
 * docs/owning/clock.md lists them. Pure, given the process's time zone. */
#pragma once

#include <locale.h>

#include "base/names.h"

enum { TEMPLATE_LIMIT = 256, TEMPLATE_LINE_LIMIT = 6, CAPTION_TEXT_SIZE = 1024 };

struct template_facts {
    double date;
    locale_t locale; /* of the names of days and months */
    const char *phase;
    double lit;             /* 0 to 1 */
    double sunrise, sunset; /* the next, or NAN */
};

bool template_check(const char *template, struct error *error);
/* It allocates nothing. The result is plain UTF-8, and is cut short if it is too long. */
void template_expand(const char *template, const struct template_facts *facts,
                     char text[CAPTION_TEXT_SIZE]);
