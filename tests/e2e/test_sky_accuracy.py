"""tools/sky_accuracy.py, and the table that the manual takes from it."""
import csv
import subprocess
import sys

import pytest

from e2e.almanac import EPHEMERIS, options_for, sky
from e2e.product import ROOT, built


pytestmark = pytest.mark.optimised


def measure(*options, program=None):
    program = program or built("moonpane")
    return subprocess.run([sys.executable, ROOT / "tools/sky_accuracy.py", program, *options],
                          capture_output=True, text=True)


def test_the_manual_has_what_it_prints():
    result = measure()
    assert result.returncode == 0, result.stderr
    assert "| 400 |" in result.stdout
    assert result.stdout in (ROOT / "docs/code/sky.md").read_text()


def test_the_manual_has_what_it_prints_for_solar_eclipses():
    result = measure("--eclipses")
    assert result.returncode == 0, result.stderr
    assert "| Its kind | 28 | 0 wrong |" in result.stdout
    assert result.stdout in (ROOT / "docs/code/sky.md").read_text()


def test_it_finds_the_worst_of_errors_that_were_planted(folder):
    found = sky(*options_for(EPHEMERIS[1]))
    exact = {key: found[key] for key in EPHEMERIS[1]}
    wrong = {**exact, "distance_km": exact["distance_km"] + 500,
             "moon_azimuth_deg": exact["moon_azimuth_deg"] + 359}
    with (folder / "table.csv").open("w") as file:
        writer = csv.DictWriter(file, exact)
        writer.writeheader()
        writer.writerows([exact, wrong, exact])
    printed = measure("--reference", folder / "table.csv").stdout
    assert "| The moon's distance | 3 | 500.0 km |" in printed
    assert "| The moon's azimuth | 3 | 1.000 degrees |" in printed
    assert "| The sun's azimuth | 3 | 0.000 degrees |" in printed
    assert "nearer to new or full" not in printed


@pytest.mark.parametrize("text, message", [
    ("", "has no rows"),
    ("utc\n2026-01-01\n", "has no column 'latitude'"),
    ("utc,latitude,longitude\nsoon,1,2\n", "'soon' is not a date"),
])
def test_a_faulty_table_is_explained(folder, text, message):
    (folder / "table.csv").write_text(text)
    result = measure("--reference", folder / "table.csv")
    assert result.returncode == 1 and message in result.stderr and "Traceback" not in result.stderr


def test_a_missing_program_is_explained(folder):
    result = measure(program=folder / "absent")
    assert result.returncode == 1 and "absent" in result.stderr and "Traceback" not in result.stderr
