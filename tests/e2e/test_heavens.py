"""The planets, the stars and the Milky Way, held to PyEphem."""
import os
import subprocess

import ephem
import ephem.stars
import numpy as np
import pytest

from e2e.almanac import EPHEMERIS, sky, sky_in_words
from e2e.batch import render
from e2e.planetarium import (PLANETS, ZENITH, Camera, bearing_of, body_named, degrees_between,
                             direction_from, direction_of, direction_of_place, patch_around)
from e2e.product import BUILD, ROOT, write_files


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("moon")]
LONDON, SYDNEY = "51.5,-0.13", "-33.9,151.2"
DATE = "2026-12-20T03:00Z"
PLEIADES = ["Alcyone", "Atlas", "Electra", "Maia", "Merope", "Taygeta"]

WINDOW = {
    "scene.ini": "".join(f"[parameter {name}]\ntype = vec3\ndefault = 0 0 1\n"
                         for name in ("right", "down", "forward")) + """
[parameter pixel]
default = 0
[parameter faintest]
range = -9 to 9
default = 5.5
[parameter flat-view]
default = 0
[parameter galaxy]
range = 0 to 10
default = 0
[texture star-table]
file = textures/stars.png
filter = nearest
wrap = clamp
[texture milky-way-map]
file = textures/milky-way.png
wrap = clamp
[pass screen]
shader = screen.frag
""",
    "screen.frag": """#include "lib/sky/heavens.glsl"
        uniform vec3 right, down, forward;
        uniform float pixel, faintest, flat_view, galaxy;
        void main() {
            vec2 point = pixel * (gl_FragCoord.xy - 0.5 * u_resolution);
            vec3 ray = normalize(forward + point.x * right - point.y * down);
            vec3 stars = mix(starlight(ray, pixel, faintest),
                             starlight_in_view(ray, forward, pixel, faintest), flat_view);
            gl_FragColor = vec4(stars + galaxy * milky_way(ray), 1.0);
        }""",
}


@pytest.fixture
def look(folder):
    write_files(folder, WINDOW)

    def picture(camera, date=DATE, location=LONDON, **parameters):
        right, down, forward = (" ".join(f"{part:.7f}" for part in axis) for axis in camera.axes)
        return render(folder, f"--date={date}", f"--location={location}", size=camera.size,
                      right=right, down=down, forward=forward, pixel=f"{1 / camera.focus:.9f}",
                      **parameters)

    return picture


def close_up(name, field=3, side=65):
    return Camera(direction_of(name, DATE, LONDON), field, side, side)


@pytest.mark.parametrize("row", EPHEMERIS[::20], ids=lambda row: row["utc"])
def test_the_planets_agree_with_pyephem(row):
    date, location = row["utc"], f"{row['latitude']},{row['longitude']}"
    ours = sky("--date", date, "--location", location)
    for name in PLANETS:
        altitude, azimuth, magnitude = (ours[f"{name.lower()}_{key}"]
                                        for key in ("altitude_deg", "azimuth_deg", "magnitude"))
        assert degrees_between(direction_from(altitude, azimuth),
                               direction_of(name, date, location)) < 0.03, name
        # PyEphem has older formulas, which differ most for a thin crescent.
        theirs = body_named(name, date, location)
        if theirs.phase > 30:
            assert magnitude == pytest.approx(theirs.mag, abs=0.6 if name in PLANETS[:2] else 0.25)


def test_sky_lists_the_planets_in_words():
    words = sky_in_words("--date", DATE, "--location", LONDON)
    lines = dict(line.split(":", 1) for line in words.splitlines() if line)
    assert set(PLANETS) <= set(lines)
    altitude, azimuth = bearing_of("Jupiter", DATE, LONDON)
    assert lines["Jupiter"].strip() == (f"{altitude:.1f} degrees above the horizon, to the "
                                        f"south-east ({azimuth:.0f}), magnitude -2.3")


