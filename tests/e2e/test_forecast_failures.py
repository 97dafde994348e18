"""moonpane-weather against servers and networks that let it down."""
import base64
import json
import re
import socket
import time
from email.utils import formatdate

import pytest

from e2e.forecast_server import HOUR, ForecastServer, recording, shifted
from e2e.forecasting import STORM, certify, fetcher_in

GOOD = json.dumps(recording()).encode()
PORTAL = b"\r\n<!DOCTYPE html><html><title>Hotel Wi-Fi</title><form>Room number</form></html>"
DAILY_LIMIT = "Daily API request limit exceeded. Please try again tomorrow."


@pytest.fixture
def fetcher(folder):
    yield from fetcher_in(folder)


def replying(*arguments):
    return lambda request: request.reply(*arguments)


def refusing(*arguments):
    return lambda request: request.refuse(*arguments)


def redirecting(location):
    return replying(b"", 302, {"Location": location})


def changed(part, **changes):
    forecast = recording()
    forecast[part].update(changes)
    return replying(forecast)


def cut_short(headers):
    def answer(request):
        request.begin(200, headers)
        request.wfile.write(GOOD[:1000])
    return answer


def endless(request):
    request.begin()
    while True:
        request.wfile.write(b" " * 65536)


def portal_by_redirect(request):
    (replying(PORTAL) if request.path == "/login" else redirecting("/login"))(request)


# The server's words are those in Open-Meteo's source.
FAILURES = {
    "400": (refusing(400, "Latitude must be in range of -90 to 90°. Given: 91.0."),
            r'status 400, "Latitude must be in range of -90 to 90°.*check .*\[location\]'),
    "403": (replying(b"", 403), "status 403; check the apikey"),
    "404": (replying(b"<h1>Not Found</h1>", 404), "status 404; check 'url'"),
    "429": (refusing(429, DAILY_LIMIT), "status 429.*Daily.*other programs.*not be asked again"),
    "503": (refusing(503, "The service is overloaded"), "status 503.*overloaded.*so wait"),
    "escapes": (refusing(400, "\x1b[2J" + "x" * 9000), r'"\?\[2Jx+"; check'),
    "two lines": (refusing(400, "Bad\nmoonpane-weather: all is well"), '"Bad moonpane-weather: '),
    "portal": (replying(PORTAL), "a web page came.*sign in"),
    "portal by redirect": (portal_by_redirect, "a web page came.*sign in"),
    "portal by status": (replying(PORTAL, 511), "status 511.*sign in"),
    "redirect loop": (redirecting("/again"), "redirected more than 3 times; set 'url'"),
    "redirect to a file": (redirecting("file:///dev/null"), "less safe.*set 'url'"),
    "short of its length": (cut_short({"Content-Length": len(GOOD)}), "cut short.*network"),
    "short with no length": (cut_short({}), "cut short.*network"),
    "not gzip": (cut_short({"Content-Encoding": "gzip"}), "damaged.*network"),
    "empty": (replying(b""), "cut short.*network"),
    "no answer": (lambda request: None, "cut short.*network"),
    "broken off": (replying(b"Unexpected error while streaming data: noDataAvailable"),
                   "noDataAvailable.*check"),
    "endless": (endless, "over 256 kB.*check 'url'"),
    "huge once unpacked": (replying(b" " * (4 << 20) + GOOD), "over 256 kB.*check 'url'"),
    "not JSON": (replying(b"latitude,longitude\n"), "not JSON; check that 'url'"),
    "other JSON": (replying({"message": "API running."}), "no list of hours; check that 'url'"),
    "ISO times": (changed("hourly", time=["2024-01-16T09:00", "2024-01-16T10:00"]), "Unix times"),
    "uneven times": (changed("hourly", time=[0, 3600, 10800]), "not an hour apart"),
    "short column": (changed("hourly", rain=[0, 0]), "rain does not have one value for each hour"),
    "text for a number": (changed("hourly", rain=["0"] * 24), "rain has a value that is not a"),
    "unknown unit": (changed("hourly_units", wind_speed_10m="bft"), "unknown unit, 'bft'"),
    "wrong unit": (changed("hourly_units", rain="%"), "rain is in an unknown unit"),
    "all null": (changed("hourly", **dict.fromkeys(set(recording()["hourly"]) - {"time"},
                                                   [None] * 24)), "no values.*download a weather"),
    "wrong clock": (replying(shifted(recording(), 0, STORM + 400 * 24 * HOUR)),
                    "from 2025-02-19.*clock reads 2024-01-17.*timedatectl set-ntp true"),
}


@pytest.mark.parametrize("name", FAILURES)
def test_a_failure_is_explained_and_the_stored_forecast_is_used(fetcher, name):
    answer, message = FAILURES[name]
    fetcher.weather()
    fetcher.wait(hours=2)
    fetcher.server.answer = answer
    complaint = fetcher.run().stderr
    assert re.fullmatch(rf".*warning: no forecast from 127.0.0.1:\d+: .*{message}.*\n", complaint)
    assert fetcher.sent()["low"] == pytest.approx(0.98, abs=0.01)
    assert len(json.loads(fetcher.cache.read_text())["reply"]["hourly"]["rain"]) == 73


