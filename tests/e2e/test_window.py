"""The sky of the scene `clouds`: its air, and the places of the sun, moon, stars and planets."""
import numpy as np
import pytest

from e2e.batch import film, render
from e2e.planetarium import Camera, bearing_of, degrees_between, direction_from, direction_of
from e2e.product import difference


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("clouds")]
LONDON, SYDNEY, SVALBARD = "51.5,-0.13", "-33.87,151.21", "78.2,15.6"


def sky(date, location=LONDON, size="160x90", size_of_moon=5, **parameters):
    return render("clouds", "--date", date, "--location", location, f"--set=size={size_of_moon}",
                  size=size, time=900, **parameters)


def clear(date, location=LONDON, size="320x180", **parameters):
    return sky(date, location, size, cover=0, **parameters)


def test_the_light_follows_the_real_sun():
    noon, sunset, dusk, midnight = (sky(f"2026-03-20T{time}Z")
                                    for time in ("12:00", "18:12", "18:50", "23:59"))
    assert noon.mean() > sunset.mean() > dusk.mean() > midnight.mean()
    assert noon[..., 2].mean() > noon[..., 0].mean() + 30
    assert sunset[-10:, :, 0].mean() > sunset[-10:, :, 2].mean() + 50
    assert midnight.mean() < 35


def test_polar_day_and_night():
    assert sky("2026-06-21T23:00Z", SVALBARD).mean() > 120
    assert sky("2026-12-21T11:00Z", SVALBARD).mean() < 60


def test_a_held_light_ignores_the_hour():
    for light in ("day", "sunset"):
        noon, midnight = (sky(f"2026-03-20T{time}Z", light=light) for time in ("12:00", "00:00"))
        assert difference(noon, midnight) < 0.01
    assert sky("2026-03-20T00:00Z", light="day").mean() > 120
    assert sky("2026-03-20T12:00Z", light="night").mean() < 35


def test_the_air_is_pale_low_down_and_round_the_sun():
    away, toward = (clear("2026-12-21T12:00Z", facing=facing) for facing in (0, 180))
    blueness = (away[..., 2] - away[..., 0]).mean(axis=1)
    assert blueness[:20].mean() > blueness[-10:].mean() + 40
    assert toward[:, 110:130].mean() > toward[:, :20].mean() + 20


def test_opposite_the_sunset_a_pink_belt_lies_over_the_earths_shadow():
    picture = clear("2026-03-20T18:24Z", facing=90, elevation=15, field=53)
    redness = (picture[..., 0] / picture[..., 2]).mean(axis=1)[::-1]
    belt = redness.argmax()
    assert 10 < belt < 70 and redness[belt] > 1.15 * max(redness[6], redness[-1])


def test_high_cloud_stays_lit_after_low_cloud_has_gone_grey():
    def redness(layer):
        top = clear("2026-03-20T18:27Z", **{layer: 0.6})[:120]
        return np.percentile(top[..., 0] - top[..., 2], 98)

    assert redness("high") > 15 > 0 > redness("low")


def test_the_night_sky_has_no_bands():
    """A band is a long run of one level, where dither would mix two."""
    rows = render("clouds", size="1280x720", light="night", cover=0)[500:700]
    assert (np.diff(rows, axis=1) == 0).all(axis=2).mean() < 0.6


def centre_of_brightest(picture):
    """Bright things all reach white, so the light is first summed over squares of five pixels."""
    grey = np.lib.stride_tricks.sliding_window_view(picture.mean(axis=2), (5, 5)).sum(axis=(2, 3))
    rows, columns = np.nonzero(grey >= grey.max() - 0.03 * (grey.max() - np.median(grey)))
    return np.array([columns.min() + columns.max(), rows.min() + rows.max()]) / 2 + 2


