"""A scene keeps to the memory limit or is refused from its declared sizes, and its memory comes
back. The daemon runs under a cap, so a fault ends in a failed allocation."""
import json
import os
import re

import pytest

from e2e import heavy
from e2e.daemon import wait_for
from e2e.product import run, write_files
from e2e.samples import CLOCK, GREEN, RED, flat
from fakepi.boards import panel, pi4
from fakepi.fixtures import SMALL

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(built_in="none"),
              pytest.mark.usefixtures("quick_compiler")]

SLACK = 24  # megabytes, for compiled shaders and gaps in the heap
BOTH_MACHINES = pytest.mark.parametrize(
    "machine_files, limit", [({}, 250), (heavy.BOARD_OF_512_MB, 138)], ids=["large", "512-MB"])


def manifest(keys, sampler="big"):
    return {"heavy/scene.ini": f"[pass big]\nshader = flat.frag\n{keys}\n"
                               "[pass screen]\nshader = show.frag\n",
            "heavy/flat.frag": flat(0, 1, 0),
            "heavy/show.frag": f"uniform sampler2D {sampler};\n"
                               f"void main() {{ gl_FragColor = texture2D({sampler}, vec2(0)); }}"}


def glslviewer(size):
    return {"heavy.frag": f"uniform sampler2D u_doubleBuffer0; // {size}\n#ifdef DOUBLE_BUFFER_0\n"
                          "#endif\n"
                          "void main() { gl_FragColor = texture2D(u_doubleBuffer0, vec2(0)); }"}


def figures_in(refusal):
    """The size and the limit. A fix must follow them."""
    found = re.search(r"take (\d+) MB of memory, and the limit here is (\d+) MB; \w+", refusal)
    assert found, refusal
    return int(found[1]), int(found[2])


@pytest.fixture
def capped(folder, play):
    def start_capped(machine_files):
        write_files(folder, {**machine_files, "scenes/clock.frag": CLOCK})
        daemon = play(scenes="red")
        heavy.open_every_context(daemon, "red")
        gauge = heavy.Gauge(daemon)
        gauge.impose_cap()
        return daemon, gauge

    return start_capped


def play_files(daemon, folder, files, status):
    """Sends them as an owner does. The first is the scene."""
    write_files(folder / "sent", files)
    return daemon.ctl("play", folder / "sent" / next(iter(files)), status=status).stderr


def assert_comes_back(daemon, gauge):
    daemon.ask("scene clock")
    wait_for(lambda: gauge.kept() < SLACK, "the memory to come back", seconds=30)


@BOTH_MACHINES
def test_passes_and_pictures_are_refused_before_they_are_allocated(folder, capped, machine_files,
                                                                   limit):
    side = [{"NAME": "side", "TYPE": "float", "DEFAULT": 4000, "MAX": 4000}]
    cases = [
        ({"heavy.fs": heavy.isf(3, 4096)}, 3 * 2 * 256),
        ({"heavy.fs": heavy.isf(1, "$side + 96", INPUTS=side)}, 2 * 256),
        ({"heavy.fs": heavy.isf(1, "$WIDTH * 1000")}, 2 * 256),
        (glslviewer("4096x4096"), 2 * 256),
        (manifest("size = 4096x4096\nfloat = yes\nfilter = mipmap"), 256 * 4 / 3),
        (manifest("size = 4096x4096\nfloat = yes\nredraw = 5s"), 2 * 256),
        (manifest("size = 4096x4096\nfloat = yes\nredraw = keys", "big_after"), 3 * 256),
        (heavy.with_pictures(*[heavy.png(4096, has_rows=False)] * 3), 3 * 64 * 4 / 3),
        (heavy.with_pictures(heavy.lossy_webp_with_alpha(12000)), 85.3 + 64 + 686.6 + 1.6),
        (heavy.with_pictures(heavy.lossless_webp(8192)), 85.3 + 64 + 320),
        (heavy.with_pictures(heavy.jpeg(8192, 8192, True, has_rows=False)), 85.3 + 192),
        (heavy.with_pictures(heavy.png(8192, 16, interlaced=True, has_rows=False)), 85.3 + 512),
    ]
    daemon, gauge = capped(machine_files)
    for files, megabytes in cases:
        refusal = play_files(daemon, folder, files, 1)
        assert figures_in(refusal) == pytest.approx((megabytes, limit), abs=1.01), refusal
    assert gauge.peak() < SLACK
    assert daemon.colour() == RED


