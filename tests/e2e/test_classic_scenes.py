"""Measures the pictures of the six classic scenes against what each one promises."""
import colorsys
import functools
import shutil

import numpy as np
import pytest

from e2e.batch import render
from e2e.product import ROOT, difference, write_files


pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("classic")]
PURPLE = np.round(255 * np.array([0.16, 0, 0.22]))
SIDE = 128
SQUARE = f"{SIDE}x{SIDE}"
MIDDLE = SIDE // 2

# The square picture's v_point, by row and column.
ROWS, COLUMNS = (np.mgrid[:SIDE, :SIDE] + 0.5) / MIDDLE - 1
X, Y = COLUMNS, -ROWS
RADIUS = np.hypot(X, Y)


def normals(size):
    """Those of a sphere in the middle of the square picture."""
    return np.dstack([X, Y, np.sqrt(np.maximum(size**2 - RADIUS**2, 0))]) / size


def correlation(a, b):
    return np.corrcoef(a.ravel(), b.ravel())[0, 1]


def octave_strengths(picture, lowest, count):
    """The RMS of a square picture in octaves of frequency, from `lowest` cycles across it."""
    side = len(picture)
    window = np.outer(np.hanning(side), np.hanning(side))
    power = np.abs(np.fft.fft2((picture - picture.mean()) * window))**2
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(side, 1 / side)] * 2))
    return np.sqrt(np.histogram(frequency, lowest * 2**np.arange(count + 1), weights=power)[0])


def variant(folder, scene, files):
    """A copy of a built-in scene with some files replaced, to show what its passes hold."""
    shutil.copytree(ROOT / "shaders/scenes" / scene, folder, dirs_exist_ok=True)
    return write_files(folder, files)


@pytest.mark.parametrize("size", ["160x90", "90x160", SQUARE])
def test_moon_leaves_the_corners_purple(size):
    picture = render("classic-moon", "--set=size=0.9", size=size, glow=1)
    assert (picture[np.ix_([0, 1, -2, -1], [0, 1, -2, -1])] == PURPLE).all()


def test_moon_is_a_lit_sphere_times_drifting_noise():
    light = normals(0.7) @ [0.5, 0.5, 1] / np.sqrt(1.5)
    lit, unlit = (RADIUS < 0.67) & (light > 0.2), (RADIUS < 0.67) & (light < 0)
    grounds = []
    for time in (0, 150):
        picture = render("classic-moon", size=SQUARE, time=time, tint="#fff")
        assert (picture[unlit] == PURPLE).all()
        ground = picture[lit, 1] / 255 / light[lit]
        assert 0.5 < np.percentile(ground, 2) < np.percentile(ground, 98) < 1.05
        assert ground.std() > 0.05
        grounds.append(ground)
    assert correlation(*grounds) < 0.5


def test_clouds_are_six_octaves_that_halve_in_weight(tmp_path):
    scene = variant(tmp_path, "classic-clouds", {"screen.frag": """#include "layers.glsl"
        uniform sampler2D detail;
        varying vec2 v_tile;
        varying float v_density;
        void main()
        {
            float density = 0.4 + v_density + FINE_WEIGHT * texture2D(detail, v_tile).r;
            gl_FragColor = vec4(floor(density * 255.0) / 255.0, fract(density * 255.0), 0.0, 1.0);
        }"""})
    density = render(scene, size="512x512") @ [255, 1, 0]
    halvings = -np.log2(octave_strengths(density, 2, 7))
    assert np.polyfit(range(6), halvings[:6], 1)[0] == pytest.approx(1, abs=0.15)
    assert halvings[5] - halvings[4] < 1.6 < halvings[6] - halvings[5]


def test_clouds_go_from_clear_to_overcast():
    clear, broken, overcast = (
        (render("classic-clouds", cover=cover, sky="#00f")[..., 0] > 130).mean()
        for cover in (0, 0.5, 1))
    assert clear < 0.01 and 0.2 < broken < 0.6 and overcast > 0.97


def is_sea(picture):
    return picture[..., 2] > picture[..., 0] + 35


def test_worldmap_colours_heights_as_sea_land_and_snow(tmp_path):
    scene = variant(tmp_path, "worldmap", {"screen.vert": """attribute vec2 a_position;
        varying vec2 v_tile;
        varying float v_height, v_facing, v_dryness;
        void main()
        {
            v_height = 0.5 + 0.5 * a_position.x;
            v_tile = vec2(v_facing = v_dryness = 0.0);
            gl_Position = vec4(a_position, 0.0, 1.0);
        }""", "detail.frag": "void main() { gl_FragColor = vec4(0.0, 0.5, 0.5, 1.0); }"})
    by_percent = render(scene, size="100x100", relief=0)[0]
    assert is_sea(by_percent[:59]).all() and not is_sea(by_percent[61:]).any()
    assert (by_percent[62:70].argmax(axis=1) == 1).all()
    whiteness = by_percent.min(axis=1)
    assert (np.diff(whiteness[70:90]) > 0).all()
    assert whiteness[69] < 60 and whiteness[95:].min() > 215
    assert np.ptp(whiteness[95:]) <= 1


def test_worldmap_has_sea_land_and_snow_and_can_be_flooded():
    picture = render("worldmap")
    assert 0.6 < is_sea(picture).mean() < 0.85
    assert 0.002 < (picture.min(axis=2) > 180).mean() < 0.1
    assert is_sea(render("worldmap", "--set=sea-level=0.8")).mean() > 0.95


