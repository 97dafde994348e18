#include "landscape/job.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/memory.h"

enum { WAIT_MICROSECONDS = 500 };

struct landscape_job {
    char *path;
    struct picture_limits limits;
    struct landscape landscape;
    struct error error;
    pthread_t thread;
    bool has_thread;  /* that has not been joined */
    atomic_int users; /* the owner and the thread, of which the last frees this */
};

static void release(struct landscape_job *job)
{
    if (atomic_fetch_sub(&job->users, 1) > 1)
        return;
    free(job->landscape.picture.pixels);
    free(job->path);
    free(job);
}

static void *work(void *context)
{
    struct landscape_job *job = context;
    landscape_read(&job->landscape, job->path, job->limits, &job->error);
    release(job);
    return NULL;
}

struct landscape_job *landscape_job_start(const char *path, struct picture_limits limits)
{
    struct landscape_job *job = xcalloc(1, sizeof *job);
    job->path = xstrdup(path);
    job->limits = limits;
    atomic_init(&job->users, 2);
    job->has_thread = pthread_create(&job->thread, NULL, work, job) == 0;
    if (!job->has_thread) {
        atomic_store(&job->users, 1);
        error_set(&job->error, "there is no memory left to read it; try again");
    }
    return job;
}

enum progress landscape_job_poll(struct landscape_job *job, struct landscape *landscape,
                                 struct error *error)
{
    if (job->has_thread && pthread_tryjoin_np(job->thread, NULL) != 0) {
        usleep(WAIT_MICROSECONDS); /* the caller asks again at once, and may have the only core */
        return PROGRESS_MORE;
    }
    job->has_thread = false;
    *landscape = job->landscape;
    *error = job->error;
    job->landscape.picture.pixels = NULL;
    return landscape->picture.pixels ? PROGRESS_DONE : PROGRESS_FAILED;
}

void landscape_job_destroy(struct landscape_job *job)
{
    if (!job)
        return;
    if (job->has_thread)
        pthread_detach(job->thread);
    release(job);
}
