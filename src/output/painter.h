/* Gets a compositor's picture onto an output's surfaces, by the cheapest way that the display
 * accepts: on two planes or composed in GL, and enlarged by the display or by GL. */
#pragma once

#include "output/caption_plane.h"
#include "render/planes.h"

/* What the display may be asked to do. Each includes the one before. */
enum display_work { DISPLAY_SHOWS, DISPLAY_ENLARGES, DISPLAY_BLENDS };

struct painter {
    struct output *output;
    struct compositor *compositor;
    struct planes planes;
    const struct caption *caption; /* to lay over the picture; may be NULL */
    struct caption_plane caption_plane;
    enum display_work allowed; /* by its owner */
    enum display_work trusted; /* the display has refused a frame that asked more of it */

    struct plane_sizes sizes; /* of the last frame that was painted */

    /* What was last asked of the display, whether or not it could be had. */
    struct scales scales_asked;
    bool may_enlarge_asked;
    struct plane_sizes sizes_asked;
};

/* What a screen decides anew for each frame. */
struct painter_settings {
    enum display_work allowed;
    struct scales scales;
    int redraw_slowdown;
    double interval;
    bool has_backlight;
};

/* The compositor's GPU must be ready. */
bool painter_init(struct painter *painter, struct output *output, struct compositor *compositor,
                  struct error *error);

/* After the output's size has changed, fits the picture into it, in the shape that it has. */
void painter_fit(struct painter *painter);

/* Call before the compositor's update. It does nothing, and succeeds, if nothing has changed. */
bool painter_set_scales(struct painter *painter, struct scales scales, struct error *error);
/* The same, with the rest of the settings. */
bool painter_configure(struct painter *painter, const struct painter_settings *settings,
                       struct error *error);
/* Call after that update. Chooses the way, and returns whether there is anything to paint. */
bool painter_plan(struct painter *painter);
/* Draws and submits the frame, which is then to be presented with `sizes`. */
bool painter_paint(struct painter *painter, struct error *error);

/* What the last frame asked of the display. */
enum display_work painter_display_work(const struct painter *painter);
/* After the display has refused that frame, which it may do although the frame passed its test:
 * each commit takes scaler memory anew while the last still has its own, and another screen may
 * have taken some meanwhile. Later frames ask less. Returns false if there is no less to ask. */
bool painter_ask_less(struct painter *painter);
