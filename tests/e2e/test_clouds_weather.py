"""How the scene `clouds` follows the real weather, measured in the picture."""
from functools import cache

import numpy as np
import pytest

from e2e import product
from e2e.batch import film, render
from e2e.product import difference


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("clouds")]
SIZE = "192x108"
AFTERNOON, SUNSET, MIDNIGHT = "2026-10-01T14:30Z", "2026-10-01T17:30Z", "2026-12-10T01:00Z"
OVERCAST = "low=1 middle=1"
CLOUDLESS = "low=0 middle=0 high=0"


def options(weather, date):
    return "--date", date, "--location", "51.5,-0.13", *(("--weather", weather) if weather else ())


@cache
def sky(weather="", date=AFTERNOON, **parameters):
    return render("clouds", *options(weather, date), size=SIZE, **parameters)


def grey(picture):
    return picture.mean(axis=2)


def blue_share(picture):
    return (picture[..., 2] - picture[..., 0] > 50).mean()


def spread(picture):
    return np.ptp(np.percentile(grey(picture), (2, 98)))


def test_weather_that_changes_nothing_leaves_the_picture_alone():
    """It is another shader, so a compiler may round the odd pixel the other way."""
    assert difference(sky("rain=0 snow=0 visibility=80000 temperature=-5"), sky()) < 0.001


@pytest.mark.parametrize("layer", ["low", "middle", "high"])
def test_each_layer_follows_its_report_until_the_user_sets_it(layer):
    weather = CLOUDLESS.replace(f"{layer}=0", f"{layer}=0.4")
    assert difference(sky(weather), sky(CLOUDLESS)) > 2
    assert difference(sky(weather, **{layer: 0}), sky(CLOUDLESS)) == 0


def test_the_users_cover_wins_and_nothing_falls_from_a_cleared_sky():
    assert difference(sky(f"{OVERCAST} high=1", cover=0.45), sky()) < 0.01
    assert difference(sky(f"{OVERCAST} rain=9 snow=2", cover=0), sky(CLOUDLESS)) < 0.01
    assert difference(sky("rain=9", low=0, middle=0, high=0), sky(CLOUDLESS)) < 0.01


@pytest.mark.parametrize("weather", ["rain=0.5", "snow=0.3", "low=1 middle=0 high=0"])
def test_these_leave_no_blue_sky(weather):
    assert blue_share(sky()) > 0.15 and blue_share(sky(weather)) < 0.005


def test_an_overcast_has_tone_by_day_colour_at_dusk_and_a_glow_by_night():
    day, dusk, night = (sky(OVERCAST, date) for date in (AFTERNOON, SUNSET, MIDNIGHT))
    assert spread(day) > 70
    warmth = dusk[..., 0] - dusk[..., 2]
    assert np.percentile(warmth, 95) > 20 and np.percentile(warmth, 5) < -10
    assert 25 < night.mean() < 60 and spread(night) > 15


def test_heavier_rain_is_darker():
    dry, drizzle, rain, downpour = (sky(f"{OVERCAST} rain={rate}").mean()
                                    for rate in (0, 0.3, 3, 30))
    assert dry > drizzle > rain > downpour > 60 and downpour < dry - 25


def test_rain_hangs_in_shafts():
    """Near the horizon, cloud lies in level bands, and rain stands upright across them."""
    def uprightness(weather):
        low = grey(sky(weather, direction=90))[-14:]
        return np.abs(np.diff(low, axis=1)).mean() / np.abs(np.diff(low, axis=0)).mean()

    assert uprightness(OVERCAST) < 0.6 and uprightness(f"{OVERCAST} rain=8") > 1