@pytest.mark.parametrize("date, location", [(DATE, LONDON), ("2036-06-01T14:00Z", SYDNEY)])
@pytest.mark.parametrize("name", ["Sirius", "Vega", *PLANETS])
def test_it_is_drawn_where_pyephem_puts_it(look, name, date, location):
    direction = direction_of(name, date, location)
    aside = direction + [0.03, -0.02, 0.02]
    camera = Camera(aside / np.linalg.norm(aside), 10, 200, 200)
    assert camera.error_of(look(camera, date, location), direction) < 0.03


@pytest.mark.parametrize("forward", [*np.eye(3), *-np.eye(3)], ids=str)
def test_every_named_star_is_in_its_place(look, forward):
    camera = Camera(forward, 92, 1400, 1400, up=np.roll(forward, 1))
    picture = look(camera)
    crowded = ["Alcor", *PLEIADES]
    stars = {name: direction_of(name, DATE, LONDON) for name in ephem.stars.stars}
    errors = {name: camera.error_of(picture, star, reach=2) for name, star in stars.items()
              if star @ forward == np.abs(star).max() and name not in crowded}
    assert len(errors) > 5
    assert {name: error for name, error in errors.items() if error > 0.05} == {}


def test_the_pleiades_are_six_whole_stars(look):
    camera = close_up("Alcyone", side=300)
    picture = look(camera)
    for name in PLEIADES:
        assert camera.error_of(picture, direction_of(name, DATE, LONDON)) < 0.03, name


def test_stars_come_out_in_order(look):
    names = ["Jupiter", "Vega", "Polaris", "Megrez"]
    for count, faintest in enumerate([-4, -1, 1, 2.6, 5.5]):
        shining = [name for name in names if look(close_up(name), faintest=faintest)[32, 32].any()]
        assert shining == names[:count]


@pytest.mark.parametrize("name", ["Vega", "Megrez"])
def test_a_star_keeps_its_light_as_it_crosses_a_pixel(look, name):
    totals = []
    for shift in (0, 0), (0.5, 0), (0.25, 0.25), (0.5, 0.5):
        centred = close_up(name, field=1.2, side=21)
        camera = Camera(centred.direction_at(centred.centre + shift), 1.2, 21, 21)
        totals.append(((look(camera) / 255) ** 2.2).sum())
    assert max(totals) < 1.06 * min(totals)


@pytest.mark.parametrize("name", ["Sirius", "Vega", "Arcturus", "Canopus", "Jupiter"])
def test_a_star_is_round_at_the_edge_of_a_wide_view(look, name):
    def widths(forward):
        camera = Camera(forward, 140, 2000, 100, up=np.cross(aside, star))
        picture = look(camera, faintest=1, **{"flat-view": 1})
        patch = patch_around(picture, camera.pixel_of(star), 9).mean(axis=2)
        rows, columns = np.indices(patch.shape).reshape(2, -1)
        return np.sqrt(np.linalg.eigvalsh(np.cov(rows, columns, aweights=patch.ravel() ** 2)))

    star = direction_of(name, DATE, LONDON)
    aside = close_up(name).axes[0]
    assert widths(0.5 * star + 0.75 ** 0.5 * aside) == pytest.approx(widths(star), rel=0.1)


def test_betelgeuse_and_mars_are_orange_and_rigel_is_blue(look):
    def redness(name):
        red, _, blue = look(close_up(name, field=0.5, side=9)).sum(axis=(0, 1))
        return red / blue

    assert redness("Rigel") < 0.9 < 1.3 < min(redness("Betelgeuse"), redness("Mars"))


def test_the_spectral_classes_agree_with_pyephem():
    lines = (ROOT / "data/stars/colours.csv").read_text().splitlines()
    ours = {number: line[0] for line in lines if line[0] != "#" for number in line.split(",")[1:]}
    with open(os.environ.get("STAR_CATALOGUE", "/usr/share/xplanet/stars/BSC")) as catalogue:
        rows = [(line.split(), line.split('"')[2].split()[0]) for line in catalogue if '"' in line]
    places = [((np.radians(15 * float(words[1])), np.radians(float(words[0]))), ours[number])
              for words, number in rows if number in ours]
    pairs = [(star.name, star._spect[0], letter) for star in ephem.stars.stars.values()
             for place, letter in places
             if ephem.separation(place, (star._ra, star._dec)) < np.radians(0.02)]
    assert len(pairs) > 100
    # For these doubles, PyEphem has the class of a fainter companion.
    assert {name for name, theirs, letter in pairs if theirs != letter} == {
        "Almach", "Capella", "Dubhe", "Izar"}


