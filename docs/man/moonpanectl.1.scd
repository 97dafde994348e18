moonpanectl(1)

# NAME

moonpanectl - control a running moonpane

# SYNOPSIS

*moonpanectl* [_OPTION_]... _COMMAND_ [_ARGUMENT_]...

# DESCRIPTION

*moonpanectl* is the remote control for *moonpane*(1). It sends one command to the daemon and prints
the reply. If the daemon refuses a command, *moonpanectl* prints the reason, and nothing changes.
The exception is *reload*, which takes in the files that are good even when it reports one that is not.

To control the service, you must be root or a member of the group *video*. If the service is stopped,
any command except *help* starts it.

The daemon saves your choices, so they still apply after a restart. The exceptions are *pause*,
*date* and *play*. A saved choice overrides *moonpane.conf*(5) until you edit the same setting in that
file.

# EXAMPLES

Show the clouds, make them thicker, and later go back to the playlist:

```
moonpanectl scene clouds
moonpanectl set cover 0.7
moonpanectl loop
```

# OPTIONS

*--socket* _PATH_
	Talk to the daemon that listens on the socket _PATH_. Without this option, *moonpanectl* uses
	$MOONPANE_SOCKET if that is set. Otherwise it tries a daemon that you started yourself, and
	then the service.

*--json*
	Print the daemon's reply as JSON, exactly as it arrives, for use in a script.

*--watch*
	With *play*, keep running, and play the scene again whenever you save it or a file that it
	uses. A mistake is printed and does not end the command. If the daemon restarts, the scene
	is played again, at most three times for each save, in case the scene is what stops the
	daemon. A stopped service is not started until you next save. Press Ctrl+C to stop.

*-h*, *--help*
	Print the options and the list of commands, and exit.

*--version*
	Print the version of moonpanectl, and exit.

# COMMANDS

*status*
	Show which scene is showing, which screens it is on, and the last error.

*list*
	List every scene, with its description and the names of its parameters.

*scene* _NAME_
	Fade to the scene _NAME_ and stay on it. The playlist stops until you run *loop*. Put quotes
	round a name that has spaces, and -- before one that begins with two dashes.

*next*
	Fade to the next scene in the playlist. Broken scenes are skipped. After *scene*, the
	playlist stays stopped.

*prev*
	Fade to the previous scene in the playlist. Broken scenes are skipped.

*loop* [_NAME_...]
	Show the named scenes in turn. With no names, go back to the playlist in *moonpane.conf*(5).
	If none of the scenes can be shown, the command is refused and the playlist stays as it was.
	A name can be a pattern in quotes, such as 'art-\*', as in the playlist of *moonpane.conf*(5).

*pause*
	Freeze the picture, its sky and the playlist, until *resume*. Switching the screen off also
	ends a pause, and so does the end of the schedule's off hours.

*resume*
	Let the picture move again after *pause*.

*set* _KEY_ _VALUE_
	Change the parameter _KEY_ of the current scene to _VALUE_. This is the value itself, and
	never a step from the present one. For a parameter that can follow the weather, the value
	*weather* gives it back to that.

*get* [_KEY_]
	Print the value of one parameter of the current scene. With no key, list all of its
	parameters, with the values that each one accepts.

*reset* [_KEY_]
	Undo *set* for one parameter of the current scene, or for all of them if you give no key. A
	parameter goes back to its value in *moonpane.conf*(5), or else to the weather or the scene's
	default.

*landscape* [_NAME_ [_BEARING_]]
	Choose the land under the sky, even while another scene is showing. _BEARING_ is the way that
	the view faces, in degrees or as a point of the compass such as SW, and *auto* forgets it. Each
	landscape keeps its bearing. With no name, list the landscapes and mark the one in use.

*brightness* _0-100_|+_N_|-_N_|auto
	Fade to this brightness, in percent. A number with a sign, such as +10 or -10, is a step
	from the brightness in use, which stops at 0 and at 100. The choice lasts until the schedule's
	dim hours next begin or end. One below *dim-brightness* lasts until they end. With *auto*,
	go back to the schedule at once.

*power* on|off|auto [_TIME_|hold]
	Switch the screens on or off. They stay that way until the schedule next switches them. With
	a _TIME_, such as 15m, they stay that way for so long, and with *hold*, whatever the schedule
	does. With *auto*, go back to the schedule at once. A new *power on* or *power off* replaces
	a hold, but one with a time only interrupts it. If moonpane controls a TV, *power on* without
	a time also switches the TV to moonpane's input.

*sleep* _DURATION_|off
	Fade slowly from the present brightness to off, as in *sleep 30m*. It can take up to 24 hours,
	and ends early if the schedule's off hours begin first. The screens then stay off as after
	*power off*. *sleep off* gives the light back, and any *power* or *brightness* ends the fade
	too. It is refused while the screens are off.

*date* _ISO8601_|now
	Show the sky of another moment, such as 2026-03-03T11:33Z, and let time run on from there.
	A date without a zone is in local time, and one without a time is the midnight that begins
	that day. With *now*, go back to the present.

