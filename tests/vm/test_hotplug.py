"""Screens, cards and other programs that come and go, on a real kernel with no udevd."""
import operator
import re

import numpy as np
import pytest

from vm import kernel
from vm.machine import CARD, SCREEN, SPARE_CARD
from vm.pictures import is_flicker, like, paint_console
from vm.waiting import wait_for

CHEAP = "[display]\nscale = 1\nfps = 2\n"
SMALL = "256x208"
DRIVER = "/sys/bus/pci/drivers/virtio-pci"


def test_a_screen_is_lit_whenever_it_is_on_in_the_mode_that_it_then_prefers(bare, start, still):
    is_still = like(still())
    bare.screen.unplug()
    kernel.wait_for_unplugged(bare)
    daemon = start("--scene still", config=CHEAP)
    for _ in range(2):
        daemon.wait_for_error("no screen is connected")
        kernel.wait_for_active_crtcs(bare, 0)
        assert not is_still(bare.screen.picture())
        bare.screen.plug(SCREEN)
        bare.screen.wait_for(is_still, "the scene")
        assert daemon.status()["last_error"] is None
        bare.screen.unplug()

    bare.screen.plug(SCREEN)
    bare.screen.wait_for(is_still, "the scene")
    bare.screen.plug(SMALL)
    bare.screen.wait_for(like(still(SMALL)), "the scene in the new mode")
    assert daemon.lit()["Virtual-1"]["mode"].startswith(SMALL)


def test_a_second_screen_has_its_own_settings_and_leaves_the_first_alone(bare, start, still):
    turned = like(np.rot90(still("208x256"), -1))
    config = CHEAP + "[output Virtual-2]\nrotate = 90\n"
    daemon = start("--scene still", config=config)
    bare.screen.wait_for(like(still()), "the scene")
    changes = daemon.watch_outputs()

    def expect(*names):
        wait_for(lambda: tuple(daemon.lit()) == names, f"{names} to be lit")
        kernel.wait_for_active_crtcs(bare, len(names))
        if "Virtual-2" in names:
            bare.second_screen.wait_for(turned, "the turned scene")
        assert like(still())(bare.screen.picture())
        assert daemon.status()["last_error"] is None

    bare.second_screen.plug(SMALL)
    expect("Virtual-1", "Virtual-2")
    daemon.reconfigure(config + "enabled = no\n")
    expect("Virtual-1")
    daemon.reconfigure(config)
    expect("Virtual-1", "Virtual-2")
    bare.second_screen.unplug()
    expect("Virtual-1")
    assert changes(4) == [("Virtual-2", True), ("Virtual-2", False)] * 2


def test_the_second_screen_plays_on_without_the_first(bare, start, still):
    bare.second_screen.plug(SMALL)
    daemon = start("--scene flicker", config=CHEAP + "[playlist]\nfade = 0s\n")
    for screen in (bare.screen, bare.second_screen):
        screen.wait_for(is_flicker, "the scene")
    changes = daemon.watch_outputs()
    bare.screen.unplug()
    wait_for(lambda: list(daemon.lit()) == ["Virtual-2"], "the first to go")
    daemon.ask("scene still")
    bare.second_screen.wait_for(like(still(SMALL)), "the next scene")
    bare.screen.plug(SCREEN)
    bare.screen.wait_for(like(still()), "the first to catch up")
    assert changes(2) == [("Virtual-1", False), ("Virtual-1", True)]


def test_another_master_is_named_once_and_taken_over_from(bare, start, still):
    holder = kernel.hold_card(bare, "a-kiosk")
    try:
        daemon = start("--scene still", config=CHEAP)
        daemon.wait_for_error(f"holds /dev/dri/card0: a-kiosk (process {holder}); stop it")
        for _ in range(3):
            bare.run("echo change >/sys/class/drm/card0/uevent")
            daemon.status()
        assert daemon.lit() == {}
    finally:
        bare.run(f"kill {holder}")
    bare.screen.wait_for(like(still()), "the scene")
    assert daemon.status()["last_error"] is None
    assert daemon.log.count("a-kiosk") == 1


