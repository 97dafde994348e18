moonpane.conf(5)

# NAME

moonpane.conf - configuration of moonpane

# DESCRIPTION

*moonpane*(1) reads its settings from _/etc/moonpane/moonpane.conf_. The file is optional, and so is
every line in it, because every setting has a default.

After you edit the file, run *moonpanectl reload* to apply it. To look for mistakes first, run
*moonpane check*. To see how moonpane has understood the file, run *moonpane check --print*.

If the file has a mistake, moonpane skips that line and uses the rest, at a start and at a reload
alike. *moonpanectl status* then reports the mistake. A reload that cannot read the file at all
keeps the settings that are in use.
No forecast is fetched while *[weather]* or
*[location]* has a mistake, and nothing connects to the broker while *[mqtt]* has one.

A phone, or *moonpanectl config set* _SECTION_._KEY_ _VALUE_, can change most settings too. Such a
value is saved elsewhere, and overrules this file until you change, add or remove the line for that
key. *moonpanectl status* names the lines that are overruled. *url*, a font's path, and the sections
*[output]*, *[scene]* and *[mqtt]* can be read and set only here.

# EXAMPLE

This file turns the picture for a screen that stands on its side, switches the screen off overnight,
and makes the clouds thicker.

```
[display]
rotate = 90

[schedule]
off = 23:30-06:30

[scene clouds]
cover = 0.6
```

# SECTIONS

Each key below is shown with its default value.

## [display]

These settings apply to every screen.

*mode* = auto
	Sets the resolution and refresh rate, such as 1280x720@50. With auto, moonpane uses the mode
	that the screen prefers, up to 1080p. For an ultrawide monitor, a Pi 4 or 5 takes the
	smallest mode of the monitor's own shape that runs at 50 Hz or more, up to 3840x1600. If the
	mode is missing or refused, moonpane uses the next best one.

*rotate* = auto
	Turns the picture clockwise by 0, 90, 180 or 270 degrees. With auto, moonpane follows what
	the kernel reports about how the panel is mounted.

*aspect* = auto
	Gives the shape of the screen, such as 4:3, 21:9 or 2.35. Set it if the moon looks oval. With
	auto, moonpane works it out from what the screen says of itself, and assumes that the screen
	stretches every mode to fill it. If yours shows black bars instead, give the shape of the
	mode. 21:9 is taken to mean 64:27, which is the true shape of screens that are sold as 21:9.

*overscan* = auto
	Leaves a black margin, such as 3% or 48px, for a TV that cuts off the edges. You can also give
	two margins, for the sides and for the top and bottom, or four, for the left, right, top and
	bottom of the unturned screen. Each can be up to 20% or 400px, and a number from 1 to 10 needs
	its unit. With auto, moonpane keeps the margins that the connector already has, and none
	removes them. On a Pi's HDMI ports, margins of up to 100 pixels cost nothing. The GPU has to
	draw any others, and so cannot use *planes*.

*range* = auto
	Sets the levels of the HDMI signal. Use full if black looks grey, and limited if faint clouds
	are lost in black. With auto, the kernel chooses limited for a TV's modes and full for a
	monitor's.

*fps* = 30
	Sets the highest frame rate, from 1 to 240 frames a second. moonpane shows every frame for
	the same number of the screen's refreshes, so 30 gives 25 on a 50 Hz screen.

*scale* = auto
	Makes moonpane draw a smaller picture and enlarge it, which is faster but less sharp. The
	value is a fraction of the screen's size, from 0.25 to 1. With auto, moonpane draws smaller
	only when frames are late, and with *mode* also at auto, it never draws more pixels than
	2560x1080 has. With a number, it changes neither the size nor the frame rate.

*planes* = auto
	With auto, the display hardware lays the clouds over the sky if it can, which saves the GPU
	much work. With no, the GPU always does it. The picture looks the same either way.

