#include "control/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/memory.h"
#include "control/protocol.h"
#include "system/paths.h"

static int new_socket(void)
{
    return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
}

/* Removes a socket that nobody listens on, and nothing else. */
static bool remove_stale_socket(const struct sockaddr_un *address, struct error *error)
{
    const char *path = address->sun_path;
    struct stat status;
    if (lstat(path, &status) < 0)
        return true;
    if (!S_ISSOCK(status.st_mode))
        return fail(error, "%s exists and is not a socket; move it, or use another --socket", path);

    int probe = new_socket();
    int cause = connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 ? errno : 0;
    close(probe);
    if (!cause || cause == EAGAIN)
        return fail(error,
                    "moonpane is already running on %s; control it with moonpanectl, stop "
                    "it, or use another --socket",
                    path);
    if (cause != ECONNREFUSED || unlink(path) < 0)
        return fail(error, "cannot take over %s: %s; use another --socket", path,
                    strerror(cause == ECONNREFUSED ? errno : cause));
    return true;
}

static bool bind_and_listen(struct listener *listener, const struct sockaddr_un *address,
                            struct error *error)
{
    listener->fd = new_socket();
    mode_t mask = umask(0177);
    bool ok = bind(listener->fd, (const struct sockaddr *)address, sizeof *address) == 0;
    umask(mask);
    if (!ok || listen(listener->fd, SOMAXCONN) < 0 || lstat(address->sun_path, &listener->made) < 0)
        return fail(error,
                    "cannot listen on %s: %s; use --socket with a folder that you can write to",
                    address->sun_path, strerror(errno));
    listener->path = xstrdup(address->sun_path);
    return true;
}

static bool open_own(struct listener *listener, const char *path, struct error *error)
{
    struct sockaddr_un address;
    if (!socket_address(path, &address, error))
        return false;
    AUTO_FREE char *folder = path_parent(path);
    mkdir(folder, 0755);

    /* Two daemons that start together must not both find the old socket stale. The wait is short,
     * because anybody can lock a folder such as /tmp. */
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    for (int tries = 0; lock >= 0 && tries < 100 && flock(lock, LOCK_EX | LOCK_NB) < 0; tries++)
        usleep(10000);
    bool ok = remove_stale_socket(&address, error) && bind_and_listen(listener, &address, error);
    if (lock >= 0)
        close(lock);
    return ok;
}

static bool open_private(struct listener *listener, struct error *error)
{
    AUTO_FREE char *folder = path_user_runtime_folder();
    AUTO_FREE char *path = path_user_socket();
    mkdir(folder, 0700);
    if (!path_is_private_folder(folder))
        return fail(error, "%s is not a private folder of yours; remove it, or use --socket",
                    folder);
    return open_own(listener, path, error);
}

bool listener_open(struct listener *listener, const char *path, struct error *error)
{
    *listener = (struct listener){.fd = -1};
    if (sd_listen_fds(true) > 0) {
        listener->fd = SD_LISTEN_FDS_START;
        fcntl(listener->fd, F_SETFL, O_NONBLOCK);
        return sd_is_socket_unix(listener->fd, SOCK_STREAM, true, NULL, 0) > 0 ||
               fail(error, "systemd passed no listening UNIX socket; use ListenStream=PATH");
    }
    if (!path)
        path = path_socket_from_environment();
    return path ? open_own(listener, path, error) : open_private(listener, error);
}

void listener_close(struct listener *listener)
{
    struct stat now;
    if (listener->path && lstat(listener->path, &now) == 0 && now.st_ino == listener->made.st_ino &&
        now.st_dev == listener->made.st_dev)
        unlink(listener->path);
    if (listener->fd >= 0)
        close(listener->fd);
    free(listener->path);
    *listener = (struct listener){.fd = -1};
}
