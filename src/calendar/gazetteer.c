#include "calendar/gazetteer.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "system/paths.h"

static bool find_arrays(struct gazetteer *gazetteer)
{
    const struct gazetteer_header *header = gazetteer->header;
    if (gazetteer->size < sizeof *header || header->magic != GAZETTEER_MAGIC ||
        gazetteer->size != sizeof *header + header->town_count * sizeof(struct town_record) +
                               header->area_count * sizeof(uint32_t) +
                               header->letter_count * sizeof(struct letter_record) +
                               header->town_key_count * sizeof(struct key_record) +
                               header->area_key_count * sizeof(struct key_record) +
                               header->text_size)
        return false;
    gazetteer->towns = (const void *)(header + 1);
    gazetteer->areas = (const void *)(gazetteer->towns + header->town_count);
    gazetteer->letters = (const void *)(gazetteer->areas + header->area_count);
    const struct key_record *keys = (const void *)(gazetteer->letters + header->letter_count);
    gazetteer->town_keys = (struct key_range){keys, keys + header->town_key_count};
    keys = gazetteer->town_keys.end;
    gazetteer->area_keys = (struct key_range){keys, keys + header->area_key_count};
    gazetteer->text = (const void *)gazetteer->area_keys.end;
    return true;
}

bool gazetteer_open(struct gazetteer *gazetteer, struct error *error)
{
    AUTO_FREE char *folder = path_data_folder();
    AUTO_FREE char *path = xasprintf("%s/" GAZETTEER_FILE, folder);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    size_t size = fd < 0 ? 0 : (size_t)lseek(fd, 0, SEEK_END);
    void *bytes = fd < 0 ? MAP_FAILED : mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    const char *cause = bytes == MAP_FAILED ? strerror(errno) : "it is damaged";
    if (fd >= 0)
        close(fd);
    *gazetteer = (struct gazetteer){.header = bytes, .size = size};
    if (bytes != MAP_FAILED) {
        /* Reading ahead of each step of a binary search would fetch most of the file. */
        madvise(bytes, size, MADV_RANDOM);
        if (find_arrays(gazetteer))
            return true;
        gazetteer_close(gazetteer);
    }
    return fail(error,
                "cannot read the list of towns, %s: %s; install moonpane again, or give a latitude "
                "and a longitude",
                path, cause);
}

void gazetteer_close(struct gazetteer *gazetteer)
{
    munmap((void *)gazetteer->header, gazetteer->size);
}

static int compare_letters(const void *character, const void *letter)
{
    return (int)*(const uint32_t *)character -
           (int)((const struct letter_record *)letter)->character;
}

/* Returns NULL if the character stays as it is. */
static const char *plain_form(const struct gazetteer *gazetteer, const char *bytes, int length)
{
    uint32_t character = (unsigned char)*bytes & (length == 1 ? 0x7f : 0x7f >> length);
    for (int i = 1; i < length; i++)
        character = character << 6 | (bytes[i] & 0x3f);
    const struct letter_record *letter =
        bsearch(&character, gazetteer->letters, gazetteer->header->letter_count, sizeof *letter,
                compare_letters);
    return letter ? gazetteer->text + letter->plain : NULL;
}

bool gazetteer_make_key(const struct gazetteer *gazetteer, const char *name, struct key *key)
{
    int size = 0;
    bool is_in_word = false;
    key->word_count = 0;
    for (int length; *name; name += length) {
        length = text_character_length(name);
        if (!length)
            return false;
        const char *plain = plain_form(gazetteer, name, length);
        const char *bytes = plain ? plain : name;
        for (const char *end = bytes + (plain ? (int)strlen(plain) : length); bytes < end;
             bytes++) {
            bool starts_word = *bytes != ' ' && !is_in_word;
            if (size == KEY_SIZE - 1 || (starts_word && key->word_count == WORD_LIMIT))
                return false;
            if (starts_word)
                key->starts[key->word_count++] = size;
            is_in_word = *bytes != ' ';
            if (is_in_word)
                key->text[size++] = *bytes;
        }
    }
    key->text[size] = '\0';
    key->starts[key->word_count] = size;
    return true;
}

/* The first key whose order against the text, as -1, 0 or 1, is not below `least`. */
static const struct key_record *bisect(const struct gazetteer *gazetteer, struct key_range keys,
                                       const char *text, int length, bool is_prefix, int least)
{
    while (keys.first < keys.end) {
        const struct key_record *middle = keys.first + (keys.end - keys.first) / 2;
        const char *key = gazetteer->text + middle->text;
        int order = strncmp(key, text, length);
        if ((order ? order : !is_prefix && key[length]) < least)
            keys.first = middle + 1;
        else
            keys.end = middle;
    }
    return keys.first;
}

struct key_range gazetteer_find(const struct gazetteer *gazetteer, struct key_range keys,
                                const char *text, int length, bool is_prefix)
{
    return (struct key_range){bisect(gazetteer, keys, text, length, is_prefix, 0),
                              bisect(gazetteer, keys, text, length, is_prefix, 1)};
}
