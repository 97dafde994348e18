#include "display/mode.h"

#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/parse.h"
#include "base/text.h"

/* More pixels than 1080p cost frames and memory, and add little to a soft picture. */
enum { PIXEL_CAP = 1920 * 1080, SIDE_CAP = 2048, CRITERIA = 8 };
/* But a screen that has no smaller mode of its own shape is worth this much. A Pi 0 to 3 does not
 * list such modes, and a Pi 4's GPU draws nothing wider. */
enum { OWN_SHAPE_PIXEL_CAP = 3840 * 1600, OWN_SHAPE_SIDE_CAP = 4096 };
enum { SLOWEST_REFRESH = 10, SMOOTH_REFRESH = 49, FASTEST_REFRESH = 1000, USUAL_REFRESH = 60 };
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

static double claimed_refresh(const drmModeModeInfo *mode)
{
    if (!mode->clock || !mode->htotal || !mode->vtotal)
        return mode->vrefresh ? mode->vrefresh : USUAL_REFRESH;
    double refresh = mode->clock * 1000.0 / mode->htotal / mode->vtotal / MAX(mode->vscan, 1);
    if (mode->flags & DRM_MODE_FLAG_INTERLACE)
        refresh *= 2;
    return mode->flags & DRM_MODE_FLAG_DBLSCAN ? refresh / 2 : refresh;
}

bool mode_has_credible_refresh(const drmModeModeInfo *mode)
{
    double refresh = claimed_refresh(mode);
    return refresh >= SLOWEST_REFRESH && refresh <= FASTEST_REFRESH;
}

double mode_refresh(const drmModeModeInfo *mode)
{
    return mode_has_credible_refresh(mode) ? claimed_refresh(mode) : USUAL_REFRESH;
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
    double aspect;                    /* of its own pixels, or 0 */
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
static struct offer offer_of(const drmModeModeInfo *modes, int count, struct size native)
{
    struct offer offer = {.preferred = first_of_type(modes, count, DRM_MODE_TYPE_PREFERRED)};
    if (!offer.preferred)
        offer.preferred = first_of_type(modes, count, DRM_MODE_TYPE_USERDEF);
    if (offer.preferred)
        offer.aspect = aspect(offer.preferred);
    else if (native.width)
        offer.aspect = (double)native.width / native.height;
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
    bool in_shape = offer.aspect == 0 || fabs(aspect(mode) / offer.aspect - 1) < 0.03;
    bool is_worth_it = offer.aspect > 0 && in_shape && pixels <= OWN_SHAPE_PIXEL_CAP &&
                       MAX(mode->hdisplay, mode->vdisplay) <= OWN_SHAPE_SIDE_CAP &&
                       mode_refresh(mode) >= SMOOTH_REFRESH;
    bool asked_for = mode_matches(mode, request);
    bool exact_rate = asked_for && request->refresh != 0;
    const double values[CRITERIA] = {
        asked_for + mode_matches(mode, &(struct mode_request){request->size, 0}),
        fits || is_worth_it,
        !(offer.has_progressive && mode->flags & DRM_MODE_FLAG_INTERLACE),
        fits && !exact_rate && (mode == preferred || mode->type & DRM_MODE_TYPE_PREFERRED),
        in_shape && pixels >= PIXEL_FLOOR,
        fits,
        fits ? pixels : -pixels,
        -fabs(mode_refresh(mode) - (exact_rate ? request->refresh : USUAL_REFRESH)),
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

void modes_rank(const drmModeModeInfo *modes, int count, struct size native,
                const struct mode_request *request, int *order)
{
    struct offer offer = offer_of(modes, count, native);
    AUTO_FREE double(*scores)[CRITERIA] = xcalloc(count, sizeof *scores);
    for (int i = 0; i < count; i++) {
        score(&modes[i], offer, request, scores[i]);
        int place = i;
        for (; place > 0 && is_better(scores[i], scores[order[place - 1]]); place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
}

void modes_name(const drmModeModeInfo *modes, int count, struct strings *names)
{
    for (int i = 0; i < count; i++) {
        AUTO_FREE char *name =
            xasprintf("%dx%d@%.4g", modes[i].hdisplay, modes[i].vdisplay, mode_refresh(&modes[i]));
        if (strings_index(names, name) < 0)
            strings_add(names, name);
    }
}

void modes_describe(const drmModeModeInfo *modes, int count, struct error *append_to)
{
    struct strings names = {0};
    modes_name(modes, count, &names);
    for (int i = 0; i < names.count; i++)
        error_append(append_to, "%s%s", i ? ", " : "", names.items[i]);
    strings_finish(&names);
}
