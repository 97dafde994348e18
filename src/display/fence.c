#include "display/fence.h"

#include <EGL/eglext.h>
#include <GLES2/gl2.h>

/* Every Mesa driver has EGL_KHR_fence_sync, but not every one has EGL 1.5. */
static PFNEGLCREATESYNCKHRPROC create_sync;
static PFNEGLCLIENTWAITSYNCKHRPROC wait_for_sync;
static PFNEGLDESTROYSYNCKHRPROC destroy_sync;

void fence_set(struct fence *fence, const struct egl *egl)
{
    if (!create_sync) {
        create_sync = (PFNEGLCREATESYNCKHRPROC)eglGetProcAddress("eglCreateSyncKHR");
        wait_for_sync = (PFNEGLCLIENTWAITSYNCKHRPROC)eglGetProcAddress("eglClientWaitSyncKHR");
        destroy_sync = (PFNEGLDESTROYSYNCKHRPROC)eglGetProcAddress("eglDestroySyncKHR");
    }
    fence_finish(fence);
    *fence = (struct fence){egl->display, create_sync(egl->display, EGL_SYNC_FENCE_KHR, NULL)};
    glFlush();
}

bool fence_has_passed(struct fence *fence)
{
    if (fence->sync && wait_for_sync(fence->display, fence->sync, 0, 0) == EGL_TIMEOUT_EXPIRED_KHR)
        return false;
    fence_finish(fence);
    return true;
}

void fence_finish(struct fence *fence)
{
    if (fence->sync)
        destroy_sync(fence->display, fence->sync);
    *fence = (struct fence){0};
}
