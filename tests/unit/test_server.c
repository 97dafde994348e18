/* The control socket's server, on a real event loop and socket, with a clock that the test sets. */
#include <stdio.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "control/listener.h"
#include "control/server.h"

#include "unit.h"

enum { ENOUGH_TURNS = 100 };

static time_t now = 1000;

/* Takes the place of the C library's. */
int clock_gettime(clockid_t clock, struct timespec *time)
{
    *time = (struct timespec){.tv_sec = now};
    return 0;
}

struct rig {
    char folder[32];
    struct listener listener;
    sd_event *loop;
    sd_event_source *other_work;
    struct server server;
    int sockets[CLIENT_LIMIT + 1];
    int socket_count;

    bool is_busy; /* `next` is put off */
    int served[COMMAND_COUNT];
};

/* Enough to have every watcher cut off. */
static void flood_watchers(struct server *server)
{
    AUTO_FREE char *padding = xasprintf("%*s", WATCHER_BACKLOG_LIMIT, "");
    for (int i = 0; i < 2; i++)
        server_broadcast(server, cJSON_CreateString(padding));
}

static bool on_request(void *context, const struct request *request)
{
    struct rig *rig = context;
    if (request->command == COMMAND_NEXT && rig->is_busy)
        return false;
    if (request->command == COMMAND_WATCH)
        server_subscribe(&rig->server, request->client);
    if (request->command == COMMAND_PLAY) {
        flood_watchers(&rig->server);
        assert_string_equal(request->arguments[1], "name");
        assert_string_equal(request->body->data, "body");
    }
    rig->served[request->command]++;
    server_reply(&rig->server, request->client, reply_create());
    return true;
}

static int on_other_work(sd_event_source *source, void *context)
{
    return 0;
}

static int set_up(void **state)
{
    struct rig *rig = *state = xcalloc(1, sizeof *rig);
    snprintf(rig->folder, sizeof rig->folder, "/tmp/moonpane-test-XXXXXX");
    assert_non_null(mkdtemp(rig->folder));
    AUTO_FREE char *path = xasprintf("%s/socket", rig->folder);
    struct error error;
    assert_true(listener_open(&rig->listener, path, &error));
    assert_true(sd_event_new(&rig->loop) >= 0);
    assert_true(server_init(&rig->server, rig->loop, rig->listener.fd, on_request, rig, &error));
    return 0;
}

static int tear_down(void **state)
{
    struct rig *rig = *state;
    for (int i = 0; i < rig->socket_count; i++)
        close(rig->sockets[i]);
    server_finish(&rig->server);
    sd_event_source_unref(rig->other_work);
    sd_event_unref(rig->loop);
    listener_close(&rig->listener);
    rmdir(rig->folder);
    free(rig);
    return 0;
}

static void run(struct rig *rig, int turns)
{
    while (turns-- && sd_event_run(rig->loop, 0) > 0)
        continue;
}

/* While there is other work, a client with a long run of requests gets no turn. */
static void start_other_work(struct rig *rig)
{
    assert_true(sd_event_add_defer(rig->loop, &rig->other_work, on_other_work, NULL) >= 0);
    sd_event_source_set_priority(rig->other_work, PRIORITY_CLIENT + 1);
    sd_event_source_set_enabled(rig->other_work, SD_EVENT_ON);
}

static void stop_other_work(struct rig *rig)
{
    sd_event_source_set_enabled(rig->other_work, SD_EVENT_OFF);
    run(rig, 100 * ENOUGH_TURNS);
}

/* Returns its place in rig->sockets. */
static int connect_and_send(struct rig *rig, const char *requests, int times)
{
    struct sockaddr_un address;
    struct error error;
    assert_true(socket_address(rig->listener.path, &address, &error));
    int fd = rig->sockets[rig->socket_count] = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
    assert_int_equal(connect(fd, (struct sockaddr *)&address, sizeof address), 0);
    struct buffer text = {0};
    while (times--)
        buffer_add(&text, requests, strlen(requests));
    assert_int_equal(send(fd, text.data, text.length, 0), text.length);
    buffer_finish(&text);
    run(rig, ENOUGH_TURNS);
    return rig->socket_count++;
}

static void hang_up(struct rig *rig, int client)
{
    close(rig->sockets[client]);
    rig->sockets[client] = -1;
    run(rig, ENOUGH_TURNS);
}

static bool is_connected(const struct rig *rig, int client)
{
    return send(rig->sockets[client], "", 0, MSG_NOSIGNAL) == 0;
}

