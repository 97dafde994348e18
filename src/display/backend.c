#include "display/backend.h"

void backend_notify(const struct backend *backend)
{
    if (backend->changed)
        backend->changed(backend->context);
}

bool backend_close_gone(struct backend *backend)
{
    return backend->ops->close_gone && backend->ops->close_gone(backend);
}

void backend_switch_off_unused(struct backend *backend)
{
    if (backend->ops->switch_off_unused)
        backend->ops->switch_off_unused(backend);
}

void backend_hand_back(struct backend *backend)
{
    if (backend->ops->hand_back)
        backend->ops->hand_back(backend);
}

const drmModeModeInfo *backend_modes(struct backend *backend, const struct head *head, int *count)
{
    *count = 0;
    return backend->ops->modes ? backend->ops->modes(backend, head, count) : NULL;
}

void backend_destroy(struct backend *backend)
{
    if (backend)
        backend->ops->destroy(backend);
}
