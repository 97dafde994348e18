#!/usr/bin/python3
"""Plays the default playlist on modelled Pis, and fails if a viewer would see it falter."""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, Iterable

from budget_meter import DEAREST_WEATHER
from processor_counts import PROCESSORS, Step, read_steps

SECONDS_IN_OTHER_SKIES = "120"  # enough for every kind of redraw, load and fade
REFRESH = 60
STEADY_REFRESHES = 2  # 30 fps
FADE_REFRESHES = 3  # 20 fps
STOP_REFRESHES = 6  # 100 ms
LEARNING_FRAMES = 3  # the late ones from which the governor learns, once, what a fade needs
LATE_SHARE = 0.01  # of the frames, for the governor to learn that a scene needs 20 fps
KERNEL_INSTRUCTIONS = 400e3  # in a frame; a guess, since the emulator cannot count them
CROWDED_DAY = "light = day\nlow = 0.65\nmiddle = 0.8\nhigh = 1\n"
LAKE = "landscape = lake\n"  # the dearest


@dataclass(frozen=True)
class Sky:
    title: str
    in_weather: bool = False
    by_day: bool = False
    has_lake: bool = False

    @property
    def config(self) -> str:
        return "[scene clouds]\n" + CROWDED_DAY * self.by_day + LAKE * self.has_lake


SKIES = [Sky("At night"), Sky("By day, in a crowded sky", by_day=True),
         Sky("At night, in the costliest weather", True),
         Sky("At night, in the costliest weather over the lake", True, has_lake=True),
         Sky("By day, in the costliest weather over the lake", True, True, True)]


@dataclass(frozen=True)
class Run:
    """`count` frames in a row, each shown `refreshes` after the one before."""
    scene: str
    fading: bool
    loading: bool
    redrawing: bool
    planes: bool
    scale: float
    overlay_scale: float
    planned: int
    refreshes: int
    count: int


@dataclass(frozen=True)
class Play:
    board: str
    pessimistic: bool
    planes: bool
    steady: list[Run]
    fades: list[list[Run]]
    previews: int

    @property
    def title(self) -> str:
        path = "with planes" if self.planes else "in GL"
        return f"{self.board}, {path}" + ", pessimistic" * self.pessimistic


def frames(runs: Iterable[Run]) -> int:
    return sum(run.count for run in runs)


def fps(runs: list[Run]) -> float:
    refreshes = sum(run.count * run.refreshes for run in runs)
    return REFRESH * frames(runs) / refreshes if runs else 0


def missed(runs: list[Run]) -> int:
    return frames(run for run in runs if run.refreshes > STEADY_REFRESHES)


def read_play(result: dict[str, Any]) -> Play:
    """The frame that ends a fade was paced as the fade was, and so belongs to it."""
    steady: list[Run] = []
    fades: list[list[Run]] = []
    for fading, group in groupby((Run(**run) for run in result["frames"]), attrgetter("fading")):
        runs = list(group)
        if fading:
            fades.append(runs)
            continue
        if fades and runs[0].count == 1:
            fades[-1].append(runs.pop(0))
        steady += runs
    return Play(result["board"], result["pessimistic"], result["planes"], steady, fades,
                result.get("previews", 0))


def smallest_scale(play: Play) -> float:
    return min(run.scale for run in play.steady + sum(play.fades, []))


def faults_at_30_fps(runs: list[Run]) -> list[str]:
    found = [f"misses {run.count} frames of {run.scene}"
             + " while loading" * run.loading + " in a redraw" * run.redrawing
             for run in runs if missed([run])]
    if any(run.overlay_scale < 1 for run in runs):
        found.append("draws the clouds smaller")
    return found


def faults_at_20_fps(runs: list[Run]) -> list[str]:
    found = [f"plays {run.scene} at {REFRESH / run.refreshes:.0f} fps"
             + " while loading" * run.loading
             for run in runs if run.refreshes > FADE_REFRESHES]
    late = frames(run for run in runs if run.refreshes > run.planned)
    if late > LATE_SHARE * frames(runs):
        found.append(f"plays unevenly, with {late} late frames")
    return found


def fade_faults(fades: list[list[Run]]) -> list[str]:
    """The governor needs one frame, in the first fade, to learn that the clouds must be smaller."""
    found = []
    for fade in fades:
        slow = [run for run in fade if run.refreshes > FADE_REFRESHES]
        if fade is fades[0] and frames(slow) == 1 and slow[0].refreshes < STOP_REFRESHES:
            fade = [run for run in fade if run is not slow[0]]
        slowest = max(run.refreshes for run in fade)
        faster = frames(run for run in fade if run.refreshes < slowest)
        if slowest > FADE_REFRESHES:
            found.append(f"fades to {fade[0].scene} at {REFRESH / slowest:.0f} fps")
        elif faster > LEARNING_FRAMES:
            found.append(f"fades to {fade[0].scene} unevenly")
    return found