def test_detail_fades_with_the_visibility_but_fog_is_never_blank():
    pictures = [sky(), *(sky(f"visibility={metres}") for metres in (5000, 1000, 100))]
    without_grain = [grey(picture).reshape(54, 2, 96, 2).mean(axis=(1, 3)) for picture in pictures]
    detail = [np.abs(np.diff(picture, n=2, axis=0)).mean() for picture in without_grain]
    assert all(nearer < 0.85 * further for further, nearer in zip(detail, detail[1:]))
    later = sky("visibility=100", time=120)
    assert spread(pictures[-1]) > 20 and difference(later, pictures[-1]) > 2


def test_the_sun_is_a_pale_disc_in_thin_fog_and_lost_in_thick():
    glare = grey(sky(CLOUDLESS)) > 247
    row, column = (round(places.mean()) for places in np.nonzero(glare))

    def edge(metres):
        across = grey(sky(f"{CLOUDLESS} visibility={metres}"))[row]
        return across[column] - max(across[column - 6], across[column + 6])

    assert glare[row, column - 6] and glare[row, column + 6]
    assert edge(700) > 12 and edge(40) < 4


@pytest.mark.parametrize("before, after", [
    ("", "rain=0.0005 snow=0.0002 visibility=49500"), ("rain=2 snow=0.0099", "rain=2 snow=0.0101")])
def test_nothing_pops_where_it_begins(before, after):
    assert np.percentile(np.abs(sky(after) - sky(before)), 99) <= 8


@cache
def flakes(weather, date=AFTERNOON):
    """Two frames of what stands out from the fog, which hides the clouds."""
    frames = film("clouds", 2, *options(f"visibility=60 {weather}", date), size="320x180", fps=10,
                  facing=180).astype(float)
    around = np.median([np.roll(frames, shift, axis) for shift in (-7, -4, 4, 7)
                        for axis in (1, 2)], axis=0)
    return np.maximum(frames - around - 4, 0)[:, 8:-8, 8:-8]


def motion(frames):
    """In pixels, down and to the right."""
    match = np.fft.ifft2(np.fft.fft2(frames[1]) * np.conj(np.fft.fft2(frames[0]))).real
    down, right = np.unravel_index(np.fft.fftshift(match).argmax(), match.shape)
    return down - match.shape[0] // 2, right - match.shape[1] // 2


def test_snow_thickens_with_its_rate_and_is_dim_at_night():
    none, light, heavy = ((flakes(f"snow={rate} wind=0") > 6).mean() for rate in (0, 0.15, 3))
    assert none == 0 and 0.001 < light < heavy / 1.5
    assert 0 < flakes("snow=3 wind=0", MIDNIGHT).max() < 0.7 * flakes("snow=3 wind=0").max()


def test_snow_falls_and_slants_with_the_wind():
    """The window faces south, so a west wind blows to the left."""
    calm, west, east = (motion(flakes(f"snow=3 {wind}")) for wind in (
        "wind=0", "wind=15 wind-from=270", "wind=15 wind-from=90"))
    assert min(calm[0], west[0], east[0]) > 0
    assert west[1] < -abs(calm[1]) and east[1] > abs(calm[1])


def test_snow_does_not_repeat_across_the_window():
    frame = flakes("snow=3 wind=0")[0]
    likeness = np.fft.ifft2(np.abs(np.fft.fft2(frame - frame.mean())) ** 2).real
    elsewhere = np.fft.fftshift(likeness / likeness[0, 0])
    row, column = (side // 2 for side in frame.shape)
    elsewhere[row - 6:row + 7, column - 6:column + 7] = 0
    assert elsewhere.max() < 0.15


def test_the_opening_has_the_hour_and_the_cover_but_no_shapes():
    fair, wet, night = (
        product.render("clouds", "--opening", *options(weather, date), size=SIZE)
        for weather, date in (("", AFTERNOON), ("rain=2", AFTERNOON), ("", MIDNIGHT)))
    assert blue_share(fair) > 0.15 and blue_share(wet) == 0
    assert abs(wet.mean() - sky("rain=0.5").mean()) < 30 and night.mean() < 40
    assert np.abs(np.diff(grey(wet), axis=0)).max() < 6
