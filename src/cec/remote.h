/* What the keys of a TV's remote control mean to moonpane. Pure. */
#pragma once

enum remote_key {
    REMOTE_NONE,
    REMOTE_NEXT,
    REMOTE_PREVIOUS,
    REMOTE_BRIGHTER,
    REMOTE_DIMMER,
    REMOTE_OK,
    REMOTE_PLAY,
    REMOTE_WAKE, /* our input was selected while the screen is off */
};

/* `command` is a CEC_OP_UI_CMD. */
enum remote_key remote_key_of(int command);
