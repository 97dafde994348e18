#include "landscape/source.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "base/inifile.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "system/paths.h"

/* Stellarium puts a panorama's left edge in the east, and turns it clockwise by angle_rotatez. */
static const double EAST = 90;

struct found {
    char *name, *path;
    int rank; /* of its scene folder */
};

struct listing {
    struct found *items;
    int count;
};

bool landscape_is_panorama(const char *path)
{
    return !strcmp(basename(path), PANORAMA_FILE);
}

static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool landscape_has_picture_ending(const char *name)
{
    static const char *const endings[] = {".png", ".jpg", ".jpeg", ".webp"};
    for (int i = 0; i < COUNT(endings); i++)
        if (text_ends_with(name, endings[i]))
            return true;
    return false;
}

static void add_entry(struct listing *listing, const char *folder, const char *entry, int rank)
{
    AUTO_FREE char *picture = xasprintf("%s/%s", folder, entry);
    AUTO_FREE char *panorama = xasprintf("%s/" PANORAMA_FILE, picture);
    bool is_flat = landscape_has_picture_ending(entry) && is_file(picture);
    if (!is_flat && !is_file(panorama))
        return;
    AUTO_FREE char *stem = xstrdup(entry);
    if (is_flat)
        *strrchr(stem, '.') = '\0';
    text_make_message(stem);
    const char *name = text_trim(stem);
    if (*name)
        *APPEND(listing->items, listing->count) =
            (struct found){xstrdup(name), xstrdup(is_flat ? picture : panorama), rank};
}

static void add_folder(struct listing *listing, const char *scene_folder, int rank)
{
    AUTO_FREE char *folder = xasprintf("%s/" LANDSCAPES_FOLDER, scene_folder);
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (struct dirent *entry; (entry = readdir(entries));)
        if (entry->d_name[0] != '.')
            add_entry(listing, folder, entry->d_name, rank);
    closedir(entries);
}

/* Within a folder, garden.png wins over garden.jpg, from which it may have been cut by hand. */
static int compare_found(const void *left, const void *right)
{
    const struct found *a = left;
    const struct found *b = right;
    int order = name_compare(a->name, b->name);
    if (!order)
        order = a->rank - b->rank;
    if (!order)
        order = text_ends_with(b->path, ".png") - text_ends_with(a->path, ".png");
    return order ? order : strcmp(a->path, b->path);
}

bool landscapes_list(const struct strings *scene_folders, struct strings *names,
                     struct strings *paths)
{
    struct listing listing = {0};
    for (int i = 0; i < scene_folders->count; i++)
        add_folder(&listing, scene_folders->items[i], i);
    if (listing.count)
        qsort(listing.items, listing.count, sizeof *listing.items, compare_found);
    bool has_all = true;
    for (int i = 0; i < listing.count; i++) {
        struct found *found = &listing.items[i];
        if (has_all && names_index(NAMES(names->items, names->count), found->name) < 0) {
            has_all = paths->count < LANDSCAPE_LIMIT;
            if (has_all) {
                strings_add(names, found->name);
                strings_add(paths, found->path);
            }
        }
        free(found->name);
        free(found->path);
    }
    free(listing.items);
    return has_all;
}

enum { KEY_TYPE, KEY_MAPTEX, KEY_ROTATION, KEY_BOTTOM, KEY_TOP, KEYS };

static const char *const key_names[KEYS] = {"type", "maptex", "angle_rotatez", "maptex_bottom",
                                            "maptex_top"};

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    char **values = context;
    int key = entry->key ? names_index(TABLE(key_names), entry->key) : -1;
    if (key >= 0 && name_equal(entry->section, "landscape"))
        replace_string(&values[key], entry->value);
    return true;
}

static bool read_angle(char *const *values, int key, double limit, double *angle,
                       struct error *error)
{
    return !values[key] || !*values[key] || parse_angle(values[key], -limit, limit, angle, error) ||
           fail(error, "%s: %s", key_names[key], error->text);
}

/* A name that leads out is refused in the same words whether or not there is such a file. */
static bool find_maptex(struct landscape_source *source, const char *path, const char *maptex,
                        struct error *error)
{
    AUTO_FREE char *parent = path_parent(path);
    AUTO_FREE char *folder = realpath(parent, NULL);
    AUTO_FREE char *joined = xasprintf("%s/%s", parent, maptex);
    AUTO_FREE char *real = realpath(joined, NULL);
    if (!folder || !real || !text_starts_with(real, folder) || real[strlen(folder)] != '/' ||
        !is_file(real))
        return fail(error, "its maptex, '%.200s', is not a file inside its folder; copy it there",
                    maptex);
    source->picture = xstrdup(real);
    return true;
}

static bool take_values(struct landscape_source *source, const char *path, char *const *values,
                        struct error *error)
{
    if (!values[KEY_TYPE] || !name_equal(values[KEY_TYPE], "spherical"))
        return fail(error,
                    "its type is %.40s; use a Stellarium landscape with 'type = spherical', which "
                    "is one picture that goes all the way round",
                    values[KEY_TYPE] ? values[KEY_TYPE] : "not given");
    if (!values[KEY_MAPTEX])
        return fail(error, "it names no picture; add 'maptex = FILE' under [landscape]");
    double rotation = 0;
    *source = (struct landscape_source){.bottom = -90, .top = 90};
    if (!read_angle(values, KEY_ROTATION, 720, &rotation, error) ||
        !read_angle(values, KEY_BOTTOM, 180, &source->bottom, error) ||
        !read_angle(values, KEY_TOP, 180, &source->top, error))
        return false;
    if (source->top - source->bottom < 1)
        return fail(error, "maptex_top must be at least a degree above maptex_bottom");
    source->left = wrap(EAST + rotation, 360);
    return find_maptex(source, path, values[KEY_MAPTEX], error);
}

/* Stellarium passes over lines that it cannot read, such as the rest of a long description. */
bool landscape_source_read(struct landscape_source *source, const char *path, struct error *error)
{
    *source = (struct landscape_source){0};
    if (!landscape_is_panorama(path)) {
        source->picture = xstrdup(path);
        return true;
    }
    AUTO_FREE char *text = text_read_file(path, error);
    if (!text)
        return false;
    char *values[KEYS] = {0};
    struct strings passed_over = {0};
    inifile_parse(text, path, on_entry, values, &passed_over);
    strings_finish(&passed_over);
    bool ok = take_values(source, path, values, error);
    for (int i = 0; i < KEYS; i++)
        free(values[i]);
    return ok;
}

static uint64_t add_file(uint64_t hash, const char *path)
{
    struct stat file = {0};
    stat(path, &file);
    AUTO_FREE char *facts =
        xasprintf("%s %jd %jd.%09jd", path, (intmax_t)file.st_size, (intmax_t)file.st_ctim.tv_sec,
                  (intmax_t)file.st_ctim.tv_nsec);
    return hash_bytes(hash, facts, strlen(facts));
}

uint64_t landscape_stamp(const char *path)
{
    uint64_t stamp = add_file(HASH_START, path);
    struct landscape_source source;
    struct error reported_when_it_is_read;
    if (landscape_source_read(&source, path, &reported_when_it_is_read))
        stamp = add_file(stamp, source.picture);
    free(source.picture);
    return stamp;
}
