"""moonpane bench, and the log of very slow frames: how an owner checks the estimates."""
import json
import os
import re

import pytest

from e2e.daemon import wait_for
from e2e.product import ROOT, run, write_files
from fakepi.boards import pi3, pi5_dsi
from fakepi.fixtures import SMALL


pytestmark = pytest.mark.optimised
ESTIMATES = json.loads((ROOT / "data/estimates.json").read_text())
MISTY = {
    "scene.ini": "[pass sky]\nshader = a.frag\nredraw = 1h\nstrips = 4\n"
                 "[pass mist]\nshader = a.frag\nover = sky\nsize = 50%\n",
    "a.frag": "uniform float u_time; void main() { gl_FragColor = vec4(fract(u_time)); }",
}


def bench(root, *arguments):
    return run("moonpane-fakepi", "bench", *arguments,
               env={**os.environ, "MOONPANE_SYSROOT": str(root)}).stdout


def test_it_times_a_redraw_however_seldom_that_comes(folder):
    result = json.loads(bench(folder, "--json", "--size=32x18", "--frames=80",
                              write_files(folder / "misty", MISTY)))
    assert result["scenes"]["misty"]["redraws"] == 1
    assert result["scenes"]["misty"]["estimated_worst_ms"] is None
    assert result["scenes"]["misty"]["pessimistic_worst_ms"] is None


@pytest.mark.sanitised
@pytest.mark.parametrize("card, config, planes", [
    (pi3(SMALL), "", True), (pi3(SMALL), "planes = no", False), (pi5_dsi(SMALL), "", False)])
def test_it_draws_as_the_daemon_would(machine, card, config, planes):
    machine.install(card)
    write_files(machine.root, {"a.conf": f"[display]\n{config}\n"})
    result = json.loads(bench(machine.root, "--json", "--frames=6", "--config",
                              machine.root / "a.conf", write_files(machine.root / "misty", MISTY)))
    assert result["size"] == "96x64" and result["scenes"]["misty"]["planes"] == planes
    assert len(machine.flips()) >= 6 and bool(machine.flips()[-1].overlay) == planes


def test_it_uses_the_services_saved_settings(machine):
    machine.install(pi3(SMALL))
    saved = {"format": 1, "settings": [{"key": "display.planes", "value": "no"}]}
    write_files(machine.root, {"var/lib/moonpane/settings.json": json.dumps(saved)})
    result = bench(machine.root, "--json", "--frames=6", write_files(machine.root / "misty", MISTY))
    assert json.loads(result)["scenes"]["misty"]["planes"] is False
    assert machine.journal("misuse") == [] and machine.open_cards() == []


def test_it_says_why_it_has_no_screen(machine):
    machine.install(pi3())
    output = bench(machine.root, "--frames=1", machine.root / "scenes/still.frag")
    assert "at 1920x1080" in output and "Screen:   none, because no screen is connected" in output


@pytest.mark.parametrize("name, model", [
    ("Raspberry Pi Zero 2 W Rev 1.0", "Zero 2"), ("Raspberry Pi 3 Model B Plus Rev 1.3", "Pi 3"),
    ("Raspberry Pi 400 Rev 1.0", "Pi 4"), ("Raspberry Pi 5 Model B Rev 1.0", "Pi 5"),
    ("Raspberry Pi 2 Model B Rev 1.1", None)])
def test_the_estimate_stands_beside_the_measurement(machine, name, model):
    write_files(machine.root, {"proc/device-tree/model": name + "\0"})
    output = bench(machine.root, "--size=16x9", "--frames=1", "shapes")
    expected = ESTIMATES[model or "Zero 2"]["scenes"]["shapes"]["gl"]
    assert f"estimates for a {model or 'Zero 2'} at" in output and f"Machine:  {name}\n" in output
    assert ("which this machine is not" in output) == (model is None)
    mean, worst = (f"{expected[key]} to {expected['pessimistic_' + key]}"
                   for key in ("mean_ms", "worst_ms"))
    assert re.search(rf"shapes +gl +0 +\S+ +{mean} +\S+ +{worst}\n", output)


def test_a_frame_that_takes_over_half_a_second_is_logged(boot):
    daemon = boot(pi3(SMALL, seconds_per_pixel=0.7 / (96 * 64)), scene="moving")
    wait_for(lambda: re.search(r"a frame of 'moving' took \d+\.\d s on HDMI-A-1", daemon.log),
             "the warning")
