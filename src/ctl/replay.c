#include "ctl/replay.h"

#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/log.h"
#include "base/memory.h"
#include "client/connection.h"
#include "system/paths.h"

enum {
    LOOK_MILLISECONDS = 100,
    LOOKS_PER_CALL = 10, /* on a daemon that is away */
    MOST_COMEBACKS = 3,  /* for one save, since the scene may be what brings the daemon down */
};

struct replay {
    struct play *play;
    const char *given_socket; /* or NULL */
    char *socket;             /* on which the daemon is expected back */
    FILE *connection;         /* idle, and held to hear of the daemon's end; or NULL */
    uint64_t digest;          /* of the files that were last sent */
    int comebacks;
};

static void hang_up(struct replay *replay)
{
    if (replay->connection)
        fclose(replay->connection);
    replay->connection = NULL;
}

/* After a failure the connection may be in the middle of a request, so it is never used again. */
static void send_on(struct replay *replay, FILE *connection)
{
    struct play *play = replay->play;
    struct error error;
    hang_up(replay);
    replay->connection = connection;
    if (!replay->given_socket) {
        free(replay->socket);
        replay->socket = connection_path(connection);
    }
    if (!play_send(play, connection, &error))
        log_error("%s", error.text);
    else if (!play->prints_json)
        printf("playing %s\n", play->path);
    fflush(stdout);
    replay->digest = stamps_digest(&play->files.stamps);
}

static void send_new_version(struct replay *replay)
{
    struct error error;
    FILE *connection = connection_open(replay->given_socket, &error);
    replay->comebacks = 0;
    replay->digest = stamps_digest(&replay->play->files.stamps);
    if (connection)
        send_on(replay, connection);
    else
        log_error("%s", error.text);
}

/* One save can be several steps, so this waits until nothing changes for a while. */
static void follow_change(struct replay *replay)
{
    struct play *play = replay->play;
    do
        poll(NULL, 0, LOOK_MILLISECONDS);
    while (stamps_renew(&play->files.stamps));
    struct error error;
    bool is_there = play_find_files(play, &error);
    uint64_t digest = stamps_digest(&play->files.stamps);
    if (digest == replay->digest)
        return;
    replay->digest = digest;
    if (is_there)
        send_new_version(replay);
    else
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
static void call_on_daemon(struct replay *replay)
{
    if (replay->comebacks == MOST_COMEBACKS || !replay->play->files.count ||
        (!strcmp(replay->socket, SERVICE_SOCKET_PATH) && !service_is_active()))
        return;
    struct error ignored;
    FILE *connection = connection_open(replay->socket, &ignored);
    if (connection) {
        replay->comebacks++;
        send_on(replay, connection);
    }
}

static void wait_a_moment(struct replay *replay)
{
    struct pollfd end = {replay->connection ? fileno(replay->connection) : -1, POLLRDHUP, 0};
    if (poll(&end, 1, LOOK_MILLISECONDS) <= 0)
        return;
    hang_up(replay);
    log_info("moonpane has gone; %s will play again %s", replay->play->path,
             replay->comebacks < MOST_COMEBACKS ? "when it is back" : "at the next save");
}

void replay_forever(struct play *play, const char *socket_path)
{
    const char *given = socket_path ? socket_path : path_socket_from_environment();
    struct replay replay = {
        .play = play, .given_socket = given, .socket = given ? xstrdup(given) : path_user_socket()};
    send_new_version(&replay);
    for (unsigned looks = 1;; looks++) {
        wait_a_moment(&replay);
        if (stamps_renew(&play->files.stamps))
            follow_change(&replay);
        else if (!replay.connection && looks % LOOKS_PER_CALL == 0)
            call_on_daemon(&replay);
    }
}
