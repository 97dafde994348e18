/* One HTTP request, with libcurl, within limits of size, time, redirects and protocols. */
#pragma once

#include "forecast/response.h"

struct download_options {
    double timeout;      /* seconds, for all of it */
    const char *ca_file; /* NULL for the system's certificates */
};

/* Succeeds if a whole answer came, whatever its status. Either way the caller frees the body. */
bool download(const char *url, const struct download_options *options, struct response *response,
              struct error *error);
