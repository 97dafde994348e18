"""The daemon and a TV, over the kernel's own HDMI-CEC."""
import re
from contextlib import closing

import pytest

from vm import kernel
from vm.machine import SCREEN
from vm.pictures import is_flicker, like
from vm.television import Television
from vm.waiting import wait_for

CONFIG = ("[display]\nscale = 1\nfps = 1\n[playlist]\nscenes = still, flicker\nfade = 0\n"
          "[schedule]\ncec = yes\n")
TASK_SECONDS = 6  # more than a wake or a standby takes that finds the TV in use
# As fast as leaves the bus, which vivid runs at its true speed, ample time for each answer.
FAST = {"program": "quick/moonpane-fakeclock", "speed": 3}


@pytest.fixture
def television(bare):
    with closing(Television(bare)) as tv:
        yield tv


def wait_for_tv(daemon, **facts):
    daemon.wait_for_status(lambda status: any(facts.items() <= tv.items() for tv in status["tvs"]),
                           f"the TV to be {facts}")


def test_power_off_stops_the_crtc_the_drawing_and_the_tv(bare, television, start):
    daemon = start("--scene flicker", config=CONFIG)
    bare.screen.wait_for(is_flicker, "the scene")
    daemon.ask("power off")
    television.wait_for_changes("standby")
    kernel.wait_for_active_crtcs(bare, 0)
    frames = daemon.settled()["frames"]

    bare.screen.unplug()  # as many TVs do in standby
    kernel.wait_for_unplugged(bare)
    bare.screen.plug(SCREEN)
    daemon.wait_for_status(lambda status: status["outputs"][0]["connected"], "the replug")
    assert (kernel.active_crtcs(bare), kernel.master(bare)) == (0, "moonpane")
    assert "moonpane" not in kernel.framebuffers(bare).values()
    assert daemon.status()["frames"] == frames

    daemon.ask("power auto")
    television.wait_for_changes("standby", "on")
    bare.screen.wait_for(is_flicker, "the scene again")
    wait_for_tv(daemon, power="on", input="moonpane")
    assert "no TV answers" not in daemon.log
    assert daemon.status()["last_error"] is None


def test_a_tv_that_drops_hotplug_in_standby_is_woken_and_is_no_fault(bare, television, start):
    daemon = start("", config=CONFIG, **FAST)
    daemon.settled()
    daemon.ask("power off")
    television.wait_for_changes("standby")
    television.set_hotplug(False)
    daemon.ask("power on")
    television.wait_for_changes("standby", "on")

    daemon.ask("power off")
    kernel.wait_for_active_crtcs(bare, 0)
    assert daemon.let_pass(10)["last_error"] is None  # when a silent TV would be complained of
    television.set_hotplug(True)
    television.wait_for_changes("standby", "on", "standby")


def test_a_film_is_left_alone_until_the_owner_asks(bare, television, start, still):
    daemon = start("", config=CONFIG, **FAST)
    wait_for_tv(daemon, power="on")
    television.start_film()
    wait_for_tv(daemon, input="other")
    kernel.wait_for_active_crtcs(bare, 0)
    frames = daemon.status()["frames"]

    daemon.reconfigure(CONFIG + "off = 00:00-24:00\n")
    daemon.let_pass(TASK_SECONDS)
    daemon.ask("power on 15m")
    daemon.let_pass(TASK_SECONDS)
    assert (daemon.status()["frames"], daemon.status()["last_error"]) == (frames, None)
    daemon.ask("power auto")
    daemon.stop()
    again = start(f"--state-dir {daemon.folder}", config=CONFIG + "off = 00:00-24:00\n", **FAST)
    again.let_pass(TASK_SECONDS)
    again.reconfigure(CONFIG)
    again.let_pass(TASK_SECONDS)
    assert "0x000c03 (HDMI)" in television.tell("--give-device-vendor-id")
    assert television.heard("REQUEST_ACTIVE_SOURCE") > 0
    for message in "STANDBY", "IMAGE_VIEW_ON", "ACTIVE_SOURCE":
        assert television.heard(message) == 0

    television.start_film()
    wait_for_tv(again, input="other")
    again.ask("power on")
    wait_for(lambda: television.heard("ACTIVE_SOURCE"), "moonpane to take the input")
    bare.screen.wait_for(like(still()), "the picture")


def test_the_tv_chooses_our_input_and_its_remote_works(bare, television, start, still):
    daemon = start("", config=CONFIG + "off = 00:00-24:00\n", **FAST)
    television.wait_for_changes("standby")
    events = daemon.watch()
    daemon.let_pass(10)  # for which a TV that is going to standby is not listened to
    bare.run("cec-ctl -d /dev/film --playback --to 0 --image-view-on")
    television.tell("--set-stream-path phys-addr=1.0.0.0")
    bare.screen.wait_for(like(still()), "the picture, although it is night")
    assert wait_for(lambda: television.heard("ACTIVE_SOURCE"), "moonpane to say so") == 1
    assert {"event": "power", "power": "on"} in events()

    for key, fact, value in (("right", "scene", "flicker"), ("left", "scene", "still"),
                             ("select", "paused", True), ("down", "brightness", 90),
                             ("down", "brightness", 80), ("up", "brightness", 90),
                             ("select", "paused", False)):
        daemon.settled()
        earlier = len(events())
        television.press(key)
        wait_for(lambda: any(event.get(fact) == value for event in events()[earlier:]),
                 f"a watcher to hear that {fact} is {value}")
        assert daemon.status()[fact] == value
    assert any("brightness_manual" in event.get("keys", []) for event in events())


def test_a_sleep_ends_with_the_tv_in_standby(bare, television, start):
    daemon = start("", config=CONFIG, **FAST)
    wait_for_tv(daemon, power="on")
    daemon.ask("sleep 1h")
    assert daemon.let_pass(TASK_SECONDS)["power"] == "on" and television.heard("STANDBY") == 0
    daemon.ask("sleep 2s")
    television.wait_for_changes("standby")
    kernel.wait_for_active_crtcs(bare, 0)


def test_cec_compliance_finds_no_fault(bare, start):
    """It plays the TV's part itself."""
    bare.run("cec-ctl -d0 --tv; ! test -e /dev/film || cec-ctl -d /dev/film --clear")
    daemon = start("", config=CONFIG)
    daemon.settled()
    topics = ("core", "system-information", "power-status", "device-menu-control", "deck-control",
              "remote-control-passthrough", "device-osd-transfer")
    report = bare.attempt("cec-compliance -d0 --remote=4 --skip-info --reply-threshold 0 " +
                          " ".join(f"--test-{topic}" for topic in topics)).stdout
    total, failed = re.search(r": (\d+), Succeeded: \d+, Failed: (\d+)", report).groups()
    assert int(total) > 15 and failed == "0", report
    assert re.search(r"Give Device Power Status: OK$", report, re.M), report
