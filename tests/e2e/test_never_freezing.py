"""Whatever is loading, commands are answered and the picture moves. Loading needs no frames."""
import contextlib
import io
import json
import os
import select
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.product import BUILD, render, run, write_files
from e2e.samples import BLUE, CLOCK, GREEN, RED, flat
from fakepi.boards import pi3
from fakepi.fixtures import SMALL, lit

# The preprocessor works through a hundred million macros, and keeps what it made of each.
MACROS = "#define M0\n" + "".join(f"#define M{i + 1} " + f"M{i} " * 10 + "\n" for i in range(8))
GREEDY = MACROS + "M8\n" + flat(1, 1, 1)
# The number of rounds can be changed with no compiling.
HEAVY = """uniform float u_time; uniform int rounds = 0;
    void main() {
        vec3 c = vec3(gl_FragCoord.xy, u_time);
        for (int i = 0; i < rounds; i++) c = sin(c.yzx + c);
        gl_FragColor = vec4(c, 1);
    }"""
SHOW = "uniform sampler2D photo; varying vec2 v_uv;\nvoid main() { gl_FragColor = %s; }\n"
SHOW %= "texture2D(photo, v_uv)"


def chain(steps):
    """The compiler's time grows faster than its length, in little memory."""
    return ("void main() { vec3 c = gl_FragCoord.xyz;\n"
            + "".join(f"c = sin(c.yzx * 1.{i} + c);\n" for i in range(steps))
            + "gl_FragColor = vec4(c, 1); }\n")


LONG = chain(30000)


def request(text):
    return f"play {len(text)} sent.frag\n{text}".encode()


def has_reply(client):
    return bool(select.select([client.socket], [], [], 0)[0])


def state_of(pid):
    """The kernel's letter for it, and its parent; or None."""
    with contextlib.suppress(OSError):
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
        return state, int(parent)
    return None


def children_of(daemon):
    """Those that have ended and have not been waited for count too."""
    return [int(name) for name in os.listdir("/proc")
            if name.isdigit() and (state_of(name) or "  ")[1] == daemon.process.pid]


def descriptors_of(pid):
    return sorted(os.readlink(path) for path in Path(f"/proc/{pid}/fd").iterdir())


def start_long_trial(daemon, client):
    """Returns the trial's process, once that has got as far as the GPU's driver."""
    wait_for(lambda: not children_of(daemon), "the last trial to be cleared up")
    client.send(request(LONG))
    [pid] = wait_for(lambda: children_of(daemon), "a trial")
    wait_for(lambda: "moonpane-trial" in Path(f"/proc/{pid}/comm").read_text()
             and "EGL_mesa" in Path(f"/proc/{pid}/maps").read_text(), "its driver")
    return pid


@pytest.fixture
def moving(folder, play):
    write_files(folder / "scenes", {"clock.frag": CLOCK})
    return lambda **options: play(scenes="clock", **options)


def test_all_goes_on_during_a_compile_until_another_scene_is_asked_for(moving):
    daemon = moving(env={"MOONPANE_TRIAL_SECONDS": "600"})
    with daemon.connect() as client:
        pid = start_long_trial(daemon, client)
        daemon.wait_for_frames(5)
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


def test_a_compile_that_runs_out_of_time_is_stopped_and_refused(folder, start):
    env = {"MOONPANE_TRIAL_SECONDS": "3"}
    daemon = start("--headless=64x36", "--scene", "classic-moon", env=env)
    daemon.settled()
    before = len(descriptors_of(daemon.process.pid))
    cause = daemon.refusal(request(LONG))
    assert cause.startswith("sent.frag: ") and " 3 s" in cause
    wait_for(lambda: not children_of(daemon), "the trial to end")
    wait_for(lambda: len(descriptors_of(daemon.process.pid)) <= before, "its file to be closed")
    assert daemon.status()["scene"] == "classic-moon"

    write_files(folder, {"long.frag": LONG})
    checked = run("moonpane", "check", folder / "long.frag", status=1,
                  env={**os.environ, "MOONPANE_TRIAL_SECONDS": "0.5"})
    assert "long.frag: " in checked.stderr and " 0.5 s" in checked.stderr


def test_a_shader_that_eats_memory_is_refused(folder, moving):
    daemon = moving()
    write_files(folder, {"proc/meminfo": "MemAvailable: 200000 kB\n"})
    assert "sent.frag: compiling it takes more than the 98 MB" in daemon.refusal(request(GREEDY))
    assert daemon.status()["scene"] == "clock"


def test_machine_code_that_would_stop_the_picture_is_refused(start):
    daemon = start("--headless=64x36", "--scene", "classic-moon",
                   env={"MOONPANE_PAUSE_SECONDS": "0.00001"})
    assert "sent.frag: too large for this GPU's driver" in daemon.refusal(request(flat(1, 0, 0)))


