"""Every name that `list` prints can be chosen. test_completion.py and test_mqtt.py try them too."""
import pytest

from e2e.product import write_files
from e2e.samples import ODD_NAMES

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]
SHADER = "uniform float gain;\nvoid main() { gl_FragColor = vec4(gain); }"


@pytest.fixture(autouse=True)
def scenes(folder):
    write_files(folder / "scenes", {f"{name}.frag": SHADER for name in ODD_NAMES})
    write_files(folder / "scenes", {"turned\u202eback.frag": SHADER})


def test_moonpanectl_chooses_each(play):
    daemon = play()
    assert set(ODD_NAMES) <= set(daemon.errors())
    for name in ODD_NAMES:
        daemon.ctl("scene", name)
        assert daemon.status()["scene"] == name
    daemon.ctl("loop", "red,green", *ODD_NAMES)
    daemon.ask("scene green")
    assert [daemon.ask("next")["scene"] for _ in ODD_NAMES] == ODD_NAMES


@pytest.mark.sanitised
def test_they_can_be_typed_as_they_look(play):
    daemon = play()
    for typed, name in [("no break", "no\u00a0break"), ("7 PM sky", "7\u202fPM\u3000sky"),
                        ("unseen", "un\u200bse\ufeffen\u200e"), ("padded", " padded ")]:
        assert daemon.ask(f"scene '{typed}'")["scene"] == name
    for names in 'red "Sea, at night"', '"red, Sea, at night"', 'red, "Sea, at night,"':
        daemon.ask(f"loop {names}")
        assert daemon.status()["playlist"] == ["red", "Sea, at night"]


def test_a_restart_brings_back_the_loop_the_scene_and_its_values(play, folder):
    options = {"scenes": "red, turned\u202eback, no\u00a0break"}
    daemon = play("--state-dir", folder / "state", **options)
    for name in ODD_NAMES:
        daemon.ctl("scene", name)
        daemon.ask("set gain 0.25")
    daemon.ctl("loop", *ODD_NAMES)
    daemon.ask("scene 'no break'")
    daemon.stop()
    daemon = play("--state-dir", folder / "state", **options)
    assert daemon.status()["scene"] == "no\u00a0break" == ODD_NAMES[-1]
    for name in ODD_NAMES:
        assert (daemon.ask("next")["scene"], daemon.ask("get gain")["value"]) == (name, 0.25)
