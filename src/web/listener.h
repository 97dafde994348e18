/* The listening socket. */
#pragma once

#include <netinet/in.h>

#include "base/error.h"

#define DEFAULT_LISTEN "127.0.0.1:8642"

enum { HTTP_PORT = 80 };

union listen_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

/* 127.0.0.1:8642 or [::]:80. Pure. */
bool listener_parse(const char *text, union listen_address *address, struct error *error);
/* With no address, it is systemd's socket if there is one, or else the default. Returns -1 on
 * failure. */
int listener_open(const char *text, struct error *error);
/* Of this machine's end of a socket. The caller frees it. */
char *listener_url(int fd);
/* Whether a Host header has this machine's own name, and this socket's port. */
bool listener_is_named_by(int fd, const char *host);
/* Whether a connection came to this address, and from its /24. */
bool listener_is_reached_on(int fd, struct in_addr address);
