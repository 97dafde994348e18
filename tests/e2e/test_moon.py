"""The moon scene, measured from its pictures."""
import csv
import io
from functools import cache

import numpy as np
import pytest
from PIL import Image

from e2e.batch import film, refusal, render
from e2e.product import ROOT, difference, write_files


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("moon")]
SIDE = 240
SIZE = 0.8
BARE = {"stars": 0, "glow": 0, "wander": 0, "earthshine": 0}
LEVEL_DATE = "2000-01-20T17:47Z"
LEVEL_LIBRATION = 1.2, 1.8  # its latitude and longitude then
MEAN_DISTANCE = 384400
X, Y = np.meshgrid(np.arange(SIDE) - (SIDE - 1) / 2, (SIDE - 1) / 2 - np.arange(SIDE))
FROM_CENTRE = np.hypot(X, Y)
PLAIN = np.full((8, 16), 200, np.uint8)


def sky(date=LEVEL_DATE, location="0,0"):
    return f"--date={date}", f"--location={location}"


@cache
def moon(*options, **parameters):
    return render("moon", *(options or sky()), f"--set=size={SIZE}", size=f"{SIDE}x{SIDE}",
                  **{**BARE, **parameters})


def grey(picture):
    return picture.mean(axis=2)


def radius_of(full_moon):
    return np.sqrt((grey(full_moon) > 30).sum() / np.pi)


def full():
    return moon(phase=0.5, orientation="north")


def tone_at(picture, latitude, longitude, reach=2):
    """The mean around a place, in a picture taken at LEVEL_DATE with north up."""
    tilt = np.radians(LEVEL_LIBRATION[0])
    north, east = np.radians([latitude, longitude - LEVEL_LIBRATION[1]])
    x = np.cos(north) * np.sin(east)
    y = np.sin(north) * np.cos(tilt) - np.cos(north) * np.cos(east) * np.sin(tilt)
    radius = radius_of(full())
    return picture[np.hypot(X - radius * x, Y - radius * y) < reach].mean(axis=0)


def encoded(samples, kind):
    data = io.BytesIO()
    Image.fromarray(samples).save(data, kind)
    return data.getvalue()


def with_maps(folder, maps, **parameters):
    write_files(folder / "moon-maps", maps)
    return moon(*sky(), f"--scene-dir={folder}", orientation="north", **parameters)