*enabled* = yes
	Says whether the screen is used. With no, the screen stays off. With no under [display],
	only the screens that have an [output] section are used.

## [output NAME]

This section changes the settings of one screen, and takes the same keys as [display]. _NAME_ is the
screen's connector, such as HDMI-A-2. *moonpanectl status* lists the names of the connectors. Any
key that you leave out, apart from *enabled*, takes its value from [display].

The composite video output cannot detect a screen, so moonpane uses it only when no other screen is
in use. To use it alongside another, give it an [output] section, which can be empty.

## [playlist]

The playlist is the list of scenes that moonpane shows in turn.

*scenes* = moonlit, clouds, moon
	Lists the scenes to show, separated by commas. *moonpanectl list* shows all the scenes that
	you can choose from. A broken scene is skipped.

	A word with \*, ? or [ in it is a pattern, as in *glob*(7), unless it is a scene's name. It
	stands for the matching scenes that are not otherwise in the list, in order of name, and follows
	them as they are added and removed. folder/\*, added/\* and built-in/\* choose scenes by where
	they came from. While a list matches nothing, the day and night lists give way to *scenes*,
	and that gives way to its default.

*day-scenes*, *night-scenes*
	List the scenes to show instead while the sun is up, and while it is down. At sunrise and
	sunset, a scene that is not in the new list fades out at once. *moonpanectl date* does not
	change the list.

*shuffle* = no
	With yes, the scenes come in a new random order each time round, and never twice running. This
	also applies to *moonpanectl loop*.

*duration* = 10m
	Sets how long each scene stays on the screen, from one second to 366 days.

*fade* = 3s
	Sets how long one scene takes to fade into the next, up to 10m. With 0, the scene changes at
	once.

*restart-after* = 1h
	Sets how long a shader's clock, such as iTime, runs before moonpane sets it back to 0. A
	clock that has grown large loses precision, which makes the animation jerky. A cross-fade
	hides the restart. It also applies to a scene that you chose or played with *moonpanectl*.
	With never, the clock keeps running.

## [location]

The location decides which sky you see, when the sun rises and sets, and which place the forecast is
for. If you set no place, no forecast is fetched. The sky is then that of the main city of your time
zone, and follows a change of zone within about five seconds.

*place*
	Names your town, such as Leeds, München, Paris, France or Springfield IL. Case and accents
	do not matter. A name that several towns share is refused with a list of them, unless one is far
	larger than the rest. *moonpanectl places* searches the towns. Most of those with under 15,000
	people are missing, so you can also paste a pair of coordinates, in any form that *latitude*
	takes. It overrules *latitude* and *longitude*.

	The towns are from GeoNames (https://www.geonames.org/), under the licence CC BY 4.0.

*time-zone* = auto
	Chooses the time that the schedule, the clock and dates keep. With auto, it is that of the town
	in *place*, or of the town that is nearest to the coordinates there. Without *place*, it is the
	machine's. You can also write machine, or a name such as Europe/London.

*latitude*
	Gives your latitude in degrees, such as 51.5, 51.5N or 51°30'N. South is negative. You can
	instead paste the whole place here as a map copies it, such as 51.507, -0.128, and leave
	*longitude* out. A geo: address will do too, and so will a map's link that holds the numbers.

*longitude*
	Gives your longitude in degrees, such as -0.13, 0.13W or 0°8'W. West is negative. The letter O
	is east in some languages and west in others, so moonpane goes by the place, the time zone and
	the Pi's language. If they do not settle it, it asks you to write E or W.

## [schedule]

The schedule switches the screens off, or dims them, at set times. It follows a change of the clock
or the time zone within five seconds.

*off* = never
	Sets the hours when the screens are off, such as 23:30-06:30. See *HOURS* below.

*dim* = never
	Sets the hours when the screens are dimmed. moonpane turns down the backlight if a screen has
	one, and otherwise darkens the picture.

*dim-brightness* = 40
	Sets the brightness during the *dim* hours, as a percentage from 0 to 100.

*brightness* = 100
	Sets the brightness outside the *dim* hours, as a percentage. If it is below *dim-brightness*,
	it applies in those hours too, because dimming never brightens the screen.

*ramp* = 0s
	Sets how long each scheduled change takes, up to 4h. The screen fades down before the *off* or
	*dim* hours begin, and fades up after they end, so the hours themselves are kept in full. If
	the gap between them is too short, the light turns back before it is fully up. Commands still
	act at once.

*cec* = no
	Says whether moonpane also controls the TV, over HDMI-CEC. With yes, it puts the TV in
	standby when the screen goes off, and wakes the TV when the screen comes on, unless the TV
	is showing something else. The arrow keys and OK on the TV's remote control then work too.

## [overlay]

This section lays a clock, or other text, over every scene.

*text* = none
	Gives the text, such as %H:%M. It takes the codes of *strftime*(3), \\n for a new line,
	{phase} and {lit} for the moon, and {sunrise}, {sunset} and {sun} for the next of those. A
	dash stands for one that is days away. The text can have six lines and 256 bytes. It tells
	the real time even after *moonpanectl pause* or *date*.

*position* = bottom-right
	Says where the text stands, such as top-left, bottom or centre.

*size* = 8%
	Sets the size of the first line, as a percentage of the screen's shorter side from 1% to 50%, or
	as a number of pixels, such as 48px. Later lines are a little under half as large. Text that
	would not fit is made smaller.

*font* = sans-serif
	Names an installed font, such as DejaVu Serif Bold, or gives the whole path of a font file
	outside _/home_. A character that the font lacks is taken from another. Coloured emoji are
	not drawn.

*phase-names*
	Gives your own eight names for {phase}, separated by commas, starting with the new moon.

## [weather]

This section is for *moonpane-weather*(1). It takes effect when you save the file.

*source* = none
	With open-meteo, the scenes show the weather outside, from Open-Meteo's forecast. Your place,
	rounded to 0.1 degrees, is sent to that service, which is free for non-commercial use only.

*url*
	Names another server that has the same API, such as http://192.168.1.5:8080/v1/forecast.
	*moonpane-weather*(1) checks the address when it runs, and reports any mistake in it.

## [mqtt]

This section is for *moonpane-mqtt*(1), which makes moonpane a device in Home Assistant. It takes
effect when you save the file.

*host* = none
	Gives the name or the address of your MQTT broker.

*port* = auto
	Gives the broker's port. With auto, it is 1883, or 8883 with TLS.

*username*
	Gives the name to log in with.

*password-file* = /etc/moonpane/mqtt-password
	Names the file that holds the password. It is refused if anyone but its owner can read it. The
	service can read only the default file, so this key is for running *moonpane-mqtt*(1) by hand.

*tls* = auto
	Says whether the connection is encrypted. With auto, it is if you set *ca-file* or use port 8883.

*ca-file*
	Names a file of certificates to trust, in PEM format, in place of the system's.

*name* = moonpane
	Gives the device's name in Home Assistant.

*id* = auto
	Gives the id by which Home Assistant knows the device. Each Pi needs its own. With auto, it
	is made from the Pi's serial number and the system's machine ID.

*topic* = auto
	Gives the start of all of moonpane's topics. With auto, it is moonpane/ and the id.

*discovery-prefix* = homeassistant
	Gives the start of the topics on which Home Assistant looks for new devices.

## [scene NAME]

This section sets the parameters of the scene _NAME_, one on each line. *moonpanectl get* shows the
parameters of the current scene, and the values that each one accepts. A parameter that you set no
longer follows the weather outside, even if you set it to its default.

# HOURS

*off* and *dim* each take up to 16 ranges, separated by commas. A range is two times, joined by a
dash, by "to" or by "until". The whole day is 00:00-24:00.

A time can be on the 24-hour clock, as in 23:30 or 06.30, or on the 12-hour clock, as in 11pm,
6.30 a.m., noon or midnight. It can also be sunrise or sunset, with an offset of up to 6 hours, as in
sunset-30m. A range that could mean either morning or evening, such as 11:00-7:00 or 11:30-7am, is
refused.

Days come before a range, and apply only to that range. Write a day's English name or the start of
it, a run such as Mon-Fri, a list such as "Mon, Wed, Fri" or "Sat and Sun", or one of the words
weekdays, weekends and daily. Days with no times at the end of the line are whole days. Anywhere
else, write "Sunday all day", because a comma would continue the list of days.

A range belongs to the day on which it starts. Whether it ends on the next day depends only on how it
is written. Where the sun sets at 23:30, sunset-23:00 is therefore empty, and does not last until the
next evening. These are the ranges that end on the next day:

- A clock time to an earlier clock time.
- Sunset to sunrise, or to a clock time of noon or earlier.
- Sunrise to a clock time of 03:00 or earlier.
- A clock time of noon or later to sunrise, and one of 21:00 or later to sunset.
- Sunrise or sunset to the same event with an earlier offset, as in sunset+1h to sunset-1h.

When the clocks go forward, a time that is skipped counts as the moment of the jump. When they go
back, a time that occurs twice counts the first time. On a day when the sun never sets, sunset and
sunrise both count as solar midnight, so sunset-sunrise is empty. On a day when it never rises, both
count as solar noon, so that range lasts all day.

# SAVED CHOICES

A choice that you make with *moonpanectl*(1) overrides this file until you edit the same setting
here. The edit counts when moonpane next reads the file.

- A change to *scenes*, *day-scenes*, *night-scenes* or *duration* undoes *scene* and *loop*.
- A change to a key under [scene NAME] undoes *set* for that parameter.
- A change to any key under [schedule] undoes *brightness* and *power*, except for *power* with a
  time or with hold, and a *sleep* that is under way. During the dim hours, a *brightness* below *dim-brightness* stays, unless you
  have raised that key.

# SYNTAX

The file is in INI format. Each _key = value_ or _key: value_ line belongs to the _[section]_ heading
above it. Upper and lower case are the same in a name, and so are - and \_, except in the name of a
file. If you repeat a key, moonpane uses the last value and prints a warning.

A ; or # begins a comment if it starts the line or follows a space. To keep a ;, a # or a comma, put
straight or curly quotes round the value or the item of a list. A scene's name can be written as
*moonpanectl list* prints it, and needs quotes only if a comment follows it on the line.

- A number can have a decimal point or a decimal comma. If the setting's largest value is 10 or
  less, you can also write a percentage, such as 40%. A number such as 1,250 is refused, because it
  means 1250 in some countries and 1.25 in others.
- Several numbers are separated by commas, or by semicolons if they have decimal commas.
- A length of time has a unit, as in 45s, 1.5m or 1h 30min. A number alone is in seconds.
- An angle is in degrees, with or without the degree symbol.
- A switch is yes, on, true or 1, or else no, off, false or 0.
- A colour is hexadecimal, as in #ffaa00 or #fa0, or three numbers from 0 to 1.

The file must be UTF-8, or else begin with a byte-order mark, as the UTF-8 and UTF-16 files that
Notepad saves do. moonpane does not guess at other encodings. Bytes that are not UTF-8, such as a
Latin-1 letter in a comment, do not stop the file from loading.

Any kind of line ending and any indentation will do. No-break, narrow and zero-width spaces around a
name or a number are ignored. The file can be up to 1 MB long, and each line up to 16384 bytes.

# SEE ALSO

*moonpane*(1), *moonpanectl*(1), *moonpane-weather*(1), *moonpane-mqtt*(1)

The manual's pages in _docs/owning_ have examples for each task.
