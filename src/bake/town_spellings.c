#include "bake/town_spellings.h"

#include <glib.h>
#include <string.h>

struct pair {
    const char *from, *to;
};

static const char *look_up(const struct pair *pairs, int count, const char *text)
{
    for (int i = 0; i < count; i++)
        if (!strcmp(pairs[i].from, text))
            return pairs[i].to;
    return NULL;
}

char *spelling_of_character(uint32_t character)
{
    /* Unicode does not decompose these. The last are apostrophes that it counts as letters. */
    static const struct pair letters[] = {
        {"ı", "i"}, {"ł", "l"}, {"đ", "d"},  {"ð", "d"},  {"ø", "o"},  {"ħ", "h"},
        {"ə", "a"}, {"ǝ", "a"}, {"æ", "ae"}, {"œ", "oe"}, {"þ", "th"}, {"ʼ", " "},
        {"ʻ", " "}, {"ʽ", " "}, {"ʾ", " "},  {"ʿ", " "},  {"ʹ", " "}};
    char bytes[8] = "";
    g_unichar_to_utf8(character, bytes);
    g_autofree char *parts = g_utf8_normalize(bytes, -1, G_NORMALIZE_NFKD);
    g_autofree char *lower = g_utf8_casefold(parts ? parts : "", -1);
    GString *plain = g_string_new("");
    for (const char *at = lower; *at; at = g_utf8_next_char(at)) {
        gunichar part = g_utf8_get_char(at);
        if (g_unichar_combining_class(part) || g_unichar_type(part) == G_UNICODE_FORMAT)
            continue;
        bytes[g_unichar_to_utf8(part, bytes)] = '\0';
        const char *letter = look_up(letters, COUNT(letters), bytes);
        bool is_in_word = g_unichar_isalnum(part) || g_unichar_ismark(part);
        g_string_append(plain, letter ? letter : is_in_word ? bytes : " ");
    }
    return g_string_free(plain, false);
}

/* Gives the name with each of these replaced, if it has any. */
static void respell(const char *name, const struct pair *pairs, int count, spelling_taker *take,
                    void *context)
{
    g_autoptr(GString) text = g_string_new(" ");
    g_string_append(text, name);
    int changes = 0;
    for (int i = 0; i < count; i++)
        changes += (int)g_string_replace(text, pairs[i].from, pairs[i].to, 0);
    if (changes)
        take(context, text->str, true);
}

/* Gives the name without any of these starts or ends. */
static void shorten(const char *name, const char *const *starts, const char *const *ends,
                    spelling_taker *take, void *context)
{
    for (; *starts; starts++)
        if (g_str_has_prefix(name, *starts))
            take(context, name + strlen(*starts), true);
    for (; *ends; ends++) {
        if (!g_str_has_suffix(name, *ends))
            continue;
        g_autofree char *stem = g_strndup(name, strlen(name) - strlen(*ends));
        take(context, stem, true);
    }
}

void spellings_of_town(const char *name, spelling_taker *take, void *context)
{
    static const struct pair shorter[] = {
        {" Saint ", " St "},   {" Saint-", " St "}, {" Sankt ", " St "}, {" Sainte ", " Ste "},
        {" Sainte-", " Ste "}, {" Mount ", " Mt "}, {" Fort ", " Ft "}};
    static const struct pair longer[] = {{" St ", " Saint "}, {" St. ", " Saint "}};
    static const struct pair umlauts[] = {{"ä", "ae"}, {"ö", "oe"}, {"ü", "ue"},
                                          {"ø", "oe"}, {"å", "aa"}, {"Å", "Aa"}};
    static const char *const starts[] = {"The ", "City of ", NULL};
    static const char *const ends[] = {" City", "-shi", "-si",    " D.C.",  "市", "都",
                                       "町",    "시",   "특별시", "광역시", NULL};
    /* What follows one of these only says which town of the name it is. */
    static const char *const links[] = {" (",     "/",    " am ", " an der ", " im ", " upon ",
                                        "-upon-", " on ", "-on-", "-sur-",    "-en-", " aan "};
    take(context, name, false);
    respell(name, shorter, COUNT(shorter), take, context);
    respell(name, longer, COUNT(longer), take, context);
    respell(name, umlauts, COUNT(umlauts), take, context);
    shorten(name, starts, ends, take, context);
    for (int i = 0; i < COUNT(links); i++) {
        const char *link = strstr(name, links[i]);
        g_autofree char *head = link ? g_strndup(name, link - name) : NULL;
        if (head)
            take(context, head, true);
    }
    if (strchr(name, '/')) /* two languages, as in Biel/Bienne */
        take(context, strchr(name, '/') + 1, true);
}

void spellings_of_area(const char *name, spelling_taker *take, void *context)
{
    static const char *const ends[] = {" Province",   " Region", " Governorate", " Department",
                                       " Prefecture", " Oblast", " County",      " District",
                                       " Division",   " State",  " Territory",   " Voivodeship",
                                       " S.A.R",      " City",   " Krai",        NULL};
    take(context, name, false);
    shorten(name, (const char *[]){"The ", NULL}, ends, take, context);
    if (strstr(name, " of ")) /* Canton of Bern, Republic of Korea */
        take(context, strstr(name, " of ") + strlen(" of "), true);
}

const char *spellings_of_area_id(const char *id)
{
    static const struct pair names[] = {{"AE", "UAE"},
                                        {"CZ", "Czechia,Czech Republic"},
                                        {"GB", "UK,Britain,Great Britain"},
                                        {"KP", "North Korea"},
                                        {"KR", "South Korea"},
                                        {"NL", "Holland,The Netherlands"},
                                        {"TR", "Turkey,Türkiye"},
                                        {"US", "USA,United States"},
                                        {"AU.01", "ACT"},
                                        {"AU.02", "NSW"},
                                        {"AU.03", "NT"},
                                        {"AU.04", "QLD"},
                                        {"AU.05", "SA"},
                                        {"AU.06", "TAS"},
                                        {"AU.07", "VIC"},
                                        {"AU.08", "WA"},
                                        {"CA.01", "AB"},
                                        {"CA.02", "BC"},
                                        {"CA.03", "MB"},
                                        {"CA.04", "NB"},
                                        {"CA.05", "NL,Newfoundland"},
                                        {"CA.07", "NS"},
                                        {"CA.08", "ON"},
                                        {"CA.09", "PE,PEI"},
                                        {"CA.10", "QC"},
                                        {"CA.11", "SK"},
                                        {"CA.12", "YT"},
                                        {"CA.13", "NT"}};
    const char *found = look_up(names, COUNT(names), id);
    return found ? found : "";
}
