#include "web/connections.h"

#include <string.h>

#include "base/clock.h"
#include "base/memory.h"

void connection_set_deadline(struct connection *connection, double seconds)
{
    if (isinf(seconds))
        timer_stop(&connection->deadline);
    else
        timer_set(&connection->deadline, clock_monotonic() + seconds);
}

void connection_await_request(struct connection *connection)
{
    connection->serves_phone = false;
    connection_set_deadline(connection, REQUEST_SECONDS);
    sd_event_source_set_enabled(connection->hangup, SD_EVENT_OFF);
    TAILQ_REMOVE(&connection->all->list, connection, link);
    TAILQ_INSERT_TAIL(&connection->all->list, connection, link);
}

/* libmicrohttpd misses a hang-up that comes together with the last bytes. */
void connection_await_upload(struct connection *connection)
{
    connection_set_deadline(connection, UPLOAD_SECONDS);
    sd_event_source_set_enabled(connection->hangup, SD_EVENT_ONESHOT);
}

/* libmicrohttpd does not watch a suspended connection, so it would miss a page being closed. */
void connection_suspend(struct connection *connection)
{
    connection->is_suspended = true;
    MHD_suspend_connection(connection->http);
    sd_event_source_set_enabled(connection->hangup, SD_EVENT_ONESHOT);
}

void connection_resume(struct connection *connection)
{
    if (!connection->is_suspended)
        return;
    connection->is_suspended = false;
    MHD_resume_connection(connection->http);
    sd_event_source_set_enabled(connection->hangup, SD_EVENT_OFF);
    sd_event_source_set_enabled(connection->all->run, SD_EVENT_ONESHOT);
}

/* libmicrohttpd has no call to close a connection, but closes one whose socket has ended. */
void connection_drop(struct connection *connection)
{
    connection->is_dropped = true;
    shutdown(connection->fd, SHUT_RDWR);
    connection_resume(connection);
}

static void on_deadline(void *connection)
{
    connection_drop(connection);
}

static int on_hangup(sd_event_source *source, int fd, uint32_t events, void *connection)
{
    connection_drop(connection);
    return 0;
}

/* Among the connections from one address, or among all if that is NULL. The newest is last in the
 * list, so strangers who fill it cannot keep a phone out. */
static void make_room(struct connections *all, const struct in6_addr *address, int limit)
{
    int count = 0;
    struct connection *oldest = NULL;
    for (struct connection *each = TAILQ_FIRST(&all->list); each; each = TAILQ_NEXT(each, link)) {
        if (each->is_dropped || (address && !IN6_ARE_ADDR_EQUAL(address, &each->address)))
            continue;
        count++;
        if (!oldest && !each->serves_phone)
            oldest = each;
    }
    if (count > limit && oldest)
        connection_drop(oldest);
}

static struct in6_addr address_of(struct MHD_Connection *http)
{
    const void *peer =
        MHD_get_connection_info(http, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    struct in6_addr address = {0};
    sa_family_t family = ((const struct sockaddr *)peer)->sa_family;
    if (family == AF_INET6)
        address = ((const struct sockaddr_in6 *)peer)->sin6_addr;
    else if (family == AF_INET)
        address.s6_addr32[3] = ((const struct sockaddr_in *)peer)->sin_addr.s_addr;
    return address;
}

struct connection *connection_create(struct connections *all, struct MHD_Connection *http)
{
    struct connection *connection = xcalloc(1, sizeof *connection);
    connection->all = all;
    connection->http = http;
    connection->fd = MHD_get_connection_info(http, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    connection->address = address_of(http);
    TAILQ_INSERT_TAIL(&all->list, connection, link);
    timer_init(&connection->deadline, all->loop, PRIORITY_CLIENT, on_deadline, connection);
    connection_set_deadline(connection, REQUEST_SECONDS);
    if (sd_event_add_io(all->loop, &connection->hangup, connection->fd, EPOLLRDHUP, on_hangup,
                        connection) < 0)
        connection_drop(connection);
    else
        sd_event_source_set_enabled(connection->hangup, SD_EVENT_OFF);
    make_room(all, &connection->address, CONNECTIONS_PER_ADDRESS);
    make_room(all, NULL, CONNECTION_LIMIT);
    return connection;
}

void connection_destroy(struct connection *connection)
{
    TAILQ_REMOVE(&connection->all->list, connection, link);
    timer_finish(&connection->deadline);
    sd_event_source_disable_unref(connection->hangup);
    free(connection);
}
