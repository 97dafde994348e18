"""What holds for every built-in scene."""
import re
import shutil

import numpy as np
import pytest

from e2e.batch import each_of, film, render
from e2e.product import BUILD, NIGHT, ROOT, SCENES, TEN_YEARS, decode_png, difference, run


pytestmark = pytest.mark.optimised
SIZE = "256x144"


def manifest(scene):
    return (ROOT / "shaders/scenes" / scene / "scene.ini").read_text()


def detail(frames):
    return np.abs(np.diff(frames, axis=2)).mean()


def roughness(frames):
    """How unevenly pixels change from one frame to the next."""
    return np.abs(np.diff(frames, n=2, axis=0)).mean()


@each_of(SCENES)
def test_the_sanitised_program_draws_what_the_batch_renderer_does(scene):
    """This also shows that a picture owes nothing to those that were drawn before it."""
    weather = "--weather", "low=0.6 middle=0.4 high=0.4 rain=1 snow=1 visibility=9000"
    render(scene, *weather, size="48x64", time=77)
    alone = run(BUILD / "moonpane", "render", scene, "--size=64x36", "--time=9", *NIGHT, *weather,
                "-o", "-", text=False).stdout
    assert np.array_equal(decode_png(alone), render(scene, *weather, size="64x36", time=9))


@each_of(SCENES)
def test_it_is_as_detailed_and_smooth_after_ten_years(scene):
    young, old = (film(scene, 12, size=SIZE, time=time) for time in (10, TEN_YEARS))
    assert 0.4 < detail(old) / detail(young) < 2.5
    assert roughness(old) < 2.5 * roughness(young) + 0.05
    steps = np.abs(np.diff(old, axis=0)).sum(axis=(1, 2))
    assert steps.min() > 0, "it stands still between some frames"


@each_of(SCENES)
def test_no_phase_jumps_at_its_wrap(scene, folder):
    """With longer periods the phases are whole periods further on, and that must not show."""
    def lengthen(section):
        period = re.search(r"^period = (\S+)", section[0], flags=re.M)
        rest = re.sub(r"^period = .*\n", "", section[0], flags=re.M)
        return f"{rest}period = {7 * float(period[1] if period else 1)!r}\n"

    usual = manifest(scene).replace("start = daily\n", "")  # that is a share of the period
    longer, count = re.subn(r"^\[phase .*\n(?:[^\[\n].*\n)*", lengthen, usual, flags=re.M)
    assert count
    for name, text in ("usual", usual), ("longer", longer):
        shutil.copytree(ROOT / "shaders/scenes" / scene, folder / name)
        (folder / name / "scene.ini").write_text(text)
    for time in (123456, TEN_YEARS):
        assert difference(render(folder / "longer", size=SIZE, time=time),
                          render(folder / "usual", size=SIZE, time=time)) < 0.15


@each_of(name for name in SCENES if "[parameter speed]" in manifest(name))
def test_speed_0_stands_still(scene):
    still_moon = {"wander": 0} if "[parameter wander]" in manifest(scene) else {}
    frames = film(scene, 2, fps=0.2, live=True, speed=0, **still_moon)
    assert difference(frames[0], frames[1]) < 0.01  # the real sky still turns


def test_none_reads_the_time_that_grows():
    assert not [path for path in (ROOT / "shaders").rglob("*.*") if "u_time" in path.read_text()]


@pytest.mark.sanitised
def test_bench_times_what_it_is_given():
    output = run("moonpane", "bench", "--size", "64x36", "--frames", 7, "shapes", "sun", status=1)
    assert re.search(r"^shapes .* 7$", output.stdout, flags=re.M) and "llvmpipe" in output.stdout
    assert "unknown scene 'sun'" in output.stderr
