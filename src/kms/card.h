/* A graphics card that we are the master of. */
#pragma once

#include <sys/stat.h>
#include <systemd/sd-event.h>

#include "base/error.h"
#include "kms/connector.h"
#include "kms/layout.h"
#include "kms/pipeline.h"

#define CARD_PATTERN "/dev/dri/card[0-9]*"

struct card {
    int fd;
    char path[256];
    uint64_t serial; /* no two cards that are opened have the same */
    ino_t node;
    uint32_t number; /* as in /dev/dri/card0 */
    bool is_firmware;
    bool is_gone;
    bool is_handed_back;
    bool lacks_gpu; /* there was none that we could open when Mesa started */

    struct connector *connectors;
    int connector_count;
    struct pipelines pipelines; /* those in use */
    struct layout console;
    struct gbm_device *gbm; /* made when it is first needed */
    sd_event_source *events;
};

/* The result of opening a card, in rising order of importance to the user. */
enum card_outcome { CARD_NONE, CARD_NO_CONNECTORS, CARD_UNAVAILABLE, CARD_OPENED };

/* The card must not move while it is open. */
enum card_outcome card_open(struct card *card, sd_event *loop, const char *path,
                            struct error *error);
/* Its outputs must be gone. */
void card_close(struct card *card);

/* Mesa's driver for it, or NULL. */
struct gbm_device *card_gbm(struct card *card);

/* Looks afresh at what is plugged in, or finds that the card is gone. So is one that should be
 * opened again, because its GPU has come. */
void card_probe(struct card *card);
/* Whether a screen's EDID is missing, which another probe might get. */
bool card_lacks_edid(const struct card *card);
/* Whether a GPU or an EDID that was missing is there now. The kernel announces neither a node's new
 * permissions nor an EDID after none. Probes nothing. */
bool card_needs_probe(const struct card *card);
/* Adds what switches off all that no pipeline uses, and returns how many things that is. */
int card_add_switch_off(const struct card *card, drmModeAtomicReq *request);
/* Switches off all that no pipeline uses, so that no console shows there. Blocks, and so waits out
 * their pending flips. */
void card_switch_off_unused(const struct card *card);
/* Shows what it showed before it was opened. Only closing may follow. */
void card_hand_back(struct card *card);
