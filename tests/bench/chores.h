/* The kinds of work that the processor does. turns.c counts them, and the timeline spends them. */
#pragma once

enum chore {
    CHORE_FRAME,   /* all the turns of a frame that is neither of the next two */
    CHORE_REDRAW,  /* of one that draws a share of a slow pass or a key */
    CHORE_FADE,    /* of one in a fade */
    CHORE_BAND,    /* one call of texture_load */
    CHORE_STRIPS,  /* a turn of loading that draws strips */
    CHORE_THREAD,  /* the whole life of a thread */
    CHORE_PEAK,    /* the longest turn of a load */
    CHORE_PREVIEW, /* the longest turn of a preview */
    CHORE_COUNT
};

static const char *const chore_names[CHORE_COUNT] = {"frame",  "redraw", "fade", "band",
                                                     "strips", "thread", "peak", "preview"};

static inline enum chore chore_of_frame(bool is_fading, bool is_redrawing)
{
    return is_fading ? CHORE_FADE : is_redrawing ? CHORE_REDRAW : CHORE_FRAME;
}
