#include "web/cookie.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "web/site.h"

#define NAME "moonpane"

enum { LIFETIME = 400 * 86400 }; /* the longest that browsers allow */

/* A browser sends a host's cookies to all its ports. The port in the name keeps two servers from
 * replacing each other's, and the path keeps it from most requests to other programs. */
char *cookie_format(const char *host, const char *token)
{
    const char *port = site_port(host);
    return xasprintf(NAME "%s%s=%s; Path=/api; Max-Age=%d; HttpOnly; SameSite=Strict",
                     *port ? "-" : "", port, token, LIFETIME);
}

bool cookie_next_token(const char **header, char token[TOKEN_SIZE])
{
    while (*(*header += strspn(*header, "; \t"))) {
        const char *name = *header;
        const char *equals = name + strcspn(name, "=;");
        *header += strcspn(name, ";");
        if (text_starts_with(name, NAME) && *header - equals == TOKEN_SIZE &&
            strspn(equals + 1, "0123456789abcdef") == TOKEN_SIZE - 1) {
            memcpy(token, equals + 1, TOKEN_SIZE - 1);
            token[TOKEN_SIZE - 1] = '\0';
            return true;
        }
    }
    return false;
}
