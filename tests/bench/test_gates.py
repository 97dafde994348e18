"""The counts that gate CI, and proof that each gate can fail."""
import json
import re
import subprocess
import sys

import pytest

from bench.steady import allocations
from budget_limits import faults, shader_faults
from budget_meter import Cost, PassCost, PathCost, compile_scenes
from e2e.product import BUILD, ROOT, write_files

TEXTBOOK = (ROOT / "tests/bench/scenes/textbook-clouds.frag").read_text()
SHOW = ("uniform sampler2D slow; varying vec2 v_uv;"
        "void main() { gl_FragColor = texture2D(slow, v_uv).bgra; }")


def slow(strips, size="100%"):
    manifest = (f"[pass slow]\nshader = slow.frag\nredraw = 5s\nstrips = {strips}\nsize = {size}\n"
                "[pass screen]\nshader = show.frag\n")
    return {"scene.ini": manifest, "slow.frag": TEXTBOOK, "show.frag": SHOW}


def single(shader):
    return {"scene.ini": "[pass screen]\nshader = a.frag\n", "a.frag": shader}


def crowded(count=90):
    """Every value is needed both before and after the sum, so all are live at once."""
    values = "".join(f"float a{i} = fract(v_uv.x * {i}.3 + v_uv.y);" for i in range(count))
    total = "+".join(f"a{i}" for i in range(count))
    steps = "".join(f"s = fract(s * a{i});" for i in range(count))
    body = f"{values} float s = {total}; {steps} gl_FragColor = vec4(s);"
    return f"varying vec2 v_uv; void main() {{ {body} }}"


def many_passes(count=4):
    passes = "".join(f"[pass p{i}]\nshader = a.frag\nredraw = once\nsize = 2048x2048\n"
                     for i in range(count))
    files = single("void main() { gl_FragColor = vec4(1); }")
    return files | {"scene.ini": passes + files["scene.ini"]}


def minified(kind):
    """One read, of a picture of 2048x1024 that is repeated four times across the screen."""
    files = single("uniform sampler2D tile; varying vec2 v_uv;"
                   "void main() { gl_FragColor = texture2D(tile, vec2(4, 8) * v_uv); }")
    texture = f"[texture tile]\nfile = textures/moon-relief.png\nfilter = {kind}\n"
    return files | {"scene.ini": texture + files["scene.ini"]}


def two_planes():
    plain = "uniform float u_time; void main() { gl_FragColor = vec4(fract(u_time)); }"
    manifest = ("[pass base]\nshader = still.frag\nredraw = once\nfilter = nearest\n"
                "[pass top]\nshader = a.frag\nover = base\nsize = 50%\n")
    return {"scene.ini": manifest, "a.frag": plain,
            "still.frag": "void main() { gl_FragColor = vec4(1); }"}


# Its last read is inside a branch, which is taken on the day in August but not on the night
# in January.
ONE_THREAD_BY_DAY = minified("linear") | {
    "a.frag": "uniform sampler2D tile; uniform vec4 u_date; varying vec2 v_uv;"
              "void main() { gl_FragColor = vec4(0); if (u_date.y > 3.0)"
              " gl_FragColor = texture2D(tile, vec2(4, 8) * v_uv); }"}

SCENES = {
    "heavy": single(TEXTBOOK),
    "spiky": slow(strips=1),
    "in-strips": slow(strips=32),
    "crowded": single(crowded()),
    "looping": single("varying vec2 v_uv; void main() { gl_FragColor = vec4(0);"
                      "for (int i = 0; i < 200; i++)"
                      " gl_FragColor = fract(gl_FragColor * 3.0 + v_uv.x); }"),
    "newer": single("void main() { gl_FragColor = vec4(6 >> 1); }"),
    "huge": slow(strips=256, size="4000x4000"),
    "greedy": many_passes(),
    "minified": minified("linear"),
    "mipmapped": minified("mipmap"),
    "two": two_planes(),
    "clouds": ONE_THREAD_BY_DAY,
}


def run_budget(*arguments):
    return subprocess.run([sys.executable, ROOT / "tools/budget.py", "--build", BUILD,
                           *arguments], capture_output=True, text=True)


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """The Pi's compilers run once, for all of SCENES."""
    folder = tmp_path_factory.mktemp("gates")
    compile_scenes(BUILD, [str(write_files(folder / name, files))
                           for name, files in SCENES.items()], folder)
    return folder


@pytest.fixture
def budget(compiled):
    """Runs the budget on one of SCENES."""
    return lambda name, *options: run_budget("--compiled", compiled, compiled / name, *options)


@pytest.mark.parametrize("name, complaints", [
    ("heavy", ["on vc4: 14", "on v3d: 6", "over the limit of 100"]),
    ("spiky", ["in its worst frame, over the limit of 200"]),
    ("crowded", ["needs more registers than it has"]),
    ("looping", ["on vc4: ", "on v3d: ", "instructions per pixel, over the limit of 100"]),
    ("newer", ["on vc4: ", "a Pi 4"]),
    ("huge", ["limit of 2048 pixels"]),
    ("greedy", ["MB of GPU memory, over the limit of 64"]),
])
def test_the_budget_refuses(budget, name, complaints):
    result = budget(name)
    assert result.returncode == 1
    for complaint in complaints:
        assert complaint in result.stderr


