#include "calendar/town.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "base/memory.h"
#include "calendar/coordinates.h"

/* A name alone means the largest town, if that has this many times the people of the next. */
enum { FAR_LARGER = 5 };
/* Bytes of a key. */
enum { SHORTEST_MISSPELT = 4, LONGEST_MISSPELT = 24, SHORTEST_STEM = 5 };
/* A match costs the town's rank by size times one of these, and the cheapest comes first. */
enum { COST_EXACT = 1, COST_EXACT_ALIAS = 8, COST_BEGUN = 200, COST_BEGUN_ALIAS = 20000 };
enum { FIRST_RANK = 20 };        /* so that the very largest do not outweigh every factor */
enum { COST_ELSEWHERE = 10000 }; /* a further factor, for a suggestion in the wrong area */

/* Kilometres. How far a town may be from the position that follows its name. */
static const double SAME_TOWN = 25;

struct query {
    const struct gazetteer *gazetteer;
    struct key key;
    int name_words;           /* how many come before the first comma */
    bool is_unfinished;       /* the last word may go on */
    struct location position; /* from brackets at the end, or NAN */

    struct towns found;
    double costs[TOWN_RESULT_LIMIT];
    bool is_alias[TOWN_RESULT_LIMIT];
    bool has_own_name; /* some match is not by an alias */
};

static struct location location_of(const struct town_record *town)
{
    return (struct location){(double)town->latitude / UNITS_PER_DEGREE,
                             (double)town->longitude / UNITS_PER_DEGREE};
}

struct town town_at(const struct gazetteer *gazetteer, int index)
{
    const struct town_record *record = &gazetteer->towns[index];
    const char *text = gazetteer->text;
    struct town town = {text + record->name,
                        text + gazetteer->areas[record->region],
                        text + gazetteer->areas[record->country],
                        text + record->zone,
                        location_of(record),
                        .population = record->population};
    char position[LOCATION_TEXT_SIZE] = "";
    if (record->has_twin)
        location_format(town.location, position);
    bool has_region = *town.region && strcmp(town.region, town.name) != 0 &&
                      strcmp(town.region, town.country) != 0;
    snprintf(town.full_name, sizeof town.full_name, "%s, %s%s%s%s%s%s", town.name,
             has_region ? town.region : "", has_region ? ", " : "", town.country,
             *position ? " (" : "", position, *position ? ")" : "");
    return town;
}

/* Keeps the cheapest matches, with each town once. */
static void add_match(struct query *query, const struct key_record *key, double factor)
{
    struct towns *found = &query->found;
    double cost = (key->index + FIRST_RANK) * factor;
    query->has_own_name |= !key->is_alias;
    if (found->count == TOWN_RESULT_LIMIT && cost >= query->costs[found->count - 1])
        return;
    int at = 0;
    while (at < found->count && found->items[at] != key->index)
        at++;
    if (at < found->count && query->costs[at] <= cost)
        return;
    at = MIN(at, TOWN_RESULT_LIMIT - 1);
    found->count = MAX(found->count, at + 1);
    for (; at > 0 && query->costs[at - 1] > cost; at--) {
        found->items[at] = found->items[at - 1];
        query->costs[at] = query->costs[at - 1];
        query->is_alias[at] = query->is_alias[at - 1];
    }
    found->items[at] = key->index;
    query->costs[at] = cost;
    query->is_alias[at] = key->is_alias;
}

static struct key_range find_towns(const struct query *query, const char *text, int length,
                                   bool is_prefix)
{
    return gazetteer_find(query->gazetteer, query->gazetteer->town_keys, text, length, is_prefix);
}

/* The areas that the words from `first` up to `end` name. */
static struct key_range find_areas(const struct query *query, int first, int end, bool is_prefix)
{
    const int *starts = query->key.starts;
    return gazetteer_find(query->gazetteer, query->gazetteer->area_keys,
                          query->key.text + starts[first], starts[end] - starts[first], is_prefix);
}

static bool lies_in(const struct town_record *town, struct key_range areas)
{
    for (const struct key_record *area = areas.first; area < areas.end; area++)
        if (area->index == town->region || area->index == town->country)
            return true;
    return false;
}

