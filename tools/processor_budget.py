"""How long the processor keeps a viewer or a client waiting, and the limits on that."""
import json
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

from budget_meter import DEAREST_WEATHER, output_of
from processor_counts import PROCESSORS, Step

STOP_MS = 100
STATUS_MS = 250
FIRST_PICTURE_SECONDS = 4
LOADS = ("loading", "weather")  # how the names of the steps that load the scene begin

WAITS_HEADING = (
    "The processor, from empty caches: the thousands of instructions in a steady frame, and the\n"
    "longest waits, estimated at guessed rates. A start ranges from the likely to the pessimistic "
    "GPU.")


@dataclass(frozen=True)
class Waits:
    """One scene on one board, with or without weather."""
    board: str
    steps: list[Step]
    gpu_seconds: list[float]  # before the first picture: likely, and pessimistic

    @property
    def start(self) -> Step:
        return next(step for step in self.steps if step.step == "starting")

    @property
    def first_picture(self) -> float:
        """As if the GPU began only when the processor had finished."""
        return self.start.first_picture + self.gpu_seconds[0]

    def longest(self, figure: str) -> Step:
        return max(self.steps, key=attrgetter(figure))


def milliseconds(seconds: float) -> float:
    return round(1000 * seconds, 1)


def waits_of(steps: list[Step], build: Path, compiled: Path) -> list[Waits]:
    """The folder is like that of `make compiled`, and has at least the steps' scenes."""
    def gpu_seconds(sky: tuple[str, bool]) -> dict[str, list[float]]:
        scene, in_weather = sky
        return dict(json.loads(output_of(build / "first_picture", compiled, scene,
                                         METER_WEATHER=DEAREST_WEATHER * in_weather)))

    skies = sorted({(step.scene, step.in_weather) for step in steps})
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        drawing = list(pool.map(gpu_seconds, skies))
    return [Waits(board, chosen, seconds[f"{board}, idle"])
            for sky, seconds in zip(skies, drawing)
            for gpu, processor in PROCESSORS.items() for board in processor.boards
            if (chosen := [step for step in steps
                           if (step.gpu, step.scene, step.in_weather) == (gpu, *sky)])]


def stall_figures(steps: list[Step], scene: str) -> dict[str, float]:
    """For budget.json. A scene that has not been counted has none."""
    return {f"stall_ms_{gpu}": milliseconds(max(stops)) for gpu in ("vc4", "v3d")
            if (stops := [step.stop for step in steps if (step.gpu, step.scene) == (gpu, scene)
                          and step.step.startswith(LOADS)])}


def table_of(all_waits: list[Waits]) -> list[list[str]]:
    def row(waits: Waits) -> list[str]:
        start, turn = waits.start, waits.longest("turn")
        playing = next(step.chores for step in waits.steps if step.step == "playing")
        frame = max(playing.get("frame", 0), playing.get("redraw", 0))
        return [start.title, waits.board, f"{frame * PROCESSORS[start.gpu].rate / 1e3:.0f}",
                *(f"{1000 * getattr(waits.longest(figure), figure):.0f}"
                  for figure in ("turn", "stop", "status")),
                *("-".join(f"{seconds + gpu:.1f}" for gpu in waits.gpu_seconds)
                  for seconds in (start.first_picture, start.full_scene)),
                f"{turn.step}: {turn.doing}"]

    return [["Scene", "Board", "Frame", "Turn ms", "Stop ms", "Status ms", "First picture s",
             "Full scene s", "The longest turn"], *map(row, all_waits)]


def wait_faults(waits: Waits) -> list[str]:
    stop, status = waits.longest("stop"), waits.longest("status")
    found = []
    if milliseconds(stop.stop) > STOP_MS:
        found.append(f"stops the picture for {milliseconds(stop.stop):.0f} ms ({stop.step}: "
                     f"{stop.doing}), over the limit of {STOP_MS}")
    if milliseconds(status.status) > STATUS_MS:
        found.append(f"keeps 'status' waiting for {milliseconds(status.status):.0f} ms "
                     f"({status.step}: {status.doing}), over the limit of {STATUS_MS}")
    if waits.first_picture > FIRST_PICTURE_SECONDS:
        found.append(f"takes {waits.first_picture:.2f} s to its first picture, over the limit of "
                     f"{FIRST_PICTURE_SECONDS}")
    return [f"{waits.start.title} on a {waits.board} {fault}" for fault in found]
