"""`card`, and its small card in the corner. tests/unit/test_card_layout.c has the wrapping."""
import json
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image

from e2e import overlaid
from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import built, write_files
from e2e.samples import flat
from fakepi.boards import panel, pi3, pi4

pytestmark = [pytest.mark.daemon(simulated=True, built_in="own"),
              pytest.mark.usefixtures("quick_compiler")]

PASSWORD = "k7mq2xw9hd4p"
LINK = f"WIFI:T:WPA;S:moonpane-7K2Q;P:{PASSWORD};;"
CARD = f'card "{LINK}" "Scan to set up moonpane" moonpane-7K2Q "Wi-Fi password" {PASSWORD}'
WHITE = "--headless=320x200", "--scene", "white"


@pytest.fixture(autouse=True)
def scenes(folder):
    write_files(folder / "scenes", {"white.frag": flat(1, 1, 1), "red.frag": flat(1, 0, 0),
                                    **overlaid.SCENES})


@pytest.fixture
def scan(folder):
    """What a phone would read in a picture."""
    def link_in(picture):
        Image.fromarray(picture.repeat(2, 0).repeat(2, 1).astype(np.uint8)).save(folder / "a.ppm")
        return subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", "-Sdisable", "-Sqr.enable",
                               folder / "a.ppm"], capture_output=True, text=True).stdout.strip()
    return link_in


@pytest.mark.optimised
def test_the_card_lasts_as_long_as_its_connection_and_is_seen_only_on_the_screen(start, scan):
    daemon = start(*WHITE)
    daemon.settled()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        with daemon.connect() as client:
            assert client.ask(CARD) == {"ok": True}
            picture = daemon.screenshot()
            assert scan(picture) == LINK and picture[:, 140:].min() == 255
            assert daemon.preview()[1].min() > 250
            assert PASSWORD not in json.dumps(daemon.status()) + daemon.log
            daemon.ask("pause")
            assert watcher.receive() == {"event": "pause", "paused": True}
    wait_for(lambda: daemon.screenshot().min() == 255, "the card to go")


def test_the_latest_card_is_shown_and_the_pairing_card_goes_first(start, scan):
    daemon = start(*WHITE)
    daemon.settled()
    with daemon.connect() as first, daemon.connect() as second:
        first.send("".join(f"card old{number} a b c d\n" for number in range(5)) + CARD)
        assert all(first.receive()["ok"] for _ in range(6))
        assert scan(daemon.screenshot()) == LINK
        second.ask('card second "" "" "" ""')
        assert scan(daemon.screenshot()) == "second"
        daemon.ask("pair show http://sky.local")
        second.ask("card off")
        daemon.ask("pair check " + scan(daemon.screenshot())[-6:])
        daemon.ask("pause")
        assert scan(daemon.screenshot()) == LINK
        daemon.ask("card off")
        assert daemon.screenshot().min() == 255


def test_bad_text_is_harmless_and_a_refusal_changes_nothing(start, scan):
    daemon = start(*WHITE)
    daemon.settled()
    daemon.ask("pause")
    with daemon.connect() as client:
        def drawn(title):
            assert client.ask(b'card "" "' + title + b'" "" "" %s\n')["ok"]
            return daemon.screenshot()

        plain = drawn(b"a?[2J?b ???c")
        assert (drawn(b"a\x1b[2J\xffb\t\xe2\x80\xaec") == plain).all()
        assert (drawn(b"a") != plain).any()
        longest = PASSWORD.ljust(127, "x")
        assert client.ask(f"card {longest} {'é' * 47}e a b c")["ok"]
        for request, cause in [(f"card {longest}x a b c d", "LINK can have 127 bytes"),
                               (f"card a b c d {PASSWORD * 8}", "FOOT can have 95 bytes"),
                               (f"card {PASSWORD} a", "usage"), ("card", "usage"),
                               ('card "" "" " " "" ""', "nothing on it")]:
            error = client.ask(request)["error"]
            assert cause in error and PASSWORD not in error
        assert scan(daemon.screenshot()) == longest


