#!/usr/bin/python3
"""Prints the worst errors of `moonpane sky` against a reference table, for docs/code/sky.md."""
import argparse
import csv
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests/data/ephemeris.csv"

# A moon that is all but new or full has hardly any bright side, so its direction is ill defined.
NEARLY_NEW = 0.01
NEARLY_FULL = 0.99

Row = dict[str, str]


@dataclass(frozen=True)
class Quantity:
    label: str
    key: str  # in both the reference table and the JSON
    unit: str = "degrees"
    decimals: int = 3
    only_new_or_full: bool | None = None  # True or False keeps just those rows, or just the others

    def applies_to(self, row: Row) -> bool:
        is_new_or_full = not NEARLY_NEW < float(row["illuminated_fraction"]) < NEARLY_FULL
        return self.only_new_or_full in (None, is_new_or_full)

    def error(self, row: Row, found: dict[str, float]) -> float:
        difference = found[self.key] - float(row[self.key])
        return abs(math.remainder(difference, 360) if self.unit == "degrees" else difference)


QUANTITIES = [
    Quantity("The moon's altitude", "moon_altitude_deg"),
    Quantity("The moon's azimuth", "moon_azimuth_deg"),
    Quantity("The sun's altitude", "sun_altitude_deg"),
    Quantity("The sun's azimuth", "sun_azimuth_deg"),
    Quantity("The parallactic angle", "parallactic_angle_deg"),
    Quantity("The direction of the bright limb, from 1% to 99% lit", "bright_limb_pa_deg",
             only_new_or_full=False),
    Quantity("The direction of the bright limb, nearer to new or full", "bright_limb_pa_deg",
             only_new_or_full=True),
    Quantity("The libration in longitude", "libration_lon_deg"),
    Quantity("The libration in latitude", "libration_lat_deg"),
    Quantity("The share of the moon that is lit", "illuminated_fraction", "of the disc", 5),
    Quantity("The moon's distance", "distance_km", "km", 1),
]


def ask(program: str, row: Row) -> dict[str, float]:
    command = [program, "sky", "--json", "--config", os.devnull, "--date", row["utc"],
               "--location", f"{row['latitude']},{row['longitude']}"]
    answer: dict[str, float] = json.loads(subprocess.check_output(command))
    return answer


def table(program: str, rows: list[Row]) -> str:
    cases = [(row, ask(program, row)) for row in rows]
    lines = ["| Quantity | Cases | Worst error |", "|---|---|---|"]
    for quantity in QUANTITIES:
        errors = [quantity.error(row, found) for row, found in cases if quantity.applies_to(row)]
        if errors:
            lines.append(f"| {quantity.label} | {len(errors)} "
                         f"| {max(errors):.{quantity.decimals}f} {quantity.unit} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("moonpane", help="the program to measure, such as build/moonpane")
    parser.add_argument("--reference", type=Path, default=REFERENCE,
                        help="a table with the columns of tests/data/ephemeris.csv (that one)")
    arguments = parser.parse_args()
    try:
        with arguments.reference.open(newline="") as file:
            rows = list(csv.DictReader(file, restval=""))
        if not rows:
            sys.exit(f"{arguments.reference} has no rows.")
        print(table(arguments.moonpane, rows))
    except KeyError as column:
        sys.exit(f"{arguments.reference} has no column {column}.")
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
