#include "control/protocol.h"

#include <string.h>
#include <sys/socket.h>

const struct command commands[COMMAND_COUNT] = {
    [COMMAND_STATUS] = {"status", "", 0, 0, "what is showing, and on what", true},
    [COMMAND_LIST] = {"list", "", 0, 0, "the scenes and their parameters", true},
    [COMMAND_SCENE] = {"scene", "NAME", 1, 1, "fade to a scene and stay there", false},
    [COMMAND_NEXT] = {"next", "", 0, 0, "the playlist's next scene", false},
    [COMMAND_PREV] = {"prev", "", 0, 0, "the playlist's previous scene", false},
    [COMMAND_LOOP] = {"loop", "[NAME...]", 0, ANY_NUMBER, "loop the playlist, or these scenes",
                      false},
    [COMMAND_PAUSE] = {"pause", "", 0, 0, "freeze the picture", false},
    [COMMAND_RESUME] = {"resume", "", 0, 0, "let it move again", false},
    [COMMAND_SET] = {"set", "KEY VALUE", 2, ANY_NUMBER, "set a parameter of the current scene",
                     false},
    [COMMAND_GET] = {"get", "[KEY]", 0, 1, "show one parameter, or all", true},
    [COMMAND_RESET] = {"reset", "[KEY]", 0, 1, "undo 'set' for one parameter, or all", false},
    [COMMAND_BRIGHTNESS] = {"brightness", "0-100|auto", 1, 1, "dim the picture", false},
    [COMMAND_POWER] = {"power", "on|off|auto", 1, 1, "switch the screen; auto follows the schedule",
                       false},
    [COMMAND_DATE] = {"date", "ISO8601|now", 1, 3, "show the sky of another moment", false},
    [COMMAND_SCREENSHOT] = {"screenshot", "", 0, 0, "the picture as a PNG", true},
    [COMMAND_PLAY] = {"play", "BYTES [NAME]", 1, ANY_NUMBER,
                      "show a shader until the next scene change", false},
    [COMMAND_RELOAD] = {"reload", "", 0, 0, "reread the configuration and the scenes", false},
    [COMMAND_WATCH] = {"watch", "", 0, 0, "report events as they happen", true},
};

int command_identify(const struct strings *words, struct error *error)
{
    int id = names_find(TABLE(commands), words->count ? words->items[0] : "", "command", error);
    if (id < 0)
        return -1;
    const struct command *command = &commands[id];
    int given = words->count - 1;
    if (given >= command->fewest && given <= command->most)
        return id;
    if (command->most)
        error_set(error, "usage: %s %s", command->name, command->arguments);
    else
        error_set(error, "usage: %s, with nothing after it", command->name);
    return -1;
}

bool socket_address(const char *path, struct sockaddr_un *address, struct error *error)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    size_t length = strlen(path);
    if (!length || length >= sizeof address->sun_path)
        return fail(error, "a socket's path has 1 to %zu characters, and '%s' has %zu; use another",
                    sizeof address->sun_path - 1, path, length);
    memcpy(address->sun_path, path, length);
    return true;
}