def globe(width):
    """The latitude and longitude of each pixel of an equirectangular map."""
    longitude, latitude = np.meshgrid((np.arange(width) + 0.5) * 360 / width - 180,
                                      90 - (np.arange(width // 2) + 0.5) * 360 / width)
    return latitude, longitude


def ephemeris_row(south, north, fractions):
    with open(ROOT / "tests/data/ephemeris.csv") as table:
        return next(row for row in csv.DictReader(line for line in table if line[0] != "#")
                    if south < float(row["latitude"]) < north
                    and fractions[0] < float(row["illuminated_fraction"]) < fractions[1]
                    and abs(float(row["moon_altitude_deg"])) < 70)


@pytest.mark.parametrize("fractions", [(0.15, 0.4), (0.55, 0.8)], ids=["crescent", "gibbous"])
@pytest.mark.parametrize("latitudes", [(35, 70), (-10, 10), (-70, -25)],
                         ids=["north", "equator", "south"])
def test_the_lit_part_has_the_real_size_and_direction(latitudes, fractions):
    row = ephemeris_row(*latitudes, fractions)
    lit = grey(moon(*sky(row["utc"], f"{row['latitude']},{row['longitude']}"))) > 12
    radius = SIZE * SIDE / 2 * MEAN_DISTANCE / float(row["distance_km"])
    assert FROM_CENTRE[lit].max() == pytest.approx(radius, rel=0.02)
    assert lit[FROM_CENTRE < radius].mean() == pytest.approx(float(row["illuminated_fraction"]),
                                                             abs=0.025)
    drawn = np.degrees(np.arctan2(-X[lit].mean(), Y[lit].mean()))
    real = float(row["bright_limb_pa_deg"]) - float(row["parallactic_angle_deg"])
    assert abs((drawn - real + 180) % 360 - 180) < 3


def test_a_numeric_phase_waxes_from_the_right_and_wanes_to_the_left():
    disc = FROM_CENTRE < radius_of(full())
    for phase, side in (0.25, 1), (0.75, -1):
        lit = grey(moon(phase=phase, orientation="north")) > 12
        assert lit[disc & (side * X > 6)].mean() > 0.97
        assert lit[disc & (side * X < -6)].mean() < 0.01


def test_mare_crisium_is_on_the_right_with_north_up():
    picture = grey(full())
    crisium = tone_at(picture, 16.2, 59.1, reach=4)
    assert crisium < 0.75 * tone_at(picture, 16.2, 46)
    assert crisium < 0.75 * tone_at(picture, 28, 62)
    assert tone_at(picture, -43.3, -11.2) > 1.7 * crisium, "Tycho is bright, and in the south"


def test_a_full_moon_is_evenly_bright_to_its_edge(folder):
    reach = FROM_CENTRE / radius_of(full())
    highlands, limb = (grey(full())[(Y < -30) & (X > 0) & ring].mean()
                       for ring in (reach < 0.6, (reach > 0.94) & (reach < 0.99)))
    assert limb == pytest.approx(highlands, rel=0.1)
    plain = grey(with_maps(folder, {"albedo.png": encoded(PLAIN, "PNG")}, phase=0.5))
    assert np.abs(plain[reach < 0.99] / plain[reach < 0.1].mean() - 1).max() < 0.06


def test_the_limb_is_antialiased():
    limb = grey(full())[np.abs(FROM_CENTRE - radius_of(full())) < 1]
    assert ((limb > 20) & (limb < 110)).mean() > 0.15


def test_relief_shows_at_the_terminator_and_not_at_full_moon():
    def contrast(picture):
        highlands = grey(picture)[(X > 2) & (X < 14) & (Y < -20) & (Y > -85)]
        return np.abs(np.diff(highlands)).mean() / highlands.mean()

    assert contrast(moon(phase=0.25, orientation="north")) > 4 * contrast(full())


def test_a_total_eclipse_is_copper():
    red, green, blue = moon(*sky("2026-03-03T11:33Z"))[FROM_CENTRE < 80].mean(axis=0)
    assert 60 < red < 160 and 1.6 * green < red < 3.5 * green and green > 1.3 * blue
    red, green, blue = moon(*sky("2026-03-03T11:33Z"), phase=0.5)[FROM_CENTRE < 80].mean(axis=0)
    assert 120 < blue < red < 1.1 * blue, "a numeric phase has no eclipse"


def test_with_everything_off_the_disc_is_centred_on_a_black_sky():
    picture = moon(phase=0.5, time=3000)
    disc = grey(picture) > 30
    assert np.hypot(X[disc].mean(), Y[disc].mean()) < 0.2
    assert picture[FROM_CENTRE > radius_of(picture) + 2].max() <= 4
    assert moon(phase=0)[FROM_CENTRE < 90].max() <= 4


def test_stars_glow_and_wander_each_show():
    outside = FROM_CENTRE > radius_of(full()) + 2
    starry = grey(moon(phase=0.5, stars=1))[outside]
    assert starry.max() > 30 and np.median(starry) < 3
    assert np.median(grey(moon(phase=0.5, glow=1))[outside]) > 12
    disc = grey(moon(phase=0.5, time=3000, wander=1)) > 30
    assert np.hypot(X[disc].mean(), Y[disc].mean()) > 4


def test_earthshine_shows_the_face_of_a_new_moon():
    new, disc = grey(moon(phase=0, orientation="north", earthshine=0.5)), FROM_CENTRE < 90
    assert 25 < new[disc].mean() < 70
    assert np.corrcoef(new[disc], grey(full())[disc])[0, 1] > 0.95


def test_only_the_stars_twinkle():
    frames = film("moon", 4, *sky(), size=f"{SIDE}x{SIDE}", fps=2, live=True, phase=0.5, stars=1)
    change = np.ptp(frames, axis=0)
    assert change[FROM_CENTRE < 90].max() == 0
    assert 2 <= change.max() < 60


def test_a_users_albedo_map_replaces_the_face(folder):
    latitude, longitude = globe(720)
    albedo = np.full((*latitude.shape, 3), 150, np.uint8)
    albedo[np.hypot(latitude - 40, longitude + 30) < 6] = 220, 30, 30
    picture = with_maps(folder, {"albedo.jpg": encoded(albedo, "JPEG")}, phase=0.5)
    red, green, _ = tone_at(picture, 40, -30)
    assert red > 2 * green
    assert difference(tone_at(picture, 16.2, 59.1), tone_at(picture, -40, -30)) < 5


@pytest.mark.parametrize("width", [720, 4200], ids=["as it is", "reduced"])
def test_a_users_heights_cast_a_shadow_of_the_true_length(folder, width):
    """A wall 12 km high runs north from the equator, 8 to 12 degrees east of the terminator."""
    latitude, longitude = globe(width)
    wall = (np.abs(longitude - LEVEL_LIBRATION[1] - 10) < 2) & (latitude > 0)
    heights = (20000 + 2000 * 12 * wall).astype(np.uint16)
    picture = grey(with_maps(folder, {"height.png": encoded(heights, "PNG"),
                                      "albedo.png": encoded(PLAIN, "PNG")}, phase=0.25))
    beside_wall, open_ground = (picture[SIDE // 2 + rows, SIDE // 2:] for rows in (-10, 10))
    shadow = np.flatnonzero(beside_wall < 0.5 * open_ground - 5)
    longitudes = np.degrees(np.arcsin((shadow + 0.5) / radius_of(full())))
    # The sun grazes the top of the wall, at 8 degrees, and meets the ground at this longitude.
    tip = np.degrees(np.arccos((1 + 12 / 1737.4) * np.cos(np.radians(8))))
    assert [longitudes.min(), longitudes.max()] == pytest.approx([tip, 8], abs=1)


@pytest.mark.sanitised
def test_any_scene_can_read_heights_as_slopes(folder):
    latitude, longitude = globe(360)
    heights = (32768 + 100 * longitude - 50 * latitude).astype(np.uint16)
    write_files(folder, {
        "heights.png": encoded(heights, "PNG"),
        "scene.ini": "[texture ground]\nfile = heights.png\nrelief = 1\n"
                     "replacement = absent.png\n[pass screen]\nshader = show.frag\n",
        "show.frag": "#ifdef GROUND_REPLACED\n#error\n#endif\nuniform sampler2D ground;\n"
                     "void main() { gl_FragColor = texture2D(ground, vec2(0.5)); }\n"})
    stored = 2 * render(folder)[0, 0, :2] / 255 - 1
    slopes = np.degrees([100, -50]) / 65535
    assert 0.25 * stored / (1 - np.abs(stored)) == pytest.approx(slopes, abs=0.004)


def test_a_damaged_map_is_named(folder):
    write_files(folder, {"moon-maps/height.png": "not a picture"})
    error = refusal("moon", "--scene-dir", folder)
    assert "moon-maps/height.png: not a PNG, JPEG or WebP" in error


@pytest.mark.sanitised
def test_a_map_may_not_lead_out_of_the_scene_folders(folder):
    write_files(folder, {"private.png": encoded(np.zeros((2, 4), np.uint8), "PNG")})
    (folder / "scenes/moon-maps").mkdir(parents=True)
    (folder / "scenes/moon-maps/albedo.png").symlink_to(folder / "private.png")
    assert "outside the scene folders" in refusal("moon", "--scene-dir", folder / "scenes")
