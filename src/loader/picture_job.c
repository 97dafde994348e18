#include "loader/picture_job.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "image/jpeg_writer.h"
#include "image/png_writer.h"
#include "landscape/landscape.h"
#include "scene/memory_limit.h"

/* It is deeper than most real skies, so that what is left of one stands out. */
static const uint8_t PLAIN_SKY[] = {70, 130, 215};
/* Sky is added above the land to give it at least this height, as a share of its width. */
static const double LEAST_HEIGHT = 0.625;

struct picture_job {
    char *path;
    struct picture_limits limits;
    enum picture_purpose purpose;
    struct buffer file; /* empty after a failure */
    struct error error;
    pthread_t thread;
    bool has_thread;
    atomic_bool is_done;
};

/* A PNG's colours are not premultiplied. */
static void encode_to_keep(struct picture *picture, struct buffer *file)
{
    struct png_writer *writer = png_writer_create(file, picture->size, PNG_RGBA, true);
    for (int y = 0; y < picture->size.height; y++) {
        for (int x = 0; x < picture->size.width; x++) {
            uint8_t *pixel = picture_at(picture, x, y);
            int alpha = pixel[ALPHA];
            for (int c = 0; alpha && alpha < UINT8_MAX && c < ALPHA; c++)
                pixel[c] = MIN((pixel[c] * UINT8_MAX + alpha / 2) / alpha, UINT8_MAX);
        }
        png_writer_add_row(writer, picture_at(picture, 0, y));
    }
    png_writer_destroy(writer);
}

static void encode_to_look_at(const struct picture *picture, struct buffer *file)
{
    static const uint8_t no_land[RGBA];
    struct size size = picture->size;
    int added = MAX((int)(LEAST_HEIGHT * size.width) - size.height, 0);
    struct jpeg_writer *writer =
        jpeg_writer_create(file, (struct size){size.width, size.height + added});
    AUTO_FREE uint8_t *row = xcalloc(size.width, RGBA);
    for (int y = -added; y < size.height; y++) {
        for (int x = 0; x < size.width; x++) {
            const uint8_t *land = y < 0 ? no_land : picture_at(picture, x, y);
            for (int c = 0; c < ALPHA; c++)
                row[x * RGBA + c] =
                    MIN(land[c] + PLAIN_SKY[c] * (UINT8_MAX - land[ALPHA]) / UINT8_MAX, UINT8_MAX);
        }
        jpeg_writer_add_row(writer, row);
    }
    jpeg_writer_destroy(writer);
}

static void *run(void *context)
{
    struct picture_job *job = context;
    struct landscape landscape;
    if (landscape_read(&landscape, job->path, job->limits, &job->error)) {
        if (job->purpose == PICTURE_TO_KEEP)
            encode_to_keep(&landscape.picture, &job->file);
        else
            encode_to_look_at(&landscape.picture, &job->file);
        free(landscape.picture.pixels);
    }
    atomic_store(&job->is_done, true);
    return NULL;
}

struct picture_job *picture_job_start(const char *path, int longest_side,
                                      enum picture_purpose purpose)
{
    struct picture_job *job = xcalloc(1, sizeof *job);
    job->path = xstrdup(path);
    job->limits = (struct picture_limits){longest_side, memory_limit((struct memory_setting){0})};
    job->purpose = purpose;
    job->has_thread = pthread_create(&job->thread, NULL, run, job) == 0;
    if (!job->has_thread) {
        error_set(&job->error, "there is no memory left to read the picture; try again");
        atomic_store(&job->is_done, true);
    }
    return job;
}

bool picture_job_is_done(const struct picture_job *job)
{
    return atomic_load(&job->is_done);
}

bool picture_job_finish(struct picture_job *job, struct buffer *file, struct error *error)
{
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    *file = job->file;
    *error = job->error;
    free(job->path);
    free(job);
    return file->length;
}
