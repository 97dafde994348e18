#include "system/procfs.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "system/paths.h"

double procfs_bytes(const char *path, const char *label)
{
    AUTO_FREE char *real_path = path_system(path);
    return procfs_real_bytes(real_path, label);
}

double procfs_real_bytes(const char *path, const char *label)
{
    struct error ignored;
    AUTO_FREE char *text = text_read_file(path, &ignored);
    size_t length = strlen(label);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        if (!strncmp(line, label, length) && line[length] == ':')
            return 1024 * strtod(line + length + 1, NULL);
    return NAN;
}
