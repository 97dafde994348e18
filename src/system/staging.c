#include "system/staging.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

/* The service's sandbox leaves this writable, and systemd clears it when the service ends. */
#define MEMORY_FOLDER "/dev/shm"
#define STEM MEMORY_FOLDER "/moonpane-play-"
#define RANDOM_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

enum { OPEN_FOLDERS = 8, TRIES = 4 };

/* Returns -1 if the folder is gone, in use, or another user's. */
static int open_locked(const char *path)
{
    struct stat status;
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (fd < 0 || (flock(fd, LOCK_EX | LOCK_NB) == 0 && fstat(fd, &status) == 0 &&
                   status.st_uid == geteuid() && status.st_nlink))
        return fd;
    close(fd);
    return -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    remove(path);
    return 0;
}

static void remove_locked(const char *path, int fd)
{
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    close(fd);
}

/* Another daemon's sweep can take a new folder before it is locked. */
struct staging *staging_create(struct error *error)
{
    for (int i = 0; i < TRIES; i++) {
        char path[] = STEM "XXXXXX";
        if (!mkdtemp(path))
            break;
        int fd = open_locked(path);
        if (fd >= 0) {
            struct staging *staging = xcalloc(1, sizeof *staging);
            *staging = (struct staging){.references = 1, .path = xstrdup(path), .fd = fd};
            return staging;
        }
        rmdir(path);
    }
    error_set(error,
              "cannot keep the scene's files in " MEMORY_FOLDER
              ": %s; copy them into a scene folder, and use 'scene'",
              strerror(errno));
    return NULL;
}

struct staging *staging_ref(struct staging *staging)
{
    if (staging)
        staging->references++;
    return staging;
}

void staging_unref(struct staging *staging)
{
    if (!staging || --staging->references > 0)
        return;
    remove_locked(staging->path, staging->fd);
    free(staging->path);
    free(staging);
}

void staging_sweep(void)
{
    glob_t found = {0};
    glob(STEM "??????", GLOB_NOSORT, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        int fd = open_locked(found.gl_pathv[i]);
        if (fd >= 0)
            remove_locked(found.gl_pathv[i], fd);
    }
    globfree(&found);
}

bool staging_check_name(const char *name, struct error *error)
{
    if (strlen(name) > STAGING_NAME_LIMIT)
        return fail(error, "'%.40s...' is longer than the limit of %d bytes; shorten it", name,
                    STAGING_NAME_LIMIT);
    AUTO_FREE char *framed = xasprintf("/%s/", name);
    return !(strstr(framed, "//") || strstr(framed, "/./") || strstr(framed, "/../")) ||
           fail(error, "'%s' is not a plain relative name; write one such as art/waves.glsl", name);
}

static bool explain_failure(const char *name, struct error *error)
{
    if (errno == EEXIST || errno == ENOTDIR)
        return fail(error, "'%s' clashes with an earlier name; send each file once", name);
    return fail(error, "cannot keep '%s' in " MEMORY_FOLDER ": %s", name, strerror(errno));
}

/* Makes the folders that lead to the name. No link leads to a folder, so none is followed. */
static bool make_way(struct staging *staging, const char *name, struct error *error)
{
    if (!staging_check_name(name, error))
        return false;
    AUTO_FREE char *path = xstrdup(name);
    for (char *slash = path; (slash = strchr(slash, '/')); *slash++ = '/') {
        *slash = '\0';
        staging->entries += mkdirat(staging->fd, path, 0700) == 0;
    }
    return ++staging->entries <= STAGING_ENTRY_LIMIT ||
           fail(error,
                "the scene has more than the limit of %d files and folders; copy it into a scene "
                "folder, and use 'scene'",
                STAGING_ENTRY_LIMIT);
}

int staging_add_file(struct staging *staging, const char *name, struct error *error)
{
    if (!make_way(staging, name, error))
        return -1;
    int fd = openat(staging->fd, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0)
        explain_failure(name, error);
    return fd;
}

bool staging_add_link(struct staging *staging, const char *name, const char *file,
                      struct error *error)
{
    AUTO_FREE char *target = xasprintf("%s/%s", staging->path, file);
    return make_way(staging, name, error) &&
           (symlinkat(target, staging->fd, name) == 0 || explain_failure(name, error));
}

size_t staging_prefix_length(const char *path)
{
    size_t stem = strlen(STEM);
    return strncmp(path, STEM, stem) ? 0 : stem + strspn(path + stem, RANDOM_LETTERS);
}

void staging_hide_prefixes(char *text)
{
    while ((text = strstr(text, STEM))) {
        const char *rest = text + staging_prefix_length(text);
        text += *rest != '/'; /* the folder itself is the sender's root */
        memmove(text, rest, strlen(rest) + 1);
    }
}
