#include "loader/added.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "landscape/source.h"
#include "loader/scene_file.h"

/* Editors on phones and Windows add .txt to whatever ending was typed. */
static bool has_text_ending(const char *name)
{
    return scene_has_shader_ending(name) || text_ends_with(name, ".txt");
}

static char *cut_endings(char *text, bool (*has_ending)(const char *name))
{
    for (;;) {
        text = text_trim(text);
        char *dot = strrchr(text, '.');
        if (!dot || !has_ending(text))
            return text;
        *dot = '\0';
    }
}

static bool is_plain_line(const char *name)
{
    AUTO_FREE char *plain = xstrdup(name);
    text_make_message(plain);
    return !strcmp(plain, name) && !strchr(name, '\t');
}

/* In a playlist, the new scene would be played in place of those. */
static bool reads_as_other_scenes(const char *name, const struct catalogue *catalogue)
{
    struct strings words = {0};
    strings_split(&words, name, ", ");
    struct error ignored;
    bool are_all_scenes = words.count;
    for (int i = 0; i < words.count; i++)
        are_all_scenes &= catalogue_check_word(catalogue, words.items[i], &ignored);
    strings_finish(&words);
    return are_all_scenes;
}

/* `remove` takes a scene's name or a landscape's, so the two kinds share their names. */
static bool check_name(const char *name, const char *kind, const struct catalogue *catalogue,
                       struct error *error)
{
    AUTO_FREE char *quoted = strings_quote(name);
    if (!*name)
        return fail(error, "the %s has no name; give it one", kind);
    if (strlen(name) > ADDED_NAME_LIMIT)
        return fail(error, "the name is longer than the limit of %d bytes; shorten it",
                    ADDED_NAME_LIMIT);
    if (!is_plain_line(name))
        return fail(error, "the name has a character that cannot be shown; type it again");
    if (*name == '.' || strpbrk(name, "/*"))
        return fail(error, "a name cannot begin with a dot, or hold / or *; change '%s'", name);
    if (!quoted)
        return fail(error, "the name has too many kinds of quotation mark; leave some out");
    const struct catalogue_entry *taken = catalogue_entry_named(catalogue, name);
    if (taken)
        return fail(error, "there is already a scene named '%s'; choose another name%s",
                    taken->name,
                    taken->origin == ORIGIN_ADDED ? ", or remove that scene first" : "");
    return !reads_as_other_scenes(name, catalogue) ||
           fail(error, "in a playlist, '%s' would mean other scenes; choose another name", name);
}

static char *refuse_as_taken(const char *name, struct error *error)
{
    error_set(error, "there is already a landscape named '%s'; choose another name", name);
    return NULL;
}

char *added_name(const char *given, const struct catalogue *catalogue, const char *folder,
                 struct error *error)
{
    AUTO_FREE char *copy = xstrdup(given);
    const char *name = cut_endings(copy, has_text_ending);
    AUTO_FREE char *landscape = added_landscape_find_path(folder, name);
    if (landscape)
        return refuse_as_taken(name, error);
    return check_name(name, "shader", catalogue, error) ? xstrdup(name) : NULL;
}

char *added_landscape_name(const char *given, const struct catalogue *catalogue,
                           const struct strings *taken, struct error *error)
{
    AUTO_FREE char *copy = xstrdup(given);
    const char *name = cut_endings(copy, landscape_has_picture_ending);
    if (names_index(NAMES(taken->items, taken->count), name) >= 0)
        return refuse_as_taken(name, error);
    return check_name(name, "landscape", catalogue, error) ? xstrdup(name) : NULL;
}

struct listing {
    struct listed_file {
        char *path;
        struct stat status;
    } * files;
    int count;
};

/* Of the regular files that are not hidden. */
static struct listing list_folder(const char *folder)
{
    struct listing listing = {0};
    DIR *stream = opendir(folder);
    for (struct dirent *item; stream && (item = readdir(stream));) {
        struct stat status;
        if (*item->d_name != '.' && fstatat(dirfd(stream), item->d_name, &status, 0) == 0 &&
            S_ISREG(status.st_mode))
            *APPEND(listing.files, listing.count) =
                (struct listed_file){xasprintf("%s/%s", folder, item->d_name), status};
    }
    if (stream)
        closedir(stream);
    return listing;
}

