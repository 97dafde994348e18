"""What `moonpane sky` says of solar eclipses. test_sky_accuracy.py measures their times."""
import re

import pytest

from e2e.almanac import seconds, sky, sky_in_words

LUXOR = "25.69,32.64"


# From PyEphem 4.1.4.
@pytest.mark.parametrize("date, location, kind, obscuration", [
    ("2027-08-02T10:05Z", LUXOR, "total", 1),
    ("2027-08-02T10:45:48Z", LUXOR, "partial", 0.4337),
    ("2027-08-02T08:47:25Z", "37.39,-5.98", "partial", 0.9847),
    ("2024-10-02T19:07:15Z", "-27.12,-109.35", "annular", 0.8726),
    ("2021-06-10T09:40Z", "43.65,-79.38", "partial", 0.8027),  # as the sun rises
    ("2021-06-10T09:30Z", "43.65,-79.38", None, 0),  # under way, below the horizon
    ("2027-08-02T10:05Z", "-10,-147", None, 0),  # in line with the moon, through the Earth
    ("2027-08-02T08:39Z", LUXOR, None, 0),  # a minute early
    ("2027-08-02T10:05Z", "-33.9,18.4", None, 0),  # too far south
    ("2027-08-01T10:05Z", LUXOR, None, 0),
    ("2027-08-31T17:41Z", "40,-90", None, 0),  # the next new moon
    ("2026-03-03T11:33Z", LUXOR, None, 0),  # an eclipse of the moon
])
@pytest.mark.optimised
def test_an_eclipse_in_progress_is_named(date, location, kind, obscuration):
    options = "--date", date, "--location", location
    found = sky(*options)
    assert found["solar_eclipse"] == kind
    tolerance = 0.005 if 0 < obscuration < 1 else 0
    assert found["sun_obscuration"] == pytest.approx(obscuration, abs=tolerance)
    named = re.findall(r"(\w+) solar eclipse, with", sky_in_words(*options))
    assert named == ([kind] if kind else [])


def test_the_lunar_keys_are_not_about_the_sun():
    found = sky("--date", "2027-08-02T10:05Z", "--location", LUXOR)
    assert found["eclipse"] is None and found["next_eclipse"].startswith("2027-08-17")


@pytest.mark.parametrize("location, zone, line", [
    (LUXOR, "Etc/GMT-3", r"Mon 2 Aug 2027, 13:05 \+03: total for 6 min 2\d s, with 100% of the sun "
                         r"covered\n seen here from 11:40 to 14:26"),
    ("48.21,16.37", "Europe/Vienna", r"Wed 12 Aug 2026, 20:14 CEST: partial, with 87% of the sun "
                                     r"covered\n seen here from 19:22 to 20:14"),
    ("40.2,-3.9", "Europe/Madrid", r"Wed 12 Aug 2026, 20:33 CEST: partial, with 99\.7% of the sun"),
])
def test_the_next_one_is_given_in_local_time(location, zone, line):
    words = sky_in_words("--date", "2026-08-01", "--location", location, zone=zone)
    assert re.search(f"Next solar eclipse: {line}", re.sub(" +", " ", words))


def test_the_next_one_is_the_present_one_until_its_peak():
    before, after = (sky("--date", f"2027-08-02T{time}Z", "--location", LUXOR)
                     for time in ("10:04", "10:06"))
    assert before["next_solar_eclipse"].startswith("2027-08-02T10:05")
    assert before["next_solar_eclipse_sun_altitude_deg"] == pytest.approx(81.8, abs=0.1)
    assert seconds(after["next_solar_eclipse_start"]) > seconds(before["next_solar_eclipse_end"])


@pytest.mark.parametrize("date", ["1800-01-02", "2200-12-30"])
@pytest.mark.parametrize("location", ["90,0", "-90,0", "0,180"])
def test_every_place_has_a_next_one(date, location):
    found = sky("--date", date, "--location", location)
    now, start, peak, end = (seconds(found[key]) for key in (
        "utc", "next_solar_eclipse_start", "next_solar_eclipse", "next_solar_eclipse_end"))
    assert now < start <= peak <= end < start + 5 * 3600
    assert found["next_solar_eclipse_obscuration"] > 0
    assert found["next_solar_eclipse_sun_altitude_deg"] > -0.9
