"""What the weather does to moonlit, measured in the picture."""
import shutil
from functools import cache

import numpy as np
import pytest

from e2e.batch import film, render
from e2e.product import ROOT, difference


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("moonlit")]
SIZE = "320x180"
CLEAR = "low=0 middle=0 high=0"
OVERCAST = "low=1 middle=1 high=1"
STILL_MOON = {"phase": 0.5, "wander": 0, "orientation": "north"}


def options(weather, day=21):
    return ("--date", f"2026-06-{day}T12:00Z", *(("--weather", weather) if weather else ()))


@cache
def moonlit(weather="", **parameters):
    return render("moonlit", *options(weather), size=SIZE, time=900, **STILL_MOON | parameters)


@cache
def frames(weather, count, fps, day=21, size=SIZE, **parameters):
    """Their brightness, from 0 to 255."""
    luma = film("moonlit", count, *options(weather, day), size=size, time=500, fps=fps,
                **STILL_MOON | parameters)
    return (luma - 16) * 255 / 219


def moments(weather, count=6, day=21):
    """Pictures so far apart in time that they share no cloud."""
    return frames(weather, count, 0.01, day)


def bare_sky():
    return moonlit(cover=0, stars=1, glow=0.5)


def ring(inner, outer):
    """The pixels between two distances from the moon's centre, in moon radii."""
    disc = bare_sky().mean(axis=2) > 130
    rows, columns = np.indices(disc.shape)
    distance = np.hypot(rows - np.median(rows[disc]), columns - np.median(columns[disc]))
    distance /= np.sqrt(disc.sum() / np.pi)
    return (inner <= distance) & (distance < outer)


def change(pictures, down, right):
    """How much each pixel differs from one a few pixels away."""
    return np.abs(pictures - np.roll(pictures, (down, right), axis=(-2, -1)))


def movement(pair):
    """How many pixels down and right the detail left of the moon has moved."""
    before, after = np.diff(pair[:, :, :int(0.45 * pair.shape[2])], axis=2)
    match = np.fft.irfft2(np.fft.rfft2(after) * np.fft.rfft2(before).conj(), before.shape)
    best = np.unravel_index(np.fft.fftshift(match).argmax(), match.shape)
    return np.array(best) - np.array(match.shape) // 2


def shows_face(picture):
    """Half of the moon is bright, stands out from the cloud beside it, and has its own markings."""
    rows, columns = np.indices(picture.shape)
    face, beside, bare = ring(0, 0.9), picture[ring(1.2, 1.6)].mean(), bare_sky().mean(axis=2)
    halves = (face & (axis > axis[face].mean()) for axis in (rows, -rows, columns, -columns))
    return any(picture[half].mean() > max(130, 1.3 * beside)
               and np.corrcoef(picture[half], bare[half])[0, 1] > 0.6 for half in halves)


@pytest.mark.parametrize("weather", [OVERCAST, f"{OVERCAST} rain=10 visibility=100"])
def test_the_worst_weather_keeps_gaps_for_the_moon(weather):
    pictures = np.concatenate([moments(weather, 24, day) for day in (20, 21)])
    assert 0.5 < np.mean([shows_face(picture) for picture in pictures]) < 0.95
    assert pictures[:, ring(2, 5)].std(axis=1).min() > 8, "the cloud has shape and tone"


def test_a_clear_report_clears_the_sky():
    assert difference(moonlit(f"{CLEAR} rain=0 snow=0 visibility=30000", stars=1), bare_sky()) == 0


def test_what_the_user_has_set_wins():
    foggy = moonlit(f"{OVERCAST} visibility=100", cover=0, stars=1, glow=0.5)
    assert difference(foggy[ring(2, 20)], bare_sky()[ring(2, 20)]) < 0.05


def test_each_height_of_cloud_looks_like_itself():
    low, middle, high = (moments(weather) for weather in (
        "low=0.7 middle=0 high=0", "low=0 middle=0.7 high=0", "low=0 middle=0 high=0.7"))
    near, face = ring(1.3, 4), ring(0, 0.9)

    def grain(pictures, down, right):
        return change(pictures, down, right)[:, near].mean() / pictures[:, near].mean()

    assert low[:, face].mean(axis=1).min() < 0.85 * high[:, face].mean(axis=1).min(), "scud is dark"
    assert grain(middle, 0, 3) > 1.3 * grain(low, 0, 3), "middle cloud is mottled"
    assert grain(high, 2, 3) > 1.4 * grain(high, -2, 3), "cirrus has fibres"


