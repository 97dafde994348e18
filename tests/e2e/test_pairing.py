"""`pair`, and its card on the screen. tests/unit/test_pairing.c has the rules for codes."""
import json
import re
import subprocess

import numpy as np
import pytest
from PIL import Image

from e2e import overlaid
from e2e.clock import Clock
from e2e.product import write_files
from e2e.samples import flat
from fakepi.boards import panel, pi3, pi4

pytestmark = [pytest.mark.daemon(simulated=True, built_in="own"),
              pytest.mark.usefixtures("quick_compiler")]

ADDRESS = "http://sky.local:8080"
SHOW = f"pair show {ADDRESS}"
CLOCK = "[overlay]\ntext = Fg\n"


@pytest.fixture(autouse=True)
def scenes(folder):
    write_files(folder / "scenes", {"white.frag": flat(1, 1, 1), **overlaid.SCENES})


def code_in(picture, folder):
    """What a phone would scan, or None."""
    Image.fromarray(picture.astype(np.uint8)).save(folder / "seen.png")
    link = subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", folder / "seen.png"],
                          capture_output=True, text=True).stdout
    return re.fullmatch(rf"{ADDRESS}/#pair=(\d{{6}})\n", link)[1] if link else None


def test_a_phone_scans_the_card_on_a_paused_and_dimmed_screen(start, folder):
    daemon = start("--headless=480x320", "--scene", "white", config=CLOCK)
    daemon.settled()
    daemon.ask("brightness 5")
    daemon.time.run(5)
    daemon.ask("pause")
    before = daemon.screenshot()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        assert daemon.ask(SHOW) == {"ok": True, "seconds": 90}
        picture = daemon.screenshot()
        code = code_in(picture, folder)
        assert before.max() < 15 and 100 < picture.max() < 120
        assert daemon.preview()[1].min() > 250
        assert not re.search(rf'[" =]{code[:3]} ?{code[3:]}\b',
                             json.dumps(daemon.status()) + daemon.log)
        assert "not the right" in daemon.refusal(f"pair check {(int(code) + 1) % 10**6:06}")
        daemon.ask(f"pair check {code[:3]} {code[3:]}")
        daemon.ask("resume")
        assert watcher.receive() == {"event": "pause", "paused": False}
    assert (daemon.screenshot() == before).all()
    assert "has been used" in daemon.refusal(f"pair check {code}")


def test_the_card_stays_as_it_is_until_its_time_is_up(start, folder):
    daemon = start("--headless=320x240", "--scene", "white", config="[display]\nrotate = 90\n")
    daemon.settled()
    daemon.ask(SHOW)
    code = code_in(daemon.screenshot(), folder)
    daemon.time.run(60)
    daemon.config_path.write_text(CLOCK)
    daemon.ask("reload")
    daemon.settled()
    assert daemon.ask("pair show http://elsewhere")["seconds"] <= 30
    assert code and code_in(daemon.screenshot(), folder) == code
    daemon.time.run(30)
    assert daemon.screenshot()[:150].min() == 255
    assert "run out" in daemon.refusal(f"pair check {code}")


def test_asking_wakes_nothing_and_a_printed_code_needs_no_screen(start, folder):
    clock = Clock(folder, "2026-03-03T23:30:00Z", "Europe/London")
    daemon = start("--headless=64x36", "--scene", "white", **clock.options,
                   config="[schedule]\noff = 23:00-07:00\n")
    assert "off until 07:00" in daemon.refusal(SHOW)
    assert daemon.status()["frames"] == 0
    code, advice = daemon.ctl("pair").stdout.splitlines()
    assert re.fullmatch(r"\d{3} \d{3}", code) and "within 5 minutes" in advice
    assert "address must be" in daemon.refusal('pair show "http://a/ call me"')
    assert "usage" in daemon.refusal("pair show")
    daemon.ask(f'pair check "{code}"')
    for darken, refusal in [("sleep 10m", "going to sleep"), ("brightness 0", "is off"),
                            ("power off hold", "switch it on")]:
        daemon.ask("power on")
        daemon.ask("brightness 100")
        daemon.settled()
        daemon.ask(SHOW)
        daemon.ask(darken)
        assert refusal in daemon.refusal(SHOW)
        assert "run out" in daemon.refusal("pair check 000000")
        daemon.ask(f"pair check {daemon.ask('pair')['code']}")


@pytest.mark.optimised
@pytest.mark.parametrize("card, display, planes", [
    (pi3(panel(480, 320), capture=True), {"scale": 0.5, "overscan": "3%"}, 3),
    (pi4(panel(320, 480), capture=True), {"rotate": 270, "planes": "no", "aspect": "3:4"}, 1),
])
def test_a_modelled_pi_shows_it_and_then_goes_back(boot, machine, folder, card, display, planes):
    daemon = boot(card, scene="veil", more=CLOCK, **display)
    daemon.settled()
    daemon.time.run(1)
    before = machine.frame()
    daemon.ask(SHOW)
    daemon.time.run(1)
    assert len(machine.frame().planes) == planes
    daemon.ask(f"pair check {code_in(machine.screen(), folder)}")
    daemon.time.run(1)
    after = machine.frame()
    assert [plane.target for plane in after.planes] == [plane.target for plane in before.planes]
    assert (after.picture() == before.picture()).all()
