#include "caption/foreign_format.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"

enum unit { NO_UNIT, YEAR, MONTH, DAY, WEEKDAY, HOUR, MINUTE, SECOND, HALF_DAY, ZONE };

/* A run of one of the letters. Those of one to four letters have each their own conversion. */
static const struct code {
    const char *letters;
    enum unit unit;
    const char *conversions[4];
} codes[] = {
    {"yY", YEAR, {"%Y", "%y", NULL, "%Y"}},
    {"Mm", MONTH, {"%-m", "%m", "%b", "%B"}},
    {"L", MONTH, {NULL, NULL, "%b", "%B"}},
    {"dD", DAY, {"%-d", "%d", "%a", "%A"}},
    {"E", WEEKDAY, {"%a", "%a", "%a", "%A"}},
    {"Hkh", HOUR, {"%-H", "%H"}},
    {"sS", SECOND, {"%-S", "%S"}},
    {"aAt", HALF_DAY, {"%p", "%p"}},
    {"z", ZONE, {"%Z", "%Z", "%Z"}},
    {"Z", ZONE, {"%z", "%z"}},
};
/* What some of those letters mean in a time. */
static const struct code minutes = {"Mm", MINUTE, {"%-M", "%M"}};
static const struct code twelve_hours = {"h", HOUR, {"%-I", "%I"}};
static const struct code half_day = {"", HALF_DAY, {"%p", "%p", "%p", "%p"}};

/* A run of a code's letter, a word, one of our own conversions or fields, or quoted text. */
struct token {
    enum { CODE, WORD, OWN, QUOTED } kind;
    const char *start;
    int length;
    const struct code *code;
};

struct tokens {
    struct token *items;
    int count;
};

/* Chinese and Japanese signs stand between codes with no space, so they are not letters here. */
static bool is_in_word(const char *at)
{
    return isalnum((unsigned char)*at) || text_character_length(at) == 2;
}

static int word_length(const char *start)
{
    const char *at = start;
    while (is_in_word(at) ||
           (at > start && *at == '\'' && isalpha((unsigned char)at[1]) && at[2] != '\''))
        at += text_character_length(at);
    return (int)(at - start);
}

static struct token code_at(const char *at)
{
    int length = (int)strspn(at, (char[]){*at, 0});
    for (int i = 0; length <= 4 && i < COUNT(codes); i++)
        if (strchr(codes[i].letters, *at) && codes[i].conversions[length - 1])
            return (struct token){CODE, at, length, &codes[i]};
    return (struct token){WORD, at, length, NULL};
}

/* Codes may be joined, as in HHmm and ddTHH. Words that are made of their letters, such as "day",
 * begin with a single one. */
static void add_word(struct tokens *tokens, const char *word, int length)
{
    int before = tokens->count;
    bool is_ordinal = length == 2 && text_starts_with(word, "Do");
    bool is_codes = length == 1 || word[0] == word[1] || is_ordinal;
    for (const char *at = word; is_codes && at < word + length;) {
        at += at > word && *at == 'T' && tolower((unsigned char)at[1]) == 'h';
        struct token token = code_at(at);
        token.length += is_ordinal;
        *APPEND(tokens->items, tokens->count) = token;
        is_codes = token.kind == CODE;
        at += token.length;
    }
    if (!is_codes) {
        tokens->count = before;
        *APPEND(tokens->items, tokens->count) = (struct token){WORD, word, length, NULL};
    }
}

/* Of a conversion, or of a field up to its format; or 0. */
static int own_length(const char *at)
{
    if (*at == '{')
        return (int)strcspn(at, ":}");
    int length = *at == '%' ? 1 + (int)strspn(at + 1, "-_0^EO") : 0;
    return length + (length && (isalpha((unsigned char)at[length]) || at[length] == '%'));
}

/* Of a spreadsheet's AM/PM, Qt's AP, or AM or PM alone; or 0. */
static int half_day_length(const char *at)
{
    static const char *const words[] = {"am/pm", "am", "pm", "ap"};
    for (int i = 0; i < COUNT(words); i++)
        if (!strncasecmp(at, words[i], strlen(words[i])) && !is_in_word(at + strlen(words[i])))
            return (int)strlen(words[i]);
    return 0;
}

static struct tokens tokens_of(const char *at)
{
    struct tokens tokens = {0};
    for (int length; *at; at += length) {
        const char *close = strchr("'[", *at) ? strchr(at + 1, *at == '[' ? ']' : '\'') : NULL;
        if (close && !memchr(at, ':', close - at)) {
            length = (int)(close + 1 - at);
            *APPEND(tokens.items, tokens.count) = (struct token){QUOTED, at, length, NULL};
        } else if ((length = own_length(at))) {
            *APPEND(tokens.items, tokens.count) = (struct token){OWN, at, length, NULL};
        } else if (tokens.count && tokens.items[tokens.count - 1].code &&
                   strchr("mMs", *tokens.items[tokens.count - 1].start) &&
                   (length = half_day_length(at))) {
            *APPEND(tokens.items, tokens.count) = (struct token){CODE, at, length, &half_day};
        } else if ((length = word_length(at))) {
            add_word(&tokens, at, length);
        } else {
            length = text_starts_with(at, "\\n") ? 2 : 1;
        }
    }
    return tokens;
}

