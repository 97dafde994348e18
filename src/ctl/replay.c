#include "ctl/replay.h"

#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "client/channel.h"
#include "system/file_watch.h"
#include "system/paths.h"

enum { RESTART_LIMIT = 3 }; /* for one save, since the scene may be what crashes the daemon */

struct replay {
    struct play *play;
    sd_event *loop;
    const char *given_socket; /* or NULL */
    char *socket;             /* on which the daemon is expected back */
    struct channel channel;   /* stays open after a request, to notice when the daemon stops */
    struct timer reconnect;
    struct file_watch watch;
    int restarts;
};

/* Watches what the scene uses now. A file that was read before it was watched is read again. */
static bool watch_files(struct replay *replay, struct error *error)
{
    const struct strings *paths = &replay->play->files.looked_for;
    bool ok = true;
    while (!strings_equal(paths, &replay->watch.paths)) {
        file_watch_set(&replay->watch, replay->loop, paths);
        ok = play_find_files(replay->play, error);
    }
    return ok;
}

/* After a failure a connection may be in the middle of a request, so each send has a new one.
 * Fails only if the daemon cannot be reached. */
static bool send_scene(struct replay *replay, const char *socket, struct error *error)
{
    struct play *play = replay->play;
    channel_close(&replay->channel);
    if (!channel_open(&replay->channel, replay->loop, socket, error)) {
        timer_set(&replay->reconnect, clock_monotonic() + RECONNECT_SECONDS);
        return false;
    }
    timer_stop(&replay->reconnect);
    if (!replay->given_socket) {
        free(replay->socket);
        replay->socket = connection_path(replay->channel.connection);
    }
    if (!play_send(play, replay->channel.connection, error))
        log_error("%s", error->text);
    else if (!play->prints_json)
        printf("playing %s\n", play->path);
    fflush(stdout);
    watch_files(replay, error); /* the daemon may have named more scene folders */
    return true;
}

/* Another file in the scene's folder matters only if the scene now uses it. */
static void on_save(void *context)
{
    struct replay *replay = context;
    struct error error;
    bool ok = play_find_files(replay->play, &error);
    if (!replay->watch.has_path_changed &&
        strings_equal(&replay->play->files.looked_for, &replay->watch.paths))
        return;
    replay->restarts = 0;
    ok = watch_files(replay, &error) && ok;
    if (!ok || !send_scene(replay, replay->given_socket, &error))
        log_error("%s", error.text);
}

static bool service_is_active(void)
{
    char *arguments[] = {"systemctl", "is-active", "--quiet", "moonpane.service", NULL};
    pid_t pid;
    int status;
    return posix_spawnp(&pid, arguments[0], NULL, NULL, arguments, environ) == 0 &&
           waitpid(pid, &status, 0) == pid && status == 0;
}

/* Connecting would start a service that somebody has stopped on purpose. */
static void on_reconnect(void *context)
{
    struct replay *replay = context;
    if (replay->restarts == RESTART_LIMIT || !replay->play->files.count)
        return;
    if (!strcmp(replay->socket, SERVICE_SOCKET_PATH) && !service_is_active())
        timer_set(&replay->reconnect, clock_monotonic() + RECONNECT_SECONDS);
    else if (send_scene(replay, replay->socket, &(struct error){0}))
        replay->restarts++;
}

static void on_received(void *context, cJSON *late_reply)
{
    struct replay *replay = context;
    if (late_reply) {
        cJSON_Delete(late_reply);
        return;
    }
    channel_close(&replay->channel);
    timer_set(&replay->reconnect, clock_monotonic() + RECONNECT_SECONDS);
    log_info("moonpane has gone; %s will play again %s", replay->play->path,
             replay->restarts < RESTART_LIMIT ? "when it is back" : "at the next save");
}

bool replay_forever(struct play *play, const char *socket_path, struct error *error)
{
    const char *given = socket_path ? socket_path : path_socket_from_environment();
    struct replay replay = {.play = play,
                            .given_socket = given,
                            .socket = given ? xstrdup(given) : path_user_socket(),
                            .channel = {on_received, &replay},
                            .watch = {on_save, &replay, "run 'moonpanectl play' after each"}};
    int result = sd_event_new(&replay.loop);
    if (result >= 0) {
        timer_init(&replay.reconnect, replay.loop, PRIORITY_CLIENT, on_reconnect, &replay);
        if (!watch_files(&replay, error) || !send_scene(&replay, given, error))
            log_error("%s", error->text);
        result = sd_event_loop(replay.loop);
    }
    free(replay.socket);
    return fail(error, "the event loop failed: %s", strerror(-result));
}
