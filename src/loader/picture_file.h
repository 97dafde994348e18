/* Tells a picture from a shader by its first bytes. It needs no picture library. */
#pragma once

#include "base/error.h"

enum picture_kind {
    NO_PICTURE,
    READABLE_PICTURE, /* PNG, JPEG or WebP */
    OTHER_PICTURE,    /* HEIF, AVIF, GIF or TIFF */
};

enum picture_kind picture_kind_of(const void *bytes, size_t length);
/* Anything but a regular file is left unread, and counts as no picture. */
enum picture_kind picture_kind_at(const char *path);
/* For a picture that was given as a shader. Returns false. */
bool picture_refuse_as_shader(const char *name, struct error *error);
