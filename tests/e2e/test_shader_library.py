"""Renders each function of shaders/lib, and compares it with the same sum done on the CPU."""
import colorsys
import re

import numpy as np
import pytest

from e2e.batch import render
from e2e.product import ROOT, write_files

TOPICS = ["blend", "colour", "distance", "dither", "geometry", "hash", "noise", "sphere"]
INCLUDES = "".join(f'#include "lib/{topic}.glsl"\n' for topic in TOPICS)
SIDE = 64
PERIOD = 2048

# The probe's p runs from -2 to 2 and its t from 0 to 1, both exact in a float.
V, U = (np.mgrid[:SIDE, :SIDE] + 0.5) / SIDE
X, Y = 4 * U - 2, 4 * V - 2
RADIUS = np.hypot(X, Y)
DEPTH = np.sqrt(np.maximum(1 - RADIUS**2, 0))
A, B, C, D = COLOURS = np.array([[.1, .9, .3], [.8, .2, .5], [.4, .6, 1.], [1., 0., .2]])
CONSTANTS = "".join(f"const vec3 {name} = vec3({r}, {g}, {b});\n"
                    for name, (r, g, b) in zip("ABCD", COLOURS))

# One square for each part of the result, from the bottom up, as 24 bits that span -8 to 8.
PROBE = INCLUDES + CONSTANTS + """
vec4 widen(float v) { return vec4(v); }
vec4 widen(vec2 v) { return v.xyxy; }
vec4 widen(vec3 v) { return v.xyzx; }
vec4 widen(vec4 v) { return v; }
void main()
{
    vec2 t = fract(gl_FragCoord.xy / %(side)d.0), p = 4.0 * t - 2.0;
    vec4 part = vec4(equal(vec4(floor(gl_FragCoord.y / %(side)d.0)), vec4(0, 1, 2, 3)));
    float bits = floor((dot(widen(%(expression)s), part) + 8.0) * 1048576.0);
    gl_FragColor = vec4(mod(floor(bits / vec3(65536, 256, 1)), 256.0) / 255.0, 1.0);
}
"""


def probe(folder, expression, parts, side=SIDE):
    """The expression's values, indexed by part, y and x."""
    write_files(folder, {"probe.frag": PROBE % {"side": side, "expression": expression}})
    picture = render(folder / "probe.frag", size=f"{side}x{side * parts}")[::-1]
    return (picture @ [65536, 256, 1] / 2**20 - 8).reshape(parts, side, side)