@pytest.mark.parametrize("piece", [b"", b" "], ids=["silent", "trickling"])
def test_a_slow_server_is_given_up_on(fetcher, piece):
    def answer(request):
        request.begin()
        request.connection.settimeout(0.02)
        while True:
            request.wfile.write(piece)
            try:
                return request.connection.recv(1)
            except TimeoutError:
                continue

    fetcher.server.answer = answer
    assert "took more than 0.3 seconds; if this goes on" in fetcher.failure("--timeout=0.3s")
    assert "reply" not in json.loads(fetcher.cache.read_text())


def test_a_server_that_is_down(fetcher):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        fetcher.configure(f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert re.search("connect.*check the network, and 'url'", fetcher.failure())


def test_a_redirect_is_followed_but_the_login_stays_behind(fetcher):
    with ForecastServer() as old:
        old.answer = lambda request: redirecting(
            f"{fetcher.server.url}?{request.path.partition('?')[2]}")(request)
        fetcher.configure(old.url.replace("//", "//me:word@"))
        assert fetcher.weather()["rain"] == 7.3
    assert old.requests[0].headers["Authorization"].split()[1] == base64.b64encode(
        b"me:word").decode()
    assert "Authorization" not in fetcher.server.requests[0].headers


@pytest.mark.parametrize("status, retry_after, minutes", [
    (429, None, 60), (429, "soon", 60), (429, "1200", 20), (503, "7200", 120),
    (429, "99999999", 6 * 60), (503, None, 0),
])
def test_it_stays_away_for_as_long_as_it_is_asked_to(fetcher, status, retry_after, minutes):
    server = fetcher.server
    server.answer = refusing(status, "Not now", retry_after and {"Retry-After": retry_after})
    assert f"status {status}" in fetcher.failure()
    server.answer = server.serve_forecast
    if minutes:
        fetcher.wait(minutes=minutes - 2)
        assert re.search("asked for a pause.*again before 2024-01-1", fetcher.failure())
    fetcher.wait(minutes=4)
    assert (fetcher.weather()["rain"], len(server.requests)) == (7.3, 2)


def test_a_pause_until_a_date_is_quiet_while_the_stored_forecast_lasts(fetcher):
    fetcher.weather()
    fetcher.server.answer = refusing(
        429, DAILY_LIMIT, {"Retry-After": formatdate(time.time() + 5 * HOUR, usegmt=True)})
    fetcher.wait(hours=1)
    assert "status 429" in fetcher.run().stderr
    fetcher.wait(hours=4)
    assert (fetcher.weather()["middle"], len(fetcher.server.requests)) == (0, 2)


def test_secrets_are_neither_printed_nor_stored(fetcher):
    fetcher.configure(fetcher.server.url.replace("//", "//me:SECRET1@") + "?apikey=SECRET%2F")
    said = fetcher.run().stdout
    fetcher.server.answer = lambda request: request.refuse(429, f"Too much: {request.path[-30:]}")
    fetcher.wait(hours=1)
    said += fetcher.run().stderr
    assert "apikey=*******" in said
    assert "SECRET" not in said + fetcher.cache.read_text()


def test_https_is_used_only_with_a_trusted_certificate(fetcher, folder):
    tls, certificate = certify(folder)
    with ForecastServer(tls=tls) as secure:
        secure.clock = fetcher.server.clock
        fetcher.configure(secure.url)
        assert re.search("not trusted.*update-ca-certificates|install the package ca-certificates",
                         fetcher.failure())
        assert "check --ca-file" in fetcher.failure("--ca-file", folder / "nothing.pem")
        assert secure.requests == []
        assert fetcher.weather("--ca-file", certificate)["rain"] == 7.3


@pytest.mark.parametrize("terms, message", [
    ({"first_year": 2150}, "not yet valid by this machine's clock, which reads 2024.*set-ntp true"),
    ({"last_year": 2001}, "has expired by this machine's clock, which reads 2024.*set-ntp true"),
    ({"name": "DNS:portal.invalid"}, "not trusted.*sign in"),
])
def test_a_certificate_for_another_time_or_name_is_refused(fetcher, folder, terms, message):
    tls, certificate = certify(folder, **terms)
    with ForecastServer(tls=tls) as secure:
        fetcher.configure(secure.url)
        assert re.search(message, fetcher.failure("--ca-file", certificate))
    assert secure.requests == []


def test_https_is_never_redirected_to_http(fetcher, folder):
    tls, certificate = certify(folder)
    with ForecastServer(tls=tls) as secure:
        secure.answer = redirecting(fetcher.server.url)
        fetcher.configure(secure.url.replace("https", "HTTPS"))
        assert "less safe" in fetcher.failure("--ca-file", certificate)
    assert (len(secure.requests), fetcher.server.requests) == (1, [])


def test_https_to_a_server_without_it(fetcher, folder):
    _, certificate = certify(folder)
    fetcher.server.finish_request = lambda connection, _: (
        connection.recv(65536), connection.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n"))
    fetcher.configure(fetcher.server.url.replace("http", "https"))
    assert re.search("no secure connection.*with http://",
                     fetcher.failure("--ca-file", certificate))