def test_the_budget_admits_the_same_heavy_shader_in_strips(budget):
    result = budget("in-strips")
    assert result.returncode == 0, result.stderr


def test_the_budget_refuses_a_minified_texture_for_its_traffic_alone(budget):
    result = budget("minified")
    assert result.returncode == 1
    complaints = result.stderr.splitlines()
    assert len(complaints) == 2
    assert "MB of traffic a frame, over the limit of 43" in complaints[0]
    assert "MB of traffic in its worst frame, over the limit of 43" in complaints[1]


def test_the_budget_admits_the_same_texture_with_mipmaps(budget):
    result = budget("mipmapped")
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("scene", ["moonlit", "clouds", "moon"])
@pytest.mark.parametrize("path, figure, for_moon, for_cloud", [
    ("planes", "tile_mb", 14, 22), ("planes", "mb_worst", 30, 30), ("planes", "vc4", 40, 90),
    ("planes", "vc4_worst", 80, 130), ("gl", "texture_mb", 28, 36), ("gl", "mb_worst", 40, 43),
    ("gl", "vc4", 30, 130)])
def test_the_sky_scenes_have_limits_of_their_own(scene, path, figure, for_moon, for_cloud):
    limit = for_moon if scene == "moon" else for_cloud

    def faults_at(value):
        paths = {"gl": PathCost(), "planes": PathCost()} | {path: PathCost(**{figure: value})}
        return faults(Cost(scene, "", errors=[], **paths))

    assert faults_at(limit) == []
    assert [fault.split(", ")[-1] for fault in faults_at(limit + 0.1)] == [
        f"over the limit of {limit}"]


def test_clouds_is_counted_by_day_too_and_must_have_two_threads(budget):
    complaints = budget("clouds").stderr.splitlines()
    assert complaints.pop() == ("OVER BUDGET: clouds reads textures with one thread on vc4, "
                                "in the pass 'screen'")
    assert complaints and all(line.startswith("OVER BUDGET: clouds by day ") and "traffic" in line
                              for line in complaints)


@pytest.mark.parametrize("figures, count", [
    ({"vc4_threads": 1}, 0), ({"vc4_threads": 2, "reads_textures": True}, 0),
    ({"vc4_threads": 1, "reads_textures": True}, 1), ({"v3d_spills": 1}, 1)])
def test_a_built_in_shader_may_not_spill_or_read_with_one_thread(figures, count):
    path = PathCost(passes=[PassCost("a", **figures)])
    assert len(shader_faults(Cost("moon", "", path, path, []))) == count


def test_the_listing_of_a_shader_that_spills_is_the_one_that_v3d_chose(compiled):
    listings = [record["fragment_qpu"]
                for record in json.loads((compiled / "v3d.json").read_text()).values()]
    spills = [int(re.search(r"(\d+):\d+ spills", listing)[1]) for listing in listings]
    assert max(spills) > 0
    assert [listing.count("tmuwt") for listing in listings] == spills


def figures_of_two_planes(budget, scene, folder):
    result = budget(scene, "--output", folder / "budget.json")
    assert result.returncode == 0, result.stderr
    return json.loads((folder / "budget.json").read_text())["two"]


def test_an_overlay_is_counted_on_both_paths(budget, tmp_path):
    figures = figures_of_two_planes(budget, "two", tmp_path)
    assert (figures["planes_mb"], figures["planes_mb_worst"]) == (2.1, 2.1)
    assert figures["planes_scanout_mb_each"] == [16.6, 4.1]
    assert figures["scanout_mb"] == 16.6
    assert figures["mb"] >= 2 * (8.3 + 2.1) - 0.1  # each picture is written once and read once
    assert figures["planes_vc4"] < figures["vc4"]
    assert figures["gpu_megabytes"] >= 3 * 8.3 + 2 * 2.1 - 0.1


def test_a_steady_frame_allocates_nothing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("d")
    files = slow(strips=4)
    files["scene.ini"] = files["scene.ini"].replace("5s", "0.5s")
    write_files(folder / "scenes/busy", files)
    at_start, since, frames = allocations(folder, "busy", 210, "sleep 15m")  # with its steps
    assert at_start > 100, "the counter sees nothing"
    assert frames > 0 and since == 0


def test_the_clock_adds_little_traffic_in_gl_and_none_on_its_plane(budget, tmp_path, monkeypatch):
    plain = figures_of_two_planes(budget, "two", tmp_path)
    monkeypatch.setenv("METER_CAPTION", "20:48\\nWednesday 27 January\\nwaxing gibbous, 07:45")
    # The caption has a blend state of its own, so the scene is compiled again.
    scene = write_files(tmp_path / "two", SCENES["two"])
    captioned = figures_of_two_planes(run_budget, scene, tmp_path)
    assert captioned["planes_mb"] == plain["planes_mb"]
    assert 0 < captioned["mb"] - plain["mb"] < 1
