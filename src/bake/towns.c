/* bake-towns LOCALE_FOLDER OUT: makes the table that calendar/gazetteer.h describes, from
 * libgeonames and its translations. It runs on the machine that builds, and then exits, so it frees
 * little. */
#include "bake/town_spellings.h" /* before GLib, which defines MIN and MAX again */

#include <geonames.h>
#include <glob.h>
#include <string.h>

#include "base/buffer.h"
#include "base/log.h"
#include "base/memory.h"
#include "calendar/gazetteer.h"
#include "calendar/location.h"

/* Kilometres. Two towns of one name that are this close are the same town. */
static const double REPEAT_DISTANCE = 5;

struct city {
    const char *id, *name, *region_code, *region, *country_code, *country, *zone;
    guint32 population;
    struct location location;
};

/* What an id of GeoNames' stands for. Its translations are filed under that id. */
struct subject {
    bool is_town;
    int index;
    const char *country_code;
};

static struct buffer text;
static GHashTable *offsets; /* of each string in that */
static GHashTable *subjects;
static GArray *towns, *areas, *letters, *town_keys, *area_keys;

static uint32_t add_text(const char *string)
{
    gpointer offset;
    if (g_hash_table_lookup_extended(offsets, string, NULL, &offset))
        return GPOINTER_TO_UINT(offset);
    uint32_t start = (uint32_t)text.length;
    g_hash_table_insert(offsets, g_strdup(string), GUINT_TO_POINTER(start));
    buffer_add(&text, string, strlen(string) + 1);
    return start;
}

static void add_letters(void)
{
    for (gunichar character = 1; character <= 0xffff; character++) {
        if (!g_unichar_validate(character) || !g_unichar_isdefined(character) ||
            g_unichar_type(character) == G_UNICODE_PRIVATE_USE)
            continue;
        g_autofree char *plain = spelling_of_character(character);
        if (g_utf8_strlen(plain, -1) == 1 && g_utf8_get_char(plain) == character)
            continue;
        struct letter_record letter = {character, add_text(plain)};
        g_array_append_val(letters, letter);
    }
}

static bool make_key(const char *name, struct key *key)
{
    struct gazetteer gazetteer = {.header =
                                      &(struct gazetteer_header){.letter_count = letters->len},
                                  .letters = (const void *)letters->data,
                                  .text = text.data};
    return gazetteer_make_key(&gazetteer, name, key) && key->word_count;
}

/* A key that is yet to be sorted. */
struct spelling {
    const char *key;
    const struct subject *subject;
    bool is_alias;
};

static void take_spelling(void *context, const char *name, bool is_alias)
{
    struct spelling spelling = *(const struct spelling *)context;
    struct key key;
    if (!make_key(name, &key))
        return;
    spelling.key = g_strdup(key.text);
    spelling.is_alias |= is_alias;
    g_array_append_val(spelling.subject->is_town ? town_keys : area_keys, spelling);
}

static void add_name(const struct subject *subject, const char *name, bool is_alias)
{
    struct spelling spelling = {.subject = subject, .is_alias = is_alias};
    (subject->is_town ? spellings_of_town : spellings_of_area)(name, take_spelling, &spelling);
}

static struct subject *add_subject(const char *id, const char *name, struct subject model)
{
    struct subject *subject = g_memdup2(&model, sizeof model);
    g_hash_table_insert(subjects, g_strdup(id), subject);
    add_name(subject, name, false);
    return subject;
}

static uint16_t add_area(const char *id, const char *code, const char *name)
{
    const struct subject *area = g_hash_table_lookup(subjects, id);
    if (area)
        return (uint16_t)area->index;
    area = add_subject(id, name, (struct subject){false, (int)areas->len, ""});
    uint32_t offset = add_text(name);
    g_array_append_val(areas, offset);
    if (!strpbrk(code, "0123456789")) /* IL or FR; the numbers are only GeoNames' own */
        add_name(area, code, true);
    g_auto(GStrv) others = g_strsplit(spellings_of_area_id(id), ",", 0);
    for (char **other = others; *other; other++)
        add_name(area, *other, true);
    return (uint16_t)area->index;
}

