"""The model of time: that its gate can fail, and that a smaller scale really helps."""
import json
import os
import subprocess
import sys

import pytest

from budget_estimates import agree
from e2e.product import BUILD, ROOT
from timeline import faults, read_play, start_faults


def run(refreshes, count, **changes):
    return {"scene": "a", "fading": False, "loading": False, "redrawing": False, "planes": True,
            "scale": 1, "overlay_scale": 1, "planned": 2, "refreshes": refreshes,
            "count": count, **changes}


def fade(*runs):
    return [run(2, 99), *(run(*each, fading=True) for each in runs), run(3, 1), run(2, 99)]


@pytest.mark.parametrize("frames, complaint", [
    (fade((2, 1), (3, 59)), None),
    ([run(2, 99), run(3, 1, loading=True), run(2, 99)], "misses 1 frames of a while loading"),
    (fade((3, 60)) + [run(3, 1, redrawing=True)], "misses 1 frames of a in a redraw"),
    ([run(3, 99, planned=3)], "misses 99 frames of a"),
    (fade((3, 30), (4, 1), (3, 30)), "fades to a at 15 fps"),
    (fade((2, 20), (3, 40)), "fades to a unevenly"),
    ([run(2, 99, overlay_scale=0.7)], "draws the clouds smaller"),
    ([run(2, 99), run(2, 9, fading=True, scale=0.7)], "draws at 70% of the size"),
])
def test_what_counts_as_smooth(frames, complaint):
    play = read_play({"board": "Zero 2", "planes": True, "frames": frames})
    assert faults(play) == ([f"Zero 2, with planes: {complaint}"] if complaint else [])


def test_a_slow_start_is_a_fault():
    assert start_faults({"a": 3, "b": 3.1}) == [
        "a Zero 2 takes 3.1 s to show b, over the limit of 3"]


def test_the_gate_fails_on_scenes_that_a_zero_2_cannot_fade_between():
    result = subprocess.run([sys.executable, ROOT / "tools/timeline.py", "--build", BUILD,
                             "--compiled", BUILD / "compiled", "--seconds", "16",
                             "noise", "shapes"], capture_output=True, text=True)
    assert result.returncode == 1
    assert "NOT SMOOTH: Zero 2, idle, with planes: draws at" in result.stderr


def test_traffic_falls_with_the_scale():
    def traffic(scale):
        with subprocess.Popen([BUILD / "meter", BUILD / "compiled", "moon"], stdout=subprocess.PIPE,
                              env={**os.environ, "METER_SCALE": scale}) as meter:
            costs = json.loads(meter.stdout.readline())["gl"]
            meter.kill()  # the other variants are not needed
        return costs["tile_mb"] + costs["texture_mb"]

    whole_frame = 8.3
    assert traffic("0.5") < 1.3 * whole_frame and traffic("0.25") < 0.4 * whole_frame


def test_estimates_go_out_of_date():
    stored = {"Zero 2": {"machines": ["a"], "moon": {"mean_ms": 10.0}}}
    assert agree(stored, {"Zero 2": {"machines": ["a"], "moon": {"mean_ms": 10.2}}})
    assert not agree(stored, {"Zero 2": {"machines": ["a"], "moon": {"mean_ms": 11.0}}})
    assert not agree(stored, {"Zero 2": {"machines": ["a"]}})
