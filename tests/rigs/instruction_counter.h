/* How a program that runs under `videocore --count` reads the count of its own instructions. */
#pragma once

#include <stdint.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* No kernel has a system call of this number. The emulator's plugin sees it, and adds the calling
 * thread's count to the eventfd that is its argument. */
enum { COUNTER_SYSCALL = 0x7ffe };

/* The instructions that this thread has run, or 0 if nothing counts them. */
static inline uint64_t instructions_counted(void)
{
    int fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    eventfd_t count = 0;
    syscall(COUNTER_SYSCALL, fd);
    eventfd_read(fd, &count);
    close(fd);
    return count;
}
