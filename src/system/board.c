#include "system/board.h"

#include <stdio.h>

#include "base/memory.h"
#include "system/paths.h"

char *board_name(void)
{
    char name[128] = "";
    AUTO_FREE char *path = path_system("/proc/device-tree/model");
    FILE *file = fopen(path, "re");
    bool is_named = file && fgets(name, sizeof name, file);
    if (file)
        fclose(file);
    return is_named ? xstrdup(name) : NULL;
}
