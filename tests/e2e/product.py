"""Runs the real programs for the tests.

$MOONPANE_BUILD names the build to test. Under `make test` that is the sanitised one, and a test or
a module that is marked `optimised` runs the programs in $MOONPANE_OPTIMISED instead.
"""
import io
import os
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("MOONPANE_BUILD", "build")
BUILDS = {"sanitised": BUILD, "optimised": ROOT / os.environ.get("MOONPANE_OPTIMISED", BUILD)}
SCENES = sorted(path.stem for path in (ROOT / "shaders/scenes").iterdir())
# Seconds. It is only there to end a broken test.
TIMEOUT = 180
PROGRAMS = [f"moonpane{ending}" for ending in ("", "ctl", "-weather", "-mqtt", "-web", "-wifi")]
TEN_YEARS = 315576000
# Unless a test names a moment, its pictures must not depend on the hour at which it runs.
NIGHT = ("--date", "2026-12-20T03:00Z")

# conftest.py sets this before each test.
current_build = "sanitised"


def built(program):
    """The path of a program in the build that the current test uses."""
    return BUILDS[current_build] / program


def run(program, *arguments, status=0, **options):
    """Runs moonpane or moonpanectl, and insists on the exit status."""
    options.setdefault("text", True)
    result = subprocess.run([built(program), *map(str, arguments)], capture_output=True,
                            timeout=TIMEOUT, **options)
    assert result.returncode == status, result.stderr
    return result


def decode_png(data):
    """An array of ints indexed by row (from the top), column and channel."""
    return np.asarray(Image.open(io.BytesIO(data)).convert("RGB")).astype(int)


def decode_film(data, frames, size):
    """The brightness (Y, 16 to 235) of a Y4M film, indexed by frame, row and column."""
    width, height = map(int, size.split("x"))
    body = np.frombuffer(data, np.uint8, offset=data.index(b"\n") + 1).reshape(frames, -1)
    return body[:, len(b"FRAME\n"):].reshape(frames, 3, height, width)[:, 0].astype(np.int32)


def render_arguments(scene, options, size, time, parameters):
    settings = [f"--set={key}={value}" for key, value in parameters.items()]
    names_moment = any(str(option).startswith("--date") for option in options)
    return [scene, "--size", size, "--time", time, *settings, *(() if names_moment else NIGHT),
            *options]


def render_bytes(*job):
    return run("moonpane", "render", *render_arguments(*job), "-o", "-", text=False).stdout


def render(scene, *options, size="160x90", time=0, **parameters):
    return decode_png(render_bytes(scene, options, size, time, parameters))


def film(scene, frames, *options, size="160x90", time=0, fps=30, **parameters):
    data = render_bytes(scene, ("--frames", frames, "--fps", fps, *options), size, time, parameters)
    return decode_film(data, frames, size)


def difference(a, b):
    """The mean absolute difference, in levels out of 255."""
    return np.abs(a - b).mean()


def write_files(folder, files):
    """Writes {relative name: text or bytes}, and returns the folder."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder
