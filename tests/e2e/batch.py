"""`moonpane render` in a process that lasts, which draws a picture in a fraction of the time.

tests/batch/render.c is that process. It takes its environment only once, so a test that changes
the environment, or that is about the command itself, uses `render` from product.py.
"""
import os
import subprocess
import tempfile
from pathlib import Path

import pytest

from e2e import product
from e2e.product import built, decode_film, decode_png, render_arguments

# The sanitised tests draw small shaders once each, so compiling takes far longer than drawing.
DRIVER_OPTIONS = {"sanitised": {"LP_NUM_THREADS": "0", "GALLIVM_PERF": "nopt"},
                  "optimised": {"LP_NUM_THREADS": "0", "GALLIVM_PERF": ""}}

running = {}


def each_of(scenes):
    """Each is tested by the worker that has compiled its shaders."""
    groups = {name: name if name in ("clouds", "moon", "moonlit") else "classic" for name in scenes}
    return pytest.mark.parametrize("scene", [
        pytest.param(name, marks=pytest.mark.xdist_group(group)) for name, group in groups.items()])


def renderer(env):
    env = DRIVER_OPTIONS[product.current_build] | (env or {})
    key = built("moonpane-batch"), *env.items()
    if key not in running or running[key].poll() is not None:
        running[key] = subprocess.Popen([key[0]], stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                                        env=os.environ | env)
    return running[key]


def stop_all():
    """A clean exit also means that no picture leaked memory."""
    reports = [(process.communicate()[1], process.returncode) for process in running.values()]
    running.clear()
    for report, status in reports:
        assert status == 0, report.decode()


def run_render(*arguments, kind="png", status=0, env=None, live=False):
    """Like product.run, with the file's bytes as stdout. `env` adds to the environment."""
    process = renderer(env)
    with tempfile.TemporaryDirectory(prefix="moonpane-") as folder:
        output = Path(folder, f"out.{kind}")
        words = ["live" if live else "render", *map(str, arguments), "-o", output, ""]
        process.stdin.write(b"".join(os.fsencode(word) + b"\0" for word in words))
        process.stdin.flush()
        reply = b""
        while b"\0" not in reply[:-1]:
            more = os.read(process.stderr.fileno(), 65536)
            assert more, f"the renderer ended with {process.wait()}: {reply.decode()}"
            reply += more
        assert reply[-1] == status, reply[:-2].decode()
        assert output.exists() == (status == 0), "a failure must leave no file"
        return subprocess.CompletedProcess(words, status, status or output.read_bytes(), reply[:-2])


def refusal(scene, *options):
    """The message with which it refuses to draw."""
    return run_render(scene, "--size", "64x36", *options, status=1).stderr.decode()


def render(scene, *options, size="160x90", time=0, **parameters):
    return decode_png(run_render(*render_arguments(scene, options, size, time, parameters)).stdout)


def film(scene, frames, *options, size="160x90", time=0, fps=30, live=False, **parameters):
    """With `live`, slow passes and keys are drawn at the daemon's pace, a share in each frame."""
    options = "--frames", frames, "--fps", fps, *options
    result = run_render(*render_arguments(scene, options, size, time, parameters), kind="y4m",
                        live=live)
    return decode_film(result.stdout, frames, size)
