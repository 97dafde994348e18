"""The window on X: its pixels, keys, title and size."""
import itertools
import operator
import os
import re
import time
from datetime import datetime
from pathlib import Path

import pytest

from e2e import samples
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import BLUE, GREEN, RED, YELLOW
from window.pictures import extent, shows_corners, shows_disc, size_of


class Window:
    def __init__(self, x, daemon):
        self.x, self.daemon = x, daemon
        self.id = int(x.xdotool("search", "--onlyvisible", "--name", "moonpane$"))
        x.xdotool("windowmove", self.id, 0, 0, "windowfocus", "--sync", self.id)

    def picture(self):
        return self.x.picture(self.id)

    def resize(self, width, height):
        self.x.xdotool("windowsize", self.id, width, height)

    def wait_for_colour(self, colour):
        wait_for(lambda: (self.picture() == colour).all(), f"a window of the colour {colour}")

    def wait_for_title(self, pattern):
        return wait_for(lambda: re.fullmatch(pattern, self.x.xdotool("getwindowname", self.id)),
                        f"the title {pattern}")


@pytest.fixture
def open_window(x, preview):
    return lambda *arguments, **options: Window(x, preview(x, *arguments, **options))


def test_it_shows_what_the_socket_and_the_files_say(open_window):
    window = open_window(scenes="corners", display="aspect = 4:3\noverscan = 10%", built_in="none")
    daemon = window.daemon
    wait_for(lambda: shows_corners(window.picture(), (160, 90)), "the picture, upright and whole")
    assert shows_corners(daemon.screenshot(), (160, 90))
    assert [output["name"] for output in daemon.status()["outputs"]] == ["WINDOW-1"]

    daemon.ctl("scene", "green")
    window.wait_for_colour(GREEN)
    window.wait_for_title("green - moonpane")
    write_files(daemon.scenes, {"green.frag": samples.flat(1, 1, 0)})
    window.wait_for_colour(YELLOW)
    assert "cannot be tried" not in daemon.log


def test_keys_change_the_scene_pause_and_quit(x, open_window, folder):
    window = open_window()
    window.wait_for_colour(RED)
    for keys, colour in [("Right", GREEN), ("n", BLUE), ("Left", GREEN), ("p", RED),
                         ("alt+Right Right Right", BLUE)]:
        x.press(*keys.split())
        window.wait_for_colour(colour)
    x.press("space")
    window.wait_for_title("blue - paused - moonpane")
    assert window.daemon.status()["paused"]
    x.press("space")
    window.wait_for_title("blue - moonpane")
    x.press("q")
    assert window.daemon.process.wait(60) == 0, window.daemon.log
    assert not window.daemon.socket_path.exists()
    assert not list(folder.rglob("state.json"))


def test_keys_step_the_sky_and_return_to_the_real_time(x, open_window):
    window = open_window(scenes="sun", playlist="fade = 5m", env={"TZ": "UTC"},
                         more="[location]\nlatitude = 0\nlongitude = 0")

    def hours_ahead():
        date = datetime.fromisoformat(window.daemon.status()["date"])
        return round((date.timestamp() - time.time()) / 3600)

    for keys, shift, hours in [("Up Up Up", r"\+3 h", 3), ("Next", "-21 h", -21),
                               ("Prior Prior Down", r"\+1 d 2 h", 26), ("t Prior", r"\+1 d", 24)]:
        x.press(*keys.split())
        window.wait_for_title(rf"sun - .* \({shift}\) - moonpane")
        assert hours_ahead() == hours

    window.daemon.ask("date 2026-03-20T05:30Z")
    x.press("Up")
    window.wait_for_title(r"sun - Fri 20 Mar 2026 06:3\d \(.*\) - moonpane")
    window.wait_for_colour(YELLOW)
    x.press("Down")
    window.wait_for_colour(BLUE)
    x.press("Home")
    window.wait_for_title("sun - moonpane")
    assert hours_ahead() == 0


def test_the_close_button_quits(x, open_window):
    window = open_window()
    x.ask_to_close(window.id)
    assert window.daemon.process.wait(60) == 0, window.daemon.log