@BOTH_MACHINES
def test_json_is_refused_before_it_is_parsed(folder, capped, machine_files, limit):
    zeros = heavy.export_with_zeros(7.9)
    daemon, gauge = capped(machine_files)
    assert figures_in(play_files(daemon, folder, {"heavy.json": zeros}, 1))[0] > 200
    write_files(daemon.scenes, {"one.json": zeros, "all.json": f"[{zeros}, {{}}]"})
    daemon.ask("reload")
    errors = daemon.errors()
    assert figures_in(errors["one"])[1] == figures_in(errors["all"])[1] == limit // 4
    assert gauge.peak() < 48


def test_json_in_the_scene_folders_costs_nothing_after_a_start(folder, play):
    empty = play(scenes="red")
    idle = heavy.Gauge(empty).idle
    empty.stop()
    write_files(folder / "scenes", {"large.json": heavy.export_with_zeros(7.9),
                                    "small.json": heavy.export_with_zeros(1.4)})
    daemon = play(scenes="red")
    assert heavy.Gauge(daemon).idle < idle + SLACK
    assert daemon.errors()["small"] is None


def test_many_large_files_do_not_add_up_or_keep_ordinary_ones_out(capped):
    daemon, gauge = capped(heavy.BOARD_OF_512_MB)
    large = heavy.export(info={"name": "x" * 4000000})
    ordinary = [heavy.export(info={"name": f"shader {i}"}) for i in range(500)]
    write_files(daemon.scenes, {"large.json": json.dumps(large), "z.json": json.dumps(ordinary),
                                "pair.json": json.dumps([large, heavy.export()])})
    for i in range(12):
        for name in "large", "pair":
            os.link(daemon.scenes / f"{name}.json", daemon.scenes / f"{name}{i}.json")
    daemon.ask("reload")
    assert gauge.kept() < 138 / 4 + SLACK
    assert figures_in(daemon.refusal("scene large9"))[1] == 138 // 4
    daemon.ask("scene z-shader-499")
    assert daemon.colour() == GREEN


def test_an_archive_in_a_subfolder_keeps_no_other_scene_out(capped):
    daemon, _ = capped(heavy.BOARD_OF_512_MB)
    old = json.dumps(heavy.export(info={"name": "x" * 250000}))
    write_files(daemon.scenes, {"archive/old.json": old, "z.json": old})
    for i in range(160):
        os.link(daemon.scenes / "archive/old.json", daemon.scenes / f"archive/old{i}.json")
    daemon.ask("reload")
    errors = daemon.errors()
    assert figures_in(errors["archive-old99"])[1] == 138 // 4 and errors["z"] is None


@BOTH_MACHINES
def test_memory_comes_back_when_a_scene_leaves(folder, capped, machine_files, limit):
    daemon, gauge = capped(machine_files)
    for files in ({"heavy.fs": heavy.isf(3, 1024)}, {"heavy.json": heavy.export_with_zeros(0.8)},
                  heavy.with_pictures(heavy.lossless_webp(2048)),
                  heavy.with_pictures(heavy.png(16, comments=40))):
        play_files(daemon, folder, files, 0)
        assert_comes_back(daemon, gauge)
    assert gauge.peak() < limit


def test_a_phones_photograph_fits_a_small_board(folder, capped):
    daemon, gauge = capped(heavy.BOARD_OF_512_MB)
    for photograph in heavy.jpeg(8064, 6048), heavy.jpeg(4032, 3024, progressive=True):
        play_files(daemon, folder, heavy.with_pictures(photograph), 0)
        assert daemon.colour() == pytest.approx(GREEN, abs=2)
        assert_comes_back(daemon, gauge)
    assert gauge.peak() < 138


def test_macros_that_multiply_are_held_to_the_same_limit(folder, capped):
    daemon, _ = capped(heavy.BOARD_OF_512_MB)
    macros = heavy.multiplying_macros(8)
    refusal = play_files(daemon, folder, {"heavy.frag": macros + flat(1, 1, 1)}, 1)
    assert "compiling it takes more than the 139 MB" in refusal


def test_code_that_each_pass_repeats_is_limited_in_all(folder):
    write_files(folder, {"long.fs": heavy.isf(14, 16) + " " * 300000})
    refusal = run("moonpane", "render", folder / "long.fs", "-o", "-", status=1).stderr
    assert "its passes add up to more than the limit of 4096 KB" in refusal