/* Marks the larger towns that have the same full name. Returns false if the city repeats one. */
static bool meet_twins(GHashTable *by_name, const struct city *city, bool *has_twin)
{
    g_autofree char *name = g_strjoin(" ", city->name, city->region, city->country, NULL);
    struct key key;
    if (!make_key(name, &key))
        return false;
    GSList *twins = g_hash_table_lookup(by_name, key.text);
    for (GSList *item = twins; item; item = item->next) {
        struct town_record *twin =
            &g_array_index(towns, struct town_record, GPOINTER_TO_UINT(item->data));
        struct location location = {(double)twin->latitude / UNITS_PER_DEGREE,
                                    (double)twin->longitude / UNITS_PER_DEGREE};
        if (location_distance(location, city->location) < REPEAT_DISTANCE)
            return false;
        twin->has_twin = true;
        *has_twin = true;
    }
    g_hash_table_insert(by_name, g_strdup(key.text),
                        g_slist_prepend(twins, GUINT_TO_POINTER(towns->len)));
    return true;
}

static void add_town(const struct city *city, bool has_twin)
{
    g_autofree char *region_id = g_strjoin(".", city->country_code, city->region_code, NULL);
    add_subject(city->id, city->name, (struct subject){true, (int)towns->len, city->country_code});
    struct town_record town = {.latitude = (int)lround(city->location.latitude * UNITS_PER_DEGREE),
                               .longitude =
                                   (int)lround(city->location.longitude * UNITS_PER_DEGREE),
                               .population = city->population,
                               .has_twin = has_twin};
    town.name = add_text(city->name);
    town.zone = add_text(city->zone);
    town.region = add_area(region_id, city->region_code, city->region);
    town.country = add_area(city->country_code, city->country_code, city->country);
    g_array_append_val(towns, town);
}

static int compare_cities(const void *first, const void *second)
{
    const struct city *a = first;
    const struct city *b = second;
    return a->population == b->population ? strcmp(a->id, b->id)
                                          : (int)b->population - (int)a->population;
}

/* The library has no function for a city's id or its region's code, so this reads its tuple. */
static bool add_towns(void)
{
    int count = geonames_get_n_cities();
    AUTO_FREE struct city *cities = xcalloc(count, sizeof *cities);
    for (int i = 0; i < count; i++) {
        GeonamesCity *tuple = geonames_get_city(i);
        struct city *city = &cities[i];
        if (!g_variant_is_of_type(tuple, G_VARIANT_TYPE("(sssssssudd)")))
            return false;
        g_variant_get(tuple, "(&s&s&s&s&s&s&sudd)", &city->id, &city->name, &city->region_code,
                      &city->region, &city->country_code, &city->country, &city->zone,
                      &city->population, &city->location.latitude, &city->location.longitude);
        const char *comma = strchr(city->name, ','); /* which would end the name in a query */
        if (comma)
            city->name = g_strdup_printf("%.*s (%s)", (int)(comma - city->name), city->name,
                                         comma + strspn(comma, ", "));
    }
    qsort(cities, count, sizeof *cities, compare_cities);
    GHashTable *by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < count; i++) {
        bool has_twin = false;
        if (meet_twins(by_name, &cities[i], &has_twin))
            add_town(&cities[i], has_twin);
    }
    return true;
}

/* Reads the .mo file itself, since gettext would need each language's locale to be installed. A
 * language with the code of the town's country, as de has for Germany, is surely the town's own. */
