moonpane(1)

# NAME

moonpane - show tonight's moon and drifting clouds full-screen, with no desktop

# SYNOPSIS

*moonpane* [_COMMAND_] [_OPTION_]... [_ARGUMENT_]...

# DESCRIPTION

*moonpane* draws scenes on every connected screen through DRM/KMS. It usually runs as
*moonpane.service*, reads *moonpane.conf*(5), and takes commands from *moonpanectl*(1). Its other
commands need no daemon.

# OPTIONS

Every command takes these.

*-h*, *--help*
	Show the command's options.

*--version*
	Show the version.

# COMMANDS

## run

The daemon, and the default command. SIGHUP rereads the configuration and the scenes.

*--config* _FILE_
	Read this instead of _/etc/moonpane/moonpane.conf_.

*--socket* _PATH_
	Listen here instead of on this user's own socket.

*--state-dir* _DIR_
	Keep what is chosen with *moonpanectl*(1) here, instead of in $STATE_DIRECTORY or
	_~/.local/state/moonpane_. With *--headless*, nothing is kept without this option.

*--scene-dir* _DIR_
	Also look for scenes here. May be repeated.

*--scene* _NAME_
	Stay on this scene instead of looping the playlist.

*--device* _PATH_
	Use only this card, such as _/dev/dri/card1_.

*--headless*[=_WxH_]
	Draw on a virtual screen, by default 1280x720.

*--or-headless*
	Do that only if no real screen is free.

*--console*
	Take over the virtual terminal on standard input, as the service does, so that no console
	text shows and no key reaches a login.

## check [SCENE|FILE]...

Find mistakes in the configuration and every scene, or only in the scenes and _.conf_ files given.

*--config* _FILE_, *--scene-dir* _DIR_
	As for *run*.

*--print*
	Check only the configuration, and print it as it is understood.

## render SCENE|FILE -o OUT

Draw a scene into a file, with the daemon's own drawing code.

*-o*, *--output* _FILE_
	A _.png_ picture, a _.y4m_ film, or - for standard output.

*--size* _WxH_
	By default 1920x1080.

*--time* _SECONDS_
	The scene's animation time, by default 0.

*--date* _ISO8601_, *--location* _LAT,LON_, *--config* _FILE_
	As for *sky*.

*--set* _KEY=VALUE_
	Set a parameter of the scene. May be repeated.

*--frames* _N_, *--fps* _F_
	Make a film of _N_ frames, by default 30 to a second of animation.

*--rotate* _DEGREES_, *--brightness* _0-100_, *--scale* _0.25-1_
	Turn the picture clockwise, dim it, or draw it smaller and enlarge it.

*--scene-dir* _DIR_
	As for *run*.

## sky

Say where the sun and the moon are, and what comes next.

*--date* _ISO8601_
	A moment such as 2026-03-03T11:33Z, instead of now. Without a zone it is local time.

*--location* _LAT,LON_
	A place such as 51.5,-0.13, instead of the configuration's or the time zone's.

*--config* _FILE_
	Take the location from this configuration.

*--json*
	Print JSON.

## bench [SCENE|FILE]...

Time these scenes, or all, off screen. Stop the service first: it shares the GPU.

*--size* _WxH_
	By default 1920x1080.

*--frames* _N_, *--seconds* _TIME_
	The most to spend on each scene, by default 1000 frames or 10 seconds.

*--json*
	Print JSON.

*--scene-dir* _DIR_
	As for *run*.

## doctor

List what this machine has, what is wrong, and the fix. Run it when the screen shows nothing. It
changes nothing; with sudo it sees more.

*--config* _FILE_
	As for *run*.

# FILES

_/etc/moonpane/moonpane.conf_
	The configuration.

_/etc/moonpane/scenes/_
	Your own scenes.

_/var/lib/moonpane/state.json_
	The service's saved choices.

_/run/moonpane/control.sock_
	The service's socket.

# EXIT STATUS

0 when done, 1 on failure, 2 for bad usage.

# SEE ALSO

*moonpanectl*(1), *moonpane.conf*(5)

The manual is in the source's _docs_ folder, which the Debian package puts in
_/usr/share/doc/moonpane_.
