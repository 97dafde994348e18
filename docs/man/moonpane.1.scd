moonpane(1)

# NAME

moonpane - show tonight's moon and drifting clouds full-screen, with no desktop

# SYNOPSIS

*moonpane* [_COMMAND_] [_OPTION_]... [_ARGUMENT_]...

# DESCRIPTION

*moonpane* draws an animated picture, called a scene, on every connected screen. It uses the
kernel's display interface (DRM/KMS) directly, so it needs no desktop.

You do not usually start it yourself. It runs from boot as *moonpane.service*, reads its settings
from *moonpane.conf*(5), and takes commands from *moonpanectl*(1).

The program also has commands that check your files, draw a scene into a file and diagnose a dark
screen. They work whether or not the daemon is running.

# EXAMPLES

Find out why the screen shows nothing:

```
sudo moonpane doctor
```

Look for mistakes in the configuration and in every scene:

```
moonpane check
```

Save a picture of the moon as it is now:

```
moonpane render moon -o moon.png
```

# OPTIONS

Every command accepts these two options.

*-h*, *--help*
	Print the command's usage and options, and exit.

*--version*
	Print the version of moonpane, and exit.

# COMMANDS

## run

Start the daemon, which draws on the screens until it is stopped. This is what *moonpane* does when
you give no command. The signal SIGHUP makes the daemon read the configuration and the scenes again.

*--config* _FILE_
	Read the configuration from _FILE_ instead of _/etc/moonpane/moonpane.conf_.

*--socket* _PATH_
	Listen for commands on the socket _PATH_. Without this option, the daemon uses
	$MOONPANE_SOCKET if that is set, and otherwise a socket that is private to your user.

*--state-dir* _DIR_
	Save the choices that you make with *moonpanectl*(1) in the folder _DIR_. Without this
	option, the daemon uses $STATE_DIRECTORY, or else _$XDG_STATE_HOME/moonpane_, or else
	_~/.local/state/moonpane_. A daemon that runs headless saves nothing unless you give this
	option.

*--scene-dir* _DIR_
	Look for scenes in the folder _DIR_, as well as in the usual folders. You can give this
	option more than once.

*--scene* _NAME_
	Show the scene _NAME_ and stay on it, instead of looping the playlist. This applies to one
	run only, and is not saved.

*--device* _PATH_
	Use only the graphics card _PATH_, such as _/dev/dri/card1_. Without this option, the
	daemon uses every card that has a screen.

*--headless*[=_WxH_]
	Draw on a virtual screen instead of a real one. You can see the picture with
	*moonpanectl screenshot*. The size is 1280x720 unless you give another, as in
	*--headless=800x480*.

*--or-headless*
	Use a real screen if one is free at the start, and otherwise run headless. When the daemon
	falls back to headless, it saves no choices unless you also give *--state-dir*.

*--console*
	Take over the virtual terminal on standard input, as the service does. This keeps console
	text off the screen, and stops key presses from reaching a login prompt.

## check [SCENE|FILE]...

Look for mistakes, and print each one. With no arguments, the command checks the configuration and
every scene, apart from those in subfolders that no playlist has. If you name scenes, shader files
or _.conf_ files, it checks only those.

*--config* _FILE_
	Check the configuration in _FILE_ instead of _/etc/moonpane/moonpane.conf_.

*--scene-dir* _DIR_
	Look for scenes in the folder _DIR_ too. You can give this option more than once.

*--print*
	Check only the configuration, and print it as moonpane understands it, with the defaults
	filled in.

*--state-dir* _DIR_
	Take in the settings that *moonpanectl config set* has saved in _DIR_, and warn of each line
	that they overrule. Unless you name a configuration, those of the service are taken in, if
	you run the command with sudo.

## render SCENE|FILE -o OUT

Draw a scene or a shader file into a picture or a film. The command uses the same drawing code as
the daemon, and needs no screen. This films two hours of a sunset in 8 seconds of video:

```
moonpane render clouds --date 2026-12-31T15:40Z --location London \\
  --size 640x360 --lapse 900 --frames 240 -o - |
  ffmpeg -loglevel error -i - -pix_fmt yuv420p sunset.mp4
```