static void stop_being_busy(struct rig *rig)
{
    rig->is_busy = false;
    server_retry(&rig->server);
    run(rig, ENOUGH_TURNS);
}

static void a_queued_request_is_served_59_seconds_after_its_client_left(void **state)
{
    struct rig *rig = *state;
    rig->is_busy = true;
    int client = connect_and_send(rig, "next\n", 1);
    now += 1000; /* time in the queue does not count while it is there */
    hang_up(rig, client);
    now += 59;
    stop_being_busy(rig);
    assert_int_equal(rig->served[COMMAND_NEXT], 1);
    assert_int_equal(rig->server.session_count, 0);
}

static void a_queued_request_is_dropped_61_seconds_after_its_client_left(void **state)
{
    struct rig *rig = *state;
    rig->is_busy = true;
    hang_up(rig, connect_and_send(rig, "next\n", 1));
    connect_and_send(rig, "next\n", 1);
    now += 61;
    stop_being_busy(rig);
    assert_int_equal(rig->served[COMMAND_NEXT], 1); /* that of the one who stayed */
    assert_int_equal(rig->server.session_count, 1);
}

static void the_minute_starts_even_if_the_client_gets_no_turn(void **state)
{
    struct rig *rig = *state;
    start_other_work(rig);
    hang_up(rig, connect_and_send(rig, "next\n", 50));
    int served = rig->served[COMMAND_NEXT];
    assert_in_range(served, 1, 49);
    now += 61;
    stop_other_work(rig);
    assert_int_equal(rig->served[COMMAND_NEXT], served);
    assert_int_equal(rig->server.session_count, 0);
}

static void within_the_minute_all_its_requests_are_served(void **state)
{
    struct rig *rig = *state;
    start_other_work(rig);
    hang_up(rig, connect_and_send(rig, "next\n", 1000));
    now += 59;
    stop_other_work(rig);
    assert_int_equal(rig->served[COMMAND_NEXT], 1000);
}

static void requests_that_are_still_in_the_socket_are_dropped_too(void **state)
{
    struct rig *rig = *state;
    rig->is_busy = true;
    int client = connect_and_send(rig, "next\n", 1);
    assert_int_equal(send(rig->sockets[client], "pause\n", 6, 0), 6);
    hang_up(rig, client);
    now += 61;
    stop_being_busy(rig);
    assert_int_equal(rig->served[COMMAND_PAUSE], 0);
}

static void a_greedy_client_that_has_left_is_evicted_before_an_idle_one(void **state)
{
    struct rig *rig = *state;
    start_other_work(rig);
    int idle = connect_and_send(rig, "", 0);
    int greedy = connect_and_send(rig, "next\n", 50);
    while (rig->socket_count < CLIENT_LIMIT)
        connect_and_send(rig, "", 0);
    hang_up(rig, greedy);
    connect_and_send(rig, "status\n", 1);
    assert_int_equal(rig->served[COMMAND_STATUS], 1);
    assert_true(is_connected(rig, idle));
}

static void a_request_outlives_the_cutting_off_of_its_own_client(void **state)
{
    struct rig *rig = *state;
    int client = connect_and_send(rig, "watch\nplay 4 name\nbodypause\n", 1);
    assert_int_equal(rig->served[COMMAND_PLAY], 1);
    assert_int_equal(rig->served[COMMAND_PAUSE], 0);
    assert_false(is_connected(rig, client));
    assert_int_equal(rig->server.session_count, 0);
    assert_int_equal(rig->server.backlog, 0);
}

static void a_client_that_is_cut_off_loses_its_place_in_the_queue(void **state)
{
    struct rig *rig = *state;
    rig->is_busy = true;
    connect_and_send(rig, "watch\nnext\n", 1);
    flood_watchers(&rig->server);
    stop_being_busy(rig);
    assert_int_equal(rig->served[COMMAND_NEXT], 0);
    assert_int_equal(rig->server.session_count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_queued_request_is_served_59_seconds_after_its_client_left,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(
            a_queued_request_is_dropped_61_seconds_after_its_client_left, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_minute_starts_even_if_the_client_gets_no_turn, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(within_the_minute_all_its_requests_are_served, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(requests_that_are_still_in_the_socket_are_dropped_too,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_greedy_client_that_has_left_is_evicted_before_an_idle_one,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_request_outlives_the_cutting_off_of_its_own_client,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_client_that_is_cut_off_loses_its_place_in_the_queue,
                                        set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