def test_the_milky_way_lies_along_the_galaxy(look):
    def glow(longitude, latitude):
        place = ephem.Equatorial(ephem.Galactic(*np.radians([longitude, latitude])))
        forward = direction_of_place(*np.degrees([place.ra, place.dec]), DATE, LONDON)
        return look(Camera(forward, 3, 8, 8), faintest=-9, galaxy=10).mean() / 2550

    assert 0.055 < glow(2, -4) < 0.085, "Sagittarius"
    assert glow(0, 60) == glow(180, -90) == 0
    assert glow(2, -4) > 2.5 * glow(180, 0) > 0
    assert glow(27, -3) > 2 * glow(27, 4), "the Great Rift passes north of Scutum"
    assert glow(288, -1) > 1.5 * glow(301.5, -1), "Carina, and the Coalsack"


def test_a_missing_catalogue_names_the_fix(folder):
    bake = (BUILD / "data/textures").resolve().parent / "bake"
    result = subprocess.run([bake, "stars", folder / "stars.png"], cwd=ROOT, text=True,
                            capture_output=True, env={"STAR_CATALOGUE": folder / "absent"})
    assert result.returncode == 1
    assert "xplanet" in result.stderr and "make deps" in result.stderr


def moon_camera(date, location, orientation):
    """The view of the moon scene, whose shorter side spans 40 degrees."""
    field = 2 * np.degrees(np.arctan(16 / 9 * np.tan(np.radians(20))))
    if orientation == "local":
        return Camera(direction_of("Moon", date, location), field, 960, 540, ZENITH)
    moon = body_named("Moon", date, location)
    from_the_centre = direction_of_place(*np.degrees([moon.a_ra, moon.a_dec]), date, location)
    # The moon's pole is 1.54 degrees from the ecliptic's, on the side away from its orbit's.
    years = (ephem.Date(date[:10]) - ephem.J2000) / 365.25
    pole = ephem.Equatorial(ephem.Ecliptic(*np.radians([215.04 - 19.355 * years, 88.46])))
    north = direction_of_place(*np.degrees([pole.ra, pole.dec]), date, location)
    return Camera(from_the_centre, field, 960, 540, north)


def moon_scene(date, location, *options, **parameters):
    return render("moon", f"--date={date}", f"--location={location}", *options, size="960x540",
                  wander=0, **parameters)


@pytest.mark.parametrize("orientation", ["local", "north"])
@pytest.mark.parametrize("location", [LONDON, SYDNEY])
@pytest.mark.parametrize("date, names", [
    ("2026-12-22T21:00Z", ["Aldebaran", "Elnath", "Alcyone"]),
    ("2026-12-27T14:00Z", ["Jupiter", "Regulus", "Mars", "Algieba"])])
def test_the_moon_is_among_its_real_neighbours(date, names, location, orientation):
    camera = moon_camera(date, location, orientation)
    picture = moon_scene(date, location, "--set=size=0.1", orientation=orientation)
    for name in names:
        assert camera.error_of(picture, direction_of(name, date, location), reach=3) < 0.1, name


def test_the_moon_hides_the_stars_behind_it():
    date = "2026-12-22T21:00Z"
    aldebaran = moon_camera(date, LONDON, "local").pixel_of(direction_of("Aldebaran", date, LONDON))
    starry, bare = (moon_scene(date, LONDON, phase=0, stars=stars) for stars in (1, 0))
    assert not patch_around(starry - bare, aldebaran, 6).any()
    assert (starry - bare).max() > 100