static enum unit unit_at(struct tokens tokens, int index)
{
    bool is_code = index >= 0 && index < tokens.count && tokens.items[index].code;
    return is_code ? tokens.items[index].code->unit : NO_UNIT;
}

/* Whether just one of these signs stands between the token and the one before it. */
static bool follows(const struct token *token, const char *signs)
{
    return token->start == token[-1].start + token[-1].length + 1 &&
           strchr(signs, token->start[-1]);
}

/* People mix up MM and mm, and hh and HH, so the neighbours decide. */
static void read_times(struct tokens tokens)
{
    bool has_half_day = false;
    for (int i = 0; i < tokens.count; i++) {
        struct token *token = &tokens.items[i];
        int before = i - 1 - (i && token[-1].kind == QUOTED);
        if (unit_at(tokens, i) == MONTH && token->length <= 2 &&
            (unit_at(tokens, before) == HOUR || unit_at(tokens, i + 1) == SECOND ||
             (i && token[-1].kind == OWN && follows(token, ":"))))
            token->code = &minutes;
        has_half_day |= unit_at(tokens, i) == HALF_DAY &&
                        (unit_at(tokens, i - 1) >= HOUR || unit_at(tokens, i + 1) == HOUR);
    }
    for (int i = 0; has_half_day && i < tokens.count; i++)
        if (unit_at(tokens, i) == HOUR && *tokens.items[i].start == 'h')
            tokens.items[i].code = &twelve_hours;
}

/* Whether the token, alone or with the one before it, is a code even among words. "mm/h", "M.D."
 * and "MMM" are not. */
static bool is_sure(struct tokens tokens, int index)
{
    const struct token *token = &tokens.items[index];
    enum unit unit = unit_at(tokens, index);
    enum unit before = unit_at(tokens, index - 1);
    if (!unit)
        return false;
    if (token->length >= 3 && unit <= WEEKDAY &&
        (unit != MONTH || (token->length == 4 && *token->start != 'm')))
        return true;
    if (unit == MINUTE)
        return index && (follows(token, ":") || (before == HOUR && token->length == 2));
    if (unit == SECOND)
        return before == MINUTE && follows(token, ":");
    if (!before || before == unit || before > DAY || unit > DAY)
        return false;
    return (follows(token, "./-") && token->length == 2 && token[-1].length == 2) ||
           (follows(token, " ./-") && token->length + token[-1].length >= 4);
}

/* With no words beside them, two codes are enough, unless they could be initials or a unit. */
static bool is_format(struct tokens tokens)
{
    int letters = 0;
    bool has_capital = false;
    bool has_small = false;
    bool has_others = false;
    for (int i = 0; i < tokens.count; i++) {
        const struct token *token = &tokens.items[i];
        if (is_sure(tokens, i))
            return true;
        has_others |= token->kind == WORD || token->kind == OWN;
        letters += token->code ? token->length : 0;
        has_capital |= token->code && isupper((unsigned char)*token->start);
        has_small |= token->code && islower((unsigned char)*token->start);
    }
    if (has_others || !letters)
        return false;
    enum unit first = unit_at(tokens, 0);
    if (tokens.count == 1)
        return letters >= 2 &&
               (first == HOUR || first == DAY || (letters == 3 && *tokens.items->start == 'M'));
    return (has_capital && has_small) || (first == HOUR && unit_at(tokens, 1) == HALF_DAY) ||
           (first == MONTH && unit_at(tokens, 1) == DAY && unit_at(tokens, 2) == YEAR);
}

/* A single letter among words is a word, such as "a". */
static bool is_to_translate(struct tokens tokens, int index)
{
    const struct token *token = &tokens.items[index];
    bool is_among_words =
        (!index || token[-1].kind == WORD) && (index + 1 == tokens.count || token[1].kind == WORD);
    return token->code && (token->length > 2 || !is_among_words || tokens.count == 1);
}

char *foreign_format_translate(const char *template)
{
    struct tokens tokens = tokens_of(template);
    read_times(tokens);
    struct buffer out = {0};
    const char *done = template;
    int count = is_format(tokens) ? tokens.count : 0;
    for (int i = 0; i < count; i++) {
        const struct token *token = &tokens.items[i];
        buffer_add(&out, done, token->start - done);
        done = token->start + token->length;
        if (is_to_translate(tokens, i))
            buffer_printf(
                &out, "%s",
                token->code->conversions[done[-1] == 'o' ? 0 : MIN(token->length, 4) - 1]);
        else if (token->kind == QUOTED)
            buffer_add(&out, token->start + 1, token->length - 2);
        else
            buffer_add(&out, token->start, token->length);
    }
    if (count)
        buffer_printf(&out, "%s", done);
    free(tokens.items);
    return out.data;
}
