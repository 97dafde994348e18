"""The modelled frame times that moonpane bench prints beside its measurements."""
import json
from math import isclose
from typing import Any

from budget_meter import ROOT, Cost

PATH = ROOT / "data/estimates.json"
TOLERANCE = 0.05  # another version of the Pi's compilers gives slightly different counts

# How the name that each machine gives itself begins. The first stands in for any other machine.
MACHINES = {
    "Zero 2": ["Raspberry Pi Zero 2"],
    "Pi 3": ["Raspberry Pi 3", "Raspberry Pi Compute Module 3"],
    "Pi 4": ["Raspberry Pi 4", "Raspberry Pi Compute Module 4"],
    "Pi 5": ["Raspberry Pi 5", "Raspberry Pi Compute Module 5"],
}


def times_on(board: str, cost: Cost) -> dict[str, dict[str, float]]:
    paths = {"gl": cost.gl} | ({} if cost.planes is cost.gl else {"planes": cost.planes})
    keys = "mean_ms", "worst_ms", "pessimistic_mean_ms", "pessimistic_worst_ms"
    return {name: {key: round(ms, 1)
                   for key, ms in zip(keys, path.ms[board] + path.pessimistic_ms[board])}
            for name, path in paths.items()}


def estimates(costs: list[Cost]) -> dict[str, Any]:
    """They are for idle clocks, which is the less hopeful guess."""
    return {board: {"machines": machines,
                    "scenes": {cost.scene: times_on(f"{board}, idle", cost) for cost in costs}}
            for board, machines in MACHINES.items()}


def agree(a: Any, b: Any) -> bool:
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(agree(a[key], b[key]) for key in a)
    if isinstance(a, float) and isinstance(b, float):
        return isclose(a, b, rel_tol=TOLERANCE)
    return bool(a == b)


def write_estimates(costs: list[Cost]) -> None:
    PATH.write_text(json.dumps(estimates(costs), indent=1) + "\n")


def estimates_are_current(costs: list[Cost]) -> bool:
    return agree(json.loads(PATH.read_text()), estimates(costs))
