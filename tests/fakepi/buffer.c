/* What GBM tells about a buffer. */
#include "surface.h"

uint32_t gbm_bo_get_width(struct gbm_bo *bo)
{
    return bo->memory.size.width;
}

uint32_t gbm_bo_get_height(struct gbm_bo *bo)
{
    return bo->memory.size.height;
}

uint64_t gbm_bo_get_modifier(struct gbm_bo *bo)
{
    return bo->memory.modifier;
}

int gbm_bo_get_plane_count(struct gbm_bo *bo)
{
    return 1;
}

union gbm_bo_handle gbm_bo_get_handle_for_plane(struct gbm_bo *bo, int plane)
{
    return (union gbm_bo_handle){.s32 = plane ? -1 : (int32_t)bo->handle};
}

uint32_t gbm_bo_get_stride_for_plane(struct gbm_bo *bo, int plane)
{
    return plane ? 0 : bo->memory.pitch;
}

uint32_t gbm_bo_get_offset(struct gbm_bo *bo, int plane)
{
    return 0;
}

void gbm_bo_set_user_data(struct gbm_bo *bo, void *data,
                          void (*destroy_user_data)(struct gbm_bo *, void *))
{
    bo->user_data = data;
    bo->destroy_user_data = destroy_user_data;
}

void *gbm_bo_get_user_data(struct gbm_bo *bo)
{
    return bo->user_data;
}
