"""What the tests on a modelled Pi share."""
import numpy as np
import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from fakepi.boards import panel
from fakepi.machine import Machine

SCENES = {
    "scenes/still.frag":
        "varying vec2 v_uv;\nvoid main() { gl_FragColor = vec4(v_uv, 1.0, 1.0); }\n",
    "scenes/moving.frag":
        "uniform float u_time;\nvoid main() { gl_FragColor = vec4(fract(u_time)); }\n",
}
SMALL = panel(96, 64)
TALL = panel(64, 96)


def assert_nothing_untested(machine):
    tested = set()
    for entry in machine.journal("open", "test", "flip", "blocking"):
        if entry.event == "open":
            tested = {layout for layout in tested if layout[0] != entry.card}
        elif not entry.console and entry.active:
            layout = (entry.card, entry.crtc, entry.plane, entry.mode, entry.source,
                      entry.overlay)
            if entry.event == "test" and not entry.error:
                tested.add(layout)
            assert entry.event == "test" or layout in tested, entry


@pytest.fixture
def machine(folder):
    return Machine(write_files(folder, SCENES))


def display_config(**display):
    return "[display]\n" + "".join(f"{key} = {value}\n" for key, value in display.items())


@pytest.fixture
def boot(machine, start):
    """Starts the daemon on these cards. Every test also holds it to the kernel's rules."""
    daemons = []

    def boot_with(*cards, scene="still", scale=1, more="", **display):
        machine.install(*cards)
        daemons.append(start("--scene", scene, program="moonpane-fakepi",
                             config=display_config(scale=scale, **display) + more))
        return daemons[-1]

    yield boot_with
    for daemon in daemons:
        daemon.stop()
    assert machine.journal("misuse") == []
    assert machine.open_cards() == []
    assert not any(entry.blobs for entry in machine.journal("close"))
    assert_nothing_untested(machine)


def output_of(daemon):
    return daemon.settled()["outputs"][0]


def lit(daemon):
    return {each["name"]: each for each in daemon.status()["outputs"] if each["mode"]}


def shows_still(machine, top_at):
    seen = np.rot90(machine.screen(), {"top": 0, "right": 1, "bottom": 2, "left": 3}[top_at])
    rows, columns = np.indices(seen.shape[:2]) + 0.5
    expected = np.dstack([columns / seen.shape[1], 1 - rows / seen.shape[0], np.ones_like(rows)])
    return np.abs(seen - 255 * expected).max() < 4


def assert_shows_still(machine, top_at="top"):
    wait_for(lambda: shows_still(machine, top_at), f"the whole scene, its top at the {top_at}")
