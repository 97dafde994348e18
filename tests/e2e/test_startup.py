"""Starting and stopping: the command line, the socket's file, and systemd's protocols."""
import os
import socket
import stat
import subprocess

import pytest

from e2e.daemon import Client, is_listening, wait_for
from e2e.product import built, run

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")


@pytest.mark.parametrize("command", ["moonpane", "moonpane render", "moonpane check",
                                     "moonpane sky", "moonpanectl"])
def test_help_and_version(command):
    words = command.split()
    assert f"Usage: {command} " in run(*words, "--help").stdout
    assert run(*words, "--version").stdout.startswith(f"{words[0]} 0.")


@pytest.mark.parametrize("command, advice", [
    ("moonpane --headles", "did you mean 'headless'"),
    ("moonpane --headless=big", "such as 1920x1080"),
    ("moonpane --headless 800x480", "--headless=800x480"),
    ("moonpane --socket", "--socket needs PATH"),
    ("moonpane --scene-dir /nowhere", "is not a folder"),
    ("moonpane rendr", "did you mean 'render'"),
    ("moonpane render moon", "-o OUT.png"),
    ("moonpane render moon -o x.jpg", ".png or .y4m"),
    ("moonpane render moon -o x.png --frames 2", "OUT.y4m"),
    *((f"moonpane render moon -o x.y4m --lapse {value}", "from 0.01 to 10000000; 60 films")
      for value in ("0", "-60", "nan", "fast", "1e8")),
    ("moonpane render moon -o x.y4m --frames 4 --lapse 20 --fps 1 --date 2200-12-31T23:59Z",
     "past 2200"),
    ("moonpane render moon -o x.png --skip 10000000 --lapse 1e7 --fps 0.001", "smaller --lapse"),
    ("moonpane render moon -o x.png --set size", "KEY=VALUE"),
    ("moonpane render moon -o x.png --date tomorrow", "such as 2026-03-03"),
    ("moonpane sky --date 2026-02-30", "from 1 to 28"),
    ("moonpane sky --location Springfield", "Illinois"),
    ("moonpane sky tonight", "use --date"),
    ("moonpanectl date", "date ISO8601|now"),
    ("moonpanectl", "give a command"),
    ("moonpanectl scene", "scene NAME"),
    ("moonpanectl screenshot", "screenshot FILE"),
])
def test_bad_usage_exits_with_2(command, advice):
    assert advice in run(*command.split(), status=2).stderr


def test_what_cannot_work_exits_with_1(folder):
    common = ("moonpane", "--headless=64x36", "--socket", folder / "s")
    assert "choose from: " in run(*common, "--scene", "sun", status=1).stderr
    assert "none.conf: No such file" in run(*common, "--config", "none.conf", status=1).stderr
    assert "use another" in run(*common, "--socket", "/" + "x" * 200, status=1).stderr
    assert "not running" in run("moonpanectl", "--socket", folder / "s", "status", status=1).stderr


def test_a_second_daemon_refuses_and_leaves_the_first_alone(play):
    daemon = play()
    second = run("moonpane", "--headless", "--socket", daemon.socket_path, status=1)
    assert "already running" in second.stderr
    assert daemon.status()["scene"] == "red"


def test_a_stale_socket_is_replaced_and_a_clean_stop_removes_it(play):
    first = play()
    first.kill()
    assert first.socket_path.exists()
    play().stop()
    assert not first.socket_path.exists()


def test_a_file_in_the_sockets_place_is_never_removed(folder):
    (folder / "notes").write_text("precious")
    assert "not a socket" in run("moonpane", "--socket", folder / "notes", status=1).stderr
    assert (folder / "notes").read_text() == "precious"