/* Whether the words from `first` on are nothing, or one or two areas that the town lies in. */
static bool fits_areas(const struct query *query, const struct town_record *town, int first)
{
    int end = query->key.word_count;
    if (first == end || lies_in(town, find_areas(query, first, end, query->is_unfinished)))
        return true;
    for (int cut = first + 1; cut < end; cut++)
        if (lies_in(town, find_areas(query, first, cut, false)) &&
            lies_in(town, find_areas(query, cut, end, query->is_unfinished)))
            return true;
    return false;
}

/* Commas are optional, so the town's name may end after any word. */
static void match_whole_names(struct query *query, double own_cost, double alias_cost)
{
    for (int words = query->name_words; words > 0; words--) {
        struct key_range keys = find_towns(query, query->key.text, query->key.starts[words], false);
        for (const struct key_record *key = keys.first; key < keys.end; key++) {
            const struct town_record *town = &query->gazetteer->towns[key->index];
            if (fits_areas(query, town, words) &&
                (isnan(query->position.latitude) ||
                 location_distance(query->position, location_of(town)) < SAME_TOWN))
                add_match(query, key, key->is_alias ? alias_cost : own_cost);
        }
    }
}

static void suggest_from(struct query *query, const char *text, int length, bool is_prefix)
{
    struct key_range keys = find_towns(query, text, length, is_prefix);
    for (const struct key_record *key = keys.first; key < keys.end; key++) {
        if (key->is_alias && is_prefix)
            continue;
        bool fits = fits_areas(query, &query->gazetteer->towns[key->index], query->name_words);
        add_match(query, key, (key->is_alias ? COST_BEGUN : 1) * (fits ? 1.0 : COST_ELSEWHERE));
    }
}

/* Each name that one letter more, less or changed, or a swap of two, would make of it. */
static void suggest_respellings(struct query *query, const char *name, int length)
{
    for (int at = 0; at <= length; at++) {
        char text[LONGEST_MISSPELT + 2];
        memcpy(text, name, at);
        for (int dropped = 0; dropped <= MIN(1, length - at); dropped++) {
            memcpy(text + at + 1, name + at + dropped, length - at - dropped);
            for (text[at] = 'a'; text[at] <= 'z'; text[at]++)
                suggest_from(query, text, length + 1 - dropped, false);
        }
        if (at == length)
            break;
        memcpy(text + at, name + at + 1, length - at - 1);
        suggest_from(query, text, length - 1, false);
        if (at + 1 < length) {
            memcpy(text + at + 1, name + at + 1, length - at - 1);
            text[at + 1] = name[at];
            suggest_from(query, text, length, false);
        }
    }
}

/* Towns of that name elsewhere; or else of nearly that name; or else whose names start like it. */
static void suggest(struct query *query)
{
    const char *name = query->key.text;
    int length = query->key.starts[query->name_words];
    query->is_unfinished = false;
    suggest_from(query, name, length, false);
    if (!query->found.count && length >= SHORTEST_MISSPELT && length <= LONGEST_MISSPELT)
        suggest_respellings(query, name, length);
    for (length = MIN(length, LONGEST_MISSPELT); !query->found.count && length >= SHORTEST_STEM;
         length--)
        suggest_from(query, name, length, true);
}

static bool query_init(struct query *query, const struct gazetteer *gazetteer, const char *text)
{
    *query = (struct query){.gazetteer = gazetteer, .position = {NAN, NAN}};
    if (strlen(text) > PLACE_NAME_SIZE)
        return false;
    AUTO_FREE char *name = xstrdup(text);
    char *bracket = strrchr(name, '(');
    if (bracket && parse_location(bracket, &query->position, &(struct error){""}))
        *bracket = '\0';
    struct key head;
    if (!gazetteer_make_key(gazetteer, name, &query->key))
        return false;
    *strchrnul(name, ',') = '\0';
    query->name_words = gazetteer_make_key(gazetteer, name, &head) ? head.word_count : 0;
    return query->name_words > 0;
}

/* Which of the matches is meant, or -1. They are in order of size. */
static int choose(const struct query *query, const char *text)
{
    const struct gazetteer *gazetteer = query->gazetteer;
    const struct towns *found = &query->found;
    if (found->count == 1)
        return found->items[0];
    struct key typed;
    struct key full;
    bool is_key = gazetteer_make_key(gazetteer, text, &typed);
    for (int i = 0; is_key && i < found->count; i++) {
        struct town town = town_at(gazetteer, found->items[i]);
        if (gazetteer_make_key(gazetteer, town.full_name, &full) && !strcmp(full.text, typed.text))
            return found->items[i];
    }
    /* Vienne is a town, as well as the French for Vienna. */
    if (query->is_alias[0] && query->has_own_name)
        return -1;
    const struct town_record *towns = gazetteer->towns;
    for (int i = 1; i < found->count; i++)
        if (query->is_alias[i] == query->is_alias[0] &&
            towns[found->items[0]].population < FAR_LARGER * towns[found->items[i]].population)
            return -1;
    return found->items[0];
}

