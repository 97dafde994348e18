/* Preloaded in front of Mesa's stand-in for the v3d kernel driver, which describes a Pi 4's GPU.
 * These three registers describe a Pi 5's, so that Mesa compiles for V3D 7.1. */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdint.h>
#include <sys/ioctl.h>

/* As in the kernel's v3d_drm.h, which libdrm does not ship. */
enum { HUB_IDENT3 = 3, CORE0_IDENT0, CORE0_IDENT1 };
struct parameter {
    uint32_t name, padding;
    uint64_t value;
};
#define GET_PARAMETER _IOWR('d', 0x44, struct parameter)

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    int result = next(fd, request, argument);
    if (request != GET_PARAMETER)
        return result;
    struct parameter *answer = argument;
    if (answer->name == CORE0_IDENT0)
        answer->value = 0x07443356;
    else if (answer->name == CORE0_IDENT1)
        answer->value = 0x81001441;
    else if (answer->name == HUB_IDENT3)
        answer->value = 0x00020700;
    return result;
}
