#include "web/files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

const char *files_media_type(const char *path)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./";
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
        {".png", "image/png"},
        {".jpg", "image/jpeg"},
        {".webmanifest", "application/manifest+json"},
    };
    if (*path != '/' || path[strspn(path, allowed)] || strstr(path, "/."))
        return NULL;
    for (int i = 0; i < COUNT(types); i++)
        if (text_ends_with(path, types[i][0]))
            return types[i][1];
    return NULL;
}

/* A package sets its files' times of modification, but cannot set the time of the last change. */
static char *entity_tag(const struct stat *status)
{
    return xasprintf("\"%jx-%jx-%lx\"", (uintmax_t)status->st_ino,
                     (uintmax_t)status->st_ctim.tv_sec, (unsigned long)status->st_ctim.tv_nsec);
}

struct MHD_Response *files_open(const char *path, struct stat *status)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return NULL;
    struct MHD_Response *response = fstat(fd, status) == 0 && S_ISREG(status->st_mode)
                                        ? MHD_create_response_from_fd64(status->st_size, fd)
                                        : NULL;
    if (!response)
        close(fd);
    return response;
}

void files_serve(const char *folder, struct exchange *exchange)
{
    const char *name = strcmp(exchange->path, "/") ? exchange->path : "/index.html";
    const char *type = files_media_type(name);
    AUTO_FREE char *path = xasprintf("%s%s", folder, name);
    struct stat status;
    struct MHD_Response *response = type ? files_open(path, &status) : NULL;
    if (!response) {
        exchange_refuse(exchange, MHD_HTTP_NOT_FOUND, "There is nothing at this address.");
        return;
    }
    AUTO_FREE char *tag = entity_tag(&status);
    const char *cached = exchange_header(exchange, "If-None-Match");
    MHD_add_response_header(response, "ETag", tag);
    exchange_respond(exchange, cached && strstr(cached, tag) ? MHD_HTTP_NOT_MODIFIED : MHD_HTTP_OK,
                     type, response);
}
