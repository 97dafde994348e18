/* The page's own files, which anybody may have. */
#pragma once

#include <sys/stat.h>

#include "web/exchange.h"

/* The media type of a URL's path, or NULL unless it is a plain name inside the page's folder. Pure.
 */
const char *files_media_type(const char *path);
/* A response that sends a file without reading it into memory, or NULL if there is no such file. */
struct MHD_Response *files_open(const char *path, struct stat *status);
void files_serve(const char *folder, struct exchange *exchange);
