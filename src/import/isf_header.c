#include "import/isf_header.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"
#include "import/json_size.h"

#define SPACE " \t\n"

/* Returns the '{' of the first comment that starts with one, if only comments come before it. */
static const char *find_header(const char *text, size_t *length)
{
    for (;;) {
        text += strspn(text, SPACE);
        const char *end = text_starts_with(text, "/*") ? strstr(text + 2, "*/") : NULL;
        if (text_starts_with(text, "//")) {
            text = strchrnul(text, '\n');
            continue;
        }
        if (!end)
            return NULL;
        const char *inside = text + 2 + strspn(text + 2, SPACE);
        *length = end - inside;
        if (*inside == '{')
            return inside;
        text = end + 2;
    }
}

/* A shader that was ported from ISF may still have its header. */
static bool is_ported(const char *code)
{
    static const char *const names[] = {"RENDERSIZE", "_FragNormCoord", "TIME", "IMG_"};
    if (strstr(code, "uniform vec2 RENDERSIZE") || strstr(code, "#define RENDERSIZE"))
        return true;
    for (int i = 0; i < COUNT(names); i++)
        if (strstr(code, names[i]))
            return false;
    return strstr(code, "uniform ") || strstr(code, "mainImage");
}

bool isf_has_header(const char *text)
{
    size_t length;
    const char *header = find_header(text, &length);
    return header && !is_ported(header + length) &&
           (memmem(header, length, "\"ISFVSN\"", strlen("\"ISFVSN\"")) ||
            memmem(header, length, "\"INPUTS\"", strlen("\"INPUTS\"")) ||
            strstr(text, "RENDERSIZE") || strstr(text, "_FragNormCoord"));
}

/* ISF's own hosts let a list end in a comma, and a number begin with its point. */
static char *make_strict(const char *json, size_t length)
{
    struct buffer strict = {0};
    bool in_text = false;
    for (size_t i = 0; i < length; i++) {
        if (in_text && json[i] == '\\' && i + 1 < length) {
            buffer_add(&strict, json + i++, 2);
            continue;
        }
        in_text ^= json[i] == '"';
        if (!in_text && json[i] == ',' && strchr("]}", json[i + 1 + strspn(json + i + 1, SPACE)]))
            continue;
        if (!in_text && json[i] == '.' && !isdigit((unsigned char)json[i - 1]))
            buffer_add(&strict, "0", 1);
        buffer_add(&strict, json + i, 1);
    }
    return strict.data;
}

cJSON *isf_read_header(const char *text, const char *path, struct error *error)
{
    size_t length = 0;
    const char *header = find_header(text, &length);
    AUTO_FREE char *strict = make_strict(header, length);
    if (!json_size_check(strict, error)) {
        error_set(error, "%s: %s", path, error->text);
        return NULL;
    }
    const char *end = strict;
    cJSON *json = cJSON_ParseWithOpts(strict, &end, false);
    if (!json)
        error_set(error,
                  "%s:%d: the JSON of its ISF header is damaged here; check its commas, "
                  "quotes and brackets",
                  path, text_line_at(text, header) + text_line_at(strict, end) - 1);
    return json;
}

double isf_number(const cJSON *item, double otherwise)
{
    double number = cJSON_IsBool(item) ? cJSON_IsTrue(item) : cJSON_GetNumberValue(item);
    const char *text = cJSON_GetStringValue(item);
    if (text) {
        char *end;
        number = strtod(text, &end);
        if (end == text)
            number = !strcasecmp(text, "true") ? 1 : NAN;
    }
    return isfinite(number) ? number : otherwise;
}

const char *isf_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}
