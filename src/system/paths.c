#include "system/paths.h"

#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

char *path_parent(const char *path)
{
    AUTO_FREE char *copy = xstrdup(path);
    return xstrdup(dirname(copy));
}

char *path_resolve(const char *folder, const char *name)
{
    AUTO_FREE char *joined = xasprintf("%s/%s", *name == '/' ? "" : folder, name);
    char *path = xcalloc(strlen(joined) + 2, 1);
    char *end = path;
    for (char *rest = joined; rest;) {
        const char *step = strsep(&rest, "/");
        if (!strcmp(step, "..")) {
            end = end > path ? strrchr(path, '/') : path;
            *end = '\0';
        } else if (*step && strcmp(step, ".") != 0) {
            *end++ = '/';
            end = stpcpy(end, step);
        }
    }
    *path = '/';
    return path;
}

char *path_program_folder(void)
{
    AUTO_FREE char *program = realpath("/proc/self/exe", NULL);
    return path_parent(program ? program : "/usr/bin/moonpane");
}

char *path_data_folder(void)
{
    AUTO_FREE char *folder = path_program_folder();
    AUTO_FREE char *uninstalled = xasprintf("%s/data/lib", folder);
    if (access(uninstalled, F_OK) == 0)
        return path_parent(uninstalled);
    AUTO_FREE char *prefix = path_parent(folder);
    return xasprintf("%s/share/moonpane", prefix);
}

char *path_user_runtime_folder(void)
{
    const char *runtime = getenv("XDG_RUNTIME_DIR");
    if (runtime && *runtime == '/' && access(runtime, W_OK) == 0)
        return xasprintf("%s/moonpane", runtime);
    return xasprintf("/tmp/moonpane-%u", (unsigned)getuid());
}

char *path_user_socket(void)
{
    AUTO_FREE char *folder = path_user_runtime_folder();
    return xasprintf("%s/control.sock", folder);
}

const char *path_socket_from_environment(void)
{
    const char *path = getenv("MOONPANE_SOCKET");
    return path && *path ? path : NULL;
}

bool path_is_private_folder(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == getuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

char *path_system(const char *path)
{
    const char *root = getenv("MOONPANE_SYSROOT");
    return xasprintf("%s%s", root ? root : "", path);
}
