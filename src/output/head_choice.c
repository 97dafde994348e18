#include "output/head_choice.h"

bool head_is_enabled(const struct head *head, const struct display_configs *configs)
{
    return head->is_virtual || display_config_for(configs, head->name).enabled;
}

bool head_is_wanted(const struct head *head, const struct backend *backend,
                    const struct display_configs *configs)
{
    if (head->presence == PRESENCE_NONE || !head_is_enabled(head, configs))
        return false;
    for (int i = 0; i < backend->head_count; i++) {
        const struct head *other = &backend->heads[i];
        if (other->presence > head->presence && head_is_enabled(other, configs))
            return display_configs_name(configs, head->name);
    }
    return true;
}

void heads_explain_none_wanted(const struct backend *backend, struct error *error)
{
    for (int i = 0; i < backend->head_count; i++) {
        if (backend->heads[i].presence != PRESENCE_NONE) {
            error_set(error, "%s is disabled; remove 'enabled = no' from the configuration",
                      backend->heads[i].name);
            return;
        }
    }
    error_set(error, "no screen is connected to %s; plug one in and switch it on", backend->name);
}

bool heads_find_any_wanted(struct backend *backend, const struct display_configs *configs,
                           struct error *error)
{
    enum probe_result result = backend->ops->probe(backend, error);
    for (int i = 0; i < backend->head_count; i++)
        if (head_is_wanted(&backend->heads[i], backend, configs))
            return true;
    if (result == PROBE_COMPLETE || result == PROBE_PARTIAL)
        heads_explain_none_wanted(backend, error);
    return false;
}
