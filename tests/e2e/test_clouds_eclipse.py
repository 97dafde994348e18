"""Eclipses of the sun in the scene `clouds`, measured in the picture against PyEphem."""
from functools import cache

import numpy as np
import pytest

from e2e.batch import film, render
from e2e.planetarium import Camera, bearing_of, body_named, direction_from, direction_of
from e2e.product import difference

pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("clouds")]
LUXOR, BURGOS, SYDNEY = "25.69,32.64", "42.34,-3.7", "-33.87,151.21"
TOTALITY, DAY_BEFORE = "2027-08-02T10:05Z", "2027-08-01T10:05Z"
ENLARGEMENT = 5
ROWS, COLUMNS = np.mgrid[:180, :320]


@cache
def view(date, location=LUXOR, weather=None, size="160x90", **parameters):
    options = ["--date", date, "--location", location] + ["--weather", weather] * bool(weather)
    return render("clouds", *options, size=size, **parameters)


def close_up(date, location, field=12, **parameters):
    """The picture in grey, and each pixel's place from the sun's centre, in its drawn radii."""
    altitude, _ = bearing_of("Sun", date, location)
    camera = Camera(direction_of("Sun", date, location), field, 320, 180)
    picture = view(date, location, size=camera.size, facing="sun", elevation=f"{altitude:.3f}",
                   field=field, **{"cover": 0, **parameters})
    radius = camera.focus * ENLARGEMENT * body_named("Sun", date, location).radius
    places = (np.stack([COLUMNS, ROWS], axis=2) - camera.centre) / radius
    return picture.mean(axis=2), places, camera


@pytest.mark.parametrize("date, location, obscuration", [
    ("2027-08-02T10:45:48Z", LUXOR, 0.434),
    ("2028-07-22T04:37:59Z", SYDNEY, 0.427),
    ("2026-02-17T12:43:52Z", "-33.92,18.42", 0.052),
    ("2026-08-12T18:13:17Z", "51.5,-0.13", 0.915),
    ("2024-10-02T19:07:15Z", "-27.12,-109.35", 0.873),  # a ring
])
def test_the_bite_has_its_true_place_and_area(date, location, obscuration):
    grey, places, camera = close_up(date, location)
    sun, moon = (body_named(name, date, location) for name in ("Sun", "Moon"))
    moon_centre = (camera.axes @ direction_of("Moon", date, location))[:2] / sun.radius
    in_sun = np.linalg.norm(places, axis=2) < 1
    expected = in_sun & (np.linalg.norm(places - moon_centre, axis=2) > moon.radius / sun.radius)
    bite = np.median(grey[in_sun & ~expected])
    bright = grey > 0.7 * grey.max() + 0.3 * bite
    assert grey.max() > 220 and bite < grey.max() - 35
    assert 1 - bright.sum() / in_sun.sum() == pytest.approx(obscuration, abs=0.03)
    # The two ephemerides differ by a third of a pixel, which is much of a thin ring.
    assert (bright != expected).sum() < 0.06 * in_sun.sum()


def test_totality_is_a_black_disc_in_a_corona_with_streamers():
    grey, places, _ = close_up(TOTALITY, LUXOR, field=30)
    radii = np.linalg.norm(places, axis=2)
    disc, inner, outer, sky = (grey[(radii > least) & (radii < most)]
                               for least, most in ((0, 0.95), (1.15, 1.25), (1.9, 2.1), (9, 11)))
    assert disc.max() < 25 and disc.mean() < np.median(sky) - 10
    assert np.median(inner) > 180 > np.median(outer) > np.median(sky) + 25
    assert np.percentile(outer, 95) > np.percentile(outer, 5) + 40


@pytest.mark.parametrize("time, side", [("10:01:45", -1), ("10:02:15", 0), ("10:08:05", 0),
                                        ("10:08:35", 1)])
def test_totality_lasts_its_true_time_between_two_diamonds(time, side):
    """By PyEphem it lasts from 10:01:54 to 10:08:24, and the moon moves to the left."""
    grey, places, _ = close_up(f"2027-08-02T{time}Z", LUXOR, field=30)
    lit = (np.linalg.norm(places, axis=2) < 0.9) & (grey > 150)
    assert np.sign(places[lit][:, 0].sum()) == side