*places* _TEXT_
	List up to ten towns that match, the likeliest first. The start of a name is enough, and a region
	or a country may follow it. Each name that it prints can be the *place* in *moonpane.conf*(5).
	For a pair of coordinates, it names the nearest town. The towns are from GeoNames, under the
	licence CC BY 4.0.

*weather* [_KEY=VALUE_...|off]
	Tell the scenes the weather outside, as in *weather low=0.7 rain=2*. With no words, print the
	values and their age. With *off*, forget them, until the forecast next comes.

	The keys are low, middle and high for the cover of each layer of cloud, from 0 to 1 or as a
	percentage; wind in m/s, up to 150; wind-from in degrees, up to 360; rain in mm an hour, up to
	500; snow in cm an hour, up to 100; snow-depth, for the snow on the ground, in cm, up to 2000;
	visibility in metres, up to 1000000; and temperature in degrees Celsius, from -100 to 60.
	A value may name another unit, as in *wind=20km/h* or
	*temperature=71F*, and wind-from may be a point of the compass. A weather station's JSON can
	stand in place of the words. An impossible value or a misspelt key among the words refuses the
	whole command, and any other unknown key is left out with a warning.

	Each value is kept for six hours, and wins over the forecast for the first of them. If your
	script sends a forecast, add the word source=forecast, so that it gives way in the same way.

*screenshot* _FILE_|-
	Save the picture as a PNG in _FILE_. With -, write it to standard output. The picture is that
	of the first screen that is on, and the command is refused while none is.

*preview* _FILE_|-
	Save a JPEG of the scene in _FILE_, as *screenshot* does. It fits in 640x640, is not dimmed,
	and never shows a card or a code for pairing.

*pair* [show _URL_|check _CODE_]
	Print a code that pairs a phone with moonpane's page. It works once, for five minutes, even
	while the screen is off. It also ends any wait before the screen will show a code.

	*moonpane-web* uses the other two forms. *pair show* puts a code on the screen, with a QR code
	for the page at _URL_. *pair check* succeeds once for the right code.

*card* _LINK_ _TITLE_ _MAIN_ _HINT_ _FOOT_|off
	Show a small card in a corner until you press Ctrl+C, as in *card https://example.org Welcome
	Guests Password sesame*. Its QR code holds _LINK_, which can have 127 bytes, and each line can
	have 95. Give "" for any that you do not want. The card takes the clock's place, and switches no
	screen on. *card off* takes down the card that is showing.

*play* _FILE_|-
	Show the shader in _FILE_ without installing it. _FILE_ can also be a scene's folder. The
	includes and pictures that it uses are sent with it, and can add up to 48 MB. With -, read
	a shader by itself from standard input. It stays on the screen until you change the scene.

*add* _FILE_|- [_NAME_]
	Try the shader in _FILE_, keep it as a scene, and stay on it. The scene is called _NAME_, or
	else takes the file's name without its ending. Only that one file is sent. With -, read a
	shader from standard input. A shader that does not work is refused, and so is a name that is
	taken. While the screen is off, the shader is kept without being tried.

	If _FILE_ is a PNG, JPEG or WebP picture, keep it as a landscape and show it. Its sky is cut
	out unless it is transparent already, and its EXIF data is dropped. A photograph whose sky
	cannot be cut out cleanly is refused.

*remove* _NAME_
	Delete a scene that came from *add* or from a phone. If it is on the screen, the playlist
	takes over. No other scene can be removed in this way. An added landscape is removed likewise,
	and if it was in use, the sky then has none.

*config* get [_SECTION_[._KEY_]]
	List the settings of *moonpane.conf*(5) with their values and meanings, or those of one
	section, or print the value of one. Secrets, paths and servers are not among them, and neither
	are *[mqtt]*, *[output]* and *[scene]*.

*config* set _SECTION_._KEY_ _VALUE_
	Change a setting at once, as in *config set schedule.off 23:00-07:00*. The value is saved in
	the state folder, and *moonpane.conf* is not rewritten. It lasts until you reset it or edit the
	same key in that file. A value of "" empties a text, *day-scenes* or *night-scenes*.

*config* reset _SECTION_._KEY_
	Forget the saved value, and go back to that of the file or to the default.

*config* try _SECTION_._KEY_ _VALUE_
	Change *display.mode* or *display.rotate* for 20 seconds. In that time, *config keep* saves
	the value and *config undo* ends it.

*reload*
	Make the daemon read the configuration and the scenes again, as at a start. A line with a
	mistake is printed and skipped, and the rest is applied. The exit status is then 1, unless the
	line only names a missing scene or is under *[weather]* or *[mqtt]*.

*watch*
	Print a line for each event, such as a change of scene or of a parameter, until you press
	Ctrl+C.

*help* [_COMMAND_]
	Print the usage of _COMMAND_ and explain what it does. With no command, print the same as
	*--help*. This works even when the daemon is not running.

# EXIT STATUS

The exit status is 0 if the command succeeded, 1 if it failed, and 2 if the command line was wrong.

# SEE ALSO

*moonpane*(1), *moonpane.conf*(5), *moonpane-weather*(1), *moonpane-mqtt*(1)

The manual's page _docs/owning/playing.md_ introduces the everyday commands, and
_docs/code/protocol.md_ describes the replies, and how your own programs can use the socket.
