#include "base/inivalue.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"

/* If the text starts with a quotation that is followed by nothing or by one of `followers`, returns
 * its closing mark. A mark within a word, as in 'tonight's moon', closes nothing. */
static char *closing_quote(char *text, const char *followers)
{
    const struct quotes *quotes = text_opening_quote(text);
    if (!quotes)
        return NULL;
    char *after = text + strlen(quotes->open);
    for (char *close; (close = strstr(after, quotes->close));) {
        after = close + strlen(quotes->close);
        if (!isalnum((unsigned char)*after))
            return strchr(followers, after[text_blank_span(after)]) ? close : NULL;
    }
    return NULL;
}

static bool is_number_or_colour(const char *word)
{
    size_t length = strspn(word, "0123456789abcdefABCDEF");
    return isdigit((unsigned char)*word) ||
           ((length == 3 || length == 6) && !isalpha((unsigned char)word[length]));
}

static bool starts_comment(const char *value, const char *at, bool is_prose)
{
    if (at == value) /* #ffaa00 is a colour */
        return *at == ';' || (*at == '#' && !isxdigit((unsigned char)at[1]));
    return isspace((unsigned char)at[-1]) &&
           (*at == ';' || (*at == '#' && !(is_prose && is_number_or_colour(at + 1))));
}

static char *find_comment(char *value, bool is_prose)
{
    char *at = value;
    for (bool starts_item = true; *at && !starts_comment(value, at, is_prose); at++) {
        char *close = starts_item ? closing_quote(at, ",;#") : NULL;
        at = close ? close : at;
        starts_item = *at == ',' || (starts_item && isspace((unsigned char)*at));
    }
    return at;
}

static char *read_value(const char *written, bool is_prose)
{
    AUTO_FREE char *copy = xstrdup(written);
    char *value = text_trim(copy);
    char *close = closing_quote(value, ";#");
    *(close ? close : find_comment(value, is_prose)) = '\0';
    const struct quotes *quotes = text_opening_quote(written + (value - copy));
    return xstrdup(close ? value + strlen(quotes->open) : text_trim(value));
}

char *inivalue_read(const char *written)
{
    return read_value(written, false);
}

char *inivalue_read_prose(const char *written)
{
    return read_value(written, true);
}

char *inivalue_write(const char *value, bool is_item)
{
    AUTO_FREE char *normal = xstrdup(value);
    text_normalise(normal);
    AUTO_FREE char *read_back = inivalue_read(normal);
    if (!strcmp(read_back, normal) &&
        !(is_item && (strchr(value, ',') || *value == '#' || text_opening_quote(value))))
        return xstrdup(value);
    char *quoted = strings_quote(value);
    return quoted ? quoted : xasprintf("'%s'", value);
}

void inivalue_explain(const char *written, struct error *error)
{
    AUTO_FREE char *value = inivalue_read(written);
    if (!text_is_utf8(value))
        error_append(error, " (the line is not UTF-8; save the file as that)");
    else if (!*value && *written == '#' && isalnum((unsigned char)written[1]))
        error_append(error, " ('%.80s' is taken for a comment)", written);
    else if (*value && !text_opening_quote(written) &&
             (strpbrk(value + 1, ";#") || strstr(value, " //")))
        error_append(error, " (a comment begins with a space, and then ; or #)");
}
