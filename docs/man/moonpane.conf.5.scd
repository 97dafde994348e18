moonpane.conf(5)

# NAME

moonpane.conf - configuration of moonpane

# DESCRIPTION

*moonpane*(1) reads its settings from _/etc/moonpane/moonpane.conf_. The file is optional, and so is
every line in it, because every setting has a default.

After you edit the file, run *moonpanectl reload* to apply it. To look for mistakes first, run
*moonpane check*.

The file is in INI format: each _key = value_ line belongs to the _[section]_ heading above it. A ;
or # begins a comment if it starts the line or follows a space, unless it is inside quotes. Names can
be in upper or lower case. If you repeat a key, the last value is used.

If the file has a mistake when moonpane starts, moonpane skips that line and uses the rest.
*moonpanectl status* then reports the mistake. If the file has a mistake when you reload it, moonpane
keeps the whole configuration that it had before.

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
	that the screen prefers, up to 1080p, or a larger one for an ultrawide monitor.

*rotate* = auto
	Turns the picture clockwise by 0, 90, 180 or 270 degrees. With auto, moonpane follows what
	the kernel reports about how the panel is mounted.

*aspect* = auto
	Gives the shape of the screen, such as 4:3 or 21:9. Set it if the moon looks oval. With auto,
	moonpane works it out from what the screen says of itself.

*overscan* = auto
	Leaves a black margin, such as 3% or 48px, for a TV that cuts off the edges. You can also give
	four margins, for the left, right, top and bottom. With auto, moonpane keeps the margins that
	the connector already has.

*range* = auto
	Sets the levels of the HDMI signal. Use full if black looks grey, and limited if faint clouds
	are lost in black.

*fps* = 30
	Sets the highest frame rate, from 1 to 240 frames a second.

*scale* = auto
	Makes moonpane draw a smaller picture and enlarge it, which is faster but less sharp. The
	value is a fraction of the screen's size, from 0.25 to 1. With auto, moonpane draws smaller
	only when frames are late.

*planes* = auto
	With auto, the display hardware lays the clouds over the sky if it can, which saves the GPU
	much work. With no, the GPU always does it. The picture looks the same either way.

*enabled* = yes
	Says whether the screen is used. With no, the screen stays off.

## [output NAME]

This section changes the settings of one screen, and takes the same keys as [display]. _NAME_ is the
screen's connector, such as HDMI-A-2. *moonpanectl status* lists the names of the connectors.

## [playlist]

The playlist is the list of scenes that moonpane shows in turn.

*scenes* = moonlit, clouds, moon
	Lists the scenes to show, separated by commas. *moonpanectl list* shows all the scenes that
	you can choose from.

*day-scenes*, *night-scenes*
	List the scenes to show instead while the sun is up, and while it is down.

*shuffle* = no
	With yes, the scenes come in a new random order each time round.

*duration* = 10m
	Sets how long each scene stays on the screen, such as 45s or 1h 30min.

*fade* = 3s
	Sets how long one scene takes to fade into the next. With 0, the scene changes at once.

*restart-after* = 1h
	Sets how long a shader's clock, such as iTime, runs before moonpane sets it back to 0. A
	clock that has grown large loses precision, which makes the animation jerky. A cross-fade
	hides the restart. With never, the clock keeps running.

## [location]

The location decides which sky you see, when the sun rises and sets, and which place the forecast is
for. Set both keys or neither. If you set neither, moonpane uses the main city of your time zone.

*latitude*
	Gives your latitude in degrees, such as 51.5 or 51.5N. South is negative.

*longitude*
	Gives your longitude in degrees, such as -0.13 or 0.13W. West is negative.

## [schedule]

The schedule switches the screens off, or dims them, at set times.

*off* = never
	Sets the hours when the screens are off, such as 23:30-06:30. Either end of the range can
	also be sunset or sunrise, with an optional offset, as in sunset-30m. You can give up to
	16 ranges, separated by commas. Days can come before a range, as in Mon-Fri 09:00-17:00 or
	weekends 01:00-09:00. A range belongs to the day on which it starts.

*dim* = never
	Sets the hours when the screens are dimmed. Write the ranges in the same way as for *off*.

*dim-brightness* = 40
	Sets the brightness during the *dim* hours, as a percentage from 0 to 100.

*cec* = no
	Says whether moonpane also controls the TV, over HDMI-CEC. With yes, it puts the TV in
	standby when the screen goes off, and wakes the TV when the screen comes on, unless the TV
	is showing something else. The arrow keys and OK on the TV's remote control then work too.

## [overlay]

This section lays a clock, or other text, over every scene.

*text* = none
	Gives the text, such as %H:%M. It takes the codes of *strftime*(3), \\n for a new line,
	{phase} and {lit} for the moon, and {sunrise}, {sunset} and {sun} for the next of those.

*position* = bottom-right
	Says where the text stands, such as top-left, bottom or centre.

*size* = 8%
	Sets the size of the first line, as a percentage of the screen's shorter side or as a number
	of pixels, such as 48px. Later lines are smaller.

*font* = sans-serif
	Names an installed font, such as DejaVu Serif Bold, or gives the whole path of a font file.

*phase-names*
	Gives your own eight names for {phase}, separated by commas, starting with the new moon.

## [weather]

This section is for *moonpane-weather*(1). It takes effect when you save the file.

*source* = none
	With open-meteo, the scenes show the weather outside, from Open-Meteo's forecast. Your place,
	rounded to 0.1 degrees, is sent to that service, which is free for non-commercial use only.

*url*
	Names another server that has the same API, such as http://192.168.1.5:8080/v1/forecast.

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
	Names a file of certificates to trust, in place of the system's.

*name* = moonpane
	Gives the device's name in Home Assistant.

*id* = auto
	Gives the id by which Home Assistant knows the device. With auto, each Pi makes its own.

*topic* = auto
	Gives the start of all of moonpane's topics. With auto, it is moonpane/ and the id.

*discovery-prefix* = homeassistant
	Gives the start of the topics on which Home Assistant looks for new devices.

## [scene NAME]

This section sets the parameters of the scene _NAME_, one on each line. *moonpanectl get* shows the
parameters of the current scene, and the values that each one accepts. A parameter that you set no
longer follows the weather outside.

# SEE ALSO

*moonpane*(1), *moonpanectl*(1), *moonpane-weather*(1), *moonpane-mqtt*(1)

The manual's page _docs/owning/configuration.md_ has the full syntax. It also explains which setting applies
when this file and a choice made with *moonpanectl* disagree.
