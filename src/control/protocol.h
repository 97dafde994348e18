/* The commands of the control socket. The daemon's parsing and moonpanectl's help both come from
 * this table; docs/code/protocol.md describes the replies. */
#pragma once

#include <sys/un.h>

#include "base/names.h"

enum { PROTOCOL_VERSION = 1, REQUEST_LIMIT = 4096, ANY_NUMBER = REQUEST_LIMIT };
enum { BODY_LIMIT = 1 << 20 };    /* bytes after the line of a `play` or an `add` */
enum { BUNDLE_LIMIT = 48 << 20 }; /* and after that of a `bundle`, or one with a picture */

enum command_id {
    COMMAND_STATUS,
    COMMAND_LIST,
    COMMAND_SCENE,
    COMMAND_NEXT,
    COMMAND_PREV,
    COMMAND_LOOP,
    COMMAND_PAUSE,
    COMMAND_RESUME,
    COMMAND_SET,
    COMMAND_GET,
    COMMAND_RESET,
    COMMAND_LANDSCAPE,
    COMMAND_BRIGHTNESS,
    COMMAND_POWER,
    COMMAND_SLEEP,
    COMMAND_DATE,
    COMMAND_PLACES,
    COMMAND_WEATHER,
    COMMAND_SCREENSHOT,
    COMMAND_PREVIEW,
    COMMAND_PAIR,
    COMMAND_CARD,
    COMMAND_PLAY,
    COMMAND_ADD,
    COMMAND_REMOVE,
    COMMAND_CONFIG,
    COMMAND_RELOAD,
    COMMAND_WATCH,
    COMMAND_BUNDLE,
    COMMAND_ADD_LANDSCAPE,
    COMMAND_CUT,
    COMMAND_THUMBNAIL,
    COMMAND_COUNT,
};

struct command {
    const char *name, *arguments;
    int fewest, most;
    const char *help;        /* its line in `moonpanectl --help`; NULL if people never type it */
    bool only_asks;          /* it changes nothing */
    const char *description; /* a paragraph, for `moonpanectl help NAME` */
};

extern const struct command commands[COMMAND_COUNT];

/* Whether a picture's file follows the request's line. */
static inline bool command_takes_picture(enum command_id id)
{
    return id == COMMAND_ADD_LANDSCAPE || id == COMMAND_CUT;
}

/* Checks a request's words. Returns the command's id, or -1. */
int command_identify(const struct strings *words, struct error *error);

bool socket_address(const char *path, struct sockaddr_un *address, struct error *error);
