moonpane-weather(1)

# NAME

moonpane-weather - give moonpane the weather outside

# SYNOPSIS

*moonpane-weather* [_OPTION_]...

# DESCRIPTION

*moonpane-weather* fetches Open-Meteo's hourly forecast, works out the weather for this moment, sends it
to *moonpane*(1), prints it, and exits. It does nothing until you have set your place and a source:

```
moonpanectl config set location.place Chamonix
moonpanectl config set weather.source open-meteo
```

You can also set both from a phone, or in *moonpane.conf*(5). This program reads that file, and then
asks the daemon whether a place or a source has been set over the socket, which wins. It fetches
nothing while the daemon cannot be asked.

You do not usually run it yourself. While the moonpane service is running, systemd runs it every
10 minutes, and a second after you change a setting or save the configuration. It asks the server
about once an hour. It keeps three days of forecast, and uses those when the server cannot be
reached.

Each run replaces all the values of the last one. If the forecast lacks a value or has run out, the
scenes use their own. If you change the place or the server, the old forecast is forgotten, even when
no new one can be fetched.

Open-Meteo's free service is for non-commercial use only. Weather data by Open-Meteo.com,
https://open-meteo.com/, under CC BY 4.0, https://creativecommons.org/licenses/by/4.0/. This program
converts the values and interpolates between the hours.

# WHAT IS SENT

Your place is rounded to 0.1 degrees, and the requests depend only on the square around that point.

The first three requests go to _/v1/elevation_, and ask for the height of the ground at 17 by 17 points
of the square. The answer is kept. Each later request goes to _/v1/forecast_, and names up to 15 of
those points, which are on land and differ in height by more than 100 m. Of their forecasts, this
program uses the one whose height best matches that of the point nearest to your place. The points are
up to 700 m apart, so on a steep slope that height can be a few hundred metres from yours.

The forecast is asked for the cloud cover in all and in three layers, the wind, the precipitation in
all and as rain, showers and snowfall, the depth of snow, the visibility and the temperature. Where a
model gives only the total cover, that is shown as low cloud. Where it gives only the total
precipitation, that is snow below 0 degrees Celsius, and otherwise rain. Where it gives no depth of
snow, moonpane estimates one from the snow that has fallen.

# ANOTHER SERVER

To use a server of your own (https://github.com/open-meteo/open-meteo) or a paid plan, set *url* under
*[weather]* in the file. It can be neither set nor read over the socket. For example:

```
url = http://192.168.1.5:8080/v1/forecast
url = https://customer-api.open-meteo.com/v1/forecast?apikey=YOUR_KEY
```

You can add other parameters in the same way, such as models=icon_seamless, but not the place, the
variables or the hours. The key is kept out of messages, but anyone who can read the configuration can
see it. A mistake in the address is reported in *journalctl -u moonpane-weather*.

A server of your own needs the data set copernicus_dem90 to tell heights. Without that, it is asked
about the middle of the square alone. So is any server if you add your height in metres, as in
elevation=1035.

If the log says "status 400", the server's reason follows, and *url* needs correcting. If it says that
the forecast has no values, download a weather model to your server. If it says that the certificate
is not trusted, add your authority's certificate with *update-ca-certificates*(8).

# LIMITS

A failed request is tried again after 10 minutes. If the server says that it has had too many
requests, the wait is an hour. If it says how long to wait, the wait is that long, up to six hours.
Open-Meteo allows an address 10,000 calls a day, and counts each point of a forecast as 1.3 calls.
moonpane uses about 30 a day in flat country and 470 in high mountains, and 289 once for the heights.
So if "status 429" persists, look for another program on your network that uses the service.

A reply must come within three redirects, and be no more than 256 kB. A request to an https address is
never redirected to http.

# OPTIONS

*--config* _FILE_
	Read _FILE_ instead of _/etc/moonpane/moonpane.conf_. Nothing is fetched if *[weather]* has a
	mistake, if a *url* is under another heading, or if the place comes from a *[location]* that
	has a mistake.

*--socket* _PATH_
	Talk to the daemon that listens on the socket _PATH_. Without this option, it finds the daemon
	as *moonpanectl*(1) does, and so starts the service if that is stopped.

*--state-dir* _DIR_
	Keep the forecast in _DIR_. The default is $STATE_DIRECTORY if that is set, and otherwise
	_moonpane_ in $XDG_STATE_HOME or in _~/.local/state_.

*--timeout* _DURATION_
	Give up if the server's whole reply has not come after _DURATION_. The default is 30s.

*--ca-file* _FILE_
	Trust the certificates in _FILE_, which is in PEM format. This is for a server of your own.

*-h*, *--help*
	Print the usage.

*--version*
	Print the version.

# ENVIRONMENT

It follows $https_proxy, $http_proxy and $no_proxy, as *curl*(1) does.

# FILES

_/var/lib/moonpane-weather/forecast.json_
	The forecast and the heights that the service keeps. It is safe to delete.

# EXIT STATUS

The exit status is 0 if the weather was sent, even from a stored forecast, or if no source or no
place is set. It is 1 if no weather could be sent, and 2 if the command line was wrong.

# SEE ALSO

*moonpane*(1), *moonpanectl*(1), *moonpane.conf*(5)

The manual's page _docs/owning/weather.md_ says what to do when no weather arrives.