def test_doctor_names_the_card_its_connectors_and_its_master(bare, start, checkout):
    doctor = f"{checkout}/build/moonpane doctor"
    holder = kernel.hold_card(bare, "labwc")
    result = bare.attempt(doctor)
    bare.run(f"kill {holder}")
    assert result.returncode == 1
    assert re.search(rf"FAULT .*labwc \(process {holder}\).*multi-user.target", result.stdout)

    daemon = start("--scene still", config=CHEAP)
    daemon.settled()
    report = bare.run(doctor)
    for fact in ("/dev/dri/card0: virtio_gpu", f"Virtual-1: connected; modes: {SCREEN}@",
                 "Virtual-2: not connected", f"master: moonpane (process {daemon.pid})"):
        assert fact in report


def test_100_unplug_cycles_leak_nothing(bare, start, still):
    size = "96x200"
    is_still = like(still(size))
    daemon = start("--scene still", config=CHEAP)

    def cycle(times):
        for _ in range(times):
            bare.screen.unplug()
            bare.screen.wait_for(lambda picture: not is_still(picture), "darkness")
            bare.screen.plug(size)
            bare.screen.wait_for(is_still, "the scene")

    def counts():
        daemon.status()
        descriptors = bare.run(f"ls /proc/{daemon.pid}/fd").split()
        threads = bare.run(f"ls /proc/{daemon.pid}/task").split()
        return len(descriptors), len(threads), len(kernel.framebuffers(bare))

    def heap():
        return int(bare.run(f"grep RssAnon /proc/{daemon.pid}/status").split()[1])

    bare.screen.plug(size)
    bare.screen.wait_for(is_still, "the scene")
    cycle(2)
    before, heap_before = counts(), heap()
    cycle(100)
    print(f"descriptors, threads, framebuffers: {before}; heap: {heap_before} to {heap()} KiB")
    # The daemon closes its end of a connection a little after the client does.
    wait_for(lambda: all(map(operator.le, counts(), before)), f"no more than {before}")
    # The allocator takes up to a megabyte or so as it settles, and then no more.
    assert heap() - heap_before < 2048


@pytest.fixture
def spare_card(bare):
    bare.spare_screen.plug(SMALL)
    yield lambda verb: bare.run(f"echo {SPARE_CARD} >{DRIVER}/{verb}")
    bare.attempt(f"echo {SPARE_CARD} >{DRIVER}/unbind")


def test_a_second_card_comes_and_goes(bare, spare_card, start, still):
    daemon = start("--scene still", config=CHEAP)
    bare.screen.wait_for(like(still()), "the scene")
    changes = daemon.watch_outputs()
    spare_card("bind")
    bare.spare_screen.wait_for(like(still(SMALL)), "the scene on the second card")
    spare_card("unbind")
    wait_for(lambda: len(daemon.status()["outputs"]) == 2, "its connector to go")
    assert like(still())(bare.screen.picture())
    assert changes(2) == [("Virtual-3", True), ("Virtual-3", False)]


@pytest.fixture
def card_restored(bare):
    """A card that is bound while a daemon still has its old device open gets a new number."""
    yield
    bare.run(f"echo {CARD} >{DRIVER}/unbind || :; echo {CARD} >{DRIVER}/bind")
    bare.run("test -e /dev/dri/card0")
    paint_console(bare)


def test_a_card_that_is_late_or_replaced(bare, card_restored, start):
    bare.run(f"echo {CARD} >{DRIVER}/unbind")
    daemon = start("--scene flicker", config=CHEAP)
    for _ in range(2):
        daemon.wait_for_error("there is no graphics card")
        assert not is_flicker(bare.screen.picture())
        bare.run(f"echo {CARD} >{DRIVER}/bind")
        bare.screen.wait_for(is_flicker, "the scene")
        assert daemon.status()["last_error"] is None
        bare.run(f"echo {CARD} >{DRIVER}/unbind")

    bare.run(f"echo {CARD} >{DRIVER}/bind")
    bare.screen.wait_for(is_flicker, "the scene")
    bare.run(f"""kill -STOP {daemon.pid}
                 echo {CARD} >{DRIVER}/unbind; echo {CARD} >{DRIVER}/bind""")
    bare.screen.wait_for(lambda picture: not is_flicker(picture), "the scene to go")
    bare.run(f"kill -CONT {daemon.pid}")
    bare.screen.wait_for(is_flicker, "the scene, on a card that was replaced unseen")
