"""moonlit, measured in the picture. Clouds come and go, so most tests average several moments."""
from functools import cache

import numpy as np
import pytest

from e2e.batch import film, render
from e2e.product import difference


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("moonlit")]
SIZE = "320x180"
NOON = ("--date", "2026-06-21T12:00Z")
MOMENTS = range(500, 8000, 1000)


@cache
def moonlit(time=900, phase=0.5, size=SIZE, **parameters):
    return render("moonlit", *NOON, size=size, time=time, phase=phase, wander=0, **parameters)


def moments(**parameters):
    return np.array([moonlit(time, **parameters) for time in MOMENTS])


def disc(size=SIZE):
    return moonlit(cover=0, glow=0, stars=0, size=size).mean(axis=2) > 60


def ring(inner, outer):
    """The pixels between two distances from the moon's centre, in moon radii."""
    rows, columns = np.indices(disc().shape)
    distance = np.hypot(rows - rows[disc()].mean(), columns - columns[disc()].mean())
    distance /= np.sqrt(disc().sum() / np.pi)
    return (inner <= distance) & (distance < outer)


def redness(pictures, where):
    return (pictures[..., 0] - pictures[..., 2])[:, where].mean()


def test_it_is_night_at_noon_and_the_light_follows_the_phase():
    full, half, new = (moonlit(phase=phase) for phase in (0.5, 0.25, 0))
    assert np.median(full) < 60
    assert np.median(full) > np.median(half) > np.median(new) > 3


def test_the_light_dies_away_to_a_bluish_near_black():
    pictures = moments()
    levels = [pictures[:, ring(inner, inner + 1)].mean() for inner in (1.1, 2.5, 4, 5.5, 8)]
    assert levels == sorted(levels, reverse=True)
    assert levels[0] > 75 and 6 < levels[-1] < 25
    assert -10 < redness(pictures, ring(6, 20)) < -3


def test_thin_cloud_glows_and_thick_cloud_is_dark():
    """Neither sky has many gaps near the moon."""
    clear, thin, thick = (np.median(moments(cover=cover)[:, ring(1.3, 2.3)])
                          for cover in (0, 0.6, 1))
    assert thin > 2 * clear and thin > 1.3 * thick


def test_thick_cloud_hides_the_moon():
    clear, overcast = moonlit(cover=0), moments(cover=1)
    assert disc().mean() > 0.02
    assert overcast[:, disc()].mean() < 0.6 * clear[disc()].mean()
    assert overcast[:, disc()].mean() > 2 * overcast[:, :, :40].mean(), "it glows at the moon"


def test_the_moon_is_usually_the_brightest_thing():
    shows = [picture[disc()].mean() > 1.25 * picture[ring(1.1, 1.5)].mean()
             for picture in moments()]
    assert np.mean(shows) > 0.6


@pytest.mark.parametrize("phase", [0.15, 0.25, 0.4, 0.5])
def test_cloud_crosses_the_disc_and_softens_the_limb(phase):
    clear = moonlit(phase=phase, cover=0).mean(axis=2)
    cloudy = moments(phase=phase).mean(axis=3)
    lit = clear > 150
    darkest, brightest = np.percentile(cloudy[:, lit] / clear[lit], (5, 90), axis=1)
    assert np.median(brightest - darkest) > 0.25, "cloud dims the disc unevenly"
    assert brightest.min() > 0.7, "some of the face is always bright"

    def steps(pictures):
        return np.hypot(*np.gradient(pictures, axis=(-2, -1)))

    limb = ring(0.95, 1.05) & (steps(clear) > 50)
    assert limb.sum() > 30, "in a clear sky, the limb is sharp"
    softest, usual = np.percentile(steps(cloudy)[:, limb] / steps(clear)[limb], (10, 50), axis=1)
    assert np.median(softest) < 0.25 and np.median(usual) < 0.55


def test_light_bleeds_over_the_lit_limb_only():
    lit = moonlit(phase=0.25, cover=0).mean(axis=2) > 150
    rows, columns = np.indices(lit.shape)
    sunward = sum((axis - axis[disc()].mean()) * (axis[lit].mean() - axis[disc()].mean())
                  for axis in (rows, columns)) > 0
    cloudy = moments(phase=0.25)
    lit_side, dark_side = (
        cloudy[:, side & ring(1.05, 1.2)].mean() - cloudy[:, side & ring(1.6, 1.75)].mean()
        for side in (sunward, ~sunward))
    assert lit_side > 25 and lit_side > 1.5 * dark_side


def test_the_corona_is_bluish_with_a_rusty_rim_and_needs_thin_cloud():
    aureole, rim = ring(1.2, 1.9), ring(3, 3.8)
    assert redness(moments(), aureole) < -6 and redness(moments(), rim) > 5
    assert redness(moments(cover=0), rim) < 0
    assert redness(moments(cover=1), rim) < 0.5 * redness(moments(), rim)


def test_a_total_eclipse_turns_the_clouds_dim_and_copper():
    eclipsed = render("moonlit", "--date", "2025-09-07T18:11Z", size=SIZE, wander=0, cover=0.6)
    assert redness(eclipsed[None], ring(1.2, 2.5)) > 5
    assert eclipsed[ring(1.2, 2.5)].mean() < 0.7 * moments()[:, ring(1.2, 2.5)].mean()


@pytest.mark.parametrize("size", ["180x320", "420x180", "300x180", "180x180"])
def test_the_moon_is_well_inside_every_shape_of_screen(size):
    for places, length in zip(np.nonzero(disc(size)), disc(size).shape):
        assert 0.15 * length < places.min() and places.max() < 0.85 * length


@pytest.mark.parametrize("direction, axis, sign", [(0, 1, 1), (180, 1, -1), (90, 0, -1)])
def test_the_wind_blows_its_way(direction, axis, sign):
    frames = film("moonlit", 2, size=SIZE, time=900, fps=0.5, direction=direction, cover=0.6)
    before, after = np.diff(frames, axis=axis + 1)  # edges, because the light stays where it is
    errors = {shift: difference(np.roll(before, shift, axis)[10:-10, 10:150], after[10:-10, 10:150])
              for shift in range(-8, 9)}
    assert min(errors, key=errors.get) * sign > 0


def test_speed_0_holds_the_clouds_still():
    assert difference(moonlit(0, speed=0), moonlit(5000, speed=0)) == 0
    assert difference(moonlit(0), moonlit(5000)) > 3


def test_moving_clouds_do_not_shimmer():
    """No pixel goes back and forth by more than rounding explains."""
    steps = np.diff(film("moonlit", 8, size="1280x720", time=900, phase=0.5), axis=0)
    reversal = np.where(steps[1:] * steps[:-1] < 0, np.minimum(abs(steps[1:]), abs(steps[:-1])), 0)
    assert (reversal > 2).mean() < 0.001


@pytest.mark.parametrize("cover", [0, 1])
def test_the_dark_has_no_bands(cover):
    """A band is a long run of one level, where dither would mix two."""
    dark = moonlit(size="960x540", cover=cover)[:, :300]
    assert (np.diff(dark, axis=1) == 0).all(axis=2).mean() < 0.7


def test_stars_are_few_unless_asked_for():
    none, usual, many = (moonlit(size="960x540", cover=0, stars=stars) for stars in (0, 0.5, 1))
    assert 0 < (usual - none > 10).sum() < 0.4 * (many - none > 10).sum()
