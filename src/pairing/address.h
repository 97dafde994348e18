/* The address of the page for phones. It may come from a stranger, and goes on the screen. */
#pragma once

#include "base/error.h"

enum { HOST_LIMIT = 80 };

struct page_address {
    const char *scheme;                      /* "http" or "https" */
    char host[HOST_LIMIT + sizeof ":65535"]; /* in lower case, with the port if one was given */
};

/* Takes [http[s]://]HOST[:PORT][/], where HOST is a name in ASCII or an IP address. The message
 * repeats none of the text. */
bool page_address_parse(const char *text, struct page_address *result, struct error *error);
