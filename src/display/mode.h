/* Which of a screen's modes to use. Pure: no device is touched. */
#pragma once

#include <xf86drmMode.h>

#include "base/names.h"

/* A size of 0x0 means automatic; a refresh of 0 means any. */
struct mode_request {
    struct size size;
    double refresh;
};

/* auto, 1280x720 or 1280x720@50 */
bool mode_request_parse(const char *text, struct mode_request *request, struct error *error);

/* The drivers of small SPI panels make up a pixel clock of 1 kHz. */
bool mode_has_credible_refresh(const drmModeModeInfo *mode);
double mode_refresh(const drmModeModeInfo *mode); /* in Hz; 60 in place of one that is not */
bool mode_matches(const drmModeModeInfo *mode, const struct mode_request *request);
/* Fills `order` with the indices of all the modes, the best first. `native` is the screen's own
 * size, or 0x0; the kernel leaves out its preferred mode if the card cannot drive it. */
void modes_rank(const drmModeModeInfo *modes, int count, struct size native,
                const struct mode_request *request, int *order);
/* Adds the text of each, such as 1280x720@50, unless it is there already. */
void modes_name(const drmModeModeInfo *modes, int count, struct strings *names);
void modes_describe(const drmModeModeInfo *modes, int count, struct error *append_to);
