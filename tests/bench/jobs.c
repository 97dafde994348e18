#include "jobs.h"

#include "base/memory.h"
#include "wrap.h"

enum { PIXEL_BYTES = 4 };

struct job {
    struct job_target target;
    struct box bounds;
    bool loads, has_draws;
    unsigned *sources;
    int source_count;
    struct job *next;
};

static struct job *jobs;
static bool is_written[OBJECT_LIMIT];
static double bytes;
static FILE *trace;

/* A tile that sticks out of the buffer moves only the part that is inside. */
static void send(struct job **link)
{
    struct job *job = *link;
    struct size size = job->target.size;
    double stored =
        PIXEL_BYTES * box_area(box_overlap(box_aligned(job->bounds, TILE_SIDE), box_of_size(size)));
    double loaded = job->loads ? stored : 0;
    bytes += loaded + stored;
    is_written[job->target.texture % OBJECT_LIMIT] = true;
    if (trace)
        fprintf(trace, "  tiles of %dx%d: %.2f MB loaded, %.2f MB stored\n", size.width,
                size.height, loaded / 1e6, stored / 1e6);
    *link = job->next;
    free(job->sources);
    free(job);
}

static bool reads(const struct job *job, unsigned texture)
{
    for (int i = 0; i < job->source_count; i++)
        if (job->sources[i] == texture)
            return true;
    return false;
}

static void send_those_using(unsigned texture, bool also_readers)
{
    for (struct job **link = &jobs; *link;) {
        if ((*link)->target.texture == texture || (also_readers && reads(*link, texture)))
            send(link);
        else
            link = &(*link)->next;
    }
}

static struct job *job_for(struct job_target target)
{
    for (struct job *job = jobs; job; job = job->next)
        if (job->target.texture == target.texture)
            return job;
    send_those_using(target.texture, true);
    struct job *job = xcalloc(1, sizeof *job);
    *job = (struct job){
        .target = target, .loads = is_written[target.texture % OBJECT_LIMIT], .next = jobs};
    return jobs = job;
}

void jobs_clear(struct job_target target)
{
    if (job_for(target)->has_draws)
        send_those_using(target.texture, false);
    struct job *job = job_for(target);
    job->loads = false;
    job->bounds = box_of_size(target.size);
}

void jobs_draw(struct job_target target, struct box box, const unsigned *sources, int source_count)
{
    for (int i = 0; i < source_count; i++)
        send_those_using(sources[i], false);
    struct job *job = job_for(target);
    job->has_draws = true;
    job->bounds = box_around(job->bounds, box);
    for (int i = 0; i < source_count; i++)
        *APPEND(job->sources, job->source_count) = sources[i];
}

void jobs_write(unsigned texture)
{
    send_those_using(texture, true);
    is_written[texture % OBJECT_LIMIT] = true;
}

void jobs_renew(unsigned texture)
{
    send_those_using(texture, false);
    is_written[texture % OBJECT_LIMIT] = false;
}

void jobs_flush(void)
{
    while (jobs)
        send(&jobs);
}

double jobs_take_bytes(void)
{
    double taken = bytes;
    bytes = 0;
    return taken;
}

void jobs_trace(FILE *file)
{
    trace = file;
}