def test_water_makes_a_corona_and_ice_does_not():
    water, ice = (moonlit(weather)[ring(3, 3.8)]
                  for weather in ("low=0 middle=0.8 high=0", "low=0 middle=0 high=0.8"))
    assert (water[:, 0] - water[:, 2]).mean() > 5 and (ice[:, 0] - ice[:, 2]).mean() < 0


def test_haze_widens_the_glow_softens_the_moon_and_takes_the_stars():
    clear, hazy, foggy = (moonlit(f"{CLEAR} visibility={metres}").mean(axis=2)
                          for metres in (30000, 3000, 150))
    wide, face, far = ring(2, 4), ring(0, 0.8), ring(4, 20)
    assert clear[wide].mean() + 8 < hazy[wide].mean() < foggy[wide].mean() - 8
    assert foggy[face].std() < 0.7 * clear[face].std()
    clear_stars, foggy_stars = ((change(picture, 0, 1)[:, 1:] > 5)[far[:, 1:]].sum()
                                for picture in (clear, foggy))
    assert clear_stars > 5 and foggy_stars == 0


def test_rain_brings_dark_cloud_of_its_own():
    dry, wet = moments(OVERCAST, 24), moments(f"{OVERCAST} rain=8")
    assert wet[:, ring(1.3, 4)].mean() < 0.95 * dry[:6, ring(1.3, 4)].mean()
    face = ring(0, 0.9)
    assert moments(f"{CLEAR} rain=8")[:, face].mean(axis=1).min() < 0.85 * bare_sky()[face].mean()


def falling(weather, direction=0):
    """What rain or snow alone adds to the sky, at several moments."""
    wet, dry = (frames(report, 4, 0.02, cover=0, stars=0, glow=0, direction=direction)
                for report in (f"{weather} wind=15", "wind=15"))
    return wet - dry


@pytest.mark.parametrize("weather", ["rain=8", "snow=2"])
@pytest.mark.parametrize("direction, sign", [(0, 1), (180, -1)])
def test_rain_and_snow_are_curtains_that_lean_with_the_wind(weather, direction, sign):
    mist = falling(weather, direction)
    folds = (mist - mist.mean(axis=0))[:, :, :150]
    along, across = (change(folds, 12, side * sign)[:, 12:, 6:-6].mean() for side in (6, -6))
    assert across > 1.3 * along


@pytest.mark.parametrize("weather", ["rain=8", "snow=2"])
def test_no_drop_or_flake_is_drawn(weather):
    mist = falling(weather)
    assert mist[:, ring(1.3, 4)].mean() > 8
    assert np.abs(np.diff(mist, axis=2))[:, ring(1.5, 20)[:, 1:]].max() < 5


@pytest.mark.parametrize("kind", ["rain", "snow"])
def test_nothing_pops_as_rain_or_snow_begins(kind):
    assert np.abs(moonlit(f"{kind}=0") - moonlit(f"{kind}=0.0002")).max() <= 2


def test_nothing_that_the_weather_adds_jumps_when_its_phase_wraps(folder):
    """With longer periods the phases are whole periods further on, and that must not show."""
    def with_period(period):
        scene = shutil.copytree(ROOT / "shaders/scenes/moonlit", folder / f"period{period}")
        text = (scene / "scene.ini").read_text().replace("start = daily\n", "")
        (scene / "scene.ini").write_text(text.replace("\nrate =", f"\nperiod = {period}\nrate ="))
        return render(scene, *options("low=0 middle=0.6 high=0.8 snow=0.2"), size=SIZE, time=123456)

    assert np.abs(with_period(1) - with_period(7)).max() <= 3


def test_a_gale_hurries_the_clouds_but_is_not_restless():
    calm, gale = (movement(frames(f"low=1 wind={wind}", 2, 0.5, direction=0))[1] / 2
                  for wind in (0, 25))  # in pixels a second
    assert 0 < calm < gale / 3
    assert 320 / gale > 25, "the seconds that a cloud takes to cross"
