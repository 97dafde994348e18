#include "base/names.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { LONGEST_COMPARED = 48 };

void strings_add(struct strings *list, const char *text)
{
    *APPEND(list->items, list->count) = xstrdup(text);
}

int strings_index(const struct strings *list, const char *text)
{
    for (int i = 0; i < list->count; i++)
        if (!strcmp(list->items[i], text))
            return i;
    return -1;
}

void strings_copy(struct strings *to, const struct strings *from)
{
    struct strings copy = {0};
    for (int i = 0; i < from->count; i++)
        strings_add(&copy, from->items[i]);
    strings_finish(to);
    *to = copy;
}

void strings_split(struct strings *list, const char *text, const char *separators)
{
    AUTO_FREE char *copy = xstrdup(text);
    for (char *rest = copy; rest;) {
        rest += strspn(rest, " \t");
        const struct quotes *quotes = text_opening_quote(rest);
        char *close = quotes ? strstr(rest + strlen(quotes->open), quotes->close) : NULL;
        if (close) {
            *close = '\0';
            strings_add(list, rest + strlen(quotes->open));
            rest = close + strlen(quotes->close);
            continue;
        }
        char *item = text_trim(strsep(&rest, separators));
        if (*item)
            strings_add(list, item);
    }
}

char *strings_quote(const char *item)
{
    static const char *const openings[] = {"\"", "'", "\u201c", "\u2018", "\u201e"};
    for (int i = 0; i < COUNT(openings); i++) {
        const struct quotes *quotes = text_opening_quote(openings[i]);
        if (!strstr(item, quotes->close))
            return xasprintf("%s%s%s", quotes->open, item, quotes->close);
    }
    return NULL;
}

bool strings_equal(const struct strings *a, const struct strings *b)
{
    bool equal = a->count == b->count;
    for (int i = 0; equal && i < a->count; i++)
        equal = name_equal(a->items[i], b->items[i]);
    return equal;
}

void strings_finish(struct strings *list)
{
    for (int i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct strings){0};
}

static int fold(char letter)
{
    return letter == '_' ? '-' : tolower((unsigned char)letter);
}

/* Moves to the next character that can be seen, and returns its first byte, folded. */
static int peek(const char **text, int *length)
{
    bool has_width = false;
    while ((**text <= ' ' || !isascii(**text)) &&
           (*length = text_blank_length(*text, &has_width))) {
        if (has_width)
            return ' ';
        *text += *length;
    }
    *length = 1;
    return fold(**text);
}

int name_compare(const char *a, const char *b)
{
    a += text_blank_span(a);
    b += text_blank_span(b);
    for (int a_length, b_length;; a += a_length, b += b_length) {
        int first = peek(&a, &a_length);
        int second = peek(&b, &b_length);
        if (!first || first != second)
            return (a[text_blank_span(a)] ? first : 0) - (b[text_blank_span(b)] ? second : 0);
    }
}

bool name_is_shown_as(const char *name, const char *shown)
{
    if (!strchr(shown, '?'))
        return name_equal(name, shown);
    AUTO_FREE char *plain = xstrdup(name);
    text_make_plain(plain);
    return name_equal(name, shown) || name_equal(plain, shown);
}

static const char *name_at(struct names names, int index)
{
    return *(const char *const *)((const char *)names.items + index * names.stride);
}

int names_index(struct names names, const char *name)
{
    for (int i = 0; i < names.count; i++)
        if (name_equal(name_at(names, i), name))
            return i;
    return -1;
}

int name_distance(const char *a, const char *b)
{
    int rows = (int)strnlen(a, LONGEST_COMPARED);
    int columns = (int)strnlen(b, LONGEST_COMPARED);
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i && j) {
                best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = MIN(best, cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            }
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

/* As `lat` is to latitude, `rotation` to rotate, and `after` to restart-after. */
static bool is_akin(const char *typed, const char *name)
{
    size_t shared = 0;
    while (typed[shared] && fold(typed[shared]) == fold(name[shared]))
        shared++;
    const char *last_word = strrchr(name, '-');
    return shared >= (typed[shared] ? 5 : 3) || (last_word && name_equal(typed, last_word + 1));
}

int names_nearest(struct names names, const char *name)
{
    int nearest = -1;
    int limit = strlen(name) < 5 ? 2 : 3;
    int length = (int)strnlen(name, LONGEST_COMPARED);
    for (int i = 0; i < names.count; i++) {
        if (abs((int)strnlen(name_at(names, i), LONGEST_COMPARED) - length) >= limit)
            continue; /* the distance is at least that */
        int distance = name_distance(name, name_at(names, i));
        if (distance < limit) {
            nearest = i;
            limit = distance;
        }
    }
    for (int i = 0; nearest < 0 && i < names.count; i++)
        nearest = is_akin(name, name_at(names, i)) ? i : -1;
    return nearest;
}

void names_explain_unknown(struct names names, const char *name, const char *kind,
                           struct error *error)
{
    error_set(error, "unknown %s '%.80s'", kind, name);
    int nearest = names_nearest(names, name);
    if (nearest >= 0)
        error_append(error, " (did you mean '%s'?)", name_at(names, nearest));
    if (!names.count)
        error_append(error, "; there are none");
    for (int i = 0; i < names.count; i++)
        error_append(error, "%s%s", i ? ", " : "; choose from: ", name_at(names, i));
}

int names_find(struct names names, const char *name, const char *kind, struct error *error)
{
    int index = names_index(names, name);
    if (index < 0)
        names_explain_unknown(names, name, kind, error);
    return index;
}
