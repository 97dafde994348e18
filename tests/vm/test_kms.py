"""The daemon on a real kernel's KMS, judged by what QEMU scans out."""
import numpy as np
import pytest

from e2e.product import difference
from vm import kernel
from vm.machine import SCREEN
from vm.pictures import STILL, is_console, is_flicker, is_moon, like
from vm.waiting import wait_for

FULL_SCALE = "[display]\nscale = 1\n"
SLOW = "[display]\nfps = 5\n"


def test_the_screen_shows_what_render_draws(bare, start, still):
    """As a user's scene, so that it has a trial."""
    bare.write("/run/scenes/mine.frag", STILL)
    daemon = start("--scene-dir /run/scenes --scene mine", config=FULL_SCALE)
    status = daemon.settled()
    picture = bare.screen.wait_for(like(still()), "the still scene")
    assert np.abs(picture - still()).max() <= 2
    assert np.abs(picture[0, 0] - (0, 255, 64)).max() <= 3, "green belongs at the top left"
    [output] = daemon.lit().values()
    assert (output["render_size"], output["scaler"]) == (SCREEN, "none")
    assert status["last_error"] is None


def test_rotate_turns_the_picture_clockwise(bare, start, still):
    start("--scene still", config=FULL_SCALE + "rotate = 90\n")
    upright = still(size="x".join(reversed(SCREEN.split("x"))))
    bare.screen.wait_for(like(np.rot90(upright, -1)), "the turned scene")


def test_gl_enlarges_where_the_plane_cannot(bare, start, still):
    daemon = start("--scene still", config="[display]\nscale = 0.5\n")
    daemon.settled()
    [output] = daemon.lit().values()
    assert (output["render_size"], output["scaler"]) == ("160x100", "gl")
    bare.screen.wait_for(like(still()), "the enlarged scene")


def test_clouds_move_and_then_the_moon_takes_their_place(bare, start):
    """An emulated processor would take minutes over the scene `clouds` itself."""
    daemon = start("--scene classic-clouds", program="build/moonpane",
                   config="[display]\nfps = 2\n[playlist]\nfade = 0s\n[scene moon]\nphase = 0.5\n")
    daemon.settled()
    daemon.wait_for_frames(2)
    clouds = bare.screen.picture()
    assert not (is_flicker(clouds) or is_console(clouds) or is_moon(clouds))
    bare.screen.wait_for(lambda picture: difference(picture, clouds) > 2, "the clouds to move")

    daemon.ask("scene moon")
    bare.screen.wait_for(is_moon, "the moon")
    assert daemon.status()["scene"] == "moon"


@pytest.fixture
def bystander(bare):
    """Opens the card as logind does, and so keeps the kernel from restoring the console."""
    pids = []
    yield lambda: pids.append(bare.run("exec 4<>/dev/dri/card0; sleep infinity & echo $!"))
    for pid in pids:
        bare.run(f"kill {pid}")


@pytest.mark.parametrize("card_stays_open", [False, True])
def test_sigterm_gives_the_console_back(bare, start, bystander, card_stays_open):
    daemon = start("--scene flicker", config=SLOW)
    bare.screen.wait_for(is_flicker, "the scene")
    if card_stays_open:
        bystander()
    daemon.stop()
    bare.screen.wait_for(is_console, "the console")


def test_two_framebuffers_serve_for_every_frame(bare, start):
    def ours():
        return {number for number, maker in kernel.framebuffers(bare).items()
                if maker == "moonpane"}

    daemon = start("--scene flicker", config=FULL_SCALE + "fps = 60\n")
    daemon.wait_for_frames(10)
    first = ours()
    assert len(first) == 2
    for _ in range(3):
        daemon.wait_for_frames(30)
        assert ours() == first


def test_the_frame_rate_is_limited_although_flips_take_no_time(bare, start):
    """A slow machine can only lower the count."""
    def uptime():
        return float(bare.read("/proc/uptime").split()[0])

    fps = 4
    daemon = start("--scene flicker", config=FULL_SCALE + f"fps = {fps}\n")
    daemon.settled()
    began = uptime()
    before = daemon.status()["frames"]
    daemon.wait_for_frames(12)
    frames = daemon.status()["frames"] - before
    assert frames <= fps * 1.03 * (uptime() - began) + 2


def test_a_second_daemon_waits_for_the_first_and_takes_over(bare, start, still):
    first = start("--scene flicker", config=SLOW)
    first.settled()
    second = start("--scene still", config=FULL_SCALE)
    assert second.wait_for_error("another program holds /dev/dri/card0")["outputs"] == []
    bare.screen.wait_for(is_flicker, "the first daemon's scene")

    first.stop()
    bare.screen.wait_for(like(still()), "the second daemon's scene")
    assert second.status()["last_error"] is None


def test_or_headless_takes_the_screen_only_if_it_is_free(bare, start):
    first = start("--or-headless --scene flicker", config=SLOW)
    assert first.settled()["outputs"][0]["name"] == "Virtual-1"
    second = start("--or-headless --scene still", config=SLOW)
    assert second.settled()["outputs"][0]["name"].lower().startswith("headless")
    assert "running headless, because another program holds" in second.log
    bare.screen.wait_for(is_flicker, "the first daemon's scene")


def test_the_configured_mode_is_set(bare, start, still):
    daemon = start("--scene still", config=FULL_SCALE + "mode = 640x480\n")
    bare.screen.wait_for(like(still(size="640x480")), "the scene at 640x480")
    status = daemon.status()
    assert status["outputs"][0]["mode"].startswith("640x480@")
    assert status["last_error"] is None


def test_an_absent_mode_falls_back_and_lists_the_modes(bare, start, still):
    daemon = start("--scene still", config=FULL_SCALE + "mode = 777x333\n")
    bare.screen.wait_for(like(still()), "the scene in the preferred mode")
    error = daemon.status()["last_error"]
    assert "does not have the configured mode" in error
    assert f"{SCREEN}@" in error and "640x480@" in error


def test_keys_typed_at_its_terminal_are_never_read(bare, start):
    daemon = start("--scene flicker", config=SLOW, stdin="/dev/tty1")
    daemon.settled()
    bare.press("q", "ret")
    wait_for(lambda: bare.attempt("read -t 0 </dev/tty1").returncode == 0, "the line to arrive")
    daemon.wait_for_frames(10)
    assert bare.run('read -t 10 line </dev/tty1; echo "$line"') == "q"
