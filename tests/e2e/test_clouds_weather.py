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
OTHER_DAYS = "2026-03-07T11:00Z", "2026-07-19T09:00Z"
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


@pytest.mark.parametrize("weather, parameters", [
    ("low=1 middle=0 high=0", {}), ("low=0 middle=1", {}), ("low=1 middle=1 high=1", {}),
    ("", {"cover": 1})])
def test_any_overcast_is_slate_blue_above_a_bright_warm_horizon(weather, parameters):
    picture = sky(weather, **parameters)
    horizon, darkest = picture[-8:], picture[grey(picture) < np.percentile(grey(picture), 20)]
    assert horizon.mean() > darkest.mean() + 70
    assert np.mean(horizon[..., 0] - horizon[..., 2]) > 5
    assert np.mean(darkest[:, 2] - darkest[:, 0]) > 12


def test_heavier_rain_is_darker():
    dry, drizzle, rain, downpour = (sky(f"{OVERCAST} rain={rate}").mean()
                                    for rate in (0, 0.3, 3, 30))
    assert dry > drizzle > rain > downpour > 60 and downpour < dry - 25


@pytest.mark.parametrize("date", [AFTERNOON, *OTHER_DAYS])
def test_rain_hangs_in_one_or_two_curtains_from_dark_bases_before_a_bright_distance(date):
    def horizon_and_bases(weather):
        picture = grey(sky(weather, date, direction=90))
        return picture[-10:-2].mean(axis=0), picture[-48:-32].mean(axis=0)

    (dry, _), (wet, bases) = horizon_and_bases(OVERCAST), horizon_and_bases(f"{OVERCAST} rain=8")
    shade = np.convolve(dry - wet, np.ones(15) / 15, "same")
    in_curtain = shade > 0.5 * shade.max()
    assert shade.max() > 35 and np.count_nonzero(np.diff(in_curtain, prepend=False)) in range(1, 5)
    assert bases[in_curtain].mean() < wet[~in_curtain].mean() - 50


def rings(weather, facing):
    """The mean colour at each half degree from the antisolar point, less that of its neighbours."""
    sun_altitude, sun_azimuth, elevation, field = 13.96, 245.81, 20, 70
    picture = sky(weather, "2026-10-01T16:00Z", facing=facing, elevation=elevation, field=field)
    rows, columns = np.indices(picture.shape[:2]) + 0.5
    right, up = (np.tan(np.radians(field / 2)) * offset / 96
                 for offset in (columns - 96, 54 - rows))
    pitch, dip, turn = np.radians([elevation, sun_altitude, sun_azimuth - 180 - facing])
    ray = np.stack([right, np.sin(pitch) + up * np.cos(pitch), np.cos(pitch) - up * np.sin(pitch)],
                   axis=2)
    antisolar = np.cos(dip) * np.sin(turn), -np.sin(dip), np.cos(dip) * np.cos(turn)
    angle = np.degrees(np.arccos(ray @ antisolar / np.linalg.norm(ray, axis=2)))

    def ring(degrees):
        return picture[(abs(angle - degrees) < 0.25) & (ray[..., 1] > 0.02)].mean(axis=0)

    return {degrees: ring(degrees) - (ring(degrees - 2) + ring(degrees + 2)) / 2
            for degrees in np.arange(34, 50, 0.5)}


def bow_redness(colours):
    """White cloud against blue sky changes green about as much as the mean of red and blue."""
    red, green, blue = colours[42.5]
    return red + blue - 2 * green


@pytest.mark.parametrize("facing", [45, 90])
def test_a_rainbow_stands_42_degrees_from_the_antisolar_point_with_red_outside(facing):
    colours = rings("low=0.7 middle=0 high=0 rain=4", facing)
    reddest = max(colours, key=lambda degrees: colours[degrees][0] - colours[degrees][1])
    bluest = max(colours, key=lambda degrees: colours[degrees][2] - colours[degrees][0])
    assert reddest in (42, 42.5) and bluest in (39.5, 40, 40.5)
    assert bow_redness(colours) > 10


@pytest.mark.parametrize("weather", ["low=0.7 middle=0 high=0", "low=0.7 middle=0 high=0 snow=1",
                                     "low=1 rain=4", "low=0.5 middle=1 rain=4"])
def test_there_is_no_rainbow_without_both_rain_and_sun(weather):
    assert bow_redness(rings(weather, 45)) < 4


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

    def edge(metres, cover=CLOUDLESS):
        across = grey(sky(f"{cover} visibility={metres}"))[row]
        return across[column] - max(across[column - 6], across[column + 6])

    assert edge(700) > 12 and edge(700, "low=1 middle=0 high=0") > 8
    assert edge(40) < 4 and edge(700, OVERCAST) < 4


@pytest.mark.parametrize("before, after", [
    ("", "rain=0.0005 snow=0.0002 visibility=49500"), ("rain=2 snow=0.0099", "rain=2 snow=0.0101")])
def test_nothing_pops_where_it_begins(before, after):
    assert np.percentile(np.abs(sky(after) - sky(before)), 99) <= 8


@cache
def flakes(weather, date=AFTERNOON):
    """Frames of how much darker it is than the fog, which hardly moves."""
    frames = film("clouds", 5, *options(f"visibility=60 {weather}", date), size="320x180", fps=10,
                  facing=180).astype(float)
    return np.median(frames, axis=0) - frames


def motion(frames):
    """In pixels, down and to the right."""
    frames = np.maximum(frames - 1.5, 0)
    match = np.fft.ifft2(np.fft.fft2(frames[1]) * np.conj(np.fft.fft2(frames[0]))).real
    down, right = np.unravel_index(np.fft.fftshift(match).argmax(), match.shape)
    return down - match.shape[0] // 2, right - match.shape[1] // 2


def test_snow_thickens_with_its_rate_and_is_never_brighter_than_the_sky():
    none, light, heavy = ((flakes(f"snow={rate} wind=0") > 2).mean() for rate in (0, 0.15, 3))
    assert none == 0 and 0.001 < light < heavy / 1.5
    change = flakes("snow=0.5 wind=0")
    assert (change < -3).sum() < 0.1 * (change > 3).sum()


def test_snow_falls_and_slants_with_the_wind():
    """The window faces south, so a west wind blows to the left."""
    calm, west, east = (motion(flakes(f"snow=3 {wind}")) for wind in (
        "wind=0", "wind=15 wind-from=270", "wind=15 wind-from=90"))
    assert min(calm[0], west[0], east[0]) > 0
    assert west[1] < -abs(calm[1]) and east[1] > abs(calm[1])


def test_snow_does_not_repeat_across_the_window():
    frame = np.maximum(flakes("snow=3 wind=0")[0] - 1.5, 0)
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
