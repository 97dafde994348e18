/* A place where a screen may be attached, such as an HDMI socket. An output is opened on one. */
#pragma once

#include "base/util.h"

/* How sure it is that somebody can see its picture. */
enum presence {
    PRESENCE_NONE,
    PRESENCE_FIRMWARE, /* simpledrm, which the real driver is about to replace */
    PRESENCE_UNKNOWN,  /* composite video cannot tell whether anything is plugged in */
    PRESENCE_CONNECTED,
};

struct head {
    char name[32];
    uint64_t identity; /* changes whenever an output that is open on it has to be opened anew */
    uint64_t device;   /* heads with the same one share its scalers and its memory */
    uint32_t card_number, connector_id; /* by which a CEC adapter names it; 0 if it has none */
    enum presence presence;
    bool is_connected; /* as the hardware reports it */
    bool is_built_in;  /* a panel that is part of the machine, and so may have a backlight */
    bool is_virtual;   /* it exists only to be drawn on, so the configuration cannot disable it */
    bool link_is_bad;  /* it shows nothing until it is opened anew */
};

/* Whether it is a kind of connector and a number, as in HDMI-A-1. */
bool head_name_is_plausible(const char *name);
