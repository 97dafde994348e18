#include "pairing/address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Each of these three returns the length of what the text starts with, or 0 if there is none. */

static size_t name_length(const char *text)
{
    size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz" CAPITALS DIGITS "-_.");
    return strchr("-_.", *text) || memmem(text, length, "..", 2) ? 0 : length;
}

static size_t ipv6_length(const char *text)
{
    char inside[INET6_ADDRSTRLEN];
    int length = 0;
    sscanf(text, "[%45[0-9a-fA-F:.]]%n", inside, &length);
    return length && inet_pton(AF_INET6, inside, &(struct in6_addr){0}) == 1 ? length : 0;
}

static size_t port_length(const char *text)
{
    size_t digits = *text == ':' ? strspn(text + 1, DIGITS) : 0;
    long port = digits && digits <= strlen("65535") ? strtol(text + 1, NULL, 10) : 0;
    return port >= 1 && port <= UINT16_MAX ? 1 + digits : 0;
}

bool page_address_parse(const char *text, struct page_address *result, struct error *error)
{
    bool is_secure = !strncasecmp(text, "https://", strlen("https://"));
    if (is_secure || !strncasecmp(text, "http://", strlen("http://")))
        text = strchr(text, '/') + 2;
    size_t host = *text == '[' ? ipv6_length(text) : name_length(text);
    size_t length = host + port_length(text + host);
    if (!host || host > HOST_LIMIT || (text[length] && strcmp(text + length, "/") != 0))
        return fail(error,
                    "the page's address must be like http://moonpane.local or "
                    "http://192.168.1.20:8080, with a name of up to %d characters",
                    HOST_LIMIT);
    *result = (struct page_address){.scheme = is_secure ? "https" : "http"};
    for (size_t i = 0; i < length; i++)
        result->host[i] = (char)(strchr(CAPITALS, text[i]) ? text[i] - 'A' + 'a' : text[i]);
    return true;
}
