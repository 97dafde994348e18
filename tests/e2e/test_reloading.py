"""Reloads of faulty files, reloads that rebuild or light the screen, and rescans that take its
scene away."""
import signal

import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import GREEN, TYPO

pytestmark = pytest.mark.daemon(simulated=True, built_in="none")


def reconfigure(daemon, scenes, more):
    daemon.config_path.write_text(f"[playlist]\nscenes = {scenes}\nfade = 0\n{more}\n")


@pytest.mark.parametrize("power, more", [("on", "[display]\nrotate = 90"),
                                         ("off", "[schedule]\ndim-brightness = 50")])
def test_a_broken_scene_is_refused(play, power, more):
    daemon = play(scenes="red, green")
    daemon.ask(f"power {power}")
    daemon.settled()
    write_files(daemon.scenes, {"red.frag": TYPO})
    reconfigure(daemon, "red, green", more)
    assert "red.frag:3" in daemon.refusal("reload")
    daemon.wait_for_colour(GREEN)


def test_it_names_the_scene_that_works(play):
    daemon = play(scenes="red")
    reconfigure(daemon, "typo, green", "[display]\nrotate = 90")
    assert daemon.ask("reload")["scene"] == "green"


def test_edits_are_still_checked_after_the_only_scene_is_deleted(play):
    daemon = play(scenes="red")
    (daemon.scenes / "red.frag").unlink()
    write_files(daemon.scenes, {"new.frag": TYPO})
    assert "new.frag:3" in wait_for(lambda: daemon.errors().get("new"), "its error")
    assert daemon.status()["scene"] == "red"


# Each also changes the playlist, the place, the clock, the screen and the brightness.
SOUND = ("[playlist]\nscenes = green, blue\nfade = 0\n[display]\nrotate = 90\n[overlay]\ntext = x\n"
         "[schedule]\ndim = 00:00-24:00\n[location]\nlatitude = 48\nlongitude = 16\n")
# The lines, and whether the reply is ok: it is unless a setting of the daemon's own is mistyped.
FAULTS = [
    ("[playlist]\nscenes = green, gone, dial", True),
    ("[playlist]\nday-scenes = gone\nnight-scenes = gone", True),
    ("[scene gone]\nlevel = 1\nspeed = 2\n[scene lost]\n[scene away]\nlevel = 0", True),
    ("[mqtt]\nhots = broker", True),
    ("[mqtt]\nhost broker\nport = many\n[weather]\nsource = the window", True),
    ("[overlay]\nfont = No Such Font", True),
    ("[mqtt]\nhots = broker\n[playlist]\nduraton = 5m", False),
    ("[playlist]\nscenes = green, gone\nshuffle", False),
    ("[playlist]\nscenes =", False),
    ("[scene gone]\n[scene dial]\nlevel = 40", False),
    ("[dispaly]\nrotate = 180", False),
    ("[display\nrotate = 180", False),
    ("[display]\nrotate = 45\nfps = 0", False),
    ("[location]\nlongitude = far", False),
    ("[schedule]\noff = 11-7\ndim-brightness = 140", False),
    ("[overlay]\ntext = %Q\nsize = big", False),
]


def outcome(daemon):
    status = daemon.settled()
    keys = "scene playlist looping latitude longitude power brightness overlay_text last_error"
    return {key: status[key] for key in keys.split()}, daemon.screenshot().shape


@pytest.mark.daemon(built_in="own")
@pytest.mark.parametrize("fault, is_ok", FAULTS)
@pytest.mark.optimised
def test_a_reload_makes_of_a_faulty_file_what_a_start_does(play, start, fault, is_ok):
    daemon = play(scenes="red")
    daemon.config_path.write_text(SOUND + fault)
    with daemon.connect() as client:
        reply = client.ask("reload")
    daemon.time.run(2)
    reloaded = outcome(daemon)
    daemon.stop()
    started = outcome(start("--headless=64x36", config=SOUND + fault))
    assert reloaded == started and started[0]["scene"] == "green"
    assert reply["ok"] == is_ok and started[0]["last_error"]
    if "font" not in fault:
        assert (reply["warnings"][0] if is_ok else reply["error"]) == started[0]["last_error"]


def test_a_signal_takes_in_a_faulty_file_too(play):
    daemon = play(scenes="red")
    reconfigure(daemon, "green, gone", "duraton = 5m\n[mqtt]\nhots = broker")
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait_for_colour(GREEN)
    assert all(word in daemon.status()["last_error"] for word in ("gone", "duraton", "hots"))
    reconfigure(daemon, "green", "")
    assert "warnings" not in daemon.ask("reload") and not daemon.status()["last_error"]


def test_a_scene_that_goes_or_comes_back_is_no_edit_of_the_playlist(play):
    daemon = play()
    daemon.ask("scene dial")
    (daemon.scenes / "green.frag").rename(daemon.scenes / "green.away")
    assert "unknown scene 'green'" in daemon.ctl("reload").stderr.splitlines()[1]
    status = daemon.status()
    assert (status["scene"], status["playlist"]) == ("dial", ["red", "blue"])
    (daemon.scenes / "green.away").rename(daemon.scenes / "green.frag")
    assert not daemon.ctl("reload").stderr
    status = daemon.status()
    assert (status["scene"], status["playlist"]) == ("dial", ["red", "green", "blue"])


def test_a_file_that_cannot_be_read_leaves_the_settings_as_they_are(play):
    daemon = play()
    daemon.config_path.write_bytes(bytes(100))
    assert "the old configuration stays" in daemon.refusal("reload")
    assert daemon.status()["playlist"] == ["red", "green", "blue"]
