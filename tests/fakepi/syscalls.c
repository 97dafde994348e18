/* Where the program's calls leave for the model. libdrm's own calls to ioctl come here because a
 * program's definition goes before the C library's. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/memory.h"
#include "ioctls.h"
#include "journal.h"
#include "scanout.h"
#include "system/paths.h"
#include "wrapped.h"

WRAPPED(close);
WRAPPED(socket);
int __real_bind(int fd, const struct sockaddr *address, socklen_t length);
__typeof__(__real_bind) __wrap_bind;
__typeof__(drmHandleEvent) __wrap_drmHandleEvent;

static const struct {
    uint32_t request;
    ioctl_handler *handle;
} handlers[] = {
    {DRM_IOCTL_VERSION, get_version},
    {DRM_IOCTL_GET_CAP, get_cap},
    {DRM_IOCTL_SET_CLIENT_CAP, set_client_cap},
    {DRM_IOCTL_AUTH_MAGIC, auth_magic},
    {DRM_IOCTL_SET_MASTER, set_master},
    {DRM_IOCTL_DROP_MASTER, drop_master},
    {DRM_IOCTL_MODE_GETRESOURCES, get_resources},
    {DRM_IOCTL_MODE_GETCONNECTOR, get_connector},
    {DRM_IOCTL_MODE_GETENCODER, get_encoder},
    {DRM_IOCTL_MODE_GETCRTC, get_crtc},
    {DRM_IOCTL_MODE_GETPLANERESOURCES, get_planes},
    {DRM_IOCTL_MODE_GETPLANE, get_plane},
    {DRM_IOCTL_MODE_OBJ_GETPROPERTIES, get_object_properties},
    {DRM_IOCTL_MODE_GETPROPERTY, get_property},
    {DRM_IOCTL_MODE_GETPROPBLOB, get_blob},
    {DRM_IOCTL_CRTC_GET_SEQUENCE, get_sequence},
    {DRM_IOCTL_MODE_ADDFB2, add_framebuffer},
    {DRM_IOCTL_MODE_RMFB, remove_framebuffer},
    {DRM_IOCTL_MODE_CREATEPROPBLOB, create_blob},
    {DRM_IOCTL_MODE_DESTROYPROPBLOB, destroy_blob},
    {DRM_IOCTL_MODE_ATOMIC, commit},
};

static int dispatch(struct device *device, uint32_t request, void *argument)
{
    for (int i = 0; i < COUNT(handlers); i++)
        if (handlers[i].request == request)
            return handlers[i].handle(device, argument);
    return journal_misuse(device->model.name, ENOTTY, "an ioctl that the model lacks");
}

static struct device *card_behind(int fd)
{
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
        return device_open(fd);
    return device_find(fd);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    struct device *device = _IOC_TYPE(request) == DRM_IOCTL_BASE ? card_behind(fd) : NULL;
    if (!device)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    errno = dispatch(device, request, argument);
    return errno ? -1 : 0;
}

int __wrap_close(int fd)
{
    struct device *device = device_find(fd);
    if (device)
        device_close(device);
    return __real_close(fd);
}

int __wrap_drmHandleEvent(int fd, drmEventContextPtr context)
{
    uint64_t expiries;
    if (read(fd, &expiries, sizeof expiries) < 0)
        return -1;
    struct device *device = device_find(fd);
    for (struct flip flip; scanout_finish_flip(device, &flip);)
        if (flip.wants_event)
            context->page_flip_handler(fd, flip.vblank, (unsigned)flip.time,
                                       (unsigned)(fmod(flip.time, 1) * 1e6),
                                       user_pointer(flip.user_data));
    return 0;
}

/* The kernel's announcements come from the test, to $MOONPANE_SYSROOT/uevents. */
int __wrap_socket(int domain, int type, int protocol)
{
    return domain == AF_NETLINK ? __real_socket(AF_UNIX, type, 0)
                                : __real_socket(domain, type, protocol);
}

int __wrap_bind(int fd, const struct sockaddr *address, socklen_t length)
{
    if (address->sa_family != AF_NETLINK)
        return __real_bind(fd, address, length);
    AUTO_FREE char *path = path_system("/uevents");
    struct sockaddr_un local = {.sun_family = AF_UNIX};
    snprintf(local.sun_path, sizeof local.sun_path, "%s", path);
    unlink(path);
    return __real_bind(fd, (struct sockaddr *)&local, sizeof local);
}
