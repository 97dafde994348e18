"""`moonpane sky`: events, and where the location comes from."""
import re
import time

import pytest

from e2e.almanac import seconds, sky, sky_in_words
from e2e.product import ROOT, run, write_files


def test_the_json_is_flat_and_the_manual_has_every_key():
    found = sky()
    manual = (ROOT / "docs/code/sky.md").read_text()
    assert not [key for key, value in found.items() if isinstance(value, (list, dict))]
    assert not [key for key in found if f"`{key}`" not in manual]


def test_the_date_is_now_unless_given():
    before = time.time()
    assert before - 1 <= seconds(sky()["utc"]) <= time.time() + 1


CROSSINGS = ("sunrise", "sunset", "moonrise", "moonset", "civil_dawn", "civil_dusk",
             "nautical_dawn", "nautical_dusk", "astronomical_dawn", "astronomical_dusk")


# In UTC, from PyEphem 4.1.4.
@pytest.mark.parametrize("day, location, times, new, full", [
    ("2026-03-20", "51.5,-0.13",
     "06:03:24 18:13:30 06:16:36 20:35:21 05:30:09 18:46:51 04:50:53 19:26:18 04:10:01 20:07:24",
     "2026-04-17T11:51:44Z", "2026-04-02T02:11:54Z"),
    ("2045-07-04", "-33.9,18.4",
     "05:52:09 15:49:52 20:39:41 08:51:50 05:24:33 16:17:27 04:53:28 16:48:32 04:23:06 17:18:54",
     "2045-07-14T10:27:57Z", "2045-07-28T22:10:09Z"),
    ("2026-11-26", "69.65,18.96",
     "09:56:57 11:05:09 none none 07:32:34 13:29:28 06:03:38 14:58:19 04:49:43 16:12:08",
     "2026-12-09T00:51:46Z", "2026-12-24T01:28:09Z"),
])
def test_events(day, location, times, new, full):
    found = sky("--date", day, "--location", location)
    for key, expected in zip(CROSSINGS, times.split(), strict=True):
        if expected == "none":
            assert found[key] is None
        else:
            assert seconds(found[key]) == pytest.approx(seconds(f"{day}T{expected}Z"), abs=15), key
    assert seconds(found["next_new_moon"]) == pytest.approx(seconds(new), abs=90)
    assert seconds(found["next_full_moon"]) == pytest.approx(seconds(full), abs=90)


def test_the_next_moonrise_is_tomorrows_once_todays_is_past():
    today, tomorrow = (sky("--date", f"2026-03-{day}T12:00Z", "--location", "51.5,-0.13")
                       for day in (20, 21))
    assert today["moonrise"] < today["utc"]
    assert seconds(today["next_moonrise"]) == pytest.approx(seconds(tomorrow["moonrise"]), abs=2)


def test_eclipses_follow_one_another():
    """Eclipse Predictions by Fred Espenak, NASA's GSFC. The fourth barely touches the shadow."""
    date = "2026-01-01T00:00Z"
    for peak, kind, magnitude in [("2026-03-03T11:33", "total", 1.156),
                                  ("2026-08-28T04:13", "partial", 0.935),
                                  ("2027-02-20T23:13", "penumbral", -0.052),
                                  ("2027-07-18T16:03", "penumbral", -1.063)]:
        found = sky("--date", date)
        assert found["eclipse"] is None and found["next_eclipse_kind"] == kind
        assert seconds(found["next_eclipse"]) == pytest.approx(seconds(f"{peak}:00Z"), abs=90)
        assert found["next_eclipse_umbral_magnitude"] == pytest.approx(magnitude, abs=0.02)
        assert sky("--date", f"{peak}Z")["eclipse"] == kind
        date = f"{peak}-12:00"


def test_words_are_in_local_time():
    words = re.sub(" +", " ", sky_in_words("--date", "2026-06-21T22:00", zone="Europe/London"))
    for line in ("Date: Sun 21 Jun 2026, 22:00 BST",
                 "Location: 51.51N 0.13W (London, the city of the time zone Europe/London)",
                 "Phase: first quarter, 50% lit",
                 "above the horizon, to the south-west",
                 "Sun today: rises 04:43, sets 21:22",
                 "Astronomical twilight: lighter than that all day",
                 "Next lunar eclipse: Fri 28 Aug 2026, 05:13 BST: partial"):
        assert line in words


@pytest.mark.parametrize("date, key, phrase, end", [
    ("2026-06-21", "polar_day", "up all day (polar day)", r"Next sunset: .* Aug 2026"),
    ("2026-12-21", "polar_night", "down all day (polar night)", r"Next sunrise: .* Feb 2027"),
])
def test_polar_days_and_nights(date, key, phrase, end):
    found = sky("--date", date, zone="Arctic/Longyearbyen")
    assert found[key] and found["polar_day"] != found["polar_night"]
    assert found["sunrise"] is None and found["sunset"] is None
    words = sky_in_words("--date", date, zone="Arctic/Longyearbyen")
    assert phrase in words and re.search(end, words)


def place(found):
    return found["latitude"], found["longitude"]


def test_the_zone_gives_its_city():
    """tests/unit/test_place.c has more zones."""
    found = sky(zone="Europe/Oslo")
    assert found["location_source"] == "time zone" and found["location_note"].startswith("Oslo")
    assert place(found) == pytest.approx((59.9, 10.8), abs=0.1)


def test_without_tz_the_machines_files_name_the_zone(folder):
    def note(zone=None):
        return sky(zone=zone, MOONPANE_SYSROOT=str(folder))["location_note"]

    assert "a guess" in note()
    write_files(folder, {"etc/timezone": "Africa/Cairo\n", "etc/localtime": b"TZif"})
    assert note().startswith("Cairo")
    (folder / "etc/localtime").unlink()
    (folder / "etc/localtime").symlink_to("../usr/share/zoneinfo/America/Lima")
    assert note().startswith("Lima") and note(":/etc/localtime").startswith("Lima")


def test_without_tzdata_there_is_still_a_sky(folder):
    assert sky(zone="Europe/Paris", TZDIR=str(folder))["location_source"] == "guess"


def test_the_option_beats_the_configuration_which_beats_the_zone(folder):
    path = folder / "moonpane.conf"
    path.write_text("[playlist]\nscenes = mine\n[location]\nlatitude = 33,9 S\nlongitude = 18.4\n")
    found = sky("--config", path, zone="Asia/Tokyo")
    assert (place(found), found["location_source"]) == ((-33.9, 18.4), "configuration")
    assert "33.90S 18.40E (from [location]" in sky_in_words("--config", path)
    found = sky("--config", path, "--location", "1,2")
    assert (place(found), found["location_source"]) == ((1, 2), "option")


def test_mistakes_in_the_configuration_are_reported(folder):
    path = folder / "moonpane.conf"
    assert "No such file" in run("moonpane", "sky", "--config", path, status=1).stderr
    path.write_text("[location]\nlatitude = 10\n")
    result = run("moonpane", "sky", "--config", path)
    assert "has no longitude" in result.stderr and "time zone" in result.stdout
