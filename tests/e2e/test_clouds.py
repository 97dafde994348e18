"""The clouds of the scene `clouds`, measured in the picture."""
from functools import cache

import numpy as np
import pytest

from e2e.batch import film, render
from e2e.product import difference


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("clouds")]
SIZE = "160x90"
KEY_PERIOD = 7
DATE = "--date", "2026-06-01"  # which chooses the clouds


@cache
def day(size=SIZE, time=900, **parameters):
    return render("clouds", *DATE, size=size, time=time, light="day", **parameters)


def cloudy_share(picture):
    """By day, what is not blue is cloud."""
    return (picture[..., 2] - picture[..., 0] < 55).mean()


def test_cover_runs_from_clear_to_overcast():
    shares = [cloudy_share(day(cover=cover)[:65]) for cover in (0, 0.25, 0.5, 0.75, 1)]
    assert shares == sorted(shares)
    assert shares[0] < 0.01 and 0.15 < shares[2] < 0.7 and shares[4] > 0.98


@pytest.mark.parametrize("layer", ["low", "middle", "high"])
def test_each_layer_has_its_own_cover(layer):
    clear = day(cover=0)
    none, some, much = ((np.abs(day(cover=0, **{layer: cover}) - clear).max(axis=2) > 6).mean()
                        for cover in (0, 0.35, 0.9))
    assert none == 0 and 0.03 < some < much / 1.3
    assert difference(day(cover=1, low=0, middle=0, high=0), clear) == 0


def test_an_overcast_has_shape_and_tone():
    grey = day(cover=1).mean(axis=2)
    assert np.percentile(grey, 98) - np.percentile(grey, 2) > 35


def test_a_dim_overcast_has_no_blocks_of_colour():
    """The fog hides the clouds' own detail."""
    picture = render("clouds", "--location", "51.5,0", "--date", "2026-09-20T18:15Z",
                     "--weather", "visibility=100", size="1280x720", cover=0.9)
    # Grain averages out over a few pixels, and the corners of the panels' texels do not.
    tint = (picture[:360, :, 0] - picture[:360, :, 1]).reshape(60, 6, 160, 8).mean(axis=(1, 3))
    assert np.abs(np.diff(np.diff(tint, axis=0), axis=1)).mean() < 0.2


def test_the_glow_beside_a_low_sun_has_no_pattern():
    picture = render("clouds", "--location", "51.5,0", "--date", "2026-09-20T17:30Z",
                     size="640x360", cover=0.7, field=140, facing="sun", elevation=10)
    assert np.abs(np.diff(picture[192:199, 280:360, 1], n=2, axis=1)).mean() < 3


def test_low_cloud_is_shaded_below_and_pales_with_distance():
    picture = day(size="640x360", cover=0, low=0.5)
    is_cloud = np.abs(picture[..., 2] - picture[..., 0]) < 30
    grey = picture.mean(axis=2)
    # Each is a little way in from an edge.
    tops = is_cloud[12:] & is_cloud[6:-6] & is_cloud[3:-9] & ~is_cloud[:-12]
    bases = is_cloud[:-12] & is_cloud[6:-6] & is_cloud[9:-3] & ~is_cloud[12:]
    assert grey[6:-6][tops].mean() > grey[6:-6][bases].mean() + 8
    assert grey[-25:].std() < 0.6 * grey[100:250].std()


def test_sunlit_tops_keep_their_shape_short_of_white():
    green = day(size="640x360", cover=0, low=0.5)[..., 1]
    tops = green[green > 205]
    assert tops.size > 2000 and (tops > 243).mean() < 0.02


def sunset(**parameters):
    return render("clouds", "--location", "51.5,0", "--date", "2026-09-12T18:15Z", size=SIZE,
                  middle=0.4, high=0.5, **parameters)


def test_scattered_low_cloud_is_gone_by_sunset():
    assert difference(sunset()[:70], sunset(low=0)[:70]) < 0.1


def test_low_cloud_makes_no_dark_blots_on_a_sunset():
    kept = sunset(low=0.5).mean(axis=2) / sunset(low=0).mean(axis=2)
    assert (np.abs(kept - 1) > 0.03).mean() > 0.1
    assert np.percentile(kept, 1) > 0.6


RINGS = np.arange(19, 26, 0.5)  # the inner edge of each, in degrees