def faults(play: Play, sky: Sky = SKIES[0]) -> list[str]:
    """Every Pi keeps the moon sharp. With planes, all but a Pi 3 must also be smooth.

    The pessimistic case is held to that on a Zero 2 alone. In the costliest weather, an even 20 fps
    will do for that case, by day, and for a Pi 4's finer picture of the lake.
    """
    if play.pessimistic and not play.board.startswith("Zero 2"):
        return []
    found = []
    if smallest_scale(play) < 1:
        found.append(f"draws at {smallest_scale(play):.0%} of the size")
    if play.planes and not play.board.startswith("Pi 3"):
        is_fine_lake = sky.has_lake and play.board.startswith("Pi 4")
        may_slow = sky.in_weather and (play.pessimistic or sky.by_day or is_fine_lake)
        found += (faults_at_20_fps if may_slow else faults_at_30_fps)(play.steady)
        found += fade_faults(play.fades)
    return [f"{play.title}: {fault}" for fault in dict.fromkeys(found)]


def print_table(plays: list[Play]) -> None:
    print(f"| {'Board, path and case':38} | Frames | Redrawing | Missed |  fps | Slowest fade "
          "| Size | Previews |")
    print("|---" * 8 + "|")
    for play in plays:
        print(f"| {play.title:38} | {frames(play.steady):6} "
              f"| {frames(run for run in play.steady if run.redrawing):9} "
              f"| {missed(play.steady):6} | {fps(play.steady):4.1f} "
              f"| {min(map(fps, play.fades), default=0):8.1f} fps | {smallest_scale(play):4.0%} "
              f"| {play.previews:8} |")


def chores_of(steps: list[Step], gpu: str, in_weather: bool,
              previews: bool = False) -> dict[str, dict[str, float]]:
    """For each scene, the seconds of each chore in whichever of its steps had it dearest."""
    chores: dict[str, dict[str, float]] = {}
    for step in steps:
        if step.gpu != gpu or step.in_weather > in_weather:
            continue
        known = chores.setdefault(step.scene, {})
        if step.step in ("loading", "weather arriving", "playing", "playing in GL"):
            known |= {name: max(mean, known.get(name, 0)) for name, mean in step.chores.items()}
        elif previews and step.step == "a preview":
            known["preview"] = max(step.chores["preview"], known.get("preview", 0))
    kernel = KERNEL_INSTRUCTIONS / PROCESSORS[gpu].rate
    for known in chores.values():
        known |= {name: kernel + max(known.get(name, 0), known.get("frame", 0))
                  for name in ("frame", "redraw", "fade")}
    return chores


def play_all(arguments: argparse.Namespace, sky: Sky) -> str:
    """Plays on each board that has counts for the scenes."""
    steps = read_steps(arguments.counted)
    boards = {f"{board}, idle": chores for gpu, processor in PROCESSORS.items()
              for board in processor.boards
              if (chores := chores_of(steps, gpu, sky.in_weather, board in arguments.previews_on)
                  ).keys() >= set(arguments.scenes)}
    is_first = sky is SKIES[0]
    with tempfile.NamedTemporaryFile("w") as config:
        print(sky.config, file=config, flush=True)
        run = subprocess.run(
            [arguments.build / "timeline", arguments.compiled, json.dumps(boards),
             arguments.seconds if is_first else SECONDS_IN_OTHER_SKIES, *arguments.scenes],
            capture_output=True, text=True, check=False,
            env=os.environ | {"METER_CONFIG": config.name}
            | ({"METER_WEATHER": DEAREST_WEATHER} if sky.in_weather else {})
            | ({} if is_first else {"METER_BRIEF": "1"}))
    if run.returncode or not run.stdout:
        sys.exit(f"The play failed ({run.returncode}):\n{run.stderr[-2000:]}")
    return run.stdout


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder that has timeline")
    parser.add_argument("--compiled", type=Path, required=True, help="what 'make compiled' wrote")
    parser.add_argument("--counted", type=Path, required=True, help="what 'make counted' wrote")
    parser.add_argument("--seconds", default="600", help="how long to play for")
    parser.add_argument("--previews-on", default=["Zero 2"], type=lambda text: text.split(","),
                        help="the boards on which a page is open, with commas between")
    parser.add_argument("scenes", nargs="*",
                        help="built-in scenes; default: the default playlist, and then again by "
                             "day and in the dearest weather")
    arguments = parser.parse_args()
    skies = SKIES[:1] if arguments.scenes else SKIES
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outputs = list(pool.map(lambda sky: play_all(arguments, sky), skies))
    (arguments.build / "timeline.jsonl").write_text("".join(outputs))
    print("Estimates from a model at 1920x1080 and 60 Hz, not measurements on a Pi.")
    failures = []
    for sky, output in zip(skies, outputs):
        plays = [read_play(json.loads(line)) for line in output.splitlines()]
        print(f"\n{sky.title}:\n")
        print_table(plays)
        failures += [f"{fault} ({sky.title.lower()})" for play in plays
                     for fault in faults(play, sky)]
    for failure in failures:
        print("NOT SMOOTH:", failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