def test_the_light_fails_late_and_then_quickly():
    """The sun is 0%, 50%, 90%, 99% and wholly covered, behind the viewer."""
    day, half, most, nearly, total = (
        view(f"2027-08-02T{time}Z", facing=0, elevation=45).mean()
        for time in ("08:30", "09:29:30", "09:55:50", "10:01", "10:05"))
    assert day > half > 0.9 * day > most > 0.6 * day > nearly > 0.35 * day > total > 20


@pytest.mark.parametrize("sky", [{"cover": 0, "low": 0.5}, {"cover": 0, "middle": 1},
                                 {"cover": 0, "high": 1}, {"weather": "low=1 middle=0.8 rain=3"},
                                 {"weather": "visibility=400"}], ids=str)
def test_every_kind_of_cloud_goes_dark_but_not_black(sky):
    total, day = (view(date, facing=0, elevation=40, **sky) for date in (TOTALITY, DAY_BEFORE))
    assert 15 < total.mean() < 0.45 * day.mean() and np.percentile(total, 99) < 100


def test_the_planets_come_out_in_a_deep_blue_sky():
    picture = view(TOTALITY, size="320x180", cover=0, facing="sun", elevation=80)
    camera = Camera(direction_from(80, bearing_of("Sun", TOTALITY, LUXOR)[1]), 56.1, 320, 180)
    red, green, blue = np.median(picture, axis=(0, 1))
    assert red < green < 45 < blue < 80
    for planet in "Mercury", "Jupiter":
        assert camera.error_of(picture, direction_of(planet, TOTALITY, LUXOR), reach=4) < 0.3


@pytest.mark.parametrize("facing", [0, 90, 180, 270])
def test_there_is_a_sunset_all_round(facing):
    picture = view(TOTALITY, cover=0, facing=facing)
    (red, green, blue), top = picture[-3:].mean(axis=(0, 1)), picture[:10].mean(axis=(0, 1))
    assert red > 190 and red > green > blue and red > blue + 80
    assert top[2] > 2 * top[0] and top.mean() < 60


@pytest.mark.parametrize("date, location, size", [
    (TOTALITY, LUXOR, "320x180"), (TOTALITY, LUXOR, "180x320"),
    ("2026-08-12T18:29Z", BURGOS, "320x180"), ("2028-07-22T04:01Z", SYDNEY, "320x180")])
def test_the_automatic_view_holds_both_the_corona_and_the_horizon(date, location, size):
    picture = view(date, location, size=size)
    rows, columns = np.nonzero(picture[:-12].min(axis=2) > 130)
    row, column = int(np.median(rows)), int(np.median(columns))
    assert len(rows) > 25 and 15 < row and picture[row, column].max() < 70
    red, _, blue = picture[-2:].mean(axis=(0, 1))
    assert red > blue + 60


def test_the_automatic_view_tilts_up_to_a_partial_eclipse():
    during, day_before = (view(f"2027-08-0{day}T09:40Z", "37.98,23.73", cover=0) for day in (2, 1))
    assert during[5:-5].min(axis=2).max() > 240 > day_before[5:-5].min(axis=2).max()


def test_invented_cloud_parts_for_the_sun_and_reported_cloud_hides_it():
    """At this `time`, a heap of cloud stands in front of the sun."""
    invented, reported = (
        close_up("2027-08-02T08:49Z", "36.72,-4.42", time=3000, low=0.45, weather=weather)[0]
        for weather in (None, "low=0.45"))
    assert reported.max() < 100 and invented.max() > 220


@pytest.mark.parametrize("light", ["day", "sunset", "night"])
def test_a_held_light_has_no_eclipse(light):
    during, before = (view(date, cover=0, light=light, facing="sun")
                      for date in (TOTALITY, "2027-08-01T10:08:56Z"))  # the same stars
    assert difference(during, before) < 0.1


def test_the_light_does_not_step_as_the_daemon_draws_it():
    """The backdrop is eased in for one second in every ten, and the light must not wait for it."""
    frames = film("clouds", 50 * 30, "--date", "2027-08-02T10:01:25Z", "--location", LUXOR,
                  size="32x18", live=True, cover=0, facing=0, elevation=3, field=10)
    each_second = frames[::30].mean(axis=(1, 2))
    assert np.ptp(each_second) > 10
    assert np.abs(np.diff(each_second)).max() < 0.1 * np.ptp(each_second)
