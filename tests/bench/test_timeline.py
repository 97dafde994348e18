"""The model of time: that its gate can fail, and that a smaller scale really helps."""
import json
import os
import subprocess
import sys

import pytest

from budget_estimates import agree
from e2e.product import BUILD, ROOT
from processor_counts import Step
from timeline import SKIES, chores_of, faults, read_play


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
    (fade((4, 1), (3, 60)), None),
    (fade((4, 2), (3, 60)), "fades to a at 15 fps"),
    (fade((6, 1), (3, 60)), "fades to a at 10 fps"),
    (fade((3, 60)) + fade((3, 30), (4, 1), (3, 30)), "fades to a at 15 fps"),
    (fade((2, 20), (3, 40)), "fades to a unevenly"),
    ([run(2, 99, overlay_scale=0.7)], "draws the clouds smaller"),
    ([run(2, 99), run(2, 9, fading=True, scale=0.7)], "draws at 70% of the size"),
])
def test_what_counts_as_smooth(frames, complaint):
    play = read_play({"board": "Zero 2", "pessimistic": False, "planes": True, "frames": frames})
    assert faults(play) == ([f"Zero 2, with planes: {complaint}"] if complaint else [])


AT_20_FPS = [run(3, 9), run(3, 999, planned=3, overlay_scale=0.7)]


@pytest.mark.parametrize("board, in_weather, frames, complaint", [
    ("Zero 2", True, AT_20_FPS, None),
    ("Zero 2", False, [run(3, 999, planned=3)], "misses 999 frames of a"),
    ("Zero 2", True, AT_20_FPS + [run(3, 2)], "plays unevenly, with 11 late frames"),
    ("Zero 2", True, [run(4, 99, planned=4)], "plays a at 15 fps"),
    ("Zero 2", True, [run(3, 99, planned=3, scale=0.7)], "draws at 70% of the size"),
    ("Zero 2", True, fade((4, 60)), "fades to a at 15 fps"),
    ("Pi 4", True, [run(4, 99, planned=4)], None),
])
def test_what_the_pessimistic_case_must_keep_up(board, in_weather, frames, complaint):
    play = read_play({"board": board, "pessimistic": True, "planes": True, "frames": frames})
    sky = next(sky for sky in SKIES if sky.in_weather == in_weather)
    assert faults(play, sky) == ([f"{board}, with planes, pessimistic: {complaint}"]
                                 if complaint else [])


def play_shapes(frame_seconds, preview_seconds=0.001):
    steps = [Step("vc4", "shapes", False, name, 0, "", 0, 0, chores, 0) for name, chores in
             [("playing", {"frame": frame_seconds}), ("a preview", {"preview": preview_seconds})]]
    boards = {"Zero 2, idle": chores_of(steps, "vc4", False, previews=True)}
    lines = subprocess.check_output([BUILD / "timeline", BUILD / "compiled", json.dumps(boards),
                                     "2", "shapes"], env={**os.environ, "METER_BRIEF": "1"})
    return read_play(json.loads(lines.splitlines()[0]))


def test_the_processor_can_make_frames_late():
    assert not faults(play_shapes(0.001))
    assert any("misses" in fault for fault in faults(play_shapes(0.035)))


def test_a_slow_preview_would_make_frames_late():
    play = play_shapes(0.001, preview_seconds=0.05)
    assert play.previews and any("misses" in fault for fault in faults(play))


def test_the_gate_fails_on_scenes_that_a_zero_2_cannot_fade_between():
    result = subprocess.run([sys.executable, ROOT / "tools/timeline.py", "--build", BUILD,
                             "--compiled", BUILD / "compiled", "--counted", BUILD / "counted.json",
                             "--seconds", "16", "noise", "shapes"], capture_output=True, text=True)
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
