#include "loader/picture_file.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { START_SIZE = 16 };

static const struct {
    const char *bytes;
    size_t length, offset;
    enum picture_kind kind;
} signatures[] = {
    {"\x89PNG", 4, 0, READABLE_PICTURE}, {"\xff\xd8\xff", 3, 0, READABLE_PICTURE},
    {"WEBPVP8", 7, 8, READABLE_PICTURE}, {"ftyphe", 6, 4, OTHER_PICTURE},
    {"ftypmif", 7, 4, OTHER_PICTURE},    {"ftypavi", 7, 4, OTHER_PICTURE},
    {"GIF8", 4, 0, OTHER_PICTURE},       {"II*\0", 4, 0, OTHER_PICTURE},
    {"MM\0*", 4, 0, OTHER_PICTURE},
};

enum picture_kind picture_kind_of(const void *bytes, size_t length)
{
    for (int i = 0; i < COUNT(signatures); i++) {
        size_t offset = signatures[i].offset;
        if (length >= offset + signatures[i].length &&
            !memcmp((const char *)bytes + offset, signatures[i].bytes, signatures[i].length))
            return signatures[i].kind;
    }
    return NO_PICTURE;
}

enum picture_kind picture_kind_at(const char *path)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file)
        return NO_PICTURE;
    char start[START_SIZE];
    size_t length = fread(start, 1, sizeof start, file);
    fclose(file);
    return picture_kind_of(start, length);
}

bool picture_refuse_as_shader(const char *name, struct error *error)
{
    return fail(error,
                "%s is a picture, not a shader; to show it as the landscape under the sky, run "
                "'moonpanectl add FILE', or open Landscape on the page for phones",
                name);
}
