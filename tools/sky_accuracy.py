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
from datetime import datetime
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests/data/ephemeris.csv"
ECLIPSES = ROOT / "tests/data/solar-eclipses.csv"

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


def ask(program: str, row: Row, date: str = "utc") -> dict[str, Any]:
    command = [program, "sky", "--json", "--config", os.devnull, "--date", row[date],
               "--location", f"{row['latitude']},{row['longitude']}"]
    answer: dict[str, Any] = json.loads(subprocess.check_output(command))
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


def eclipse_errors(program: str, row: Row) -> dict[str, float]:
    """By the quantity's label, and a format for its error."""
    found = ask(program, row, "from")

    def seconds(column: str, key: str) -> float:
        error = datetime.fromisoformat(found[key]) - datetime.fromisoformat(row[column])
        return error.total_seconds()

    errors = {
        "Its kind | {:.0f} wrong": found["next_solar_eclipse_kind"] != row["kind"],
        "Its start | {:.0f} seconds": seconds("start", "next_solar_eclipse_start"),
        "Its peak | {:.0f} seconds": seconds("peak", "next_solar_eclipse"),
        "Its end | {:.0f} seconds": seconds("end", "next_solar_eclipse_end"),
        "The share covered at its peak | {:.4f} of the disc":
            found["next_solar_eclipse_obscuration"] - float(row["obscuration"]),
        "The share covered half way from then to its end | {:.4f} of the disc":
            ask(program, row, "half_way")["sun_obscuration"] - float(row["half_way_obscuration"]),
    }
    if row["kind"] != "partial":
        errors["How long it is total or annular | {:.0f} seconds"] = (
            found["next_solar_eclipse_central_seconds"] - float(row["central_seconds"]))
    return errors


def eclipse_table(program: str) -> str:
    with ECLIPSES.open(newline="") as file:
        cases = [eclipse_errors(program, row) for row in csv.DictReader(file)]
    lines = ["| The next solar eclipse | Cases | Worst error |", "|---|---|---|"]
    for quantity in max(cases, key=len):
        label, form = quantity.split(" | ")
        errors = [abs(case[quantity]) for case in cases if quantity in case]
        lines.append(f"| {label} | {len(errors)} | {form.format(max(errors))} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("moonpane", help="the program to measure, such as build/moonpane")
    parser.add_argument("--reference", type=Path, default=REFERENCE,
                        help="a table with the columns of tests/data/ephemeris.csv (that one)")
    parser.add_argument("--eclipses", action="store_true",
                        help="measure solar eclipses instead, by tests/data/solar-eclipses.csv")
    arguments = parser.parse_args()
    try:
        if arguments.eclipses:
            print(eclipse_table(arguments.moonpane))
            return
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
