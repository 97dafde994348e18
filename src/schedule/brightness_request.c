#include "schedule/brightness_request.h"

#include <string.h>

#include "base/names.h"
#include "base/parse.h"

bool brightness_request_parse(const char *word, double in_use, double *result, struct error *error)
{
    if (name_equal(word, "auto")) {
        *result = NAN;
        return true;
    }
    if (!leading_sign(word))
        return parse_percentage(word, result, error) ||
               fail(error, "%s, or auto, or a step such as +10 or -10", error->text);
    const char *rest = word;
    double step;
    if (!scan_number(&rest, &step) || (*rest && strcmp(rest, "%") != 0))
        return fail(error, "'%s' is not a step in percent, such as +10 or -10", word);
    /* Rounded, so that many steps end exactly where one command would. */
    *result = round(clamp(in_use * 100 + step, 0, 100) * 1e4) / 1e6;
    return true;
}
