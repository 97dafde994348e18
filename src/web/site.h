/* Tells the page's own requests from those that another site has a browser make. Pure. */
#pragma once

#include "base/util.h"

enum { HOST_LIMIT = 128 }; /* bytes, with the port */

/* Whether a Host header is an address, or a name that only a home network can resolve. Whoever owns
 * a public name can point it here, and the browser would then take our page for part of their site:
 * that is DNS rebinding. */
bool site_host_is_private(const char *host);
/* The digits of such a host's port, or "". */
const char *site_port(const char *host);
/* Whether such a host is a machine's own name, alone or in a home network's domain. */
bool site_host_is_named(const char *host, const char *machine);
/* From the headers Origin and Sec-Fetch-Site, which are NULL if the request has none. */
bool site_is_same_origin(const char *host, const char *origin, const char *fetch_site);
