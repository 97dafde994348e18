moonpane-web(1)

# NAME

moonpane-web - serve the page from which a phone controls moonpane

# SYNOPSIS

*moonpane-web* [_OPTION_]...

# DESCRIPTION

*moonpane-web* serves a page on which anyone in the household can choose a scene and change the
settings of *moonpane*(1). You do not usually run it yourself. This command switches it on, and the
page is then at _http://HOSTNAME.local_:

```
sudo systemctl enable --now moonpane-web
```

A new phone asks for a code, which appears on the screen. *moonpanectl pair* prints a code too, for
when the screen is off or out of sight. The phone then stays paired until somebody removes it in the
page's settings. Up to 32 phones can be paired.

The page is plain HTTP, for a home network. Anyone who can read that network's traffic can act as a
paired phone. Do not forward a port to it from the internet.

It answers only to an IP address, or to a name of a home network such as _pi_, _pi.local_ or
_pi.fritz.box_. The service listens on port 80, and answers only private IPv4 addresses, and IPv6
addresses that it reaches without a router. The manual's page _docs/owning/install.md_ says how to
change either. If the page does not open, *moonpane doctor* says what is wrong.

# OPTIONS

*--hotspot* _ADDRESS_
	This machine has the IPv4 address _ADDRESS_ on a hotspot of its own. A phone whose address
	differs from it only in the last number needs no pairing there, and is sent to the page
	whichever site it asks for. The card image gives this option and *--wifi-socket*.

*--listen* _ADDRESS_:_PORT_
	Listen there, as in *0.0.0.0:8080* or *[::]:8080*. Port 0 picks a free one. Without this option
	it uses the socket that systemd passes, or else *127.0.0.1:8642*, which only this machine can
	reach. It prints the page's address once it is listening.

*--socket* _PATH_
	Talk to the daemon that listens on the socket _PATH_. Without this option, it finds the daemon
	as *moonpanectl*(1) does.

*--state-dir* _DIR_
	Keep the paired phones and the thumbnails in _DIR_. The service uses _/var/lib/moonpane-web_.
	Otherwise the default is _$XDG_STATE_HOME/moonpane_, or _~/.local/state/moonpane_.

*--wifi-socket* _PATH_
	Let the page choose a Wi-Fi network and set the clock, through the *moonpane-wifi* that listens
	on the socket _PATH_.

*-h*, *--help*
	Print the usage.

*--version*
	Print the version.

# REMOVING EVERY PHONE

Delete the list, and restart the server:

```
sudo rm /var/lib/moonpane-web/phones.json
sudo systemctl restart moonpane-web
```

# FILES

_/var/lib/moonpane-web/phones.json_
	The paired phones. It holds only a hash of each phone's secret.

_/var/lib/moonpane-web/thumbnails_
	Small pictures of your own scenes. Any that you delete are made again.

# EXIT STATUS

The exit status is 0 after SIGTERM or SIGINT. It is 1 if it cannot listen, or cannot read
_phones.json_, and 2 if the command line was wrong.

# SEE ALSO

*moonpane*(1), *moonpanectl*(1)

The manual's page _docs/owning/phone.md_ describes the page, and _docs/code/web.md_ describes the
server's HTTP interface and its defences.