@pytest.mark.parametrize("name, date, location", [
    ("Sun", "2026-06-21T09:00Z", LONDON), ("Sun", "2026-06-21T04:00Z", SYDNEY),
    ("Moon", "2026-12-23T21:00Z", LONDON), ("Moon", "2026-06-29T11:30Z", SYDNEY),
    ("Sirius", "2026-01-18T22:30Z", LONDON), ("Sirius", "2026-01-18T10:40Z", SYDNEY),
    ("Vega", "2026-09-10T23:00Z", LONDON), ("Vega", "2026-08-12T11:30Z", SYDNEY),
    ("Jupiter", "2026-01-18T20:00Z", LONDON), ("Jupiter", "2026-01-18T12:00Z", SYDNEY)])
def test_each_is_drawn_at_its_true_place(name, date, location):
    """The window looks well to one side of it, and it is the brightest thing in view."""
    altitude, azimuth = bearing_of(name, date, location)
    facing, elevation = round(azimuth + 13) % 360, round(altitude + 5)
    camera = Camera(direction_from(elevation, facing), 40, 640, 360)
    picture = clear(date, location, size=camera.size, facing=facing, elevation=elevation,
                    field=40, size_of_moon=1)
    found = camera.direction_at(centre_of_brightest(picture))
    error = degrees_between(found, direction_of(name, date, location))
    print(f"{name} is {error:.3f} degrees out")
    assert error < 0.15


def test_the_moon_has_its_phase_and_size_and_is_pale_by_day():
    def lit(date, **parameters):
        picture = clear(date, size="640x360", facing="moon", field=30, **parameters).mean(axis=2)
        contrast = picture.max() - np.median(picture)
        return (picture > np.median(picture) + contrast / 2).sum(), contrast

    (full, by_night), (half, _) = lit("2026-12-23T21:00Z"), lit("2026-12-17T19:00Z")
    assert 0.25 < half / full < 0.55
    assert 3.5 < lit("2026-12-23T21:00Z", size_of_moon=10)[0] / full < 4.5
    assert 20 < lit("2026-12-19T14:30Z")[1] < by_night / 2


@pytest.mark.parametrize("date, location", [("2026-12-23T23:00Z", LONDON),
                                            ("2026-06-29T13:00Z", SYDNEY)])
def test_by_default_it_finds_the_moon_at_night(date, location):
    for size in "320x180", "180x320":
        assert (clear(date, location, size=size).mean(axis=2) > 150).sum() > 40


def stars_in(picture):
    grey = picture.mean(axis=2)
    around = np.max([np.roll(grey, 2 * step, axis) for step in (-1, 1) for axis in (0, 1)], axis=0)
    return (grey > around + 8).sum()


def test_stars_come_out_in_order_and_moonlight_dims_them():
    view = {"size": "640x360", "facing": 0, "elevation": 55}
    counts = [stars_in(clear(f"2026-01-18T{time}Z", **view))
              for time in ("16:20", "17:10", "17:30", "19:00")]
    assert counts[0] == 0 < counts[1] < counts[2] < counts[3] and counts[3] > 150
    assert stars_in(clear("2026-01-03T20:00Z", **view)) < counts[3] / 2


def test_the_milky_way_shows_on_a_dark_night():
    picture = clear("2026-07-14T12:30Z", SYDNEY, facing=180, elevation=80, field=100).mean(axis=2)
    assert np.percentile(picture, 90) > np.percentile(picture, 15) + 5


def test_the_stars_twinkle_and_the_sky_does_not():
    frames = film("clouds", 12, "--date", "2026-01-18T22:30Z", "--location", LONDON,
                  size="640x360", fps=6, cover=0)
    swing = np.ptp(frames, axis=0)
    assert np.median(swing[frames[0] > 120]) > 5 and np.percentile(swing, 95) <= 2


def test_clouds_near_the_moon_are_the_brightest():
    picture = clear("2026-12-23T21:00Z", facing="moon", elevation=50, field=90, high=1)
    grey = picture.mean(axis=2)
    assert np.median(grey[:, 130:190]) > 1.3 * np.median(grey[:, :40])
