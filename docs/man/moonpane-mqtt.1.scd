moonpane-mqtt(1)

# NAME

moonpane-mqtt - make moonpane a device in Home Assistant

# SYNOPSIS

*moonpane-mqtt* [_OPTION_]...

# DESCRIPTION

*moonpane-mqtt* connects *moonpane*(1) to an MQTT broker. Home Assistant then finds moonpane by itself,
with controls for the screen, the scene and the scene's parameters. It does nothing until
*moonpane.conf*(5) names the broker:

```
[mqtt]
host = homeassistant.local
username = moonpane
```

The password goes in _/etc/moonpane/mqtt-password_. That file is refused if anyone but its owner
can read it.

You do not usually run it yourself. systemd starts and stops it with the moonpane service, and starts
it when you first save those lines. It takes up later edits by itself. If the broker or the daemon
goes away, it keeps trying until they are back.

# OPTIONS

*--config* _FILE_
	Read _FILE_ instead of _/etc/moonpane/moonpane.conf_.

*--socket* _PATH_
	Talk to the daemon that listens on the socket _PATH_. Without this option, it finds the daemon
	as *moonpanectl*(1) does, and so starts the service if that is stopped.

*-h*, *--help*
	Print the usage.

*--version*
	Print the version.

# FILES

_/etc/moonpane/mqtt-password_
	The password, alone on one line. Every character of the line counts, including spaces. Leave
	the file out if the broker needs none.

# EXIT STATUS

The exit status is 0 if no host is set, or after SIGTERM or SIGINT. It is 1 if *[mqtt]* or the
password's file has a mistake, and 2 if the command line was wrong.

# SEE ALSO

*moonpane*(1), *moonpanectl*(1), *moonpane.conf*(5)

The manual's page _docs/owning/home-assistant.md_ describes the controls and TLS, and
_docs/code/mqtt.md_ lists the topics.
