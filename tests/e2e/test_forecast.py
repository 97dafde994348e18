"""moonpane-weather: what it asks for and when, and what it makes of a forecast."""
import json
import re

import pytest
from pytest import approx

from e2e.forecast_server import STORMY_HOUR, UNRECORDED, recording
from e2e.forecasting import MELBOURNE, STORM, fetcher_in
from e2e.interface import options
from e2e.product import ROOT, run

# Worked out by hand from the recording's hours 13 and 14.
IN_THE_STORM = {"low": 0.845, "middle": 0.98, "high": 1, "wind": 4, "wind-from": 237.5, "rain": 7.3,
                "snow": 0, "visibility": 4490, "temperature": 19.3}


@pytest.fixture
def fetcher(folder):
    yield from fetcher_in(folder)


def near(values):
    """The request rounds its numbers."""
    return approx(values, rel=0.02)


def set_hours(fetcher, **pairs):
    """Gives variables their values for the hours before and after the present."""
    for name, pair in pairs.items():
        fetcher.server.forecast["hourly"][name][STORMY_HOUR:STORMY_HOUR + 2] = pair


def test_the_recorded_reply_gives_the_present_weather_and_the_credit(fetcher):
    fetcher.server.answer = lambda request: request.reply(
        (ROOT / "tests/data/forecast/melbourne.json").read_bytes())
    result = fetcher.run()
    assert (fetcher.sent(), result.stderr) == (near(IN_THE_STORM), "")
    assert "Weather data by Open-Meteo.com" in result.stdout


def test_values_move_through_the_hour_but_rain_is_the_whole_hours(fetcher):
    set_hours(fetcher, cloud_cover_low=[20, 80], rain=[9, 1], showers=[9, 0.5], snowfall=[9, 2],
              temperature_2m=[1, 1])
    for minutes, low in (-20, 0.3), (40, 0.7):
        fetcher.wait(minutes=minutes)
        weather = fetcher.weather()
        assert (weather["low"], weather["rain"], weather["snow"]) == near((low, 1.5, 2))


@pytest.mark.parametrize("bearings, between", [([350, 50], 20), ([10, 310], 340), ([360, 40], 20)])
def test_the_wind_turns_the_short_way(fetcher, bearings, between):
    set_hours(fetcher, wind_direction_10m=bearings)
    assert fetcher.weather()["wind-from"] == approx(between, abs=2)


def test_nulls_are_left_out_or_bridged(fetcher):
    set_hours(fetcher, cloud_cover_low=[None, 40], cloud_cover_mid=[30, None],
              cloud_cover_high=[None, None], showers=[1, None], snowfall=[1, None])
    fetcher.server.forecast["hourly"]["visibility"] = [None]
    fetcher.server.forecast["hourly_units"]["visibility"] = "undefined"
    assert fetcher.weather() == near({"low": 0.4, "middle": 0.3, "wind": 4, "wind-from": 237.5,
                                      "rain": 5.1, "temperature": 19.3})


def test_values_out_of_range_are_brought_within_it(fetcher):
    set_hours(fetcher, cloud_cover_low=[104, 101], cloud_cover_mid=[-3, -1],
              cloud_cover_high=[300, 0], rain=[0, -0.1], showers=[0, 1], visibility=[1e300, 1e300])
    weather = fetcher.weather()
    assert [weather[name] for name in ("low", "middle", "high", "rain", "visibility")] == near(
        [1, 0, 0.5, 1, 1e6])


@pytest.mark.parametrize("speed, per_km_h", [("m/s", 0.27778), ("mp/h", 0.62137), ("kn", 0.53996)])
def test_other_units_mean_the_same(fetcher, speed, per_km_h):
    forecast = fetcher.server.forecast
    for name, unit, factor, offset in [
            ("wind_speed_10m", speed, per_km_h, 0), ("rain", "inch", 0.03937, 0),
            ("showers", "inch", 0.03937, 0), ("snowfall", "inch", 0, 1),
            ("visibility", "ft", 3.2808, 0), ("temperature_2m", "°F", 0, 33.8)]:
        forecast["hourly_units"][name] = unit
        forecast["hourly"][name] = [value * factor + offset for value in forecast["hourly"][name]]
    assert fetcher.weather() == near({**IN_THE_STORM, "snow": 2.54, "temperature": 1})


@pytest.mark.parametrize("unit, centimetres", [("m", 30), ("ft", 9.144)])
def test_the_depth_of_snow_is_sent_in_centimetres(fetcher, unit, centimetres):
    fetcher.server.forecast["hourly_units"]["snow_depth"] = unit
    set_hours(fetcher, snow_depth=[0.2, 0.4])
    assert fetcher.weather() == near({**IN_THE_STORM, "snow-depth": centimetres})


def test_only_the_rounded_place_is_sent(fetcher):
    fetcher.weather()
    request, = fetcher.server.requests
    assert set(request.query.pop("hourly").split(",")) == {
        *recording()["hourly"], *UNRECORDED} - {"time"}
    assert request.query == {"latitude": "-37.8", "longitude": "145.0", "timeformat": "unixtime",
                             "past_hours": "1", "forecast_hours": "72"}
    assert set(request.headers) == {"Host", "User-Agent", "Accept", "Accept-Encoding"}