static bool names_an_area(const struct gazetteer *gazetteer, const char *text)
{
    struct key key;
    if (!gazetteer_make_key(gazetteer, text, &key))
        return false;
    struct key_range areas =
        gazetteer_find(gazetteer, gazetteer->area_keys, key.text, (int)strlen(key.text), false);
    return areas.first < areas.end;
}

/* For TOWN, REGION, COUNTRY where one of the areas has been renamed, and the other leaves only one
 * town. Otherwise -1. */
static int find_despite_renaming(const struct gazetteer *gazetteer, const char *text)
{
    AUTO_FREE char *name = xstrdup(text);
    char *region = strchr(name, ',');
    char *country = strrchr(name, ',');
    if (region == country)
        return -1;
    *region++ = *country++ = '\0';
    bool has_region = names_an_area(gazetteer, region);
    AUTO_FREE char *shorter = xasprintf("%s,%s", name, has_region ? region : country);
    struct query query;
    if ((has_region && names_an_area(gazetteer, country)) ||
        !query_init(&query, gazetteer, shorter) || query.name_words == query.key.word_count)
        return -1;
    match_whole_names(&query, 1, 1);
    return query.found.count == 1 ? query.found.items[0] : -1;
}

enum town_verdict town_find(const struct gazetteer *gazetteer, const char *text,
                            struct towns *result)
{
    struct query query;
    *result = (struct towns){0};
    if (!query_init(&query, gazetteer, text))
        return TOWN_UNKNOWN;
    match_whole_names(&query, 1, 1);
    bool has_matches = query.found.count;
    int index = has_matches ? choose(&query, text) : find_despite_renaming(gazetteer, text);
    if (index >= 0) {
        *result = (struct towns){1, {index}};
        return TOWN_FOUND;
    }
    if (!has_matches)
        suggest(&query);
    *result = query.found;
    return has_matches ? TOWN_AMBIGUOUS : TOWN_UNKNOWN;
}

struct towns town_search(const struct gazetteer *gazetteer, const char *text)
{
    struct query query;
    if (!query_init(&query, gazetteer, text))
        return (struct towns){0};
    match_whole_names(&query, COST_EXACT, COST_EXACT_ALIAS);
    query.is_unfinished = true;
    match_whole_names(&query, COST_BEGUN, COST_BEGUN_ALIAS);
    if (!strchr(text, ',') && isnan(query.position.latitude)) {
        const char *name = query.key.text;
        struct key_range keys = find_towns(&query, name, (int)strlen(name), true);
        for (const struct key_record *key = keys.first; key < keys.end; key++)
            add_match(&query, key, key->is_alias ? COST_BEGUN_ALIAS : COST_BEGUN);
    }
    /* A full name comes first even if a larger town matches, and suggestions beat nothing. */
    struct towns meant = {0};
    if ((!query.found.count || strchr(text, ',')) &&
        town_find(gazetteer, text, &meant) == TOWN_FOUND)
        add_match(&query, &(struct key_record){.index = meant.items[0]}, 0);
    return query.found.count ? query.found : meant;
}

int town_nearest(const struct gazetteer *gazetteer, struct location location, double reach,
                 const char *zone)
{
    const struct town_record *towns = gazetteer->towns;
    int count = (int)gazetteer->header->town_count;
    madvise((void *)gazetteer->header, count * sizeof *towns, MADV_WILLNEED);
    int latitude = (int)lround(location.latitude * UNITS_PER_DEGREE);
    int band = (int)(degrees(reach / EARTH_RADIUS) * UNITS_PER_DEGREE);
    int nearest = -1;
    for (int i = 0; i < count; i++) {
        if (abs(towns[i].latitude - latitude) > band ||
            (zone && strcmp(gazetteer->text + towns[i].zone, zone) != 0))
            continue;
        double distance = location_distance(location, location_of(&towns[i]));
        if (distance < reach) {
            nearest = i;
            reach = distance;
            band = (int)(degrees(reach / EARTH_RADIUS) * UNITS_PER_DEGREE);
        }
    }
    return nearest;
}