def rings_round_the_sun(time, high):
    """The mean colour of each ring. At this place and hour the sun is 45 degrees up."""
    side, field = 160, 60
    picture = render("clouds", "--location", "45,0", "--date", "2026-03-20T12:07Z", time=time,
                     size=f"{side}x{side}", cover=0, high=high, facing="sun", elevation=45,
                     field=field)
    across = (2 * (np.arange(side) + 0.5) / side - 1) * np.tan(np.radians(field / 2))
    angle = np.degrees(np.arctan(np.hypot(*np.meshgrid(across, across))))
    return np.array([picture[(angle >= ring) & (angle < ring + 0.5)].mean(axis=0)
                     for ring in RINGS])


def test_high_cloud_has_a_halo_whose_inner_edge_is_red_and_22_degrees_from_the_sun():
    rings = rings_round_the_sun(time=0, high=1)
    rises = np.diff(rings[:, 1])
    assert rises.max() > 3 and 21.5 <= RINGS[1 + rises.argmax()] <= 22
    assert rises.max() > -1.2 * rises.min(), "the inner edge is the sharper"
    redness = rings[:, 0] - rings[:, 2]
    assert redness.argmax() < rings[:, 1].argmax() + 1 and redness.max() > redness[0] + 4


@pytest.mark.parametrize("time, high", [(10000, 1), (0, 0.25)])
def test_the_halo_comes_and_goes_and_needs_much_high_cloud(time, high):
    assert np.diff(rings_round_the_sun(time, high)[:, 1]).max() < 1


def shift_between(before, after, axis):
    errors = {shift: difference(np.roll(before, shift, axis)[5:50, 14:-14], after[5:50, 14:-14])
              for shift in range(-12, 13)}
    return min(errors, key=errors.get)


@pytest.mark.parametrize("direction, axis, sign", [(0, 1, 1), (180, 1, -1), (90, 0, -1)])
def test_the_wind_blows_its_way(direction, axis, sign):
    before, after = (day(time=time, direction=direction) for time in (0, 24))
    assert shift_between(before, after, axis) * sign > 0


def test_each_layer_has_its_own_wind():
    def shift_of(layer):
        return shift_between(*(day(time=time, cover=0, direction=0, **{layer: 0.6})
                               for time in (900, 936)), 1)

    low, middle, high = map(shift_of, ("low", "middle", "high"))
    assert low > middle > high > 0


def test_the_sky_is_different_each_day():
    assert difference(*(render("clouds", "--date", f"2026-06-{date}T12:00Z", size=SIZE, light="day")
                        for date in (20, 21))) > 10


@pytest.mark.parametrize("speed, pulse", [(1, 0.025), (10, 0.06)])
def test_from_key_to_key_nothing_ghosts_pops_or_pulses(speed, pulse):
    """There are ten frames to a key. A film's first frame is a key of its own, so it is marched."""
    options = {"size": "960x540", "light": "day", "speed": speed}
    frames = film("clouds", 42, *DATE, fps=10 / KEY_PERIOD, time=900, live=True, **options)
    marched = film("clouds", 2, *DATE, time=900 + 2.6 * KEY_PERIOD, **options)[0]
    error = difference(frames[26], marched) * 255 / 219
    print(f"Halfway between keys, it is {error:.2f} levels from a picture marched for that moment.")
    assert 0.1 < error < 2

    steps = np.abs(np.diff(frames, axis=0)).mean(axis=(1, 2))
    assert np.abs(steps[1:] / steps[:-1] - 1).max() < 0.2
    halved = sum(frames[20:, row::2, column::2] for row in (0, 1) for column in (0, 1)) / 4
    detail = np.abs(np.diff(halved, axis=2)).mean(axis=(1, 2))
    trend = np.convolve(detail, np.ones(11) / 11, "valid")
    assert np.abs(detail[5:-5] / trend - 1).max() < pulse


def test_moving_clouds_do_not_shimmer():
    """No pixel goes back and forth by more than rounding explains."""
    middle_of_720p = {"size": "720x720", "field": 33.4}
    frames = film("clouds", 8, *DATE, time=900, live=True, light="day", **middle_of_720p)
    steps = np.diff(frames, axis=0)
    reversal = np.where(steps[1:] * steps[:-1] < 0, np.minimum(abs(steps[1:]), abs(steps[:-1])), 0)
    assert (reversal > 2).mean() < 0.001
