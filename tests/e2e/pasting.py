"""Small shaders in the manner of other tools, and what moonpane draws of them."""
import numpy as np
import pytest

from e2e.batch import film, run_render
from e2e.product import decode_png, write_files

BLUE = [51, 102, 204]
# llvmpipe, offering no more of GLSL than a Pi 0 to 3 does.
LIKE_VC4 = {"MESA_GLES_VERSION_OVERRIDE": "2.0",
            "MESA_EXTENSION_OVERRIDE": "-GL_OES_standard_derivatives"}


def attempt(path, *options, status=0, env=None):
    return run_render(path, "--size", "64x64", "--time", 2, *options, status=status, env=env)


def centre(path, *options, env=None):
    return pytest.approx(list(decode_png(attempt(path, *options, env=env).stdout)[32, 32]), abs=2)


def saved(folder, text, name="a.glsl"):
    return write_files(folder, {name: text}) / name


def toy(colour, before=""):
    return f"{before}\nvoid mainImage(out vec4 o, vec2 p) {{ o = vec4({colour}, 1.0); }}"


def plain(colour, before=""):
    return f"{before}\nvoid main() {{ gl_FragColor = vec4({colour}, 1.0); }}"


def levels(path, frames):
    return list(np.round((film(path, frames, size="16x16")[:, 8, 8] - 16) / 219, 2))
