#include "feed/feeds.h"

#include <string.h>

#include "base/memory.h"

/* The sky turns a quarter of a degree in this time, which is not worth a fade. */
static const double TOLERATED_SECONDS = 60;
static const double JITTER_SECONDS = 0.5; /* between the clock and the frames' own times */
static const double SLEW_RATE = 0.5;      /* under 1, so that the date never runs backward */

static const struct feed_type *const feed_types[FEED_COUNT] = {
    &sky_feed, &date_feed, &celestial_sphere_feed, &camera_feed, &weather_feed};

static void restart(struct feeds *feeds, int index)
{
    struct feed *feed = &feeds->items[index];
    feed->viewpoint = feeds->conditions->viewpoint;
    feed->updated_at = feed->viewpoint.date;
    feed_types[index]->update(feed->state, feed->viewpoint, INFINITY);
}

void feeds_catch_up(struct feeds *feeds)
{
    for (int i = 0; i < FEED_COUNT; i++)
        if (feeds->items[i].state)
            restart(feeds, i);
}

void feeds_set(struct feeds *feeds, const struct conditions *conditions)
{
    feeds->conditions = conditions;
    feeds->jumps++;
    feeds_catch_up(feeds);
}

void feeds_advance(struct feeds *feeds, double seconds)
{
    for (int i = 0; i < FEED_COUNT; i++) {
        struct feed *feed = &feeds->items[i];
        feed->viewpoint.date += seconds;
        double elapsed = feed->viewpoint.date - feed->updated_at;
        if (!feed->state || elapsed < feed_types[i]->period)
            continue;
        feed->updated_at = feed->viewpoint.date;
        feed_types[i]->update(feed->state, feed->viewpoint, elapsed);
    }
}

void feeds_slew(struct feeds *feeds, double seconds)
{
    for (int i = 0; i < FEED_COUNT; i++) {
        double *date = &feeds->items[i].viewpoint.date;
        double lag = feeds->conditions->viewpoint.date - *date;
        if (fabs(lag) > JITTER_SECONDS && fabs(lag) <= TOLERATED_SECONDS)
            *date += clamp(lag, -SLEW_RATE * seconds, SLEW_RATE * seconds);
    }
}

void feeds_finish(struct feeds *feeds)
{
    for (int i = 0; i < FEED_COUNT; i++)
        free(feeds->items[i].state);
    *feeds = (struct feeds){0};
}

/* Numbers the uniforms of all the feeds in one run. `feed` is set to the index of its feed. */
static const struct feed_uniform *uniform_at(int index, int *feed)
{
    for (*feed = 0; *feed < FEED_COUNT; ++*feed) {
        if (index < feed_types[*feed]->uniform_count)
            return &feed_types[*feed]->uniforms[index];
        index -= feed_types[*feed]->uniform_count;
    }
    return NULL;
}

static const struct feed_uniform *uniform_named(const char *name, int *feed)
{
    const struct feed_uniform *uniform;
    for (int i = 0; (uniform = uniform_at(i, feed)); i++)
        if (!strcmp(uniform->name, name))
            break;
    return uniform;
}

static const void *state_of(struct feeds *feeds, int index)
{
    if (feed_types[index] == &weather_feed)
        return &feeds->conditions->weather;
    if (!feeds->items[index].state) {
        feeds->items[index].state = xcalloc(1, feed_types[index]->state_size);
        restart(feeds, index);
    }
    return feeds->items[index].state;
}

const float *feeds_find(struct feeds *feeds, const char *name, int *count)
{
    int feed;
    const struct feed_uniform *uniform = uniform_named(name, &feed);
    if (!uniform)
        return NULL;
    *count = (int)(uniform->size / sizeof(float));
    return (const float *)((const char *)state_of(feeds, feed) + uniform->offset);
}

bool feeds_use_viewpoint(const struct feeds *feeds)
{
    for (int i = 0; i < FEED_COUNT; i++)
        if (feeds->items[i].state)
            return true;
    return false;
}

bool feeds_are_out_of_step(const struct feeds *feeds)
{
    struct viewpoint wanted = feeds->conditions->viewpoint;
    for (int i = 0; i < FEED_COUNT; i++) {
        const struct feed *feed = &feeds->items[i];
        if (feed->state && (fabs(feed->viewpoint.date - wanted.date) > TOLERATED_SECONDS ||
                            !location_equal(feed->viewpoint.location, wanted.location)))
            return true;
    }
    return false;
}

bool feeds_have_uniform(const char *name)
{
    int feed;
    return uniform_named(name, &feed);
}

bool feeds_describe_uniform(int index, const char **name, const char **type)
{
    static const char *const types[] = {
        [1] = "float", [2] = "vec2", [3] = "vec3", [4] = "vec4", [9] = "mat3"};
    int feed;
    const struct feed_uniform *uniform = uniform_at(index, &feed);
    if (!uniform)
        return false;
    *name = uniform->name;
    *type = types[uniform->size / sizeof(float)];
    return true;
}
