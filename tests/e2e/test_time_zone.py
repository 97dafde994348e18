"""The sky follows the machine's time zone, with nobody asking."""
import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import GREEN, RED
from fakepi.boards import pi4
from fakepi.fixtures import SMALL


pytestmark = pytest.mark.optimised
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
