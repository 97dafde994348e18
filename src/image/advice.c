#include "image/advice.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

char *image_advice_for(const char *name, bool is_heif)
{
    const char *dot = strrchr(name, '.');
    int stem = dot ? (int)(dot - name) : (int)strlen(name);
    /* A misnamed file must not be told to overwrite itself. */
    bool is_jpeg = text_ends_with(name, ".png") || (is_heif && !text_ends_with(name, ".jpg"));
    return xasprintf(
        "not a PNG, JPEG or WebP picture; convert it with: %s '%s' '%.*s.%s' (from the "
        "package %s)",
        is_heif ? "heif-convert" : "convert", name, stem, name, is_jpeg ? "jpg" : "png",
        is_heif ? "libheif-examples" : "imagemagick");
}

char *image_conversion_advice(const char *name)
{
    return image_advice_for(name, text_ends_with(name, ".heic") || text_ends_with(name, ".heif") ||
                                      text_ends_with(name, ".hif"));
}
