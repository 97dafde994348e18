#include "import/collection.h"

#include <cJSON.h>
#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/names.h"
#include "import/json_size.h"

enum { WORD_LIMIT = 48, WORDS_LISTED = 20 };
enum { ITEM_BYTES = 512 }; /* for its word, and its name and path in a list of scenes */

/* "Sea, at night!" gives sea-at-night, which needs no quotes in a shell or a playlist. */
static char *word_from(const char *title)
{
    struct buffer word = {0};
    buffer_add(&word, "", 0);
    for (const char *at = title; *at && word.length < WORD_LIMIT; at++) {
        if (!isascii(*at) || !isalnum(*at))
            continue;
        bool follows_gap = word.length && (!isascii(at[-1]) || !isalnum(at[-1]));
        buffer_printf(&word, "%s%c", follows_gap ? "-" : "", tolower(*at));
    }
    return word.data;
}

static bool is_free(const struct collection *collection, const char *word)
{
    return *word && names_index(NAMES(collection->items, collection->count), word) < 0;
}

/* A clash is resolved with the id, which is the same in every download, and only then with a
 * number. */
static char *free_word(const struct collection *collection, const char *title, const char *id)
{
    char *word = word_from(title);
    if (is_free(collection, word))
        return word;
    AUTO_FREE char *taken = word;
    AUTO_FREE char *id_word = word_from(id);
    AUTO_FREE char *stem = xasprintf("%s%s%s", taken, *taken && *id_word ? "-" : "", id_word);
    word = xstrdup(stem);
    for (int number = collection->count + 1; !is_free(collection, word); number++) {
        free(word);
        word = xasprintf("%s%s%d", stem, *stem ? "-" : "", number);
    }
    return word;
}

static const char *text_of(const cJSON *info, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(info, key));
    return text ? text : "";
}

static void add(struct collection *collection, const cJSON *item)
{
    const cJSON *wrapped = cJSON_GetObjectItem(item, "Shader");
    const cJSON *shader = wrapped ? wrapped : item;
    const cJSON *info = cJSON_GetObjectItem(shader, "info");
    char *json = cJSON_PrintUnformatted(shader);
    struct collected collected = {free_word(collection, text_of(info, "name"), text_of(info, "id")),
                                  xstrdup(text_of(info, "id")), xstrdup(text_of(info, "name")),
                                  xstrdup(json && cJSON_IsObject(shader) ? json : "{}")};
    cJSON_free(json);
    *APPEND(collection->items, collection->count) = collected;
}

bool collection_read(struct collection *collection, const char *text, struct error *error)
{
    *collection = (struct collection){0};
    if (text[strspn(text, " \t\n")] != '[' && !strstr(text, "\"shaders\""))
        return true;
    if (!json_size_check(text, error))
        return false;
    cJSON *json = cJSON_ParseWithOpts(text, NULL, true);
    const cJSON *list = cJSON_IsArray(json) ? json : cJSON_GetObjectItem(json, "shaders");
    int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    bool ok =
        count <= COLLECTION_LIMIT ||
        fail(error, "it holds %d shaders, and the limit is %d; split it", count, COLLECTION_LIMIT);
    for (const cJSON *item = ok && count ? list->child : NULL; item; item = item->next)
        add(collection, item);
    cJSON_Delete(json);
    return ok;
}

void collection_finish(struct collection *collection)
{
    for (int i = 0; i < collection->count; i++) {
        free(collection->items[i].word);
        free(collection->items[i].id);
        free(collection->items[i].title);
        free(collection->items[i].json);
    }
    free(collection->items);
    *collection = (struct collection){0};
}

double collection_bytes(const struct collection *collection)
{
    size_t bytes = 0;
    for (int i = 0; i < collection->count; i++) {
        const struct collected *item = &collection->items[i];
        bytes += ITEM_BYTES + strlen(item->id) + strlen(item->title) + strlen(item->json);
    }
    return (double)bytes;
}

const struct collected *collection_choose(const struct collection *collection, const char *file,
                                          const char *choice, struct error *error)
{
    const struct collected *items = collection->items;
    struct names words = NAMES(items, collection->count);
    if (!collection->count) {
        error_set(error, "it is not a list of shaders, so leave out '#%s'", choice);
        return NULL;
    }
    if (!choice) {
        error_set(error,
                  "it holds %d shaders; choose one, as in %s#%s, or put the file in a scene "
                  "folder, where each becomes a scene. It has",
                  collection->count, file, items->word);
        for (int i = 0; i < MIN(collection->count, WORDS_LISTED); i++)
            error_append(error, "%s %s", i ? "," : ":", items[i].word);
        error_append(error, "%s", collection->count > WORDS_LISTED ? " and more" : "");
        return NULL;
    }
    for (int i = 0; *choice && names_index(words, choice) < 0 && i < collection->count; i++)
        if (!strcmp(items[i].id, choice) || name_equal(items[i].title, choice))
            return &items[i];
    int index = names_find(words, choice, "shader", error);
    return index < 0 ? NULL : &items[index];
}
