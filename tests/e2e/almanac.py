"""`moonpane sky`, and the reference table that it is held to."""
import csv
import json
import math
import os
from datetime import datetime

from e2e.product import ROOT, run

with (ROOT / "tests/data/ephemeris.csv").open() as table:
    EPHEMERIS = [{key: text if key == "utc" else float(text) for key, text in row.items()}
                 for row in csv.DictReader(table)]


def sky_in_words(*options, zone="UTC", **environment):
    """With zone=None, $TZ is unset."""
    environment = {**os.environ, "TZ": zone, **environment}
    return run("moonpane", "sky", "--config", os.devnull, *options,
               env={key: value for key, value in environment.items() if value is not None}).stdout


def sky(*options, **environment):
    return json.loads(sky_in_words("--json", *options, **environment))


def options_for(row):
    return "--date", row["utc"], "--location", f"{row['latitude']},{row['longitude']}"


def seconds(date):
    return datetime.strptime(date, "%Y-%m-%dT%H:%M:%S%z").timestamp()


def degrees_apart(a, b):
    return abs(math.remainder(a - b, 360))
