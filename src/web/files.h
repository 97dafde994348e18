/* The page's own files, which anybody may have. */
#pragma once

#include "web/exchange.h"

/* The media type of a URL's path, or NULL unless it is a plain name inside the page's folder. Pure.
 */
const char *files_media_type(const char *path);
void files_serve(const char *folder, struct exchange *exchange);
