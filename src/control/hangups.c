#include "control/hangups.h"

#include <errno.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "system/timer.h"

enum { HANGUPS_PER_TURN = 64 };

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *data)
{
    struct hangups *hangups = data;
    struct epoll_event found[HANGUPS_PER_TURN];
    int count = epoll_wait(fd, found, HANGUPS_PER_TURN, 0);
    for (int i = 0; i < count; i++)
        hangups->hung_up(hangups->context, found[i].data.u64);
    return 0;
}

int hangups_init(struct hangups *hangups, sd_event *loop,
                 void (*hung_up)(void *context, client_id client), void *context)
{
    *hangups = (struct hangups){.hung_up = hung_up, .context = context};
    int fd = epoll_create1(EPOLL_CLOEXEC);
    if (fd < 0)
        return -errno;
    int result = sd_event_add_io(loop, &hangups->source, fd, EPOLLIN, on_readable, hangups);
    if (result < 0) {
        close(fd);
        return result;
    }
    sd_event_source_set_io_fd_own(hangups->source, true);
    sd_event_source_set_priority(hangups->source, PRIORITY_HANGUP);
    return 0;
}

void hangups_finish(struct hangups *hangups)
{
    hangups->source = sd_event_source_disable_unref(hangups->source);
}

/* epoll reports a hang-up or an error without being asked, and here it is asked for nothing else.
 */
bool hangups_watch(struct hangups *hangups, int fd, client_id client)
{
    struct epoll_event event = {.events = EPOLLONESHOT, .data.u64 = client};
    return epoll_ctl(sd_event_source_get_io_fd(hangups->source), EPOLL_CTL_ADD, fd, &event) == 0;
}
