#include "display/mode.h"

#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/parse.h"
#include "base/text.h"

/* More pixels than 1080p cost frames and memory, and add little to a soft picture. */
enum { PIXEL_CAP = 1920 * 1080, SIDE_CAP = 2048, CRITERIA = 7 };
/* Below this, the screen's own shape is not worth the blur: 720x480 has that of a 3:2 monitor. */
enum { PIXEL_FLOOR = 1280 * 720 };
/* A Pi 5 also offers each composite mode as a progressive one of half the height. */
enum { PROGRESSIVE_ROW_FLOOR = 480 };

bool mode_request_parse(const char *text, struct mode_request *request, struct error *error)
{
    struct mode_request parsed = {0};
    AUTO_FREE char *size = xstrdup(text);
    if (text_ends_with(size, "Hz"))
        size[strlen(size) - 2] = '\0';
    char *refresh = size;
    strsep(&refresh, "@");
    if (!name_equal(text, "auto") &&
        (!parse_size(size, &parsed.size, error) ||
         (refresh && !parse_number(refresh, 1, 500, &parsed.refresh, error))))
        return fail(error, "'%s' is not auto, or a mode such as 1280x720 or 1280x720@50", text);
    *request = parsed;
    return true;
}

double mode_refresh(const drmModeModeInfo *mode)
{
    if (!mode->clock || !mode->htotal || !mode->vtotal)
        return mode->vrefresh ? mode->vrefresh : 60;
    double refresh = mode->clock * 1000.0 / mode->htotal / mode->vtotal / MAX(mode->vscan, 1);
    if (mode->flags & DRM_MODE_FLAG_INTERLACE)
        refresh *= 2;
    return mode->flags & DRM_MODE_FLAG_DBLSCAN ? refresh / 2 : refresh;
}

bool mode_matches(const drmModeModeInfo *mode, const struct mode_request *request)
{
    return mode->hdisplay == request->size.width && mode->vdisplay == request->size.height &&
           (request->refresh == 0 || fabs(mode_refresh(mode) - request->refresh) < 0.5);
}

static double aspect(const drmModeModeInfo *mode)
{
    return (double)mode->hdisplay / mode->vdisplay;
}

/* What the list as a whole says of the screen. */
struct offer {
    const drmModeModeInfo *preferred; /* or NULL */
    bool has_progressive;
};

static const drmModeModeInfo *first_of_type(const drmModeModeInfo *modes, int count, uint32_t type)
{
    for (int i = 0; i < count; i++)
        if (modes[i].type & type)
            return &modes[i];
    return NULL;
}

/* A screen with no EDID prefers nothing. The kernel then makes up modes as large as 1024x768, and
 * marks the one that video= names on its command line. */
static struct offer offer_of(const drmModeModeInfo *modes, int count)
{
    struct offer offer = {first_of_type(modes, count, DRM_MODE_TYPE_PREFERRED), false};
    if (!offer.preferred)
        offer.preferred = first_of_type(modes, count, DRM_MODE_TYPE_USERDEF);
    for (int i = 0; i < count; i++)
        offer.has_progressive |= !(modes[i].flags & DRM_MODE_FLAG_INTERLACE) &&
                                 modes[i].vdisplay >= PROGRESSIVE_ROW_FLOOR;
    return offer;
}

/* The criteria in order of weight; more is better. */
static void score(const drmModeModeInfo *mode, struct offer offer,
                  const struct mode_request *request, double scores[CRITERIA])
{
    const drmModeModeInfo *preferred = offer.preferred;
    double pixels = (double)mode->hdisplay * mode->vdisplay;
    bool fits = pixels <= PIXEL_CAP && MAX(mode->hdisplay, mode->vdisplay) <= SIDE_CAP;
    bool in_shape = !preferred || fabs(aspect(mode) / aspect(preferred) - 1) < 0.03;
    bool asked_for = mode_matches(mode, request);
    bool exact_rate = asked_for && request->refresh != 0;
    const double values[CRITERIA] = {
        asked_for + mode_matches(mode, &(struct mode_request){request->size, 0}),
        fits,
        !(offer.has_progressive && mode->flags & DRM_MODE_FLAG_INTERLACE),
        fits && !exact_rate && (mode == preferred || mode->type & DRM_MODE_TYPE_PREFERRED),
        in_shape && pixels >= PIXEL_FLOOR,
        fits ? pixels : -pixels,
        -fabs(mode_refresh(mode) - (exact_rate ? request->refresh : 60)),
    };
    memcpy(scores, values, sizeof values);
}

static bool is_better(const double a[CRITERIA], const double b[CRITERIA])
{
    for (int i = 0; i < CRITERIA; i++)
        if (a[i] != b[i])
            return a[i] > b[i];
    return false;
}

void modes_rank(const drmModeModeInfo *modes, int count, const struct mode_request *request,
                int *order)
{
    struct offer offer = offer_of(modes, count);
    AUTO_FREE double(*scores)[CRITERIA] = xcalloc(count, sizeof *scores);
    for (int i = 0; i < count; i++) {
        score(&modes[i], offer, request, scores[i]);
        int place = i;
        for (; place > 0 && is_better(scores[i], scores[order[place - 1]]); place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
}

void modes_describe(const drmModeModeInfo *modes, int count, struct error *append_to)
{
    for (int i = 0; i < count; i++)
        error_append(append_to, "%s%dx%d@%.4g", i ? ", " : "", modes[i].hdisplay, modes[i].vdisplay,
                     mode_refresh(&modes[i]));
}
