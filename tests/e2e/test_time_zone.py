"""The sky follows the machine's time zone, with nobody asking."""
import os
import shutil
from pathlib import Path

import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import GREEN, RED
from fakepi.boards import pi4
from fakepi.fixtures import SMALL


pytestmark = pytest.mark.optimised
DATABASE = Path("/usr/share/zoneinfo")
HEMISPHERE = """uniform float u_latitude;
void main() { gl_FragColor = u_latitude > 0.0 ? vec4(1, 0, 0, 1) : vec4(0, 1, 0, 1); }
"""


@pytest.mark.parametrize("schedule", ["", "[schedule]\ndim = 00:00-24:00\ndim-brightness = 100\n"],
                         ids=["no schedule", "a schedule"])
def test_a_new_zone_moves_the_sky_without_a_request(folder, machine, boot, monkeypatch, schedule):
    """Only the modelled panel is looked at, since a request might prompt the daemon to check."""
    def panel_shows(colour):
        return (folder / "shown/latest").exists() and list(machine.screen()[0, 0]) == colour

    monkeypatch.delenv("TZ", raising=False)
    write_files(folder / "scenes", {"hemisphere.frag": HEMISPHERE})
    clock = Clock(folder, "2026-01-10T12:00:00Z", "Europe/London")  # only its zone has an effect
    boot(pi4(SMALL, capture=True), scene="hemisphere", more=f"[playlist]\nfade = 0\n{schedule}")
    wait_for(lambda: panel_shows(RED), "the northern sky")
    clock.set_zone("Australia/Sydney")
    wait_for(lambda: panel_shows(GREEN), "the southern sky")


def link_like_timedatectl(etc, zone):
    (etc / ".#localtime").symlink_to(f"{os.path.relpath(DATABASE, etc)}/{zone}")
    (etc / ".#localtime").replace(etc / "localtime")


def link_like_ln(etc, zone):
    (etc / "localtime").unlink(missing_ok=True)
    (etc / "localtime").symlink_to(DATABASE / zone)


def name_beside_a_copy(etc, zone):
    """The copy is left alone if it already has the right data."""
    if not (etc / "localtime").exists():
        shutil.copy(DATABASE / zone, etc / "localtime")
    (etc / "timezone").write_text(f"{zone}\n")


def link_for_the_variable(etc, zone):
    (etc.parent / "mine").mkdir(exist_ok=True)
    link_like_ln(etc.parent / "mine", zone)
    return {"TZ": f":{etc.parent}/mine/localtime"}


@pytest.mark.daemon(simulated=True, built_in="own")
@pytest.mark.parametrize("set_zone", [link_like_timedatectl, link_like_ln, name_beside_a_copy,
                                      link_for_the_variable])
def test_a_zone_with_the_same_data_moves_the_sky_too(folder, play, monkeypatch, set_zone):
    monkeypatch.delenv("TZ", raising=False)
    (folder / "etc").mkdir()
    daemon = play(env=set_zone(folder / "etc", "Europe/Berlin"))
    assert round(daemon.status()["latitude"]) == 52
    for zone, latitude in ("Arctic/Longyearbyen", 78), ("Atlantic/Jan_Mayen", 71):
        set_zone(folder / "etc", zone)
        daemon.time.run(5)
        assert round(daemon.status()["latitude"]) == latitude
