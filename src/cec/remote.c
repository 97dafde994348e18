#include "cec/remote.h"

#include <linux/cec.h>

enum remote_key remote_key_of(int command)
{
    switch (command) {
    case CEC_OP_UI_CMD_RIGHT:
    case CEC_OP_UI_CMD_SKIP_FORWARD:
        return REMOTE_NEXT;
    case CEC_OP_UI_CMD_LEFT:
    case CEC_OP_UI_CMD_SKIP_BACKWARD:
        return REMOTE_PREVIOUS;
    case CEC_OP_UI_CMD_UP:
        return REMOTE_BRIGHTER;
    case CEC_OP_UI_CMD_DOWN:
        return REMOTE_DIMMER;
    case CEC_OP_UI_CMD_SELECT:
    case CEC_OP_UI_CMD_ENTER:
    case CEC_OP_UI_CMD_PAUSE:
        return REMOTE_OK;
    case CEC_OP_UI_CMD_PLAY:
        return REMOTE_PLAY;
    default:
        return REMOTE_NONE;
    }
}
