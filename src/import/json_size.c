#include "import/json_size.h"

#include <cJSON.h>

#include "base/memory.h"
#include "scene/memory_limit.h"

/* Of a scene's limit. Text is parsed on the event loop, and while two other scenes are loaded. */
static const double SHARE = 0.25;

enum { VALUE_BYTES = sizeof(cJSON) + 16, STRING_BYTES = 32 }; /* with what malloc adds */

bool json_size_check(const char *text, struct error *error)
{
    int values = 1;
    int quotes = 0;
    for (const char *at = text; *at; at++) {
        if (*at == '"')
            quotes++;
        else if (quotes % 2 == 0)
            values += *at == ',' || *at == '[' || *at == '{';
        else if (*at == '\\' && at[1])
            at++;
    }
    double bytes = 1.0 * values * VALUE_BYTES + 0.5 * quotes * STRING_BYTES;
    if (bytes < MEGABYTE)
        return true;
    AUTO_FREE char *what = xasprintf("the %d values in its JSON", values);
    return memory_fits(bytes, SHARE * memory_limit((struct memory_setting){0}), what,
                       "take out what no shader needs, or split it", error);
}
