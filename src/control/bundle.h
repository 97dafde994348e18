/* Unpacks the body of a `bundle` request as it arrives. docs/code/protocol.md gives the format. */
#pragma once

#include "base/buffer.h"
#include "system/staging.h"

/* A zeroed one awaits its first byte. */
struct bundle {
    char *entry;           /* the scene, as FILE or FILE#CHOICE */
    struct staging *files; /* NULL after a mistake */
    char *mistake;         /* the first error; later bytes are discarded */
    size_t received;

    struct buffer line; /* that has yet to end */
    char *file;         /* the last one's name */
    uint64_t missing;   /* of that file */
    int fd;             /* open while any is */
};

void bundle_add(struct bundle *bundle, const char *bytes, size_t length);
/* Makes the bytes to come those of the bundle's only file. It does nothing once any have come. */
void bundle_expect_picture(struct bundle *bundle, size_t length);
/* Once all has been added: the path to hand to scene_load, which the caller frees, or NULL. */
char *bundle_scene_path(const struct bundle *bundle, struct error *error);
/* The memory that it counts as. */
size_t bundle_weight(const struct bundle *bundle);
void bundle_finish(struct bundle *bundle);