def on_machine(folder, megabytes, **env):
    write_files(folder, {"proc/meminfo": f"MemTotal: {megabytes * 1024} kB\n"})
    return {**os.environ, "MOONPANE_SYSROOT": str(folder), **env}


@pytest.mark.parametrize("command", [["check"], ["bench"], ["render", "-o", "-"]],
                         ids=lambda command: command[0])
def test_the_other_commands_have_the_same_limit(folder, command):
    scene = write_files(folder, {"heavy.fs": heavy.isf(1, 2048)}) / "heavy.fs"
    result = run("moonpane", *command, scene, status=1, env=on_machine(folder, 300))
    assert figures_in(result.stderr) == (129, 100)


def test_a_variable_sets_the_limit(folder):
    scene = write_files(folder, {"heavy.fs": heavy.isf(1, 512)}) / "heavy.fs"
    command = ("moonpane", "render", scene, "--size=8x8", "-o", folder / "out.png")
    run(*command, env=on_machine(folder, 3, MOONPANE_SCENE_MEGABYTES="9"))
    refused = run(*command, status=1, env=on_machine(folder, 3000, MOONPANE_SCENE_MEGABYTES="8"))
    assert figures_in(refused.stderr) == (9, 8)


def test_four_buffers_fit_a_full_hd_screen_though_they_pass_the_ceiling(folder):
    scene = write_files(folder, {"four.json": heavy.export_with_four_buffers()}) / "four.json"
    run("moonpane", "render", scene, "--size=1920x1080", "-o", folder / "out.y4m",
        env=on_machine(folder, 8000))
    checked = run("moonpane", "check", scene, env=on_machine(folder, 600))
    assert "at 1920x1080" in checked.stderr and figures_in(checked.stderr) == (262, 200)


@pytest.mark.parametrize("cma, limit", [(64, 128), (320, 160), (512, 200)])
def test_two_scenes_fit_the_cma_of_a_pi_3(folder, cma, limit):
    """Its passes have one byte for each colour."""
    write_files(folder, {"heavy.fs": heavy.isf(7, 2048),
                         "proc/meminfo": f"MemTotal: 614400 kB\nCmaTotal: {cma * 1024} kB\n"})
    env = {**os.environ, "MOONPANE_SYSROOT": str(folder), "MESA_GLES_VERSION_OVERRIDE": "2.0"}
    result = run("moonpane", "render", folder / "heavy.fs", "-o", "-", status=1, env=env)
    assert figures_in(result.stderr) == (7 * 2 * 16 + 1, limit)


def test_passes_are_counted_at_the_configured_scale(folder, start):
    keys = "size = 100%\nfloat = yes\nfilter = mipmap\nredraw = 9s"
    write_files(folder / "scenes", {**manifest(keys), "clock.frag": CLOCK})
    config = "[display]\nscale = %g\n[playlist]\nscenes = heavy, clock\n"
    daemon = start("--headless=1280x720", "--scene=heavy", config=config % 0.25,
                   env={"MOONPANE_SCENE_MEGABYTES": "35"})
    assert daemon.settled()["scene"] == "heavy"
    daemon.config_path.write_text(config % 1)
    with daemon.connect() as client:
        client.ask("reload")
    wait_for(lambda: "would take" in daemon.log, "the refusal to grow", seconds=30)
    assert figures_in(daemon.log) == (38, 35)
    assert daemon.colour() == GREEN


@pytest.mark.daemon(simulated=True)
def test_a_scene_gives_way_in_a_mode_that_it_does_not_fit(folder, boot):
    keys = "size = 100%\nfloat = yes\nfilter = mipmap\nredraw = 9s"
    write_files(folder / "scenes", manifest(keys))
    write_files(folder, {"proc/meminfo": "MemTotal: 107520 kB\n"})
    playlist = "[playlist]\nscenes = heavy, still\n"
    daemon = boot(pi4(panel(1280, 720) + SMALL), scene="heavy", mode="96x64", more=playlist)
    assert daemon.settled()["scene"] == "heavy"
    daemon.config_path.write_text(f"[display]\nscale = 1\nmode = 1280x720\n{playlist}")
    with daemon.connect() as client:
        client.ask("reload")
    wait_for(lambda: daemon.status()["scene"] == "still", "the next scene", seconds=30)
    assert "at 1280x720" in daemon.log and figures_in(daemon.log) == (38, 35)