def test_the_loop_does_not_make_the_trials_machine_code_again(folder, play):
    def ticks():
        """The processor's time for the loop's thread, and for all the trials that have ended."""
        pid = daemon.process.pid
        fields = Path(f"/proc/{pid}/task/{pid}/stat").read_text().rpartition(")")[2].split()
        return np.array([int(fields[11]), int(fields[13])])

    daemon = play(env={"MESA_SHADER_CACHE_DIR": str(folder / "cache")})
    wait_for(lambda: not children_of(daemon), "the last trial to be cleared up")
    with daemon.connect() as client:
        client.send(request(chain(60)))
        wait_for(lambda: children_of(daemon), "a trial")
        samples = [ticks()]
        wait_for(lambda: samples.append(ticks()) or not children_of(daemon), "its end", seconds=120)
        assert client.receive()["ok"]
    daemon.screenshot()
    wait_for(lambda: not children_of(daemon), "the trial to be cleared up")
    loop, trial = ticks() - samples[max(0, len(samples) - 10)]
    assert loop < trial / 4


@pytest.mark.parametrize("ending", ["unplug", "stop"])
def test_a_screen_need_not_wait_for_its_thread(boot, machine, monkeypatch, ending):
    """With no cache, as on a Pi 0 to 3, the thread has the whole text to work through again."""
    def threads():
        return len(os.listdir(f"/proc/{daemon.process.pid}/task"))

    monkeypatch.setenv("MESA_SHADER_CACHE_DISABLE", "true")
    daemon = boot(pi3(SMALL), scene="moving")
    daemon.settled()
    usual = threads()
    with daemon.connect() as client:
        client.send(request(MACROS + "M5\n" * 3 + flat(0, 0, 1)))
        wait_for(lambda: threads() > usual, "the thread")
        if ending == "stop":
            daemon.stop()
            assert machine.journal("drop")  # as the thread still had the card open
            return
        machine.plug(0, pi3())
        assert client.receive()["scene"] == "sent"
    wait_for(lambda: threads() <= usual, "the thread to end")
    machine.plug(0, pi3(SMALL))
    wait_for(lambda: lit(daemon), "the screen")
    assert daemon.colour() == BLUE


def test_a_crash_of_the_compiler_is_a_refusal(moving, folder):
    daemon = moving(env={"STATE_DIRECTORY": str(folder / "state")})
    with daemon.connect() as client:
        os.kill(start_long_trial(daemon, client), signal.SIGABRT)
        assert "sent.frag: the GPU's driver crashed on it" in client.receive()["error"]
    assert daemon.ask("scene red")["scene"] == "red"


@pytest.mark.parametrize("ending", ["power off", signal.SIGTERM, signal.SIGKILL])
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
    wait_for(lambda: (state_of(pid) or "Z")[0] == "Z", "the trial to end", seconds=10)


def test_trials_go_on_after_the_program_has_been_replaced(folder, moving):
    (folder / "data").symlink_to((BUILD / "data").resolve())
    program = Path(shutil.copy(BUILD / "moonpane", folder))
    daemon = moving(program=program)
    program.unlink()
    daemon.ask(request(flat(*BLUE)))
    assert daemon.colour() == BLUE
    assert "cannot be tried" not in daemon.log


def test_a_scene_that_has_passed_is_not_tried_again(folder, play):
    daemon = play()
    daemon.ask("scene green")
    write_files(folder, {"proc/meminfo": "MemAvailable: 0 kB\n"})
    daemon.ask("scene red")
    assert daemon.colour() == RED
    assert "memory that can be spared" in daemon.refusal("scene blue")


def test_a_scene_is_left_while_its_frame_is_still_in_the_gpu(folder, start):
    write_files(folder / "scenes", {"heavy.frag": HEAVY})
    daemon = start("--headless=128x72", "--scene", "heavy",
                   config="[display]\nscale = 1\n[playlist]\nfade = 0\n")
    daemon.settled()
    daemon.ask("set rounds 60000")
    wait_for(lambda: "a frame of 'heavy' took" in daemon.log, "a slow frame")
    frames = daemon.status()["frames"]
    assert daemon.ask("scene clouds")["scene"] == "clouds"
    assert daemon.status()["frames"] <= frames + 3


def test_at_one_frame_a_second_a_scene_loads_in_a_few_frames_even_behind_a_fade(play):
    daemon = play(display="fps = 1", playlist="fade = 30s")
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
    data = encoded(Image.new("L", (6000, 6000)), format="JPEG", progressive=True)
    write_files(folder / "scenes", {"large.frag": SHOW, "large.photo.jpg": data[:-100]})
    daemon = moving(display="fps = 60")
    path = str((folder / "scenes/large.photo.jpg").resolve())
    frames = set()
    with daemon.connect() as client:
        client.send("scene large")
        while not has_reply(client):
            with contextlib.suppress(FileNotFoundError):
                if path in descriptors_of(daemon.process.pid):
                    frames.add(daemon.status()["frames"])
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