def test_the_moon_is_round_in_a_window_of_any_shape_and_never_goes_missing(open_window):
    """It takes many frames to make ready, in which the old picture has to play on."""
    window = open_window(scenes="moon", more="[scene moon]\nphase = 0.5\nglow = 0\nstars = 0",
                         built_in="shipped")

    def has_whole_moon(picture):
        width, height = extent(picture.max(axis=2) > 40)
        return abs(width - height) <= 2 and 0.7 < width / min(size_of(picture)) < 0.9

    def has_caught_up(size):
        picture = window.daemon.screenshot()
        assert has_whole_moon(picture)
        return size_of(picture) == size

    for size in [(400, 100), (150, 400)]:
        window.resize(*size)
        wait_for(lambda: has_caught_up(size), f"a picture of {size}")
        wait_for(lambda: has_whole_moon(window.picture()), "it to reach the window")


def test_resizing_keeps_the_screen_lit_and_leaves_nothing_behind(open_window):
    """The sanitiser looks for leaked memory when the daemon stops."""
    window = open_window(scenes="disc")
    daemon = window.daemon
    process = Path(f"/proc/{daemon.process.pid}")

    def resize_and_watch(*sizes):
        def has_caught_up():
            picture = daemon.screenshot()
            assert shows_disc(picture, size_of(picture))
            return size_of(picture) == sizes[-1]

        for size in sizes:
            window.resize(*size)
        wait_for(has_caught_up, f"a picture of {sizes[-1]}")
        wait_for(lambda: shows_disc(window.picture(), sizes[-1]), "it to reach the window")

    def holdings():
        """Once they stand still: the daemon closes its end of a connection a little later."""
        counts = []
        with daemon.connect() as client:
            while len(counts) < 10 or len(set(counts[-10:])) > 1:
                client.ask("status")
                counts.append((len(os.listdir(process / "fd")), len(os.listdir(process / "task"))))
        return counts[-1]

    resize_and_watch((200, 200))
    before = holdings()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        resize_and_watch(*((200 + 9 * step, 200 - 5 * step) for step in range(20)))
        resize_and_watch((100, 301))
        daemon.ask("pause")
        while (event := watcher.receive())["event"] == "status":  # which has the new size
            assert event["keys"] == ["outputs"]
        assert event["event"] == "pause", "the screen was not lit anew"
    resize_and_watch((320, 120))
    wait_for(lambda: all(map(operator.le, holdings(), before)), f"{before} descriptors and threads")


def test_while_it_is_dragged_the_picture_keeps_its_shape(open_window):
    window = open_window(scenes="disc")
    widths = itertools.cycle(range(400, 600, 10))

    def is_fitted():
        window.resize(next(widths), 180)
        picture = window.picture()
        width, height = extent(picture.min(axis=2) > 127)
        has_bar = not picture[:, 0].any()
        return has_bar and abs(width - 90) <= 2 and abs(height - 90) <= 2

    wait_for(is_fitted, "the old picture, enlarged")


def test_a_hidden_window_answers_and_is_painted_when_it_is_back(x, open_window):
    window = open_window(scenes="clock")
    daemon = window.daemon
    x.xdotool("windowunmap", "--sync", window.id)
    wait_for(lambda: daemon.status()["outputs"][0]["mode"] == "160x90@10", "the slower rate")
    daemon.wait_for_frames(3)
    daemon.ask("scene green")
    daemon.wait_for_colour(GREEN)
    daemon.ask("pause")
    daemon.settled()
    x.xdotool("windowmap", "--sync", window.id)
    window.wait_for_colour(GREEN)


def test_the_window_stays_while_the_power_is_off_and_a_key_wakes_it(x, open_window):
    window = open_window()
    window.daemon.ask("power off")
    window.wait_for_title("red - off until you press Space - moonpane")
    wait_for(lambda: not window.daemon.status()["outputs"], "the screen to go")
    window.wait_for_colour([0, 0, 0])
    window.resize(200, 200)
    x.press("space")
    window.wait_for_colour(RED)
    window.wait_for_title("red - moonpane")
    assert size_of(window.daemon.screenshot()) == (200, 200)
