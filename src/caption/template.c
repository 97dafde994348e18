#include "caption/template.h"

#include <ctype.h>
#include <langinfo.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "caption/foreign_format.h"

enum field { FIELD_PHASE, FIELD_LIT, FIELD_SUNRISE, FIELD_SUNSET, FIELD_SUN };

static const char *const field_names[] = {[FIELD_PHASE] = "phase",
                                          [FIELD_LIT] = "lit",
                                          [FIELD_SUNRISE] = "sunrise",
                                          [FIELD_SUNSET] = "sunset",
                                          [FIELD_SUN] = "sun"};
static const char conversions[] = "aAbBcCdDeFgGhHIjklmMnpPrRsSTuUVwWxXyYzZ%";
static const char NO_TIME[] = "\u2013";

struct expansion {
    const struct template_facts *facts;
    char *text;
    size_t length;
    struct error *error;
};

static void put(struct expansion *out, const char *text, size_t length)
{
    if (out->length + length >= CAPTION_TEXT_SIZE)
        return;
    memcpy(out->text + out->length, text, length);
    out->text[out->length += length] = '\0';
}

static void put_text(struct expansion *out, const char *text)
{
    put(out, text, strlen(text));
}

/* Where a language has no words for AM and PM, 19:05 would otherwise read as 7:05. */
static bool needs_english(char conversion, locale_t locale)
{
    return strchr("pPr", conversion) &&
           !strcmp(nl_langinfo_l(AM_STR, locale), nl_langinfo_l(PM_STR, locale));
}

static void put_conversion(struct expansion *out, const char *start, int length, double date)
{
    char format[8];
    char text[128];
    struct tm local = date_local(floor(date));
    snprintf(format, sizeof format, "%.*s", length, start);
    /* glibc's "C" is a constant, so this allocates nothing. */
    locale_t english = newlocale(LC_ALL_MASK, "C", NULL);
    locale_t locale =
        needs_english(start[length - 1], out->facts->locale) ? english : out->facts->locale;
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    put(out, text, strftime_l(text, sizeof text, format, &local, locale));
#pragma GCC diagnostic pop
    freelocale(english);
}

/* Expands a conversion, a line break or one character, and returns what follows; NULL on failure.
 * A percent sign before anything but a letter is just that. */
static const char *expand_piece(struct expansion *out, const char *at, double date)
{
    if (*at == '%') {
        const char *letter = at + 1 + (at[1] && strchr("-_0^", at[1]));
        letter += *letter == 'E' || *letter == 'O';
        if (*letter && strchr(conversions, *letter)) {
            put_conversion(out, at, (int)(letter + 1 - at), date);
            return letter + 1;
        }
        if (isalpha((unsigned char)*letter)) {
            error_set(out->error,
                      "'%.*s' is not a part of a date, such as %%H, %%M or %%A; 'man "
                      "strftime' lists them, and %%%% is a percent sign",
                      (int)(letter + 1 - at), at);
            return NULL;
        }
    }
    bool is_break = text_starts_with(at, "\\n");
    bool is_doubled = text_starts_with(at, "{{") || text_starts_with(at, "}}");
    int length = MAX(1, text_character_length(at));
    put(out, is_break ? "\n" : *at == '\t' ? " " : at, length);
    return at + length + (is_break || is_doubled);
}

/* `format` runs up to a closing brace, or is NULL. Times are rounded to the minute. */
static bool expand_time(struct expansion *out, const char *format, double date)
{
    if (isnan(date)) {
        put_text(out, NO_TIME);
        return true;
    }
    for (const char *at = format ? format : "%H:%M}"; *at && *at != '}';)
        if (!(at = expand_piece(out, at, 60 * round(date / 60))))
            return false;
    return true;
}

static bool expand_field(struct expansion *out, enum field field, const char *format)
{
    const struct template_facts *facts = out->facts;
    if (format && field < FIELD_SUNRISE)
        return fail(out->error, "{%s} is not a time, so it takes no format", field_names[field]);
    char percentage[16];
    double next = fmin(facts->sunrise, facts->sunset);
    switch (field) {
    case FIELD_PHASE:
        put_text(out, facts->phase);
        return true;
    case FIELD_LIT:
        put(out, percentage, snprintf(percentage, sizeof percentage, "%.0f%%", 100 * facts->lit));
        return true;
    case FIELD_SUN:
        put_text(out, isnan(next) ? "" : next == facts->sunrise ? "\u2191 " : "\u2193 ");
        return expand_time(out, format, next);
    default:
        return expand_time(out, format, field == FIELD_SUNRISE ? facts->sunrise : facts->sunset);
    }
}

/* As expand_piece does, for {NAME} or {NAME:FORMAT}. */
static const char *expand_braces(struct expansion *out, const char *at)
{
    const char *end = strchr(at, '}');
    if (!end) {
        error_set(out->error, "a '{' is never closed; write {{ for the sign itself");
        return NULL;
    }
    int length = (int)strcspn(at + 1, ":}");
    char written[32];
    snprintf(written, sizeof written, "%.*s", length, at + 1);
    const char *name = text_trim(written);
    int field = name_equal(name, "moon") ? FIELD_PHASE : names_index(TABLE(field_names), name);
    if (field < 0)
        names_explain_unknown(TABLE(field_names), name, "field", out->error);
    const char *format = at[1 + length] == ':' ? at + 2 + length : NULL;
    return field >= 0 && expand_field(out, field, format) ? end + 1 : NULL;
}

static bool expand(const char *template, struct expansion *out)
{
    const char *at = template;
    *out->text = '\0';
    while (at && *at)
        at = *at == '{' && at[1] != '{' ? expand_braces(out, at)
                                        : expand_piece(out, at, out->facts->date);
    return at;
}

bool template_check(const char *template, struct error *error)
{
    if (strlen(template) > TEMPLATE_LIMIT)
        return fail(error, "it can be up to %d bytes long", TEMPLATE_LIMIT);
    AUTO_FREE char *translated = foreign_format_translate(template);
    if (translated)
        return fail(error,
                    "this is another program's format, so try '%s'; write the time as %%H:%%M, or "
                    "as %%-I:%%M %%p on the 12-hour clock",
                    translated);
    struct template_facts facts = {.locale = newlocale(LC_ALL_MASK, "C", NULL), .phase = ""};
    char text[CAPTION_TEXT_SIZE];
    bool ok = expand(template, &(struct expansion){&facts, text, 0, error});
    freelocale(facts.locale);
    return ok && (text_line_at(text, text + strlen(text)) <= TEMPLATE_LINE_LIMIT ||
                  fail(error, "it can have up to %d lines", TEMPLATE_LINE_LIMIT));
}

void template_expand(const char *template, const struct template_facts *facts,
                     char text[CAPTION_TEXT_SIZE])
{
    struct error checked_before;
    expand(template, &(struct expansion){facts, text, 0, &checked_before});
    text_make_plain(text);
}