def asked_place(fetcher):
    query = fetcher.server.requests[-1].query
    return query["latitude"], query["longitude"]


def test_the_place_comes_from_the_location(fetcher):
    fetcher.configure(location="[location]\nlatitude = 51.46N\nlongitude = 0.02W\n")
    fetcher.weather(zone="Asia/Tokyo")
    assert asked_place(fetcher) == ("51.5", "0.0")


def test_a_url_keeps_its_own_parameters_and_needs_no_path(fetcher):
    base = fetcher.server.url.removesuffix("/v1/forecast")
    for number, path in enumerate(["", "/", "/v1/forecast"]):
        fetcher.configure(f"{base}{path}?models=icon_global&apikey=key{number}")
        fetcher.weather()
        query = fetcher.server.requests[-1].query
        assert (query["models"], query["apikey"]) == ("icon_global", f"key{number}")


def test_it_fetches_and_writes_once_an_hour(fetcher):
    fetcher.weather()
    first = fetcher.cache.stat()
    for _ in range(5):
        fetcher.wait(minutes=10)
        fetcher.weather()
    assert len(fetcher.server.requests) == 1
    assert fetcher.cache.stat().st_mtime_ns == first.st_mtime_ns
    fetcher.wait(minutes=10)
    fetcher.weather()
    assert len(fetcher.server.requests) == 2
    assert fetcher.cache.stat().st_ino != first.st_ino, "it is replaced, and not written over"
    assert list(fetcher.cache.parent.iterdir()) == [fetcher.cache]


def test_a_new_place_or_url_is_fetched_at_once(fetcher):
    for url, location, requests in [
            (None, MELBOURNE, 1), (None, MELBOURNE.replace("8136", "8210"), 1),
            (None, MELBOURNE.replace("37.8", "35.8"), 2),
            (f"{fetcher.server.url}?models=gfs_global", MELBOURNE.replace("37.8", "35.8"), 3)]:
        fetcher.configure(url, location)
        fetcher.weather()
        assert len(fetcher.server.requests) == requests


def test_a_clock_that_is_put_back_does_not_stop_the_fetching(fetcher):
    fetcher.weather()
    fetcher.wait(minutes=-20)
    fetcher.weather()
    assert len(fetcher.server.requests) == 2


def test_an_outage_of_two_days_changes_nothing(fetcher):
    fetcher.weather()
    fetcher.server.answer = lambda request: request.refuse(503, "The service is overloaded")
    fetcher.wait(hours=48)  # The server repeats the recorded day.
    assert "The stored forecast lasts until 2024-01-19T21:00:00Z" in fetcher.run().stderr
    assert fetcher.sent() == near(IN_THE_STORM)
    fetcher.wait(hours=23)
    assert "overloaded" in fetcher.failure()


def test_another_places_forecast_is_not_used_in_an_outage(fetcher):
    fetcher.weather()
    fetcher.server.answer = lambda request: request.refuse(503, "The service is overloaded")
    fetcher.configure(location=MELBOURNE.replace("-37", "37"))
    assert "overloaded" in fetcher.failure()
    assert "reply" not in json.loads(fetcher.cache.read_text())


@pytest.mark.parametrize("spoil, warning", [
    (lambda text: text[:900], "is damaged"),
    (lambda text: "\0" * 100, "not a text file"),
    (lambda text: text.replace('"time":[', '"time":[1,'), "is damaged"),
    (lambda text: text.replace('"format":2', '"format":3'), None),
])
def test_a_stored_forecast_that_cannot_be_used_is_replaced(fetcher, spoil, warning):
    fetcher.weather()
    fetcher.cache.write_text(spoil(fetcher.cache.read_text()))
    complaint = fetcher.run().stderr
    assert warning in complaint if warning else complaint == ""
    assert (len(fetcher.server.requests), fetcher.sent()) == (2, near(IN_THE_STORM))
    assert json.loads(fetcher.cache.read_text())["format"] == 2


def fnv_1a(text):
    number = 0xcbf29ce484222325
    for byte in text.encode():
        number = (number ^ byte) * 0x100000001b3 % 2**64
    return f"{number:016x}"


@pytest.mark.parametrize("own, as_sent", [("", ""), ("?apikey=a%2Fb", "&apikey=a%2fb")])
def test_the_first_stored_format_is_read_and_outlasts_an_outage(fetcher, own, as_sent):
    fetcher.configure(fetcher.server.url + own)
    request = (f"{fetcher.server.url}?latitude=-37.8&longitude=145.0"
               f"&hourly={','.join(list(recording()['hourly'])[1:])}"
               f"&timeformat=unixtime&past_hours=1&forecast_hours=72{as_sent}")
    fetcher.cache.parent.mkdir()
    fetcher.cache.write_text(json.dumps({
        "format": 1, "request": fnv_1a(request), "fetched": STORM - 60, "refused": 0, "wait": 0,
        "reply": recording()}))
    assert (fetcher.weather(), fetcher.server.requests) == (near(IN_THE_STORM), [])
    fetcher.server.answer = lambda request: request.refuse(429, "Not now")
    fetcher.wait(hours=1)
    assert "The stored forecast lasts" in fetcher.run().stderr
    assert json.loads(fetcher.cache.read_text())["format"] == 2
    assert fetcher.weather()["low"] == near(0.875)


