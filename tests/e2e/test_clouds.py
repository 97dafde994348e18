"""clouds and moonlit, measured in the picture."""
import numpy as np
import pytest

from e2e.product import difference, film, render

LONDON, SVALBARD = "51.5,-0.13", "78.2,15.6"
SIZE = "320x180"


def sky(date, location=LONDON, scene="clouds", **parameters):
    return render(scene, "--date", date, "--location", location, size=SIZE, time=900, **parameters)


def cloudy_share(picture):
    """By day, what is not blue is cloud."""
    return (picture[..., 2] - picture[..., 0] < 55).mean()


def test_the_light_follows_the_real_sun():
    noon, sunset, dusk, midnight = (sky(f"2026-03-20T{time}Z")
                                    for time in ("12:00", "18:12", "18:50", "23:59"))
    assert noon.mean() > sunset.mean() > dusk.mean() > midnight.mean()
    assert noon[..., 2].mean() > noon[..., 0].mean() + 30
    assert sunset[-20:, :, 0].mean() > sunset[-20:, :, 2].mean() + 50
    assert midnight.mean() < 30


def test_polar_day_and_night():
    assert sky("2026-06-21T23:00Z", SVALBARD).mean() > 120
    assert sky("2026-12-21T11:00Z", SVALBARD).mean() < 50


def test_a_held_light_ignores_the_hour():
    for light in ("day", "sunset", "night"):
        assert difference(sky("2026-03-20T12:00Z", light=light),
                          sky("2026-04-01T00:00Z", light=light)) == 0
    assert sky("2026-03-20T00:00Z", light="day").mean() > 120


def test_cover_runs_from_clear_to_overcast():
    shares = [cloudy_share(render("clouds", size=SIZE, time=900, light="day", cover=cover)[:130])
              for cover in (0, 0.25, 0.5, 0.75, 1)]
    assert shares == sorted(shares)
    assert shares[0] < 0.01 and 0.15 < shares[2] < 0.7 and shares[4] > 0.98


@pytest.mark.parametrize("direction, axis, sign", [(0, 1, 1), (180, 1, -1), (90, 0, -1)])
def test_the_wind_blows_its_way(direction, axis, sign):
    before, after = film("clouds", 2, size=SIZE, fps=0.5, light="day", direction=direction)
    errors = {shift: difference(np.roll(before, shift, axis)[10:120, 10:-10], after[10:120, 10:-10])
              for shift in range(-8, 9)}
    assert min(errors, key=errors.get) * sign > 0


def test_moving_clouds_do_not_shimmer():
    """No pixel goes back and forth by more than rounding explains."""
    steps = np.diff(film("clouds", 8, size="1280x720", time=900, light="day"), axis=0)
    reversal = np.where(steps[1:] * steps[:-1] < 0, np.minimum(abs(steps[1:]), abs(steps[:-1])), 0)
    assert (reversal > 2).mean() < 0.001


def test_the_night_sky_has_no_bands():
    """A band is a long run of one level, where dither would mix two."""
    row = render("clouds", size="1280x720", light="night", cover=0)[500:700]
    runs = (np.diff(row, axis=1) == 0).all(axis=2)
    assert runs.mean() < 0.6


def moonlit(**parameters):
    return sky("2026-06-21T12:00Z", scene="moonlit", **parameters)


def test_moonlit_is_night_at_noon_and_its_light_follows_the_phase():
    full, half, new = (moonlit(phase=phase) for phase in (0.5, 0.25, 0))
    assert np.median(full) < 60
    assert np.median(full) > np.median(half) > np.median(new) > 3


def test_thick_cloud_hides_the_moon():
    clear, overcast = (moonlit(phase=0.5, cover=cover).mean(axis=2) for cover in (0, 1))
    disc = clear > 130
    assert disc.mean() > 0.03
    assert overcast[disc].mean() < 0.6 * clear[disc].mean()
    assert overcast[disc].mean() > 2 * overcast[:, :40].mean(), "the cloud glows where the moon is"