Each frame of a film looks like the single picture of its moment, whose *--date* and *--time* are
both later by the frame's number times *--lapse*, divided by *--fps*. While a film is drawn, a line
on the terminal counts its frames and estimates the time that is left.

The clouds are arranged anew at midnight UTC, and if the frames are less than a minute apart, the
film takes a second to fade to them. A pass with *redraw = once* keeps its first picture, and a
shader that builds on its previous frame takes one step for each frame.

*-o*, *--output* _FILE_
	Write the result to _FILE_. A name that ends in _.png_ makes a picture, and one that ends in
	_.y4m_ makes a film. Use - to write to standard output.

*--size* _WxH_
	Set the width and height in pixels. The default is 1920x1080.

*--time* _SECONDS_
	Draw the scene as it looks this many seconds into its animation. The default is 0. This does
	not change the date.

*--date* _ISO8601_
	Draw the sky of this moment, such as 2026-03-03T11:33Z, instead of the present one. A date
	without a zone is in local time. In a film, the date advances from frame to frame.

*--location* _PLACE_
	Draw the sky as it is seen from this town, such as Leeds or "Springfield, Illinois", or from
	this latitude and longitude, such as 51.5,-0.13 or "51.5N 0.13W". Local time is the town's, or
	for coordinates the machine's. The default is the location and the time zone in the
	configuration, or else the main city of your time zone.

*--config* _FILE_
	Take the location from the configuration in _FILE_.

*--set* _KEY=VALUE_
	Set a parameter of the scene, as in *--set cover=0.7*. You can give this option more than
	once.

*--weather* _WORDS_
	Draw the scene in this weather, as in *--weather "low=0.7 rain=2"*. The words are those of the
	*weather* command of *moonpanectl*(1).

*--opening*
	Draw the scene's opening, which is the simpler picture that the daemon shows on a screen
	that has just been lit. A scene that has none is refused.

*--frames* _N_
	Draw _N_ frames instead of one. More than one frame makes a film, so the output must be a
	_.y4m_ file or standard output.

*--skip* _N_
	Draw _N_ frames first, and do not keep them. A shader that builds on its previous frame needs
	that in order to show anything in a single picture.

*--fps* _F_
	Give the film _F_ frames a second. The default is 30.

*--lapse* _N_
	Make the sky and the scene run _N_ times faster than the film, from 0.01 to 10000000. With 60,
	each second of the film shows a minute. The default is 1. The film must end within the year 2200.

*--rotate* _DEGREES_
	Turn the picture clockwise by 0, 90, 180 or 270 degrees. The file keeps the size that
	*--size* gives.

*--brightness* _0-100_
	Dim the picture to this percentage. The default is 100.

*--scale* _0.25-1_
	Draw the scene at this fraction of the size, and then enlarge it to the full size. The
	default is 1.

*--scene-dir* _DIR_
	Look for scenes in the folder _DIR_ too. You can give this option more than once.

## sky

Print where the sun, the moon and the five bright planets are, and when the next events come, such
as sunrise and full moon. Each planet's brightness is given as a magnitude, which is lower for a
brighter planet. It names an eclipse of the sun or the moon that is under way, and gives the next
eclipse of the moon and the next eclipse of the sun that can be seen from the place.

*--date* _ISO8601_
	Describe this moment, such as 2026-03-03T11:33Z, instead of the present one. A date without
	a zone is in local time.

*--location* _PLACE_
	Describe the sky over this town, such as Leeds, or at this latitude and longitude, such as
	51.5,-0.13. Local time is the town's, or for coordinates the machine's. The default is the
	location and the time zone in the configuration, or else the main city of your time zone.

*--config* _FILE_
	Take the location from the configuration in _FILE_.

*--json*
	Print the result as JSON, for use in a script.

## bench [SCENE|FILE]...

Measure how fast this machine draws the named scenes, or every scene if you name none. Stop the
service first. The scenes then appear on the screen, and are drawn in the way that the daemon would
draw them at full size. If no screen is free, they are drawn off screen at 1920x1080, and the GPU
blends their overlays.

