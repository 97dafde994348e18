"""Whatever is loading, commands are answered and the picture moves. Loading needs no frames."""
import contextlib
import io
import json
import os
import select
import signal
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.product import render, run, write_files
from e2e.samples import BLUE, CLOCK, GREEN, RED, flat
from fakepi.boards import pi3
from fakepi.fixtures import SMALL, lit

pytestmark = pytest.mark.daemon(built_in="own")

# The preprocessor works through a hundred million macros, and keeps what it made of each.
MACROS = "#define M0\n" + "".join(f"#define M{i + 1} " + f"M{i} " * 10 + "\n" for i in range(8))
GREEDY = MACROS + "M8\n" + flat(1, 1, 1)
SHOW = "uniform sampler2D photo; varying vec2 v_uv;\nvoid main() { gl_FragColor = %s; }\n"
SHOW %= "texture2D(photo, v_uv)"


def chain(steps):
    """The compiler's time grows faster than its length, in little memory."""
    return ("void main() { vec3 c = gl_FragCoord.xyz;\n"
            + "".join(f"c = sin(c.yzx * 1.{i} + c);\n" for i in range(steps))
            + "gl_FragColor = vec4(c, 1); }\n")


LONG = chain(30000)


def request(text, command="play"):
    return f"{command} {len(text)} sent.frag\n{text}".encode()


def has_reply(client):
    return bool(select.select([client.socket], [], [], 0)[0])


