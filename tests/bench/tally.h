/* Counts what the drawing code would cost a Pi, while it runs natively on llvmpipe.
 *
 * To use it, link $(TALLY) with $(TALLY_FLAGS) (mk/bench.mk), which route GL's calls through here.
 * `make compiled` runs the Pi's two compilers on the built-in scenes, in every blend state that
 * moonpane uses, and leaves the results in $(COMPILED). Give that folder to tally_open, draw with
 * offscreen.h as usual, and call tally_take after each frame. GL looks like VC4's meanwhile.
 *
 * A kind of draw is a program with a blend state, viewport, scissor, mesh size and sizes of
 * texture. The first draw of each kind is replayed (replay.h), and later ones are taken to cost the
 * same, in any GL context. Only the first into each target reaches llvmpipe, and only if a replay
 * may need its pixels (unread_passes.c). So a frame takes some microseconds, and the picture is not
 * to be looked at. Tiles are counted afresh for every frame (jobs.h). There may be several GL
 * contexts that share their objects, and several threads, if only one draws or changes context at a
 * time. */
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "shading.h"

enum { WORK_LIMIT = 16 };

/* A draw, or a clear, mipmap or upload. Its shading and its fetching of textures overlap. */
struct work {
    size_t mesh; /* GL's name for a draw's indices, by which its pass is known; otherwise 0 */
    struct shading shading[PI_GPUS][OUTLOOKS];
    double texture_bytes;
};

struct tally {
    double vc4_instructions, v3d_instructions; /* times the pixels or vertices that each ran for */
    double texture_reads;
    double tile_bytes;            /* loaded and stored */
    double texture_bytes;         /* fetched into the caches, or uploaded */
    struct work work[WORK_LIMIT]; /* any more is added to the last */
    size_t work_count;
};

bool tally_open(const char *compiled_folder, struct error *error);
/* Ends the frame, as swapping buffers would, and returns what was drawn since the last call. */
struct tally tally_take(void);
/* Has the next draw of each kind drawn and replayed again, as uniforms or parameters have moved. */
void tally_resample(void);
/* Keeps several samples apart, such as those of different moments. Going back to one finds its
 * draws already replayed. */
void tally_choose_sample(int number);
/* While it is paused, a new kind of draw is not replayed, and counts for its tiles alone. */
void tally_pause(bool is_paused);
/* Saves time: no shader reads this texture, such as the screen's, so nothing need be drawn in it.
 */
void tally_never_read(unsigned texture);
/* The same for whatever is drawn into while this is set. */
void tally_skip_pixels(bool skips);

/* The size of all the textures that exist. */
double tally_gpu_bytes(void);
/* False if a shader drawn since the last call cannot run, or cannot be counted. */
bool tally_check(struct error *error);
/* Prints each draw, with each of its textures, and each job's tiles. NULL stops it. */
void tally_trace(FILE *file);
