"""The land and the water under the scene `clouds`, measured in the picture.

Every picture has some weather, so that each landscape is compiled only once.
"""
from functools import cache

import numpy as np
import pytest
from PIL import Image

from e2e.batch import film, render
from e2e.planetarium import bearing_of
from e2e.product import difference

pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("land")]
LONDON = "51.5,-0.13"
NOON, LOW_SUN, SUNSET = "2026-10-01T12:00Z", "2026-10-01T16:30Z", "2026-10-01T17:38Z"
LOW_MOON, MOONLESS = "2026-09-26T19:30Z", "2026-12-10T01:00Z"
CLEAR, OVERCAST = "low=0 middle=0 high=0", "low=1 middle=1"


def options(weather, date):
    return "--date", date, "--location", LONDON, "--weather", weather


@cache
def view(landscape, weather=CLEAR, date=NOON, *more, size="192x108", **parameters):
    return render("clouds", *options(weather, date), *more, size=size, landscape=landscape,
                  **parameters)


def grey(picture):
    return picture.mean(axis=2)


def ground(picture):
    return picture[-len(picture) // 5:]


def skyline(picture):
    """In each column, the row of the first step down in brightness."""
    return (np.diff(grey(picture), axis=0) < -12).argmax(axis=0)


def land_share(picture):
    """The top third is left out, where the moon may be."""
    rows = grey(picture).mean(axis=1)[len(picture) // 3:]
    return (len(rows) - (rows[:-4] - rows[4:]).argmax() - 2) / len(picture)


@pytest.mark.parametrize("size, share", [("192x108", 0.3), ("108x192", 0.19), ("252x108", 0.31)])
def test_the_land_has_its_share_of_any_screen(size, share):
    assert land_share(view("hills", size=size)) == pytest.approx(share, abs=0.03)


def test_the_view_widens_to_hold_a_high_moon_and_the_land():
    date = "2026-12-23T20:30Z"
    assert bearing_of("Moon", date, LONDON)[0] > 42
    picture = view("hills", CLEAR, date)
    assert land_share(picture) > 0.12 and grey(picture).max() > 200 > grey(picture[:3]).max()


@pytest.mark.parametrize("landscape", ["hills", "lake"])
def test_the_land_keeps_to_the_compass_and_has_no_seam_at_north(landscape):
    """The field is 20 degrees, so 5 degrees is about 48 pixels."""
    west, east, south = (skyline(view(landscape, facing=facing, field=20))
                         for facing in (357.5, 2.5, 180))
    assert np.abs(west[48:] - east[:-48]).mean() < 0.7 < np.abs(west[48:] - south[:-48]).mean()
    assert np.abs(np.diff(east)).max() <= 3 <= np.ptp(east)


@pytest.mark.parametrize("landscape", ["hills", "lake"])
def test_the_sun_sets_behind_the_land(landscape):
    above, behind = (view(landscape, CLEAR, date, facing="sun", field=20)
                     for date in ("2026-10-01T17:10Z", "2026-10-01T17:33Z"))
    assert grey(above).max() > 245 > grey(behind).max() + 15


def test_the_hills_recede_by_day_and_are_dark_at_sunset_and_by_night():
    day, sunset, night = (grey(view("hills", CLEAR, date)) for date in (NOON, SUNSET, MOONLESS))
    assert day[79:84].mean() > day[90:95].mean() + 10 > day[-5:].mean() + 20
    assert sunset[-15:].mean() < 0.35 * sunset[50:70].mean()
    assert night[-15:].mean() < 13 and night[-15:].mean() < 0.5 * night[60:72].mean()


def test_clouds_shade_parts_of_the_hills():
    share = grey(ground(view("hills", "low=0.5 middle=0 high=0"))) / grey(ground(view("hills")))
    assert np.percentile(share, 10) < 0.9 * np.percentile(share, 90)


def test_falling_snow_is_white_against_the_land():
    first, second = film("clouds", 2, *options("snow=3", NOON), size="480x270", fps=10,
                         landscape="hills").astype(float)
    change = np.abs(second - first)
    assert np.percentile(change[-30:], 99) > 2.5 * np.percentile(change[:150], 99) > 0


def test_the_hills_are_white_after_snow():
    green, white = (ground(view("hills", f"{CLEAR} snow-depth={depth}")) for depth in (0, 8))
    assert np.percentile(grey(white), 75) > 150 > 1.5 * np.percentile(grey(green), 75)


def test_fog_takes_the_far_ridges_first():
    def contrast(picture):
        return np.abs(np.diff(grey(picture), axis=0)).max(axis=0).mean()

    clear, foggy = (view("hills", f"{OVERCAST} visibility={metres}") for metres in (50000, 600))
    assert contrast(foggy[70:82]) < 0.2 * contrast(clear[70:82]) and contrast(foggy[-15:]) > 4


@pytest.mark.parametrize("weather", [CLEAR, OVERCAST])
def test_the_skyline_is_as_sharp_as_the_screen(weather):
    """At this size the clouds have half the resolution. An edge that they blurred would be spread
    over three rows, and a gap between them and the land would show blue."""
    picture = view("hills", weather, size="1080x1080", field=30)[700:860]
    columns = np.arange(picture.shape[1])
    steps = -np.diff(grey(picture), axis=0)
    rows = (steps > 5).argmax(axis=0)
    edge = steps[rows + np.arange(-2, 4)[:, None], columns]
    assert np.median(edge.max(axis=0) / edge.sum(axis=0)) > 0.6
    blueness = picture[..., 2] - picture[..., 0]
    assert np.abs(blueness[rows - 2, columns] - blueness[rows - 6, columns]).mean() < 4


def test_the_lake_mirrors_the_sky():
    picture = view("lake", "low=0.5 middle=0 high=0 wind=0")
    horizon = 80
    sky, water = (grey(part).mean(axis=0)
                  for part in (picture[horizon - 28:horizon - 18], picture[horizon + 14:][:10]))
    assert np.corrcoef(sky, water)[0, 1] > 0.7 and water.mean() < sky.mean()
    red, _, blue = ground(view("lake", "low=0 middle=0.5 high=0.5", SUNSET)).mean(axis=(0, 1))
    assert red > blue + 15


@pytest.mark.parametrize("body, date", [("Sun", LOW_SUN), ("Moon", LOW_MOON)])
def test_glitter_lies_under_the_light_and_the_wind_widens_it(body, date):
    facing = round(bearing_of(body, date, LONDON)[1]) - 10
    column = 96 + 96 * np.tan(np.radians(10)) / np.tan(np.radians(28))

    def glitter(weather):
        water = grey(ground(view("lake", weather, date, facing=facing, size="384x216")))
        return np.convolve(np.abs(np.diff(water, axis=0)).mean(axis=0), np.ones(9) / 9, "same")

    calm, windy, dull = map(glitter, (f"{CLEAR} wind=0", f"{CLEAR} wind=12",
                                      f"{OVERCAST} wind=0 visibility=800"))
    assert abs(calm.argmax() / 2 - column) < 7 and calm.max() > 3 * dull.max()
    assert (windy > 0.4 * calm.max()).sum() > 1.3 * (calm > 0.4 * calm.max()).sum()


def test_the_water_moves_and_rain_rings_it_but_leaves_no_streaks_on_the_sky():
    def change(weather):
        frames = film("clouds", 2, *options(f"{OVERCAST} wind=0 {weather}", NOON), size="480x270",
                      fps=10, landscape="lake").astype(float)
        moved = np.abs(frames[1] - frames[0])
        return np.percentile(moved[:180], 99.9), np.percentile(moved[-40:] / frames[0, -40:], 99)

    (_, dry), (sky, wet) = change(""), change("rain=5")
    assert sky <= 2 and 0 < dry < wet / 2


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A flat picture and a panorama, which each have a red tower on a green field."""
    folder = tmp_path_factory.mktemp("scenes")
    (folder / "landscapes/round").mkdir(parents=True)
    flat = np.zeros((180, 320, 4), np.uint8)
    flat[130:], flat[80:130, 80:100] = (70, 110, 50, 255), (200, 40, 40, 255)
    Image.fromarray(flat).save(folder / "landscapes/garden.png")
    panorama = np.zeros((360, 720, 4), np.uint8)
    panorama[180:], panorama[160:180, 356:364] = (70, 110, 50, 255), (200, 40, 40, 255)
    Image.fromarray(panorama).save(folder / "landscapes/round/all.png")
    (folder / "landscapes/round/landscape.ini").write_text(
        "[landscape]\ntype = spherical\nmaptex = all.png\n")
    return f"--scene-dir={folder}"


def tower(picture):
    """Its top row and its middle column."""
    rows, columns = np.nonzero(picture[..., 0] > 2 * picture[..., 1] + 10)
    return rows.min(), columns.mean()


def test_a_flat_picture_stays_still_under_the_sky_of_its_bearing(own):
    for date in NOON, LOW_SUN:
        assert tower(view("garden", CLEAR, date, own)) == pytest.approx((48, 53.5), abs=1)
    assert difference(view("garden", CLEAR, LOW_SUN, own),
                      view("garden", CLEAR, LOW_SUN, own, facing=180)) == 0
    toward_sun = view("garden", CLEAR, LOW_SUN, own, facing=250)
    assert grey(toward_sun).max() > 245 > grey(view("garden", CLEAR, LOW_SUN, own)).max()


def test_a_picture_is_lit_for_the_hour_and_the_weather(own):
    noon, rain, night, snow = (
        ground(view("garden", weather, date, own)).mean(axis=(0, 1)) for weather, date in (
            (CLEAR, NOON), ("rain=4", NOON), (CLEAR, MOONLESS), (f"{CLEAR} snow-depth=5", NOON)))
    assert noon == pytest.approx((70, 110, 50), abs=22)
    assert night.max() < 15 < rain[1] < 0.8 * noon[1] and snow.min() > 140


def test_a_panorama_turns_with_the_window(own):
    """In Stellarium the left edge is east, so the middle is west."""
    ahead, aside = (tower(view("round", CLEAR, NOON, own, facing=facing, field=60, elevation=0))
                    for facing in (270, 285))
    pixels_a_tangent = 96 / np.tan(np.radians(30))
    assert ahead == pytest.approx((54 - pixels_a_tangent * np.tan(np.radians(10)), 95.5), abs=1.5)
    assert aside[1] == pytest.approx(95.5 - pixels_a_tangent * np.tan(np.radians(15)), abs=1.5)
