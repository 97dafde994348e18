#include "state/write_job.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "system/paths.h"

struct write_job {
    char *path;
    struct buffer bytes;
    pthread_t thread;
    bool deletes, has_thread;
    int failure; /* an errno, or 0; as these functions return */
    atomic_bool is_done;
};

static int sync_parent(const char *path)
{
    AUTO_FREE char *folder = path_parent(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int failure = fsync(fd) < 0 && errno != EINVAL ? errno : 0; /* not every file system can */
    close(fd);
    return failure;
}

static int make_parent(const char *path)
{
    AUTO_FREE char *folder = path_parent(path);
    if (access(folder, F_OK) == 0)
        return 0;
    int failure = errno == ENOENT && strcmp(folder, path) != 0 ? make_parent(folder) : errno;
    if (failure)
        return failure;
    return mkdir(folder, 0700) < 0 && errno != EEXIST ? errno : sync_parent(folder);
}

static int write_and_sync(const char *path, const struct buffer *bytes)
{
    FILE *file = fopen(path, "we");
    if (!file)
        return errno;
    bool is_written = fwrite(bytes->data, 1, bytes->length, file) == bytes->length;
    int failure = !is_written || fflush(file) != 0 || fsync(fileno(file)) < 0 ? errno : 0;
    return fclose(file) != 0 && !failure ? errno : failure;
}

static int replace_file(const char *path, const struct buffer *bytes)
{
    AUTO_FREE char *temporary = xasprintf("%s.tmp", path);
    int failure = make_parent(path);
    if (!failure)
        failure = write_and_sync(temporary, bytes);
    if (!failure && rename(temporary, path) < 0)
        failure = errno;
    if (failure)
        unlink(temporary);
    return failure ? failure : sync_parent(path);
}

static int delete_file(const char *path)
{
    if (unlink(path) == 0)
        return sync_parent(path);
    return errno == ENOENT ? 0 : errno;
}

static void *run(void *context)
{
    struct write_job *job = context;
    job->failure = job->deletes ? delete_file(job->path) : replace_file(job->path, &job->bytes);
    atomic_store(&job->is_done, true);
    return NULL;
}

struct write_job *write_job_start(const char *path, const char *text)
{
    return write_job_start_bytes(path, text, text ? strlen(text) : 0);
}

struct write_job *write_job_start_bytes(const char *path, const void *bytes, size_t length)
{
    struct write_job *job = xcalloc(1, sizeof *job);
    job->path = xstrdup(path);
    job->deletes = !bytes;
    if (bytes)
        buffer_add(&job->bytes, bytes, length);
    job->has_thread = pthread_create(&job->thread, NULL, run, job) == 0;
    if (!job->has_thread)
        run(job);
    return job;
}

bool write_job_is_done(const struct write_job *job)
{
    return atomic_load(&job->is_done);
}

bool write_job_finish(struct write_job *job, struct error *error)
{
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    bool ok = !job->failure || fail(error, "cannot %s %s: %s", job->deletes ? "delete" : "write",
                                    job->path, strerror(job->failure));
    free(job->path);
    buffer_finish(&job->bytes);
    free(job);
    return ok;
}