def test_squircles_are_a_grid_of_squircles_in_many_hues():
    picture = render("squircles", size="384x384", cells=6)
    tiles = picture.reshape(6, 64, 6, 64, 3).swapaxes(1, 2).reshape(36, 64, 64, 3)
    for tile in tiles:
        inside = tile.max(axis=2) > 70
        width = inside[32].sum()
        assert 44 < width < 62
        # A circle fills 0.785 of its square, and a squircle 0.927.
        assert inside.sum() / width / inside[:, 32].sum() == pytest.approx(0.927, abs=0.05)
    hues = np.array([colorsys.rgb_to_hsv(*tile[32, 32] / 255)[0] for tile in tiles])
    assert len(set((hues * 12).astype(int))) >= 7
    assert abs(correlation(hues[1:], hues[:-1])) < 0.4


CELL = 16


@functools.cache
def noise(stage):
    return render("noise", size=SQUARE, stage=stage, palette="grey", cells=SIDE // CELL)[..., 0]


def cell_values(stage):
    return noise(stage)[CELL // 2::CELL, CELL // 2::CELL]


def test_white_noise_is_even_and_unrelated_from_pixel_to_pixel():
    white = noise("white")
    assert np.percentile(white, [10, 50, 90]) == pytest.approx([25.5, 127.5, 229.5], abs=5)
    assert abs(correlation(white[1:], white[:-1])) < 0.03
    assert abs(correlation(white[:, 1:], white[:, :-1])) < 0.03


def test_noise_cells_are_flat_and_random():
    blocks = noise("cells").reshape(-1, CELL, SIDE // CELL, CELL)[:, 1:-1, :, 1:-1]
    assert np.ptp(blocks, axis=(1, 3)).max() <= 1
    assert cell_values("cells").std() > 60


def test_smoothed_noise_is_half_the_cell_and_an_eighth_of_each_neighbour():
    raw = cell_values("cells")
    neighbours = raw[:-2, 1:-1] + raw[2:, 1:-1] + raw[1:-1, :-2] + raw[1:-1, 2:]
    expected = raw[1:-1, 1:-1] / 2 + neighbours / 8
    assert np.abs(cell_values("smoothed")[1:-1, 1:-1] - expected).max() < 1.5


@pytest.mark.parametrize("stage, ease", [
    ("linear", lambda t: t),
    ("hermite", lambda t: 3 * t**2 - 2 * t**3),
    ("quintic", lambda t: 6 * t**5 - 15 * t**4 + 10 * t**3),
])
def test_noise_blends_between_cells(stage, ease):
    # A cell shows the value of its upper right corner.
    corners = cell_values("cells")
    count = len(corners)
    place = (np.arange((count - 1) * CELL) + 0.5) / CELL
    weights = ease(np.maximum(1 - np.abs(place[:, None] - np.arange(count)), 0))
    assert np.abs(noise(stage)[:-CELL, CELL:] - weights @ corners @ weights.T).max() < 1.5


def test_fbm_adds_finer_octaves_to_quintic_noise():
    assert correlation(noise("fbm"), noise("quintic")) > 0.75
    rough, smooth = (octave_strengths(noise(stage), 16, 1)[0] for stage in ("fbm", "quintic"))
    assert rough > 3 * smooth


SIZE = 0.75
INSIDE, OUTSIDE = RADIUS < SIZE - 0.02, RADIUS > SIZE + 0.02


def shape(stage):
    return render("shapes", f"--set=size={SIZE}", size=SQUARE, stage=stage, glow=0)


def brightness(stage):
    return shape(stage).sum(axis=2)


def test_gradient_runs_smoothly_across_the_screen():
    gradient = brightness("gradient")
    assert correlation(gradient, X + Y) > 0.99
    assert np.abs(np.diff(gradient)).max() < 10


@pytest.mark.parametrize("stage, hole", [("disc", 0), ("ring", 0.86 * SIZE)])
def test_flat_shapes_have_antialiased_edges(stage, hole):
    red = shape(stage)[..., 0]
    assert red[INSIDE & (RADIUS > hole + 0.02)].min() > 70
    assert red[OUTSIDE | (RADIUS < hole - 0.02)].max() < 25
    bright_edge = red[~INSIDE & ~OUTSIDE & (X > 0) & (Y > 0)]
    assert ((bright_edge > 60) & (bright_edge < 200)).sum() > 25


def test_normals_grow_red_to_the_right_and_green_upward():
    assert np.abs(shape("normals") - 127.5 * (1 + normals(SIZE)))[INSIDE].max() < 1.5


@pytest.mark.parametrize("stage, toward_light", [("depth", [0, 0, 1]), ("diffuse", [1, 1, 1.27])])
def test_spheres_are_shaded(stage, toward_light):
    light = np.maximum(normals(SIZE) @ toward_light, 0)
    assert correlation(brightness(stage)[INSIDE], light[INSIDE]) > 0.995


def test_orb_is_a_radial_gradient_with_a_soft_edge():
    orb, disc = brightness("orb"), brightness("disc")
    assert difference(orb[RADIUS < 0.6], orb.T[RADIUS < 0.6]) < 2
    outward = orb[MIDDLE, MIDDLE:]
    assert (np.diff(outward[4:52:4]) < 0).all()
    assert np.abs(np.diff(outward)).max() < np.abs(np.diff(disc[MIDDLE])).max() / 4