@pytest.mark.optimised
def test_both_programs_find_the_private_socket_from_any_folder(folder):
    env = {**os.environ, "XDG_RUNTIME_DIR": str(folder)}
    path = folder / "moonpane/control.sock"
    with subprocess.Popen([built("moonpane"), "--headless=64x36", "--scene", "shapes"], env=env,
                          cwd="/") as daemon:
        try:
            wait_for(lambda: is_listening(path), "the socket")
            assert stat.S_IMODE(path.stat().st_mode) == 0o600
            assert stat.S_IMODE(path.parent.stat().st_mode) == 0o700
            assert "HEADLESS-1" in run("moonpanectl", "status", env=env).stdout
            by_name = {**os.environ, "MOONPANE_SOCKET": str(path)}
            assert "HEADLESS-1" in run("moonpanectl", "status", env=by_name).stdout
        finally:
            daemon.terminate()
    assert daemon.returncode == 0


@pytest.mark.optimised
def test_stdin_is_left_unread(folder):
    reader, writer = os.pipe()
    os.write(writer, b"keys")
    os.close(writer)
    command = [built("moonpane"), "--headless=64x36", "--scene", "shapes", "--socket", folder / "s"]
    with subprocess.Popen(command, stdin=reader) as daemon:
        try:
            wait_for(lambda: is_listening(folder / "s"), "the socket")
            run("moonpanectl", "--socket", folder / "s", "screenshot", folder / "shot.png")
        finally:
            daemon.terminate()
    assert os.read(reader, 10) == b"keys"


@pytest.mark.daemon(built_in="shipped")
@pytest.mark.optimised
def test_without_a_display_it_waits_and_says_why(start):
    daemon = start()
    status = daemon.status()
    assert status["outputs"] == [] and "dtoverlay=vc4-kms-v3d" in status["last_error"]
    assert daemon.ask("scene clouds")["scene"] == "clouds"
    assert "waiting for a display" in daemon.refusal("screenshot")
    daemon.ask("reload")
    assert "waiting for a display" in daemon.status()["last_error"]


@pytest.mark.daemon(built_in="shipped")
@pytest.mark.optimised
def test_or_headless_says_so_and_how_to_see_the_picture(start):
    daemon = start("--or-headless", "--scene", "shapes")
    assert daemon.status()["outputs"][0]["name"] == "HEADLESS-1"
    assert "running headless, because there is no graphics card" in daemon.log
    assert f"moonpanectl --socket {daemon.socket_path} screenshot" in daemon.log


def test_a_mistake_in_the_configuration_is_skipped_at_the_start(play):
    status = play(scenes="sun, green", display="fps = fast").status()
    assert status["scene"] == "green"
    assert "moonpane.conf:3: fps: 'fast'" in status["last_error"]
    assert "unknown scene 'sun'" in status["last_error"]


@pytest.mark.parametrize("arguments, scenes, shown", [
    ((), "typo, green", "green"), (("--scene", "typo"), "green", "green"), ((), "typo", "blue")])
@pytest.mark.daemon(built_in="none")
@pytest.mark.optimised
def test_a_broken_first_scene_does_not_leave_the_screen_black(play, arguments, scenes, shown):
    daemon = play(*arguments, scenes=scenes)
    assert daemon.status()["scene"] == shown
    assert daemon.screenshot().max() == 255


@pytest.mark.optimised
def test_socket_activation_readiness_and_the_watchdog(folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notices, \
            socket.socket(socket.AF_UNIX) as listener:
        notices.bind(str(folder / "notify"))
        notices.settimeout(60)
        listener.bind(str(folder / "given"))
        listener.listen()
        env = {**os.environ, "NOTIFY_SOCKET": str(folder / "notify"), "WATCHDOG_USEC": "200000",
               "LISTEN_FDS": "1"}
        script = f'LISTEN_PID=$$ exec "$0" --headless=64x36 --scene shapes 3<&{listener.fileno()}'
        with subprocess.Popen(["bash", "-c", script, built("moonpane")], env=env,
                              pass_fds=[listener.fileno()]) as daemon:
            try:
                wait_for(lambda: notices.recv(4096) == b"READY=1", "readiness")
                with Client(folder / "given") as client:
                    assert client.ask("pause")["ok"]
                for _ in range(3):
                    wait_for(lambda: notices.recv(4096) == b"WATCHDOG=1", "a ping")
            finally:
                notices.close()
                daemon.terminate()
    assert daemon.returncode == 0
    assert (folder / "given").exists()
