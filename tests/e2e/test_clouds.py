"""The clouds of the scene `clouds`, measured in the picture."""
import numpy as np
import pytest

from e2e.product import difference, film, render

SIZE = "320x180"
KEY_PERIOD = 6.2


def day(size=SIZE, time=900, **parameters):
    return render("clouds", size=size, time=time, light="day", **parameters)


def cloudy_share(picture):
    """By day, what is not blue is cloud."""
    return (picture[..., 2] - picture[..., 0] < 55).mean()


def test_cover_runs_from_clear_to_overcast():
    shares = [cloudy_share(day(cover=cover)[:130]) for cover in (0, 0.25, 0.5, 0.75, 1)]
    assert shares == sorted(shares)
    assert shares[0] < 0.01 and 0.15 < shares[2] < 0.7 and shares[4] > 0.98


@pytest.mark.parametrize("layer", ["low", "middle", "high"])
def test_each_layer_has_its_own_cover(layer):
    clear = day(cover=0)
    none, some, much = (difference(day(cover=0, **{layer: cover}), clear) for cover in (0, 0.35, 0.9))
    assert none == 0 and 1 < some < much / 1.3
    assert difference(day(cover=1, low=0, middle=0, high=0), clear) == 0


def test_an_overcast_has_shape_and_tone():
    grey = day(cover=1).mean(axis=2)
    assert np.percentile(grey, 98) - np.percentile(grey, 2) > 35


def test_low_cloud_is_shaded_below_and_pales_with_distance():
    picture = day(size="640x360", cover=0, low=0.5)
    is_cloud = np.abs(picture[..., 2] - picture[..., 0]) < 30
    grey = picture.mean(axis=2)
    tops = is_cloud[8:] & is_cloud[4:-4] & ~is_cloud[:-8]
    bases = is_cloud[:-8] & is_cloud[4:-4] & ~is_cloud[8:]
    assert grey[8:][tops].mean() > grey[:-8][bases].mean() + 8
    assert grey[-25:].std() < 0.6 * grey[100:250].std()


def shift_between(before, after, axis):
    errors = {shift: difference(np.roll(before, shift, axis)[10:100, 14:-14], after[10:100, 14:-14])
              for shift in range(-12, 13)}
    return min(errors, key=errors.get)


@pytest.mark.parametrize("direction, axis, sign", [(0, 1, 1), (180, 1, -1), (90, 0, -1)])
def test_the_wind_blows_its_way(direction, axis, sign):
    before, after = film("clouds", 2, size=SIZE, fps=0.2, light="day", direction=direction)
    assert shift_between(before, after, axis) * sign > 0


def test_each_layer_has_its_own_wind():
    low, middle, high = (shift_between(*(day(time=time, cover=0, direction=0, **{layer: 0.6}) for time in (900, 918)), 1)
                         for layer in ("low", "middle", "high"))
    assert low > middle > high > 0


def test_the_sky_is_different_each_day():
    assert difference(*(render("clouds", "--date", f"2026-06-{date}T12:00Z", size=SIZE, light="day")
                        for date in (20, 21))) > 10


@pytest.mark.parametrize("speed, limit", [(1, 1), (10, 2)])
def test_between_keys_it_is_as_if_marched_for_that_moment(speed, limit):
    """A film's first frame is a key of its own."""
    options = {"size": "960x540", "light": "day", "speed": speed}
    seconds = 2.5 * KEY_PERIOD
    halfway = film("clouds", 26, fps=10 / KEY_PERIOD, time=900, **options)[-1]
    marched = film("clouds", 2, time=900 + seconds, **options)[0]
    assert 0 < difference(halfway, marched) * 255 / 219 < limit


@pytest.mark.parametrize("speed", [1, 10])
def test_nothing_pops_or_pulses_from_key_to_key(speed):
    frames = film("clouds", 190, size="480x270", fps=10, time=900, light="day", speed=speed)
    steps = np.abs(np.diff(frames, axis=0)).mean(axis=(1, 2))
    assert steps.max() < 1.5 * np.median(steps)
    detail = np.abs(np.diff(frames, axis=2)).mean(axis=(1, 2))[60:]
    trend = np.polyval(np.polyfit(np.arange(len(detail)), detail, 2), np.arange(len(detail)))
    assert np.abs(detail / trend - 1).max() < 0.04


def test_moving_clouds_do_not_shimmer():
    """No pixel goes back and forth by more than rounding explains."""
    steps = np.diff(film("clouds", 8, size="1280x720", time=900, light="day"), axis=0)
    reversal = np.where(steps[1:] * steps[:-1] < 0, np.minimum(abs(steps[1:]), abs(steps[:-1])), 0)
    assert (reversal > 2).mean() < 0.001
