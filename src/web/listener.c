#include "web/listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/utsname.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "web/site.h"

enum { KERNEL_BUFFER = 64 << 10, UNACKNOWLEDGED_MILLISECONDS = 30000 };

bool listener_parse(const char *text, union listen_address *address, struct error *error)
{
    AUTO_FREE char *host = xstrdup(text);
    char *colon = strrchr(host, ':');
    int port;
    *address = (union listen_address){.v6 = {0}};
    if (colon && parse_integer(colon + 1, 0, UINT16_MAX, &port, error)) {
        *colon = '\0';
        address->v4.sin_port = htons(port); /* which is where sin6_port is too */
        bool is_v6 = *host == '[' && text_ends_with(host, "]");
        if (is_v6)
            colon[-1] = '\0';
        address->any.sa_family = is_v6 ? AF_INET6 : AF_INET;
        if (is_v6 ? inet_pton(AF_INET6, host + 1, &address->v6.sin6_addr)
                  : inet_pton(AF_INET, strcmp(host, "localhost") ? host : "127.0.0.1",
                              &address->v4.sin_addr))
            return true;
    }
    return fail(error, "'%s' is not an address and a port, such as %s, 0.0.0.0:8080 or [::]:80",
                text, DEFAULT_LISTEN);
}

static void set_option(int fd, int level, int name, int value)
{
    setsockopt(fd, level, name, &value, sizeof value);
}

static int listen_on(const char *text, struct error *error)
{
    union listen_address address;
    if (!listener_parse(text, &address, error))
        return -1;
    int fd = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0)
        set_option(fd, SOL_SOCKET, SO_REUSEADDR, true);
    if (fd >= 0 && bind(fd, &address.any, sizeof address) == 0 && listen(fd, SOMAXCONN) == 0)
        return fd;
    error_set(error, "cannot listen on %s: %s; name another address or port with --listen", text,
              strerror(errno));
    if (fd >= 0)
        close(fd);
    return -1;
}

int listener_open(const char *text, struct error *error)
{
    int passed = text ? 0 : sd_listen_fds(true);
    if (passed > 1) {
        error_set(error, "systemd passed %d sockets; give the unit one ListenStream=", passed);
        return -1;
    }
    int fd = passed == 1 ? SD_LISTEN_FDS_START : listen_on(text ? text : DEFAULT_LISTEN, error);
    if (fd < 0)
        return -1;
    /* Connections inherit these. The kernel would let each buffer grow to megabytes, and would go
     * on sending for a quarter of an hour to a phone that has left the house. */
    set_option(fd, SOL_SOCKET, SO_SNDBUF, KERNEL_BUFFER);
    set_option(fd, SOL_SOCKET, SO_RCVBUF, KERNEL_BUFFER);
    set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, UNACKNOWLEDGED_MILLISECONDS);
    return fd;
}

static union listen_address own_address(int fd)
{
    union listen_address address = {.v6 = {0}};
    getsockname(fd, &address.any, &(socklen_t){sizeof address});
    return address;
}

bool listener_is_named_by(int fd, const char *host)
{
    struct utsname machine;
    uname(&machine);
    long port = *site_port(host) ? strtol(site_port(host), NULL, 10) : HTTP_PORT;
    return site_host_is_named(host, machine.nodename) && port == ntohs(own_address(fd).v4.sin_port);
}

/* NULL for an address that is not IPv4, plain or mapped. */
static const in_addr_t *ipv4_of(const union listen_address *address)
{
    if (address->any.sa_family == AF_INET)
        return &address->v4.sin_addr.s_addr;
    const struct in6_addr *v6 = &address->v6.sin6_addr;
    return IN6_IS_ADDR_V4MAPPED(v6) ? &v6->s6_addr32[3] : NULL;
}

/* Linux takes a packet for any of its addresses on any interface, so the own one proves nothing. */
bool listener_is_reached_on(int fd, struct in_addr address)
{
    union listen_address own = own_address(fd), peer = {.v6 = {0}};
    getpeername(fd, &peer.any, &(socklen_t){sizeof peer});
    const in_addr_t *to = ipv4_of(&own), *from = ipv4_of(&peer);
    return to && from && *to == address.s_addr && ntohl(*from) >> 8 == ntohl(*to) >> 8;
}

char *listener_url(int fd)
{
    union listen_address address = own_address(fd);
    const in_addr_t *v4 = ipv4_of(&address);
    char host[INET6_ADDRSTRLEN];
    if (v4)
        inet_ntop(AF_INET, v4, host, sizeof host);
    else
        inet_ntop(AF_INET6, &address.v6.sin6_addr, host, sizeof host);
    int port = ntohs(address.v4.sin_port);
    AUTO_FREE char *name = xasprintf(v4 ? "%s" : "[%s]", host);
    return port == HTTP_PORT ? xasprintf("http://%s/", name)
                             : xasprintf("http://%s:%d/", name, port);
}
