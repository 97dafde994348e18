/* The name in an `add`: it stays one visible file in its folder, and takes no other scene's place.
 */
#include "fuzz.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "loader/added.h"
#include "loader/scene_file.h"
#include "system/paths.h"

static const struct catalogue catalogue = {
    .entries = (struct catalogue_entry[]){{.name = "clouds"}, {.name = "moon"}, {.name = "my-sky"}},
    .count = 3};

static void require_own_file(const char *name)
{
    struct error error;
    AUTO_FREE char *path = added_new_path(fuzz_folder(), name, "", &error);
    require(path);
    AUTO_FREE char *parent = path_parent(path);
    require(!strcmp(parent, fuzz_folder()) && *basename(path) != '.');
    free(fuzz_file(basename(path), "", 0));
    AUTO_FREE char *scanned = scene_name_of(path);
    AUTO_FREE char *found = added_find_path(fuzz_folder(), name);
    require(scene_exists_at(path) && !strcmp(scanned, name) && found && !strcmp(found, path));
    require(!added_new_path(fuzz_folder(), name, "", &error));
    require(remove(path) == 0);
}

static void require_nameable(const char *name)
{
    AUTO_FREE char *quoted = strings_quote(name);
    require(quoted && is_utf8(name) && !strpbrk(name, "\r\n\x1b"));
    struct strings words = {0};
    strings_split(&words, quoted, " \t\n");
    require(words.count == 1 && !strcmp(words.items[0], name));
    strings_finish(&words);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    AUTO_FREE char *given = fuzz_string(data, size);
    AUTO_FREE char *name = added_name(given, &catalogue, NULL, &error);
    if (!name) {
        require_message(error.text);
        return 0;
    }
    require(!name_equal(name, "") && !catalogue_entry_named(&catalogue, name));
    AUTO_FREE char *again = added_name(name, &catalogue, NULL, &error);
    require(again && !strcmp(again, name));
    require_own_file(name);
    require_nameable(name);
    return 0;
}
