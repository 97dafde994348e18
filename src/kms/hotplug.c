#include "kms/hotplug.h"

#include <errno.h>
#include <linux/netlink.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/log.h"

enum { KERNEL_GROUP = 1 };

/* A message only prompts a fresh look at the cards, so its sender does not matter. */
static int on_message(sd_event_source *source, int fd, uint32_t events, void *data)
{
    static const char wanted[] = "\0SUBSYSTEM=drm";
    struct hotplug *hotplug = data;
    char message[4096];
    ssize_t length = recv(fd, message, sizeof message, 0);
    bool some_were_lost = length < 0 && errno == ENOBUFS;
    if (some_were_lost || (length > 0 && memmem(message, length, wanted, sizeof wanted)))
        hotplug->changed(hotplug->context);
    return 0;
}

void hotplug_init(struct hotplug *hotplug, sd_event *loop, void (*changed)(void *context),
                  void *context)
{
    *hotplug = (struct hotplug){.changed = changed, .context = context};
    const struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = KERNEL_GROUP};
    int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);
    if (fd >= 0 && bind(fd, (const struct sockaddr *)&address, sizeof address) == 0 &&
        sd_event_add_io(loop, &hotplug->source, fd, EPOLLIN, on_message, hotplug) >= 0) {
        sd_event_source_set_io_fd_own(hotplug->source, true);
        return;
    }
    log_warning("cannot hear of screens coming and going (%s), so a second one is noticed only at "
                "a reload",
                strerror(errno));
    if (fd >= 0)
        close(fd);
}

void hotplug_finish(struct hotplug *hotplug)
{
    hotplug->source = sd_event_source_disable_unref(hotplug->source);
}
