/* Everything that a card is showing: which connectors, CRTCs and planes are on, and how. */
#pragma once

#include <xf86drmMode.h>

#include "kms/signal.h"

enum { LAYOUT_PROPERTIES = 15 };

struct layout_object {
    uint32_t id, type;
    uint32_t crtc; /* that it is, or is attached to */
    uint64_t values[LAYOUT_PROPERTIES];
    drmModeModeInfo mode;
};

struct layout {
    struct layout_object *objects; /* only those that are on */
    int count;
    struct signal_settings *signals; /* of every connector */
    int signal_count;
};

void layout_read(struct layout *layout, int fd);
void layout_finish(struct layout *layout);
/* That of a connector that has come since is read afresh. */
struct signal_settings layout_signal(const struct layout *layout, int fd, uint32_t connector);

/* Adds what switches off everything but the objects that `is_kept` names. Returns how many go. */
int layout_add_switch_off(drmModeAtomicReq *request, int fd,
                          bool (*is_kept)(const void *context, uint32_t id), const void *context);
/* Makes the card show this layout again. Blocks, and so waits out any pending flip. */
bool layout_restore(const struct layout *layout, int fd);
