moonpanectl(1)

# NAME

moonpanectl - control a running moonpane

# SYNOPSIS

*moonpanectl* [_OPTION_]... _COMMAND_ [_ARGUMENT_]...

# DESCRIPTION

*moonpanectl* sends one command to *moonpane*(1) and prints the reply. To reach the service, be root
or in the group *video*. Any command starts a stopped service.

Choices outlast a restart, apart from *pause*, *date* and *play*. One wins over *moonpane.conf*(5) until the
same thing is edited there.

# OPTIONS

*--socket* _PATH_
	Use this socket. Otherwise it is $MOONPANE_SOCKET, your own daemon's, or the service's, in
	that order.

*--json*
	Print the daemon's reply as it is.

*-h*, *--help*
	Show the options and commands.

*--version*
	Show the version.

# COMMANDS

*status*
	Say what is showing, on which screens, and the last error.

*list*
	List the scenes and their parameters.

*scene* _NAME_
	Fade to a scene and stay there.

*next*, *prev*
	Step through the playlist.

*loop* [_NAME_...]
	Loop over these scenes, or the configured ones.

*pause*, *resume*
	Freeze the picture, and let it move again.

*set* _KEY_ _VALUE_
	Set a parameter of the current scene.

*get* [_KEY_]
	Show one parameter, or all.

*reset* [_KEY_]
	Undo *set* for one parameter, or all.

*brightness* _0-100_|auto
	Dim the picture until the schedule's next change; auto goes back to the schedule.

*power* on|off|auto
	Switch the screens on or off, likewise.

*date* _ISO8601_|now
	Show the sky of another moment, or of the present.

*screenshot* _FILE_|-
	Write the picture as a PNG, to a file or to standard output.

*play* _FILE_|-
	Send a shader, from a file or standard input, and show it until the next scene change.

*reload*
	Reread the configuration and the scenes, and print any mistakes.

*watch*
	Print a line for each event, until interrupted.

# EXIT STATUS

0 when done, 1 on failure, 2 for bad usage.

# SEE ALSO

*moonpane*(1), *moonpane.conf*(5)

_docs/protocol.md_ in the manual has the replies, and how to use the socket directly.