static void listing_finish(struct listing *listing)
{
    for (int i = 0; i < listing->count; i++)
        free(listing->files[i].path);
    free(listing->files);
}

static bool has_room(const char *folder, size_t bytes, struct error *error)
{
    struct listing listing = list_folder(folder);
    int scenes = 0;
    double total = (double)bytes;
    for (int i = 0; i < listing.count; i++) {
        scenes += scene_has_shader_ending(listing.files[i].path);
        total += (double)listing.files[i].status.st_size;
    }
    listing_finish(&listing);
    if (bytes > TEXT_FILE_LIMIT)
        return fail(error, "as UTF-8, the shader is over the limit of %d KB; shorten it",
                    TEXT_FILE_LIMIT >> 10);
    if (scenes >= ADDED_SCENE_LIMIT)
        return fail(error, "%d scenes have been added, which is the limit; remove one first",
                    ADDED_SCENE_LIMIT);
    return total <= ADDED_BYTES_LIMIT ||
           fail(error,
                "the added scenes would be over the limit of %d MB; remove a large one first",
                ADDED_BYTES_LIMIT >> 20);
}

char *added_new_path(const char *folder, const char *name, const char *text, struct error *error)
{
    AUTO_FREE char *path =
        xasprintf("%s/%s%s", folder, name, scene_is_json(text) ? ".json" : ".glsl");
    struct stat status;
    if (lstat(path, &status) == 0) {
        error_set(error, "there is already a file named %s; choose another name", path);
        return NULL;
    }
    return has_room(folder, strlen(text), error) ? xstrdup(path) : NULL;
}

static char *find_path(const char *folder, const char *name, bool (*has_ending)(const char *name))
{
    struct listing listing = list_folder(folder);
    char *path = NULL;
    for (int i = 0; i < listing.count; i++) {
        AUTO_FREE char *own = scene_name_of(listing.files[i].path);
        if (has_ending(listing.files[i].path) && name_equal(own, name) &&
            (!path || !strcmp(own, name)))
            replace_string(&path, listing.files[i].path);
    }
    listing_finish(&listing);
    return path;
}

char *added_find_path(const char *folder, const char *name)
{
    return find_path(folder, name, scene_has_shader_ending);
}

static bool is_png(const char *path)
{
    return text_ends_with(path, ".png");
}

char *added_landscape_find_path(const char *folder, const char *name)
{
    AUTO_FREE char *own = folder ? xasprintf("%s/" LANDSCAPES_FOLDER, folder) : NULL;
    return own ? find_path(own, name, is_png) : NULL;
}

char *added_landscape_new_path(const char *folder, const char *name, struct error *error)
{
    AUTO_FREE char *own = xasprintf("%s/" LANDSCAPES_FOLDER, folder);
    AUTO_FREE char *unlisted = find_path(own, name, is_png);
    if (unlisted)
        return refuse_as_taken(name, error);
    struct listing listing = list_folder(own);
    int count = 0;
    for (int i = 0; i < listing.count; i++) {
        count += is_png(listing.files[i].path);
        if (text_ends_with(listing.files[i].path, ".png.tmp"))
            unlink(listing.files[i].path);
    }
    listing_finish(&listing);
    if (count < ADDED_LANDSCAPE_LIMIT)
        return xasprintf("%s/%s.png", own, name);
    error_set(error, "%d landscapes have been added, which is the limit; remove one first",
              ADDED_LANDSCAPE_LIMIT);
    return NULL;
}

void added_tidy(const char *folder)
{
    struct listing listing = list_folder(folder);
    const struct listed_file *oldest = NULL;
    int marks = 0;
    for (int i = 0; i < listing.count; i++) {
        const struct listed_file *file = &listing.files[i];
        if (text_ends_with(file->path, ".glsl.tmp") || text_ends_with(file->path, ".json.tmp") ||
            text_ends_with(file->path, REMOVAL_MARK ".tmp"))
            unlink(file->path);
        if (!text_ends_with(file->path, REMOVAL_MARK))
            continue;
        marks++;
        if (!oldest || file->status.st_mtime < oldest->status.st_mtime)
            oldest = file;
    }
    if (marks >= REMOVAL_MARK_LIMIT)
        unlink(oldest->path);
    listing_finish(&listing);
}