@pytest.mark.optimised
def test_it_wakes_nothing_follows_the_light_and_drifts_for_a_frame_a_minute(start, folder, scan):
    clock = Clock(folder, "2026-03-03T23:30:00Z", "Europe/London")
    daemon = start(*WHITE, **clock.options,
                   config="[schedule]\noff = 23:00-07:00\n[playlist]\nfade = 0\n")
    with daemon.connect() as client:
        client.ask(CARD)
        daemon.time.run(5)
        assert (daemon.status()["power"], daemon.status()["frames"]) == ("off", 0)
        daemon.ask("power on")
        daemon.settled()
        daemon.screenshot()  # which waits for the card
        daemon.time.run(10)
        before, frames = daemon.screenshot(), daemon.status()["frames"]
        client.ask(CARD)
        daemon.time.run(30)
        assert daemon.status()["frames"] == frames
        daemon.time.run(20 * 60)
        assert 0 < daemon.status()["frames"] - frames <= 20
        after = daemon.screenshot()
        assert (after != before).any() and (np.sort(after, None) == np.sort(before, None)).all()
        daemon.ask("scene red")
        daemon.ask("brightness 5")
        daemon.time.run(5)
        dim = daemon.screenshot()
        assert scan(dim) == LINK and 40 < dim.max() < 55
        daemon.ask("brightness 0")
        daemon.time.run(5)
        assert daemon.screenshot().max() == 0


@pytest.mark.optimised
def test_moonpanectl_holds_it_until_it_is_interrupted(start, scan):
    daemon = start(*WHITE, simulated=False)
    daemon.settled()
    # In a script's background job, it would otherwise inherit an ignored SIGINT.
    command = ["env", "--default-signal", built("moonpanectl"), "--socket", daemon.socket_path]
    with subprocess.Popen([*command, "card", LINK, "Flat 3's \"Wi-Fi\"", "", "", ""],
                          stdout=subprocess.PIPE) as holder:
        try:
            assert b"Ctrl+C" in holder.stdout.readline()
            assert scan(daemon.screenshot()) == LINK
        finally:
            holder.send_signal(signal.SIGINT)
    wait_for(lambda: daemon.screenshot().min() == 255, "the card to go")
    assert daemon.ctl("card", "off").stdout == ""


@pytest.mark.optimised
def test_on_a_pi_3_it_has_a_small_plane_inside_the_margins(boot, machine, scan):
    daemon = boot(pi3(panel(480, 320), capture=True), scene="veil", overscan="5%")
    daemon.settled()
    left, _, _, bottom = daemon.status()["outputs"][0]["margins"]

    def card_plane():
        daemon.screenshot()
        daemon.time.run(1)
        _, _, plane = machine.frame().planes
        return plane

    with daemon.connect() as client:
        client.ask(CARD)
        plane = card_plane()
        x, y, width, height = plane.target
        assert 0 < left < x and x + width < 240 and y + height < 320 - bottom
        daemon.ask("pair show http://sky.local")
        assert card_plane().width > plane.width
        daemon.ask("pair check " + scan(machine.screen())[-6:])
        assert card_plane().width == plane.width and scan(machine.screen()) == LINK
    wait_for(lambda: len(machine.frame().planes) == 2, "the card's plane to go")


@pytest.mark.optimised
def test_a_screen_that_comes_later_has_it_too_the_right_way_up(boot, machine, scan):
    daemon = boot(pi4(panel(320, 200), capture=True), scene="white", rotate=90, planes="no")
    with daemon.connect() as client:
        client.ask(CARD)
        daemon.settled()
        machine.plug(0, pi4(panel(320, 200), panel(240, 400), capture=True))
        wait_for(lambda: all(each.get("frames") for each in daemon.status()["outputs"]), "frames")
        for name in "card0-0", "card0-1":
            wait_for(lambda: machine.screen(name).min() == 0, "the card")
            upright = np.rot90(machine.screen(name))
            rows, columns = np.nonzero(upright.min(axis=2) < 255)
            height, width, _ = upright.shape
            assert scan(upright) == LINK
            assert rows.min() > height / 2 if height > width else columns.max() < width / 2
