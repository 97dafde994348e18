#include "import/pictures_beside.h"

#include <dirent.h>
#include <string.h>

#include "base/memory.h"
#include "image/advice.h"

static const char *const readable[] = {"png", "jpg", "jpeg", "webp", "jfif", "jpe"};
static const char *const unreadable[] = {"heic", "heif", "hif", "avif", "jxl", "gif", "bmp",
                                         "tif",  "tiff", "tga", "exr",  "hdr", "svg", "psd",
                                         "dng",  "cr2",  "cr3", "nef",  "arw"};

/* The names in the scene's own folder that start so, in any letter case. */
static struct strings names_starting(const struct scene *scene, const char *stem)
{
    struct strings names = {0};
    DIR *listing = opendir(scene->home);
    for (struct dirent *item; listing && (item = readdir(listing));)
        if (!strncasecmp(item->d_name, stem, strlen(stem)))
            strings_add(&names, item->d_name);
    if (listing)
        closedir(listing);
    return names;
}

/* Of several, it is the same one whatever the order of the folder. */
static const char *first_ending_in(const struct strings *names, const char *stem,
                                   struct names endings)
{
    const char *first = NULL;
    for (int i = 0; i < names->count; i++)
        if (names_index(endings, names->items[i] + strlen(stem)) >= 0 &&
            (!first || strcmp(names->items[i], first) < 0))
            first = names->items[i];
    return first;
}

static bool add_if_found(struct scene *scene, const char *sampler, const char *name)
{
    struct error ignored;
    char *path = folders_find(&scene->folders, scene->home, scene->path, name, &ignored);
    if (path)
        scene->textures[scene->texture_count++] = (struct texture_spec){
            xstrdup(sampler), path, .sampling = {.filter = FILTER_MIPMAP, .repeat = true}};
    return path;
}

/* The exact name goes first, and may be in any of the scene folders. */
void scene_add_picture_beside(struct scene *scene, const char *sampler)
{
    if (scene->texture_count == TEXTURE_LIMIT)
        return;
    AUTO_FREE char *stem = xasprintf("%s.%s.", scene->name, sampler);
    for (int i = 0; i < COUNT(readable); i++) {
        AUTO_FREE char *name = xasprintf("%s%s", stem, readable[i]);
        if (add_if_found(scene, sampler, name))
            return;
    }
    struct strings names = names_starting(scene, stem);
    const char *good = first_ending_in(&names, stem, TABLE(readable));
    const char *bad = first_ending_in(&names, stem, TABLE(unreadable));
    if (!(good && add_if_found(scene, sampler, good)) && bad &&
        folders_have(&scene->folders, scene->home, scene->path, bad)) {
        AUTO_FREE char *advice = image_conversion_advice(bad);
        scene_add_notice(scene, "%s reads noise, because %s is %s", sampler, bad, advice);
        scene_add_noise(scene, sampler);
    }
    strings_finish(&names);
}
