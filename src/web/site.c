#include "web/site.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const char *const private_suffixes[] = {
    ".local",     ".lan",          ".home",      ".home.arpa",
    ".internal",  ".localdomain",  ".localhost", /* and those that routers answer themselves: */
    ".fritz.box", ".speedport.ip",
};

const char *site_port(const char *host)
{
    const char *colon = strrchr(host, ':');
    return colon && !strchr(colon, ']') ? colon + 1 : "";
}

static bool is_private_name(char *name)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    size_t length = strlen(name);
    if (!length || strspn(name, allowed) != length || *name == '.' || strstr(name, ".."))
        return false;
    if (!strchr(name, '.'))
        return true;
    if (name[length - 1] == '.')
        name[length - 1] = '\0';
    for (int i = 0; i < COUNT(private_suffixes); i++)
        if (text_ends_with(name, private_suffixes[i]))
            return true;
    return false;
}

bool site_host_is_private(const char *host)
{
    if (!host || strlen(host) > HOST_LIMIT)
        return false;
    const char *port = site_port(host);
    size_t digits = strlen(port);
    if (digits > 5 || strspn(port, "0123456789") != digits)
        return false;
    size_t length = strlen(host) - (digits ? digits + 1 : 0);
    char name[HOST_LIMIT + 1];
    snprintf(name, sizeof name, "%.*s", (int)length, host);
    struct in6_addr address;
    if (*name == '[' && name[length - 1] == ']') {
        name[length - 1] = '\0';
        return inet_pton(AF_INET6, name + 1, &address) == 1;
    }
    return inet_pton(AF_INET, name, &address) == 1 || is_private_name(name);
}

bool site_host_is_named(const char *host, const char *machine)
{
    size_t label = strcspn(host, ".:");
    if (label != strcspn(machine, ".") || strncasecmp(host, machine, label) != 0)
        return false;
    size_t rest = strcspn(host + label, ":");
    for (int i = 0; i < COUNT(private_suffixes); i++)
        if (rest == strlen(private_suffixes[i]) &&
            !strncasecmp(host + label, private_suffixes[i], rest))
            return true;
    return !rest;
}

/* "same-site" is not enough, since another port of this machine is that. "none" is an address that
 * the user typed. */
bool site_is_same_origin(const char *host, const char *origin, const char *fetch_site)
{
    static const char scheme[] = "http://";
    if (fetch_site && strcmp(fetch_site, "same-origin") != 0 && strcmp(fetch_site, "none") != 0)
        return false;
    return !origin ||
           (text_starts_with(origin, scheme) && !strcasecmp(origin + strlen(scheme), host));
}