def has_ended(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    return True


def children_of(daemon):
    """Those that have ended and have not been waited for count too."""
    pid = daemon.process.pid
    return [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def descriptors_of(pid):
    return sorted(os.readlink(path) for path in Path(f"/proc/{pid}/fd").iterdir())


def resident_megabytes(pid):
    return int(Path(f"/proc/{pid}/status").read_text().split("RssAnon:")[1].split()[0]) / 1024


def start_long_trial(daemon, client, command="play"):
    """Returns the trial's process, once that has got as far as the GPU's driver. It is suspended
    there, so that it lasts on any machine."""
    wait_for(lambda: not children_of(daemon), "the last trial to be cleared up")
    client.send(request(LONG, command))
    [pid] = wait_for(lambda: children_of(daemon), "a trial")
    wait_for(lambda: "moonpane-trial" in Path(f"/proc/{pid}/comm").read_text()
             and "EGL_mesa" in Path(f"/proc/{pid}/maps").read_text(), "its driver")
    os.kill(pid, signal.SIGSTOP)
    return pid


@pytest.fixture
def moving(folder, play):
    write_files(folder / "scenes", {"clock.frag": CLOCK})
    return lambda **options: play(scenes="clock", **options)


def test_all_goes_on_during_a_compile_until_another_scene_is_asked_for(moving):
    daemon = moving(simulated=True, env={"MOONPANE_TRIAL_SECONDS": "600"})
    with daemon.connect() as client:
        pid = start_long_trial(daemon, client)
        daemon.wait_for_frames(5)
        daemon.time.skip(3)  # Screenshots and other scenes wait for a trial's first two seconds.
        assert daemon.screenshot().shape[:2] == (36, 64)
        assert daemon.status()["scene"] == "clock"
        assert children_of(daemon) == [pid] and not has_reply(client)
        assert not [name for name in descriptors_of(pid)
                    if name.startswith(("socket:", "pipe:", "anon_inode:[event", "/dev/dri/card"))]
        assert Path(f"/proc/{pid}/oom_score_adj").read_text() == "1000\n"

        assert daemon.ask("scene green")["scene"] == "green"
        assert "another scene was asked for" in client.receive()["error"]
    wait_for(lambda: not children_of(daemon), "the trial to end")
    assert daemon.colour() == GREEN


@pytest.mark.optimised
def test_a_compile_that_runs_out_of_time_is_stopped_and_refused(folder, play):
    daemon = play(scenes="red", simulated=True, env={"MOONPANE_TRIAL_SECONDS": "600"})
    with daemon.connect() as client:
        assert client.ask("status")["ok"]
        before = len(descriptors_of(daemon.process.pid))
        pid = start_long_trial(daemon, client)
        os.kill(pid, signal.SIGCONT)
        wait_for(lambda: resident_megabytes(pid) > 40, "the compiler")
        daemon.time.skip(600)
        cause = client.receive()["error"]
        assert cause.startswith("sent.frag: ") and " 600 s" in cause
        wait_for(lambda: not children_of(daemon), "the trial to end")
        wait_for(lambda: len(descriptors_of(daemon.process.pid)) <= before, "its file to be closed")
    assert daemon.status()["scene"] == "red"

    write_files(folder, {"long.frag": LONG})
    checked = run("moonpane", "check", folder / "long.frag", status=1,
                  env={**os.environ, "MOONPANE_TRIAL_SECONDS": "0.001"})
    assert "long.frag: " in checked.stderr and " 0.001 s" in checked.stderr


def test_a_shader_that_eats_memory_is_refused(folder, moving):
    daemon = moving()
    write_files(folder, {"proc/meminfo": "MemAvailable: 200000 kB\n"})
    assert "sent.frag: compiling it takes more than the 98 MB" in daemon.refusal(request(GREEDY))
    assert daemon.status()["scene"] == "clock"


WATCHED = "uniform float watched;\nvoid main() { gl_FragColor = vec4(0, 0, 1.0 + watched, 1); }\n"
WATCHED_OVERLAY = {
    "scene.ini": "[parameter watched]\ndefault = 0\n"
                 "[pass base]\nshader = blue.frag\nredraw = 10s\n"
                 "[pass screen]\nshader = veil.frag\nover = base\nsize = 50%\n",
    "blue.frag": WATCHED,
    "veil.frag": "uniform float watched, u_time;\n"
                 "void main() { gl_FragColor = vec4(watched * u_time); }\n"}
WATCHED_READER = {
    "scene.ini": "[parameter watched]\ndefault = 0\n"
                 "[pass shrunk]\nshader = blue.frag\nsize = 16x16\nfilter = mipmap\n"
                 "[pass screen]\nshader = read.frag\n",
    "blue.frag": flat(0, 0, 1),
    "read.frag": "uniform sampler2D shrunk; uniform float watched;\n"
                 "void main() { gl_FragColor = texture2D(shrunk, vec2(watched)); }\n"}


@pytest.mark.daemon(simulated=True)
@pytest.mark.parametrize("scene", ["plain", "overlaid", "reader"])
def test_the_loop_makes_no_machine_code_and_none_is_made_twice(boot, machine, scene):
    write_files(machine.root / "scenes", {"plain.frag": WATCHED})
    write_files(machine.root / "scenes/overlaid", WATCHED_OVERLAY)
    write_files(machine.root / "scenes/reader", WATCHED_READER)
    daemon = boot(pi3(SMALL), scene="moving", more="[playlist]\nfade = 0.2s\n")
    for line in (f"scene {scene}", "brightness 50", "scene moving", "brightness 100",
                 f"scene {scene}"):
        daemon.ask(line)
        daemon.time.run(2)
        daemon.screenshot()
    assert daemon.colour() == BLUE
    assert [entry.on_loop for entry in machine.journal("machine-code")] == [0] * 4


@pytest.mark.parametrize("work", ["compiling", "making-machine-code"])
def test_all_goes_on_while_a_thread_compiles(boot, machine, work):
    write_files(machine.root / "scenes", {"blue.frag": WATCHED})
    daemon = boot(pi3(SMALL), scene="moving")
    daemon.settled()
    (machine.root / work).touch()
    with daemon.connect() as client:
        client.send("scene blue")
        wait_for(lambda: machine.journal("compile"), "the thread")
        daemon.wait_for_frames(5)
        assert daemon.status()["scene"] == "moving" and not has_reply(client)
        (machine.root / work).unlink()
        assert client.receive()["scene"] == "blue"
    daemon.wait_for_colour(BLUE)


@pytest.mark.parametrize("work", ["compiling", "making-machine-code"])
@pytest.mark.parametrize("ending", ["unplug", "stop"])
def test_a_screen_need_not_wait_for_its_thread(boot, machine, ending, work):
    def threads():
        return len(os.listdir(f"/proc/{daemon.process.pid}/task"))

    write_files(machine.root / "scenes", {"blue.frag": WATCHED})
    daemon = boot(pi3(SMALL), scene="moving")
    daemon.settled()
    usual = threads()
    (machine.root / work).touch()
    with daemon.connect() as client:
        client.send("scene blue")
        wait_for(lambda: machine.journal("compile"), "the thread")
        if ending == "stop":
            daemon.stop()
            assert machine.journal("drop")  # as the thread still had the card open
            return
        machine.plug(0, pi3())
        assert client.receive()["scene"] == "blue"
    (machine.root / work).unlink()
    wait_for(lambda: threads() <= usual, "the thread to end")
    machine.plug(0, pi3(SMALL))
    wait_for(lambda: lit(daemon), "the screen")
    assert daemon.colour() == BLUE


def test_a_crash_of_the_compiler_is_a_refusal(moving, folder):
    daemon = moving(env={"STATE_DIRECTORY": str(folder / "state")})
    with daemon.connect() as client:
        pid = start_long_trial(daemon, client)
        os.kill(pid, signal.SIGABRT)
        os.kill(pid, signal.SIGCONT)
        assert "sent.frag: the GPU's driver crashed on it" in client.receive()["error"]
    assert daemon.ask("scene red")["scene"] == "red"


@pytest.mark.optimised
def test_a_shader_that_fails_its_trial_is_not_added(moving):
    daemon = moving(env={"MOONPANE_TRIAL_SECONDS": "600"}, built_in="own")
    with daemon.connect() as client:
        pid = start_long_trial(daemon, client, "add")
        assert "sent" not in daemon.errors()
        os.kill(pid, signal.SIGABRT)
        os.kill(pid, signal.SIGCONT)
        assert client.receive()["error"].startswith("sent.glsl: the GPU's driver crashed on it")
    daemon.ask("reload")
    assert "sent" not in daemon.errors() and daemon.status()["scene"] == "clock"


@pytest.mark.parametrize("ending", ["power off", signal.SIGTERM, signal.SIGKILL])
@pytest.mark.optimised
def test_a_trial_outlives_neither_the_screen_nor_the_daemon(moving, ending):
    daemon = moving(env={"MOONPANE_TRIAL_SECONDS": "600"})
    with daemon.connect() as client:
        pid = start_long_trial(daemon, client)
        if ending == "power off":
            daemon.ask(ending)
            wait_for(lambda: not children_of(daemon), "the trial to end")
        elif ending == signal.SIGTERM:
            daemon.stop()
        else:
            daemon.kill()
    wait_for(lambda: has_ended(pid), "the trial to end")


def test_trials_go_on_after_the_program_has_been_replaced(folder, moving):
    daemon = moving()
    Path(daemon.process.args[0]).unlink()
    daemon.ask(request(flat(*BLUE)))
    assert daemon.colour() == BLUE
    assert "cannot be tried" not in daemon.log


def test_a_scene_that_has_passed_is_not_tried_again(folder, play):
    daemon = play(built_in="none")
    daemon.ask("scene green")
    write_files(folder, {"proc/meminfo": "MemAvailable: 0 kB\n"})
    daemon.ask("scene red")
    assert daemon.colour() == RED
    assert "memory that can be spared" in daemon.refusal("scene blue")


@pytest.mark.daemon(simulated=True, built_in="shipped")
@pytest.mark.optimised
def test_a_scene_is_left_within_a_few_of_its_slow_frames(boot):
    daemon = boot(pi3(SMALL, seconds_per_pixel=0.7 / (96 * 64)), scene="moving")
    wait_for(lambda: "a frame of 'moving' took" in daemon.log, "a slow frame")
    frames = daemon.status()["frames"]
    assert daemon.ask("scene clouds")["scene"] == "clouds"
    assert daemon.status()["frames"] <= frames + 3


@pytest.mark.daemon(simulated=True)
@pytest.mark.optimised
@pytest.mark.parametrize("frame_seconds, fades", [(0.7, True), (3, False)])
def test_a_scene_whose_frames_take_seconds_is_left_without_a_fade(boot, frame_seconds, fades):
    daemon = boot(pi3(SMALL, seconds_per_pixel=frame_seconds / (96 * 64)), scene="moving",
                  more="[playlist]\nfade = 10m\n")
    wait_for(lambda: "a frame of 'moving' took" in daemon.log, "a slow frame")
    daemon.ask("scene still")
    daemon.time.run(30)
    assert daemon.status()["fading"] == fades


@pytest.mark.optimised
@pytest.mark.parametrize("fade, redrawn_at", [(0, 10), (80, 40)])
def test_a_slow_pass_waits_for_a_fade_but_not_for_all_of_a_long_one(play, folder, fade, redrawn_at):
    write_files(folder / "scenes/late", {
        "scene.ini": "[pass slow]\nshader = slow.frag\nredraw = 10s\nstrips = 1\n"
                     "[pass screen]\nshader = screen.frag\ninputs = photo: slow\n",
        "slow.frag": flat(0, "step(5.0, u_time)", 0), "screen.frag": SHOW})
    daemon = play(playlist=f"fade = {fade}", display="fps = 5", simulated=True)
    daemon.ask("scene late")
    daemon.time.run(redrawn_at - 3)
    assert daemon.colour()[1] == 0
    daemon.time.run(6)
    assert daemon.colour()[1] > 100


def test_a_scene_is_left_while_its_frame_is_still_in_the_gpu(folder, moving):
    daemon = moving(program="moonpane-fakepi", simulated=True)
    (folder / "drawing").touch()
    daemon.time.run(1)
    frames = daemon.status()["frames"]
    assert daemon.ask("scene green")["scene"] == "green"
    daemon.time.run(1)
    assert daemon.status()["frames"] == frames
    (folder / "drawing").unlink()
    daemon.wait_for_colour(GREEN)


@pytest.mark.optimised
def test_at_one_frame_a_second_a_scene_loads_in_a_few_frames_even_behind_a_fade(play):
    daemon = play(display="fps = 1", playlist="fade = 30s", simulated=True, built_in="shipped")
    daemon.ask("scene green")
    frames = daemon.status()["frames"]
    daemon.ask("scene clouds")
    daemon.screenshot()  # which waits for the scene to be drawn
    # Its passes have dozens of strips, so two a frame would not do.
    assert daemon.status()["frames"] < frames + 12


def encoded(picture, **options):
    data = io.BytesIO()
    picture.save(data, **options)
    return data.getvalue()


@pytest.mark.optimised
def test_a_progressive_jpeg_is_the_same_picture_as_a_baseline_one(folder):
    picture = Image.effect_mandelbrot((200, 120), (-2, -1, 1, 1), 50).convert("RGB")
    for name in "baseline", "progressive":
        data = encoded(picture, format="JPEG", progressive=name == "progressive")
        write_files(folder, {f"{name}.frag": SHOW, f"{name}.photo.jpg": data})
    baseline = render(folder / "baseline.frag")
    assert baseline.std() > 10
    assert np.array_equal(render(folder / "progressive.frag"), baseline)


def test_frames_go_on_while_a_progressive_jpeg_is_decoded(folder, moving):
    """The file lacks its end. So it is refused at the end of the decoding, before any row."""
    data = encoded(Image.new("L", (8, 6000)), format="JPEG", progressive=True)
    write_files(folder / "scenes", {"large.frag": SHOW, "large.photo.jpg": data[:-100]})
    daemon = moving(display="fps = 60", simulated=True)
    path = str((folder / "scenes/large.photo.jpg").resolve())
    frames = set()
    with daemon.connect() as client:
        client.send("scene large")
        while not has_reply(client):
            with contextlib.suppress(FileNotFoundError):
                if path in descriptors_of(daemon.process.pid):
                    frames.add(daemon.status()["frames"])
            daemon.time.run(1 / 60)
        assert "Premature end" in client.receive()["error"]
    assert len(frames) >= 3


def nested(depth):
    return {"a": nested(depth - 1)} if depth else 1


def test_reading_a_shaders_text_takes_no_more_than_linear_work(moving):
    """The first would take years, and the second 27 GB."""
    daemon = moving()
    buffer = {"type": "buffer", "outputs": [{"id": nested(50)}], "code": "nonsense",
              "inputs": [{"id": nested(50), "channel": 0, "type": "buffer"}]}
    for text in (json.dumps({"renderpass": [buffer, {"type": "image"}]}),
                 f"uniform {'t' * 900000} {'a,' * 30000}a;"):
        assert daemon.refusal(request(text)).startswith("sent.frag")