Every run starts on the same night, so that you can compare one with another. The results include
each scene's worst frame, the estimate of moonpane's model of a Pi, and the versions of the kernel and
the graphics driver. Paste all of it into a report about speed.

Each estimate is a range of milliseconds, from the model's likely case to its pessimistic one. With
*--json*, the likely times are *estimated_mean_ms* and *estimated_worst_ms*, and the others are
*pessimistic_mean_ms* and *pessimistic_worst_ms*.

*--size* _WxH_
	Draw off screen, at this width and height in pixels.

*--frames* _N_
	Time at most _N_ frames of each scene. The default is 1000.

*--seconds* _TIME_
	Move on to the next scene after this long, even if fewer frames have been timed than
	*--frames* allows. The default is 10 seconds, or up to a minute more if the scene has yet to
	finish redrawing a slow pass, since those frames are its costliest.

*--config* _FILE_
	Take the screen's mode, rotation and use of planes from _FILE_, in place of
	_/etc/moonpane/moonpane.conf_ and the service's saved settings.

*--json*
	Print the results as JSON, for use in a script.

*--scene-dir* _DIR_
	Look for scenes in the folder _DIR_ too. You can give this option more than once.

## doctor

Find out why the screen shows nothing. The command lists this machine's graphics cards and screens,
and prints each fault that it finds with the way to fix it. It also says whether the page for phones
is on, and at what address. It changes nothing. Run it with sudo, which lets it see more.

*--config* _FILE_
	Examine the configuration in _FILE_ instead of _/etc/moonpane/moonpane.conf_.

*--state-dir* _DIR_
	Take in the settings that are saved in _DIR_, as *check* does.

## uses weather|mqtt

Exit with 0 if the named section of the configuration is switched on or has a mistake, and otherwise
with 1. The command prints nothing. systemd runs it to learn whether to start *moonpane-weather*(1)
or *moonpane-mqtt*(1).

*--config* _FILE_
	Read the configuration in _FILE_ instead of _/etc/moonpane/moonpane.conf_.

*--socket* _PATH_
	Also ask the daemon on the socket _PATH_. If it has a *weather.source* that was set from a
	phone or with *moonpanectl config set*, that wins over the file's.

## help [COMMAND]

Print the usage and options of a command. For example, *moonpane help render* prints the same as
*moonpane render --help*. With no command, it prints the daemon's options and the list of commands.

# ENVIRONMENT

*MOONPANE_SCENE_MEGABYTES*
	The memory that one scene can take. The default is a third of the machine's, up to 250 MB.

*MOONPANE_TRIAL_SECONDS*
	The daemon and *check* try each of your shaders in a separate process, and refuse it if that
	takes longer than this. The default is 20.

# FILES

_/etc/moonpane/moonpane.conf_
	This is the configuration file, which *moonpane.conf*(5) describes.

_/etc/moonpane/scenes/_
	Put your own scenes in this folder. The service does not run as you or as root, so they and
	the configuration must be readable by everybody. It cannot read anything in _/home_.

_/usr/share/moonpane/_
	This holds the built-in scenes, the shader library, the textures and the list of towns, which is
	from GeoNames, under the licence CC BY 4.0. Every install replaces it, so do not edit it.

_/var/cache/moonpane/_
	The graphics driver keeps up to 64 MB of compiled shaders in this folder.

_/var/lib/moonpane/scenes_
	The service keeps the scenes that come from *moonpanectl add* or from a phone in this folder.

_/var/lib/moonpane/state.json_
	The service saves the choices that you make with *moonpanectl*(1) in this file.

_/var/lib/moonpane/settings.json_
	The service saves the settings that you change from a phone or with *moonpanectl config set* in
	this file.

_/run/moonpane/control.sock_
	The service listens for commands on this socket.

# EXIT STATUS

The exit status is 0 if the command succeeded, 1 if it failed, and 2 if the command line was wrong.

# SEE ALSO

*moonpanectl*(1), *moonpane.conf*(5), *moonpane-weather*(1), *moonpane-mqtt*(1)

The full manual is in the _docs_ folder of the source. The Debian package installs it in
_/usr/share/doc/moonpane_.
