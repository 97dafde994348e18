#include "sky/feeds.h"

#include <string.h>

#include "base/memory.h"

void feeds_finish(struct feeds *feeds)
{
    for (int i = 0; i < FEED_TYPE_LIMIT; i++)
        free(feeds->states[i]);
    *feeds = (struct feeds){0};
}

/* Numbers the uniforms of all the feeds in one run. `feed` is set to the place of its owner. */
static const struct feed_uniform *uniform_at(int index, int *feed)
{
    for (*feed = 0; *feed < FEED_TYPE_LIMIT && feed_types[*feed]; ++*feed) {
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

const float *feeds_find(struct feeds *feeds, const char *name, int *count)
{
    int feed;
    const struct feed_uniform *uniform = uniform_named(name, &feed);
    if (!uniform)
        return NULL;
    if (!feeds->states[feed]) {
        feeds->states[feed] = xcalloc(1, feed_types[feed]->state_size);
        feed_types[feed]->set(feeds->states[feed], &feeds->conditions);
    }
    *count = (int)(uniform->size / sizeof(float));
    return (const float *)((const char *)feeds->states[feed] + uniform->offset);
}

bool feeds_are_read(const struct feeds *feeds)
{
    for (int i = 0; i < FEED_TYPE_LIMIT; i++)
        if (feeds->states[i])
            return true;
    return false;
}

void feeds_set(struct feeds *feeds, const struct conditions *conditions)
{
    feeds->conditions = *conditions;
    for (int i = 0; i < FEED_TYPE_LIMIT; i++)
        if (feeds->states[i])
            feed_types[i]->set(feeds->states[i], conditions);
}

void feeds_advance(struct feeds *feeds, const struct conditions *conditions, double seconds)
{
    feeds->conditions = *conditions;
    for (int i = 0; i < FEED_TYPE_LIMIT; i++)
        if (feeds->states[i])
            feed_types[i]->advance(feeds->states[i], conditions, seconds);
}

bool feeds_are_out_of_step(const struct feeds *feeds, const struct conditions *conditions)
{
    for (int i = 0; i < FEED_TYPE_LIMIT; i++)
        if (feeds->states[i] && feed_types[i]->is_out_of_step(feeds->states[i], conditions))
            return true;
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
