#include "cli/estimates.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static bool is_for(const cJSON *model, const char *board)
{
    const cJSON *name;
    cJSON_ArrayForEach(name, cJSON_GetObjectItem(model, "machines"))
    {
        if (board && cJSON_IsString(name) && text_starts_with(board, name->valuestring))
            return true;
    }
    return false;
}

void estimates_load(struct estimates *estimates, const char *data_folder, const char *board)
{
    struct error ignored; /* the measurements are worth having without them */
    AUTO_FREE char *path = xasprintf("%s/estimates.json", data_folder);
    AUTO_FREE char *text = text_read_file(path, &ignored);
    *estimates = (struct estimates){.file = text ? cJSON_Parse(text) : NULL};
    const cJSON *model;
    cJSON_ArrayForEach(model, estimates->file)
    {
        if (model->string && (!estimates->board || is_for(model, board)))
            estimates->board = model;
    }
    estimates->is_this_board = is_for(estimates->board, board);
}

void estimates_finish(struct estimates *estimates)
{
    cJSON_Delete(estimates->file);
    *estimates = (struct estimates){0};
}

static double number(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

bool estimates_find(const struct estimates *estimates, const struct scene *scene, bool on_planes,
                    struct estimate *estimate)
{
    const cJSON *paths =
        cJSON_GetObjectItem(cJSON_GetObjectItem(estimates->board, "scenes"), scene->name);
    const cJSON *times = cJSON_GetObjectItem(paths, on_planes ? "planes" : "gl");
    *estimate = (struct estimate){number(times, "mean_ms"), number(times, "worst_ms"),
                                  number(times, "pessimistic_mean_ms"),
                                  number(times, "pessimistic_worst_ms")};
    return scene->is_built_in && !isnan(estimate->mean + estimate->worst +
                                        estimate->pessimistic_mean + estimate->pessimistic_worst);
}
