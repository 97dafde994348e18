moonpane.conf(5)

# NAME

moonpane.conf - configuration of moonpane

# DESCRIPTION

_/etc/moonpane/moonpane.conf_ is an INI file. It is optional, and so is every line in it. A ; or #
after a space begins a comment, unless it is in quotes. Letter case does not matter, and the last of
a repeated key wins. After an edit, run *moonpanectl reload*; *moonpane check* finds mistakes
beforehand.

At the start a bad line is skipped, and *moonpanectl status* reports it. On a reload the whole old
configuration stays.

# SECTIONS

Keys are shown with their defaults.

## [display]

*mode* = auto
	The screen's preferred mode, capped at 1080p; or one such as 1280x720@50.

*rotate* = auto
	0, 90, 180 or 270, clockwise; auto follows how the panel is mounted.

*fps* = 30
	The most frames a second.

*scale* = auto
	Draw at 0.25 to 1 of the screen's size and enlarge; auto follows missed frames.

*enabled* = yes
	With no, the screen stays off.

## [output NAME]

The keys of [display], for one connector such as HDMI-A-2. *moonpanectl status* lists their names.

## [playlist]

*scenes* = moonlit, clouds, moon
	The scenes to loop. *moonpanectl list* shows them all.

*duration* = 10m
	How long each stays, such as 45s or 1h 30min.

*fade* = 3s
	The cross-fade; 0 cuts.

*restart-after* = 1h
	When a growing time such as iTime goes back to 0, behind a fade, before it can judder; or never.

## [location]

*latitude*, *longitude*
	Such as 51.5 and -0.13, or 51.5N and 0.13W. Set both, or neither for the time zone's city.

## [schedule]

*off* = never
	When the screens are off, such as 23:30-06:30. Either end may also be sunset or sunrise, with
	an offset such as sunset-30m. Up to eight ranges, with commas.

*dim* = never
	When the picture is dimmed, in the same form.

*dim-brightness* = 40
	The brightness then, from 0 to 100.

*cec* = no
	Also put the TV in standby, and wake it, over HDMI-CEC.

## [scene NAME]

Values for that scene's parameters. *moonpanectl get* shows those of the current scene.

# EXAMPLE

```
[display]
rotate = 90

[schedule]
off = 23:30-06:30

[scene clouds]
cover = 0.6
```

# SEE ALSO

*moonpane*(1), *moonpanectl*(1)

_docs/configuration.md_ in the manual has the whole syntax, and which wins when this file and
*moonpanectl* disagree.
