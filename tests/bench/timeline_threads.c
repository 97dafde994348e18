#include "timeline_threads.h"

#include <errno.h>
#include <pthread.h>

#include "base/clock.h"
#include "base/memory.h"
#include "timeline_clock.h"

/* Its pthread_t is its index. */
static struct thread {
    void *(*run)(void *context);
    void *context, *result;
    double worked, ends_at;
} * threads;
static int thread_count;

int __real_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *context);
int __real_pthread_join(pthread_t id, void **result);
int __wrap_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *context);
int __wrap_pthread_join(pthread_t id, void **result);
int __wrap_pthread_tryjoin_np(pthread_t id, void **result);

static void *run_and_time(void *context)
{
    struct thread *thread = context;
    thread->result = thread->run(thread->context);
    thread->worked = processor_seconds();
    return NULL;
}

int __wrap_pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *context)
{
    struct thread thread = {run, context, NULL, 0, clock_monotonic()};
    int failure = __real_pthread_create(id, attributes, run_and_time, &thread);
    if (failure)
        return failure;
    __real_pthread_join(*id, NULL);
    thread.ends_at += thread_lasts(thread.worked);
    *id = thread_count;
    *APPEND(threads, thread_count) = thread;
    return 0;
}

/* Waiting for a thread holds the loop up. */
int __wrap_pthread_join(pthread_t id, void **result)
{
    virtual_time_spend(fmax(0, threads[id].ends_at - clock_monotonic()));
    if (result)
        *result = threads[id].result;
    return 0;
}

int __wrap_pthread_tryjoin_np(pthread_t id, void **result)
{
    return clock_monotonic() < threads[id].ends_at ? EBUSY : __wrap_pthread_join(id, result);
}