def test_the_weather_is_sent_even_if_it_cannot_be_stored(fetcher):
    fetcher.cache.parent.write_text("a file in the folder's place")
    assert re.search("cannot write .*forecast.json.*--state-dir", fetcher.run().stderr)
    assert fetcher.sent() == near(IN_THE_STORM)


@pytest.mark.parametrize("lines", ["", "source =", "source = none", "source = Off",
                                   "[location]\nlatitude = 500"])
def test_without_a_source_it_does_nothing(fetcher, lines):
    fetcher.config.write_text(f"[weather]\nurl = {fetcher.server.url}\n{lines}\n")
    result = fetcher.run()
    assert (result.stdout, result.stderr) == ("", "")
    assert (fetcher.server.requests, fetcher.daemon.lines) == ([], [])
    assert not fetcher.cache.parent.exists()


@pytest.mark.parametrize("line, message", [
    ("source = openmeteo", "did you mean 'open-meteo'"),
    ("source = yes", "open-meteo"),
    ("url = 127.0.0.1:1/v1/forecast?apikey=SECRET", "must begin with https:// or http://"),
    ("url = file:///nothing", "must begin with https:// or http://"),
    ("url = {url}?apikey= SECRET", "is a space"),
    ("url = {url}?apikey=SECRET#hourly", "what follows a #"),
    ("[location]\nlatitude = 500\nlongitude = 0", "latitude"),
])
def test_after_a_mistake_in_the_configuration_nothing_is_fetched(fetcher, line, message):
    fetcher.configure(location=line.format(url=fetcher.server.url) + "\n")
    complaint = fetcher.failure()
    assert re.search(rf"weather.conf:[45]: .*{message}", complaint)
    assert "SECRET" not in complaint and fetcher.server.requests == fetcher.daemon.lines == []


@pytest.mark.parametrize("url, message", [
    ("http:///127.0.0.1:1/v1/forecast?apikey=SECRET", "needs a host"),
    ("http://127.0.0.1:80800/?apikey=SECRET", "any port must be 1 to 65535"),
    ("http://me:SECRET/SECRET@127.0.0.1:1/", "needs a host"),
    ("{url}?apikey=SECRET&latitude=52.5201", r"'latitude' out.*\[location\]"),
    ("{url}?hourly=rain", "take 'hourly' out"),
])
def test_a_url_that_only_the_fetcher_can_judge_is_refused_and_kept_secret(fetcher, url, message):
    fetcher.configure(url.format(url=fetcher.server.url))
    complaint = fetcher.failure()
    assert re.search(rf"'url' under \[weather\]: .*{message}", complaint)
    printed = run("moonpane", "check", "--config", fetcher.config, "--print").stdout
    assert "SECRET" not in complaint + printed and fetcher.server.requests == []


def test_a_mistake_in_another_section_does_not_matter(fetcher):
    fetcher.configure(location=f"{MELBOURNE}[display]\nfps = fast\n")
    assert fetcher.weather() == near(IN_THE_STORM)


def test_the_printed_configuration_hides_secrets(fetcher):
    fetcher.configure("https://me:SECRET@127.0.0.1:1/v1/forecast?apikey=SECRET&models=icon_global")
    printed = run("moonpane", "check", "--config", fetcher.config, "--print").stdout
    assert ("[weather]\nsource = open-meteo\n"
            "url = https://HIDDEN@127.0.0.1:1/v1/forecast?apikey=HIDDEN&models=icon_global\n"
            ) in printed


@pytest.mark.daemon(built_in="own")
def test_the_daemon_takes_the_forecast_but_a_station_wins(fetcher, play):
    daemon = play()
    daemon.ask("weather temperature=-5")
    fetcher.run("--socket", daemon.socket_path)
    weather = daemon.ask("weather")
    assert {name: weather[name.replace("-", "_")] for name in IN_THE_STORM} == near(
        {**IN_THE_STORM, "temperature": -5})


def test_a_daemon_that_refuses_or_is_away_is_reported(fetcher, folder):
    fetcher.daemon.reply = {"ok": False, "error": "unknown command 'weather'"}
    assert re.search("unknown command 'weather'.*restart", fetcher.run(status=1).stderr)
    assert "moonpane is not running" in fetcher.failure("--socket", folder / "nothing.sock")
    assert len(fetcher.server.requests) == 1


def test_the_man_page_has_each_option():
    page = (ROOT / "docs/man/moonpane-weather.1.scd").read_text()
    assert set(re.findall(r"\*(--[\w-]+)\*.*\n\t", page)) == set(options("moonpane-weather"))


def test_an_operand_is_a_mistake(fetcher):
    assert "unexpected 'London'" in fetcher.run("London", status=2).stderr