def hash2(x, y):
    """In integers, which shows that the shader's floats never round."""
    a, b = (np.floor(part).astype(int) % PERIOD for part in (x, y))
    for key in (1597, 739, 1259, 421, 1867):
        a, b = b, (a + b * (b + key) // 32 + key) % PERIOD
    return [a / PERIOD, b / PERIOD]


def hash4(x, y):
    first = hash2(x, y)
    return first + hash2(first[0] * PERIOD, first[1] * PERIOD)


def hermite(t):
    return 3 * t**2 - 2 * t**3


def quintic(t):
    return 6 * t**5 - 15 * t**4 + 10 * t**3


def cells(x, y, period, seed):
    return hash2(np.floor(x) % period + 467 * seed, np.floor(y) % period + 1291 * seed)[0]


def smoothed(x, y, *tile):
    neighbours = [cells(x + i, y + j, *tile) for i, j in [(-1, 0), (1, 0), (0, -1), (0, 1)]]
    return cells(x, y, *tile) / 2 + sum(neighbours) / 8


def noise(ease, x, y, *tile):
    u, v = ease(x % 1), ease(y % 1)
    return sum(cells(x + i, y + j, *tile) * (u if i else 1 - u) * (v if j else 1 - v)
               for i in (0, 1) for j in (0, 1))


def fbm(x, y, period, seed, octaves):
    layers = [noise(quintic, x * 2**n + 0.37 * n, y * 2**n + 0.61 * n, period * 2**n, seed + n)
              for n in range(octaves)]
    return np.average(layers, axis=0, weights=0.5**np.arange(octaves))


def with_slope(field, step=1e-6):
    return [field(X, Y), (field(X + step, Y) - field(X - step, Y)) / (2 * step),
            (field(X, Y + step) - field(X, Y - step)) / (2 * step)]


def ramp(stops, colours):
    return [np.interp(X, stops, channel) for channel in np.transpose(colours)]


CASES = {
    "ease_hermite(t.x)": [hermite(U)],
    "ease_quintic(t.x)": [quintic(U)],
    "vec4(ease_hermite(t), ease_quintic(t))": [hermite(U), hermite(V), quintic(U), quintic(V)],
    "blend_corners(vec4(1, 2, 3, 7), t)": [(1 + U) * (1 - V) + (3 + 4 * U) * V],
    "blend_neighbours(p.x, vec4(p.y, t, 3))": [X / 2 + (Y + U + V + 3) / 8],
    "hsv_to_rgb(vec3(p.x, t.y, 0.8))": np.vectorize(colorsys.hsv_to_rgb)(X % 1, V, 0.8),
    "colour_stop(A, B, -0.5, 1.25, p.x)": ramp([-0.5, 1.25], [A, B]),
    "colour_ramp(A, B, C, p.x)": ramp([0, 0.5, 1], [A, B, C]),
    "colour_ramp(A, B, C, D, p.x)": ramp([0, 1 / 3, 2 / 3, 1], COLOURS),
    "colour_curve(A, B, C, D, t.x)":
        np.tensordot(COLOURS.T, [(1 - U)**3, 3 * U * (1 - U)**2, 3 * U**2 * (1 - U), U**3], 1),
    "circle_distance(p, 1.5)": [RADIUS - 1.5],
    "ring_distance(p, 1.0, 0.25)": [np.maximum(RADIUS - 1.25, 0.75 - RADIUS)],
    "squircle_distance(p, 1.5)": [(X**4 + Y**4)**0.25 - 1.5],
    "edge_coverage(p.x, 2.0)": [np.interp(X, [-0.25, 0.25], [1, 0])],
    "sphere_depth(p)": [DEPTH],
    "sphere_normal(p)": [X, Y, DEPTH],
    "diffuse_light(sphere_normal(p), vec3(0.6, 0, 0.8))": [np.maximum(0.6 * X + 0.8 * DEPTH, 0)],
    "unit_circle(p.x)": [np.cos(2 * np.pi * X), np.sin(2 * np.pi * X)],
    "screen_point(p, vec2(900, 1600))": [X, Y * 16 / 9],
    "screen_pixel(p, vec2(4, 2))": [2 * X + 2, Y + 1],
    "noise_cells(p * 5.0, 7.0, 1000.0)": [cells(5 * X, 5 * Y, 7, 1000)],
    "noise_smoothed(p * 5.0, 7.0, 2.0)": [smoothed(5 * X, 5 * Y, 7, 2)],
    "noise_linear(p, 3.0, 1.0)": [noise(lambda t: t, X, Y, 3, 1)],
    "noise_hermite(p, 3.0, 1.0)": [noise(hermite, X, Y, 3, 1)],
    "noise_quintic(p, 3.0, 1.0)": [noise(quintic, X, Y, 3, 1)],
    "noise_with_slope(p, 3.0, 1.0)": with_slope(lambda x, y: noise(quintic, x, y, 3, 1)),
    "fbm(p, 3.0, 5.0, 8)": [fbm(X, Y, 3, 5, 8)],
    "fbm_with_slope(p, 3.0, 5.0, 3)": with_slope(lambda x, y: fbm(x, y, 3, 5, 3)),
}

EXACT_CASES = {
    "hash1(p * 16.0)": hash2(16 * X, 16 * Y)[:1],
    "hash2(p * 1001.0)": hash2(1001 * X, 1001 * Y),
    "hash4(p * 48.0 + 1e6)": hash4(48 * X + 1e6, 48 * Y + 1e6),
}


@pytest.mark.parametrize("expression", CASES)
def test_function_matches_the_cpu(tmp_path, expression):
    expected = CASES[expression]
    assert np.abs(probe(tmp_path, expression, len(expected)) - expected).max() < 2e-4


@pytest.mark.parametrize("expression", EXACT_CASES)
def test_hash_is_exact(tmp_path, expression):
    expected = EXACT_CASES[expression]
    assert np.array_equal(probe(tmp_path, expression, len(expected)), expected)


def test_hash_has_no_pattern(tmp_path):
    side = 256
    parts = probe(tmp_path, f"hash4(t * {side}.0)", 4, side)
    for part in parts:
        counts = np.histogram(part, 16, (0, 1))[0]
        assert np.abs(counts / counts.mean() - 1).max() < 0.07

    # Every part against every part at every offset, in standard errors of a true random field.
    spectra = np.fft.fft2((parts - 0.5) * np.sqrt(12))
    correlations = np.fft.ifft2(spectra[:, None] * spectra.conj()).real / side
    correlations[range(4), range(4), 0, 0] = 0
    assert np.abs(correlations).max() < 5.5


def test_noise_works_in_a_vertex_shader(tmp_path):
    write_files(tmp_path, {
        "scene.ini": "[pass screen]\nvertex = a.vert\nshader = a.frag\n",
        "a.vert": INCLUDES + """attribute vec2 a_position;
            varying float v_value;
            void main()
            {
                v_value = fbm(abs(a_position) * 1.3, 8.0, 2.0, 3);
                gl_Position = vec4(a_position, 0.0, 1.0);
            }""",
        "a.frag": "varying float v_value;\nvoid main() { gl_FragColor = vec4(v_value); }\n",
    })
    assert np.abs(render(tmp_path, size="8x8") - 255 * fbm(1.3, 1.3, 8, 2, 3)).max() < 0.6


@pytest.mark.parametrize("dithered", ["dithered(colour, blue_noise, gl_FragCoord.xy)",
                                      "colour + even_grain(gl_FragCoord.xy)"])
def test_dither_shows_fractions_of_a_level_and_spares_whole_ones(tmp_path, dithered):
    write_files(tmp_path, {
        "scene.ini": "[texture blue-noise]\nfile = textures/dither.png\nfilter = nearest\n"
                     "[pass screen]\nshader = a.frag\n",
        "a.frag": INCLUDES + """uniform sampler2D blue_noise;
            void main()
            {
                vec3 colour = vec3(41.0, 20.25, 90.6) / 255.0;
                gl_FragColor = vec4(%s, 1.0);
            }""" % dithered,
    })
    picture = render(tmp_path, size="64x64")
    assert (picture[..., 0] == 41).all()
    patches = picture.reshape(4, 16, 4, 16, 3).mean(axis=(1, 3))
    assert np.abs(patches - [41, 20.25, 90.6]).max() < 0.06


def test_every_public_function_is_tested_and_documented():
    source = "".join((ROOT / f"shaders/lib/{topic}.glsl").read_text() for topic in TOPICS)
    public = set(re.findall(r"^(?:float|vec\d) (?!mp_)(\w+)\(", source, re.MULTILINE))
    tested = set(re.findall(r"\w+", " ".join([*CASES, *EXACT_CASES])))
    documented = set(re.findall(r"(\w+)\(", (ROOT / "docs/scenes/shader-library.md").read_text()))
    assert public - tested == {"dithered", "even_grain"}
    assert public <= documented