static void add_translations(const char *path, const char *language)
{
    enum { MAGIC, COUNT_AT = 2, IDS_AT, NAMES_AT, HEADER_WORDS };
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (!g_file_get_contents(path, &bytes, &size, NULL) || size < HEADER_WORDS * sizeof(uint32_t))
        return;
    const uint32_t *words = (const void *)bytes;
    /* Each table has a length and an offset for each string. */
    for (uint32_t i = 0; words[MAGIC] == 0x950412de && i < words[COUNT_AT]; i++) {
        const char *id = bytes + words[words[IDS_AT] / 4 + 2 * i + 1];
        const struct subject *subject = g_hash_table_lookup(subjects, id);
        if (subject)
            add_name(subject, bytes + words[words[NAMES_AT] / 4 + 2 * i + 1],
                     g_ascii_strcasecmp(language, subject->country_code) != 0);
    }
}

static void add_languages(const char *folder)
{
    g_autofree char *pattern = g_strconcat(folder, "/*/LC_MESSAGES/geonames.mo", NULL);
    glob_t files = {0};
    if (glob(pattern, 0, NULL, &files) != 0)
        log_warning("there is no %s, so towns will have only their English names; dpkg may be set "
                    "to leave out the translations of libgeonames-common",
                    pattern);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *start = files.gl_pathv[i] + strlen(folder) + 1;
        g_autofree char *language = g_strndup(start, strcspn(start, "_/"));
        add_translations(files.gl_pathv[i], language);
    }
    globfree(&files);
}

static int compare_spellings(const void *first, const void *second)
{
    const struct spelling *a = first;
    const struct spelling *b = second;
    int order = strcmp(a->key, b->key);
    order = order ? order : a->subject->index - b->subject->index;
    return order ? order : a->is_alias - b->is_alias;
}

/* The text goes in the keys' order, so that a search reads few pages of it. */
static GArray *sort_keys(GArray *spellings)
{
    GArray *keys = g_array_new(false, false, sizeof(struct key_record));
    g_array_sort(spellings, compare_spellings);
    const struct spelling *all = (const void *)spellings->data;
    for (guint i = 0; i < spellings->len; i++) {
        if (i && all[i].subject == all[i - 1].subject && !strcmp(all[i].key, all[i - 1].key))
            continue;
        struct key_record key = {add_text(all[i].key), all[i].subject->index, all[i].is_alias};
        g_array_append_val(keys, key);
    }
    return keys;
}

static bool write_table(const char *path, GError **error)
{
    GArray *arrays[] = {towns, areas, letters, sort_keys(town_keys), NULL};
    arrays[4] = sort_keys(area_keys);
    struct gazetteer_header header = {GAZETTEER_MAGIC,      towns->len,     areas->len,
                                      letters->len,         arrays[3]->len, arrays[4]->len,
                                      (uint32_t)text.length};
    struct buffer file = {0};
    buffer_add(&file, &header, sizeof header);
    for (int i = 0; i < COUNT(arrays); i++)
        buffer_add(&file, arrays[i]->data,
                   (size_t)arrays[i]->len * g_array_get_element_size(arrays[i]));
    buffer_add(&file, text.data, text.length);
    bool ok = g_file_set_contents(path, file.data, (gssize)file.length, error);
    buffer_finish(&file);
    return ok;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        log_error("usage: bake-towns LOCALE_FOLDER OUT");
        return EXIT_USAGE;
    }
    offsets = g_hash_table_new(g_str_hash, g_str_equal);
    subjects = g_hash_table_new(g_str_hash, g_str_equal);
    towns = g_array_new(false, false, sizeof(struct town_record));
    areas = g_array_new(false, false, sizeof(uint32_t));
    letters = g_array_new(false, false, sizeof(struct letter_record));
    town_keys = g_array_new(false, false, sizeof(struct spelling));
    area_keys = g_array_new(false, false, sizeof(struct spelling));
    add_letters();
    if (!add_towns()) {
        log_error("this libgeonames stores its cities in a form that src/bake/towns.c cannot read");
        return EXIT_FAILURE;
    }
    add_languages(argv[1]);
    GError *error = NULL;
    if (write_table(argv[2], &error))
        return EXIT_SUCCESS;
    log_error("%s", error->message);
    return EXIT_FAILURE;
}
