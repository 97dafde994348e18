"""Shaders that are sent over the socket, and the restart of a shader's time."""
import contextlib
import select
import socket

import pytest

from e2e.daemon import wait_for
from e2e.product import run, write_files
from e2e.samples import BLUE, GREEN, RED, TYPO, YELLOW, flat

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

LIMIT = 1 << 20
LEVEL = "uniform float level; void main() { gl_FragColor = vec4(level, %d, 0, 1); }"
CLOCK = "uniform float u_time; void main() { gl_FragColor = vec4(u_time / 60.0, 0, 0, 1); }"


def request(text, name="sent.glsl"):
    return f"play {len(text)} {name}\n{text}".encode()


def test_ctl_plays_a_file_or_its_input(play, folder):
    daemon = play()
    write_files(folder, {"my own.glsl": flat(*YELLOW).encode("utf-16"), "typo.glsl": TYPO,
                         "big.glsl": " " * (LIMIT + 1), "binary.glsl": b"\x7fELF\0\0\0"})
    daemon.ctl("play", folder / "my own.glsl")
    assert "my own (sent with 'play')" in daemon.ctl("status").stdout
    for name, cause in {"typo.glsl": "typo.glsl:3", "big.glsl": "limit of 1024 KB",
                        "binary.glsl": "binary.glsl: not a text file", "none": "cannot read",
                        "scenes": "has no scene.ini"}.items():
        assert cause in daemon.ctl("play", folder / name, status=1).stderr
    assert "play FILE" in daemon.ctl("play", status=2).stderr
    assert daemon.colour() == YELLOW
    assert '"stdin"' in daemon.ctl("play", "--json", "-", input=flat(*BLUE).ljust(LIMIT)).stdout
    assert daemon.colour() == BLUE


@pytest.mark.daemon(built_in="none")
def test_it_stays_until_the_next_scene_change(play):
    daemon = play()
    daemon.ask(request(flat(*YELLOW), "red.frag"))
    write_files(daemon.scenes, {"red.frag": TYPO})
    wait_for(lambda: daemon.errors()["red"], "the edit")
    daemon.config_path.write_text("[playlist]\nscenes = green, blue\nfade = 0\n")
    daemon.ask("reload")
    status = daemon.status()
    assert (status["played"], status["looping"], daemon.colour()) == (True, False, YELLOW)
    assert daemon.ask("next")["scene"] == "green"
    status = daemon.status()
    assert (status["played"], status["looping"], daemon.colour()) == (False, True, GREEN)


@pytest.mark.parametrize("command", ["scene red", "loop"])
@pytest.mark.optimised
def test_it_is_not_taken_for_the_scene_of_its_name(play, command):
    daemon = play()
    daemon.ask(request(flat(*YELLOW), "red.frag"))
    daemon.ask(command)
    assert daemon.colour() == RED


def test_its_settings_are_its_own_and_are_not_saved(play, folder):
    daemon = play("--state-dir", folder / "state", more="[scene dial]\nlevel = 0.4")
    daemon.ask(request(LEVEL % 0, "dial.frag"))
    assert daemon.ask("get level")["value"] == 1
    daemon.ask("set level 0")
    daemon.ask(request(LEVEL % 1, "dial.frag"))
    assert daemon.colour() == GREEN
    daemon.ask("reset")
    daemon.wait_for_colour(YELLOW)
    daemon.ask("set level 0")
    daemon.stop()
    assert not (folder / "state").exists()


def test_a_body_is_never_taken_for_commands(play):
    daemon = play()
    with daemon.connect() as client:
        assert "limit of 1024 KB" in client.ask(f"play {6 * LIMIT}")["error"]
        client.send(b"pause\n" * LIMIT + request(flat(*BLUE)) + b"play 0\nplay a.glsl\nstatus\n")
        assert client.receive()["scene"] == "sent"
        assert client.receive()["error"].startswith("shader")
        assert "moonpanectl play FILE" in client.receive()["error"]
        assert client.receive()["paused"] is False
    with daemon.connect() as client:
        client.send(b"play 100\npause\n")
        client.socket.shutdown(socket.SHUT_WR)
        assert "cut short" in client.receive()["error"]
        assert client.stream.read() == b""


def test_stalled_senders_make_way(play):
    daemon = play()
    with contextlib.ExitStack() as stack:
        stalled = [stack.enter_context(daemon.connect()) for _ in range(20)]
        for client in stalled:
            client.send(request(" " * LIMIT)[:-1])
        sockets = [client.socket for client in stalled]
        wait_for(lambda: len(select.select(sockets, [], [], 0)[0]) >= 12, "all but 8 MB to go")
        assert "send this one again" in stalled[0].receive()["error"]
        daemon.ask(request(flat(*BLUE).ljust(LIMIT)))
    assert daemon.colour() == BLUE


@pytest.mark.parametrize("command", ["scene clock", request(CLOCK)], ids=["held", "played"])
@pytest.mark.optimised
def test_time_restarts(play, folder, command):
    write_files(folder / "scenes", {"clock.frag": CLOCK})
    daemon = play(playlist="fade = 0.2s\nrestart-after = 1s")
    name = daemon.ask(command)["scene"]
    daemon.settled()
    reds = []
    wait_for(lambda: reds.append(daemon.colour()[0]) or reds[-1] < max(reds) - 1, "a restart")
    assert daemon.status()["scene"] == name


@pytest.mark.optimised
def test_restart_after_takes_a_time_or_never(folder):
    path = folder / "moonpane.conf"
    for line, printed in {"": "3600s", "restart-after = Never": "never"}.items():
        path.write_text(f"[playlist]\n{line}\n")
        assert f"restart-after = {printed}\n" in run("moonpane", "check", "--print", "--config",
                                                     path).stdout
    path.write_text("[playlist]\nrestart-after = 0\n")
    assert "or never" in run("moonpane", "check", path, status=1).stderr
