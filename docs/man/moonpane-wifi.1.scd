moonpane-wifi(1)

# NAME

moonpane-wifi - let a phone put moonpane on a Wi-Fi network

# SYNOPSIS

*moonpane-wifi* [_OPTION_]...

# DESCRIPTION

When a Pi has no network, *moonpane-wifi* raises a hotspot, and has *moonpane*(1) show a card with a
QR code for it. A phone that joins the hotspot opens the page of *moonpane-web*(1), where you choose
your network. The network is saved, as a profile of NetworkManager, once it has worked.

You do not run it yourself. The card image switches it on, and the package leaves it off. This
command switches it off, and keeps the saved networks:

```
sudo systemctl disable --now moonpane-wifi
```

If a saved network goes away, the hotspot comes back without the card, and the Pi goes on trying the
network. To get the card, as you need to for a new router, switch the Pi off and on and wait for two
minutes.

It also sets the clock from the phone, unless a time server keeps it.

# OPTIONS

*--boot-wait* _DURATION_
	Wait so long for a saved network after starting, and then raise the hotspot and show the card
	for ten minutes. The default is *2m*.

*--outage-wait* _DURATION_
	Wait so long for a network that has gone, and then raise the hotspot. The default is *5m*.

*--retry-wait* _DURATION_
	Drop the hotspot to try the saved networks once it has been up, and the page unused, for so
	long. The default is *3m*.

*-h*, *--help*
	Print the usage.

*--version*
	Print the version.

# FILES

_/var/lib/moonpane-wifi/wifi.json_
	The hotspot's name and password, the country, and whether the card was dismissed. Delete it and
	restart the service to get a new password and the card.

_/run/moonpane-wifi.sock_
	The socket on which it takes the page's requests.

# EXIT STATUS

The exit status is 0 after SIGTERM. It is 1 if systemd passed no socket, or if it cannot reach D-Bus
or keep _wifi.json_, and 2 if the command line was wrong.

# SEE ALSO

*moonpane*(1), *moonpane-web*(1), *nmcli*(1)

The manual's page _docs/code/wifi.md_ describes its rules and its requests.
