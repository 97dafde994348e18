#!/usr/bin/python3
"""Plays the default playlist on modelled Pis, and fails if a viewer would see it falter."""
import argparse
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, Iterable

from budget_meter import DEAREST_WEATHER

SECONDS_IN_WEATHER = "120"  # enough for every kind of redraw, load and fade
REFRESH = 60
STEADY_REFRESHES = 2  # 30 fps
FADE_REFRESHES = 3  # 20 fps
FIRST_PICTURE_SECONDS = 3
LEARNING_FRAMES = 3  # the late ones from which the governor learns, once, what a fade needs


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
    planes: bool
    steady: list[Run]
    fades: list[list[Run]]

    @property
    def title(self) -> str:
        return f"{self.board}, {'with planes' if self.planes else 'in GL'}"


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
    return Play(result["board"], result["planes"], steady, fades)


def smallest_scale(play: Play) -> float:
    return min(run.scale for run in play.steady + sum(play.fades, []))


def smoothness_faults(play: Play) -> list[str]:
    found = [f"misses {run.count} frames of {run.scene}"
             + " while loading" * run.loading + " in a redraw" * run.redrawing
             for run in play.steady if missed([run])]
    if any(run.overlay_scale < 1 for run in play.steady):
        found.append("draws the clouds smaller")
    for fade in play.fades:
        slowest = max(run.refreshes for run in fade)
        faster = frames(run for run in fade if run.refreshes < slowest)
        if slowest > FADE_REFRESHES:
            found.append(f"fades to {fade[0].scene} at {REFRESH / slowest:.0f} fps")
        elif faster > LEARNING_FRAMES:
            found.append(f"fades to {fade[0].scene} unevenly")
    return found


def faults(play: Play) -> list[str]:
    """Every Pi keeps the moon sharp. With planes, a Zero 2 and a Pi 4 must also be smooth."""
    found = []
    if smallest_scale(play) < 1:
        found.append(f"draws at {smallest_scale(play):.0%} of the size")
    if play.planes and not play.board.startswith("Pi 3"):
        found += smoothness_faults(play)
    return [f"{play.title}: {fault}" for fault in dict.fromkeys(found)]


def start_faults(starts: dict[str, float]) -> list[str]:
    return [f"a Zero 2 takes {seconds:.1f} s to show {scene}, over the limit of "
            f"{FIRST_PICTURE_SECONDS}"
            for scene, seconds in starts.items() if seconds > FIRST_PICTURE_SECONDS]


def print_table(plays: list[Play]) -> None:
    print(f"| {'Board and path':25} | Frames | Redrawing | Missed |  fps | Slowest fade | Size |")
    print("|---" * 7 + "|")
    for play in plays:
        print(f"| {play.title:25} | {frames(play.steady):6} "
              f"| {frames(run for run in play.steady if run.redrawing):9} "
              f"| {missed(play.steady):6} | {fps(play.steady):4.1f} "
              f"| {min(map(fps, play.fades), default=0):8.1f} fps | {smallest_scale(play):4.0%} |")


def play_all(arguments: argparse.Namespace, seconds: str, **environment: str) -> str:
    run = subprocess.run([arguments.build / "timeline", arguments.compiled, seconds,
                          *arguments.scenes], capture_output=True, text=True, check=False,
                         env=os.environ | environment)
    if run.returncode or not run.stdout:
        sys.exit(f"The play failed ({run.returncode}):\n{run.stderr[-2000:]}")
    return run.stdout


def report(output: str) -> list[str]:
    """Prints the figures, and returns the faults."""
    results = [json.loads(line) for line in output.splitlines()]
    plays = [read_play(result) for result in results if "frames" in result]
    starts = {result["scene"]: result["first_picture"]
              for result in results if "first_picture" in result}
    print_table(plays)
    print("\nSeconds to a Zero 2's first picture, apart from compiling:",
          ", ".join(f"{scene} {seconds:.1f}" for scene, seconds in starts.items()))
    return [fault for play in plays for fault in faults(play)] + start_faults(starts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder that has timeline")
    parser.add_argument("--compiled", type=Path, required=True, help="what 'make compiled' wrote")
    parser.add_argument("--seconds", default="600", help="how long to play for")
    parser.add_argument("scenes", nargs="*",
                        help="built-in scenes; default: the default playlist, and then again in "
                             "the dearest weather")
    arguments = parser.parse_args()
    with ThreadPoolExecutor() as pool:
        outputs = {"": pool.submit(play_all, arguments, arguments.seconds)}
        if not arguments.scenes:
            outputs[f"with {DEAREST_WEATHER}: "] = pool.submit(
                play_all, arguments, SECONDS_IN_WEATHER, METER_WEATHER=DEAREST_WEATHER,
                METER_BRIEF="1")
    (arguments.build / "timeline.jsonl").write_text(
        "".join(output.result() for output in outputs.values()))
    print("Estimates from a model at 1920x1080 and 60 Hz, not measurements on a Pi.")
    failures = []
    for heading, output in outputs.items():
        print(f"\n{heading}\n" if heading else "")
        failures += [heading + fault for fault in report(output.result())]
    for failure in failures:
        print("NOT SMOOTH:", failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
