#include "kms/pipeline.h"

void pipelines_add(struct pipelines *list, struct pipeline *pipeline)
{
    static uintptr_t pipelines_added;
    pipeline->serial = ++pipelines_added;
    pipeline->next = list->first;
    list->first = pipeline;
}

bool pipelines_remove(struct pipelines *list, struct pipeline *pipeline)
{
    struct pipeline **link = &list->first;
    while (*link && *link != pipeline)
        link = &(*link)->next;
    if (!*link)
        return false;
    *link = pipeline->next;
    return true;
}

struct pipeline *pipelines_find(const struct pipelines *list, uintptr_t serial)
{
    struct pipeline *pipeline = list->first;
    while (pipeline && pipeline->serial != serial)
        pipeline = pipeline->next;
    return pipeline;
}

bool pipelines_use(const struct pipelines *list, uint32_t id)
{
    for (const struct pipeline *each = list->first; each; each = each->next) {
        bool uses = id == each->connector || id == each->crtc;
        for (int i = 0; i < SURFACE_COUNT; i++)
            uses |= id == each->planes[i];
        if (uses)
            return true;
    }
    return false;
}
