#!/usr/bin/python3
"""Counts the processor's work in the daemon's loop, on the Pi's drivers, and saves it as JSON."""
import argparse
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

from budget_limits import SKY_SCENES
from budget_meter import DEAREST_WEATHER, ROOT, output_of


@dataclass(frozen=True)
class Processor:
    boards: tuple[str, ...]
    renderer: str
    rate: float  # instructions a second


# By the name that tests/rigs/videocore has for each one's GPU. The rates are guesses, and are the
# slow ends of 0.4 to 0.6, 1.2 to 1.8 and 4 to 5 billion.
PROCESSORS = {"vc4": Processor(("Zero 2", "Pi 3"), "VC4", 0.4e9),
              "v3d": Processor(("Pi 4",), "V3D 4", 1.2e9),
              "v3d7": Processor(("Pi 5",), "V3D 7", 4e9)}


DEAREST_CHOICES = "[scene clouds]\nlandscape = lake"


@dataclass(frozen=True)
class Step:
    """One of the things that tests/bench/turns.c does to a scene. Times are in seconds."""
    gpu: str
    scene: str
    in_weather: bool
    step: str
    turn: float  # the longest
    doing: str  # in that turn
    stop: float  # the longest wait for a frame
    status: float  # the longest wait for a reply
    chores: dict[str, float]  # the mean of each of tests/bench/chores.h that it had
    threads: float  # in all
    # Only a start has these. They leave out the GPU.
    lighting: float = 0
    first_picture: float = 0
    full_scene: float = 0

    @property
    def title(self) -> str:
        return self.scene + " in weather" * self.in_weather


def count(build: Path, gpu: str, scenes: list[str], **environment: str) -> list[Step]:
    processor = PROCESSORS[gpu]
    lines = output_of(ROOT / "tests/rigs/videocore", "--count", gpu, build / "arm64/turns",
                      f"{processor.rate:.0f}", *scenes, METER_WEATHER=DEAREST_WEATHER,
                      **environment)
    results = [json.loads(line) for line in lines.splitlines()]
    for renderer in {result.pop("renderer") for result in results if "renderer" in result}:
        if not renderer.startswith(processor.renderer):
            sys.exit(f"The count for {gpu} ran on '{renderer}', not on the Pi's driver.")
    return [Step(gpu, **result) for result in results]


def read_steps(path: Path) -> list[Step]:
    return [Step(**each) for each in json.loads(path.read_text())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder that has arm64/turns")
    parser.add_argument("--output", type=Path, required=True)
    parser.add_argument("scenes", nargs="*",
                        help="only built-in ones are counted; default: all of those")
    arguments = parser.parse_args()
    built_in = sorted(path.stem for path in (ROOT / "shaders/scenes").iterdir())
    scenes = [scene for scene in arguments.scenes or built_in if scene in built_in]
    # A Pi 5 runs much the same instructions as a Pi 4, over three times as fast.
    chosen = {gpu: [scene for scene in scenes if gpu != "v3d7" or scene in SKY_SCENES]
              for gpu in PROCESSORS}
    with tempfile.NamedTemporaryFile("w") as config, ThreadPoolExecutor() as pool:
        print(DEAREST_CHOICES, file=config, flush=True)
        runs = [pool.submit(count, arguments.build, gpu, names, METER_CONFIG=config.name)
                for gpu, names in chosen.items() if names]
    steps = [asdict(step) for run in runs for step in run.result()]
    arguments.output.write_text(json.dumps(steps, indent=1) + "\n")


if __name__ == "__main__":
    main()
