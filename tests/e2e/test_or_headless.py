"""A run that falls back to headless is a trial, and leaves a real screen's saved choices alone."""
import json

import pytest

from e2e.product import write_files
from fakepi.boards import pi4
from fakepi.fixtures import SMALL

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

CONFIG = "[display]\nscale = 0.25\n[playlist]\nscenes = still, moving\nfade = 0\n"
HOLDS_MOVING = json.dumps({"format": 1, "playlist": {
    "held": "moving", "configured": "scenes = still, moving\nduration = 600s\n"}})
NO_FREE_SCREEN = {"no card": [], "unplugged": [pi4()], "in use": [pi4(SMALL, held=True)]}


@pytest.fixture
def run_on(machine, start):
    """Returns the scene that a daemon began with, having chosen a brightness and stopped it."""
    def run(cards, *arguments, is_headless, env=None):
        machine.install(*cards)
        daemon = start("--or-headless", *arguments, program="moonpane-fakepi", config=CONFIG,
                       env=env)
        status = daemon.settled()
        assert status["outputs"][0]["name"].startswith("HEADLESS") == is_headless
        daemon.ask("brightness 50")
        daemon.stop()
        return status["scene"]

    return run


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("cards", NO_FREE_SCREEN.values(), ids=NO_FREE_SCREEN)
@pytest.mark.sanitised
def test_the_fallback_writes_no_state(folder, run_on, cards):
    run_on(cards, is_headless=True)
    assert not (folder / "moonpane").exists()


@pytest.mark.parametrize("files", [
    {"state.json": HOLDS_MOVING},
    {"state.json": "damaged"},
    {"crashes": "1 0123456789abcdef 1768006800 0 elsewhere\n"},
], ids=["choices", "damaged", "crashes"])
def test_the_fallback_neither_reads_nor_tidies_saved_state(folder, run_on, files):
    state = write_files(folder / "moonpane", files)
    assert run_on([], is_headless=True) == "still"
    assert contents(state) == files


def test_the_fallback_uses_a_folder_that_is_named(folder, run_on):
    state = write_files(folder / "named", {"state.json": HOLDS_MOVING})
    assert run_on([], "--state-dir", state, is_headless=True) == "moving"
    assert json.loads(contents(state)["state.json"])["manual"]["brightness"] == 0.5


@pytest.mark.parametrize("variables, expected", [
    (["STATE_DIRECTORY", "XDG_STATE_HOME", "HOME"], "STATE_DIRECTORY"),
    (["XDG_STATE_HOME", "HOME"], "XDG_STATE_HOME/moonpane"),
    (["HOME"], "HOME/.local/state/moonpane"),
])
def test_a_real_screen_uses_the_usual_folder(folder, run_on, variables, expected):
    state = write_files(folder / expected, {"state.json": HOLDS_MOVING})
    env = {"XDG_STATE_HOME": "", **{name: str(folder / name) for name in variables}}
    assert run_on([pi4(SMALL)], is_headless=False, env=env) == "moving"
    assert json.loads(contents(state)["state.json"])["manual"]["brightness"] == 0.5
    assert list(folder.rglob("state.json")) == [state / "state.json"]


@pytest.mark.parametrize("schedule, modesets", [("", [1]), ("off = 00:00-24:00", [])])
def test_looking_for_a_screen_does_not_light_it(machine, start, schedule, modesets):
    machine.install(pi4(SMALL))
    daemon = start("--or-headless", program="moonpane-fakepi",
                   config=f"{CONFIG}[schedule]\n{schedule}\n")
    assert daemon.status()["outputs"][0]["name"] == "HDMI-A-1"
    assert [commit.active for commit in machine.journal("blocking") if commit.active] == modesets
