#include "control/protocol.h"

#include <string.h>
#include <sys/socket.h>

const struct command commands[COMMAND_COUNT] = {
    [COMMAND_STATUS] =
        {"status", "", 0, 0, "show what is on the screen, and the last error", true,
         "Show the current scene, the playlist, the date and place of the sky, the power and "
         "brightness, every screen with its mode, and the last error. Run this first when "
         "something looks wrong."},
    [COMMAND_LIST] =
        {"list", "", 0, 0, "list the scenes and their parameters", true,
         "List every scene, with its description and the names of its parameters. A scene that "
         "is known to be broken is listed with its error."},
    [COMMAND_SCENE] =
        {"scene", "NAME", 1, 1, "fade to a scene and stay there", false,
         "Fade to the named scene and stay on it, as in 'scene moon'. The playlist stops until "
         "you run 'loop'. The choice is kept after a restart. 'list' shows the names of the "
         "scenes."},
    [COMMAND_NEXT] =
        {"next", "", 0, 0, "go to the playlist's next scene", false,
         "Fade to the next scene in the playlist, and print its name. Broken scenes are "
         "skipped."},
    [COMMAND_PREV] =
        {"prev", "", 0, 0, "go to the playlist's previous scene", false,
         "Fade to the previous scene in the playlist, and print its name. Broken scenes are "
         "skipped."},
    [COMMAND_LOOP] =
        {"loop", "[NAME...]", 0, ANY_NUMBER, "loop the playlist, or these scenes", false,
         "Show the named scenes in turn, as in 'loop moonlit moon'. A pattern such as 'art-*', in "
         "quotes, stands for every scene that matches, now or later. With no names, go back to "
         "the playlist in moonpane.conf. The choice is kept after a restart."},
    [COMMAND_PAUSE] =
        {"pause", "", 0, 0, "freeze the picture", false,
         "Freeze the picture, its sky and the playlist, until you run 'resume', the screen is "
         "switched off, or moonpane restarts."},
    [COMMAND_RESUME] = {"resume", "", 0, 0, "let the picture move again", false,
                        "Let the picture, its sky and the playlist move again after 'pause'."},
    [COMMAND_SET] =
        {"set", "KEY VALUE", 2, ANY_NUMBER, "set a parameter of the current scene", false,
         "Change a parameter of the current scene, as in 'set cover 0.7'. 'get' shows the "
         "parameters and the values that each one accepts. The new value is kept after a "
         "restart, until you run 'reset' or edit the same parameter in moonpane.conf."},
    [COMMAND_GET] =
        {"get", "[KEY]", 0, 1, "show one parameter, or all", true,
         "Print the value of one parameter of the current scene, as in 'get cover'. With no "
         "key, list all of its parameters, with their meanings and the values that they "
         "accept."},
    [COMMAND_RESET] =
        {"reset", "[KEY]", 0, 1, "undo 'set' for one parameter, or all", false,
         "Undo 'set' for one parameter of the current scene, as in 'reset cover'. With no key, "
         "undo it for all of them. A parameter goes back to its value in moonpane.conf, or to "
         "the scene's default if the file has none."},
    [COMMAND_LANDSCAPE] =
        {"landscape", "[NAME [BEARING]]", 0, 2, "choose the land under the sky", false,
         "Choose the land under the sky, as in 'landscape lake', even while another scene is "
         "showing. 'landscape garden SW' also says which way the view faces, in degrees or as a "
         "point of the compass, and 'auto' forgets that. Each landscape keeps its bearing, and the "
         "choice is kept after a restart. With no name, list the landscapes. 'add' makes one from "
         "your own photograph."},
    [COMMAND_BRIGHTNESS] =
        {"brightness", "0-100|+N|-N|auto", 1, 1, "dim the picture; auto follows the schedule",
         false,
         "Fade to a brightness in percent, as in 'brightness 60'. 'brightness +10' and "
         "'brightness -10' step from the one in use. The choice lasts until the schedule's dim "
         "hours next begin or end, even across a restart. One that is dimmer than those hours "
         "lasts until they end. 'brightness auto' goes back to the schedule at once."},
    [COMMAND_POWER] =
        {"power", "on|off|auto [TIME|hold]", 1, ANY_NUMBER,
         "switch the screen; auto follows the schedule", false,
         "Switch the screens on or off, as in 'power off'. They stay that way until the "
         "schedule next switches them, even across a restart. 'power on 15m' lasts for that long, "
         "and a motion sensor can repeat it. 'power off hold' lasts whatever the schedule does. "
         "'power auto' goes back to the schedule at once. With 'cec = yes', 'power on' without a "
         "time also switches the TV to moonpane's input."},
    [COMMAND_SLEEP] =
        {"sleep", "DURATION|off", 1, ANY_NUMBER, "fade slowly to off", false,
         "Fade slowly from the present brightness to off, as in 'sleep 30m'. The screen then stays "
         "off as after 'power off'. If the schedule's off hours begin sooner, the fade ends with "
         "them. 'sleep off' gives the light back, and any 'power' or 'brightness' ends the fade "
         "too."},
    [COMMAND_DATE] =
        {"date", "ISO8601|now", 1, 3, "show the sky of another moment", false,
         "Fade to the sky of another moment, as in 'date 2026-03-03T11:33Z', and let time run "
         "on from there. A date without a zone is in the daemon's local time. 'date now' goes "
         "back to the present, and so does a restart."},
    [COMMAND_PLACES] =
        {"places", "TEXT", 1, ANY_NUMBER, "search for a town", true,
         "List up to ten towns that match, the likeliest first, as in 'places springfield'. The "
         "start of a name is enough. Each name that it prints can be given as the place, under "
         "[location] or to --location. Given a latitude and a longitude, it names the nearest "
         "town."},
    [COMMAND_WEATHER] =
        {"weather", "[KEY=VALUE...|off]", 0, ANY_NUMBER, "show or report the weather outside",
         false,
         "Tell the scenes the weather, as in 'weather low=0.7 rain=2'. They follow it over a few "
         "minutes. The keys are low, middle and high for the cover of each layer of cloud, from 0 "
         "to 1; wind in m/s; wind-from in degrees; rain in mm an hour; snow in cm an hour; "
         "snow-depth in cm; visibility in metres; and temperature in degrees Celsius. Another unit "
         "can be named, as in 'wind=20km/h wind-from=NW temperature=71F', and a weather station's "
         "JSON can stand in place of the words. Each value is kept for six "
         "hours, even across a restart. With no words, show the values and their age. 'weather "
         "off' forgets them."},
    [COMMAND_SCREENSHOT] =
        {"screenshot", "", 0, 0, "save the picture as a PNG", true,
         "Save the picture on the first lit screen as a PNG, as in 'screenshot sky.png'. With "
         "- in place of a file, write it to standard output."},
    [COMMAND_PREVIEW] =
        {"preview", "", 0, 0, "save a small, undimmed picture as a JPEG", true,
         "Save a JPEG of the scene that fits in 640x640, as in 'preview sky.jpg'. It is not "
         "dimmed, and costs much less than a screenshot. With - in place of a file, write it to "
         "standard output."},
    [COMMAND_PAIR] =
        {"pair", "[show URL|check CODE]", 0, 3, "print a code that pairs a phone", false,
         "Print a code to type into moonpane's page on a phone. It works once, for five minutes, "
         "even while the screen is off. moonpane-web uses the other two forms: 'pair show' puts a "
         "code on the screen, with a QR code for the page at URL, and 'pair check' uses a code "
         "up."},
    [COMMAND_CARD] =
        {"card", "LINK LINE...|off", 1, ANY_NUMBER, "show a small card with a QR code", false,
         "Show a small card in a corner until you press Ctrl+C, as in 'card https://example.org "
         "Welcome Guests Password sesame'. Its QR code holds the link, and its four lines are a "
         "title, a main line, a hint and a foot. Give \"\" for any of the five that you do not "
         "want. 'card off' takes down the card that is showing."},
    [COMMAND_PLAY] =
        {"play", "BYTES [NAME]", 1, ANY_NUMBER, "show a shader until the next scene change", false,
         "Show a shader, a Shadertoy export or a scene's folder without installing it, as in "
         "'play waves.glsl'. Its includes and pictures go with it. With --watch, play it again "
         "whenever you save one of them. "
         "With - in place of a file, read a shader from standard input. It stays until you run "
         "'scene', 'next', 'prev' or 'loop', and it is not kept after a restart."},
    [COMMAND_ADD] =
        {"add", "BYTES NAME", 1, ANY_NUMBER, "keep a shader or a photograph, and show it", false,
         "Try a shader or a Shadertoy export, keep it as a scene, and stay on it, as in 'add "
         "waves.glsl'. The scene takes the file's name, unless you give another after it. Only "
         "that one file is sent. With - in place of a file, read a shader from standard input. A "
         "shader that does not work is refused, and so is a name that is taken. A picture, as in "
         "'add garden.jpg', is kept as a landscape, without its sky and its EXIF data."},
    [COMMAND_REMOVE] =
        {"remove", "NAME", 1, ANY_NUMBER, "delete an added scene or landscape", false,
         "Delete a scene that came from 'add' or from a phone, as in 'remove waves'. If it is on "
         "the screen, the playlist takes over. No other scene can be removed in this way. An added "
         "landscape is removed likewise, and the sky then has none."},
    [COMMAND_CONFIG] =
        {"config", "get|set|reset [KEY...]", 0, ANY_NUMBER, "show or change a setting", false,
         "List the settings with 'config get', or print one, as in 'config get schedule.off'. "
         "'config set schedule.off 23:00-07:00' changes it at once. The value is kept after a "
         "restart, until you run 'config reset schedule.off' or edit the same key in "
         "moonpane.conf, "
         "which is never rewritten. 'config try display.rotate 90' sets a rotation or a mode for "
         "20 seconds, within which 'config keep' saves it and 'config undo' ends it. Secrets, "
         "paths and servers can be read and set only in the file."},
    [COMMAND_RELOAD] =
        {"reload", "", 0, 0, "reread the configuration and the scenes", false,
         "Read moonpane.conf and the scenes again, as at a start. A line with a mistake is "
         "printed and skipped, and the rest of the file is applied."},
    [COMMAND_WATCH] =
        {"watch", "", 0, 0, "report events as they happen", true,
         "Print a line whenever something happens, such as a change of scene, a screen being "
         "plugged in, or an error. Press Ctrl+C to stop."},
    [COMMAND_BUNDLE] = {"bundle", "BYTES", 1, 1, .help = NULL},
    [COMMAND_ADD_LANDSCAPE] = {"add-landscape", "BYTES NAME [BEARING]", 2, 3, .help = NULL},
    [COMMAND_CUT] = {"cut", "BYTES", 1, 1, .help = NULL},
    [COMMAND_THUMBNAIL] = {"thumbnail", "NAME", 1, 1, .only_asks = true},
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
