#!/usr/bin/python3
"""Prints tests/data/solar-eclipses.csv, by a plain search with PyEphem."""
import csv
import math
import sys
from collections.abc import Callable

import ephem

# Each row is for the first eclipse that can be seen from the place after that day.
CASES = [
    ("2027-07-20", 25.69, 32.64, "Luxor, near the centre line"),
    ("2027-07-20", 36.72, -4.42, "Malaga, near the edge"),
    ("2027-07-20", 37.39, -5.98, "Seville, just outside"),
    ("2026-08-01", 42.34, -3.70, "Burgos, with a low sun"),
    ("2026-08-01", 39.57, 2.65, "Palma, where the sun sets before the end"),
    ("2026-08-01", 40.20, -3.90, "south of Madrid, just outside"),
    ("2026-08-01", 64.15, -21.94, "Reykjavik, near the edge"),
    ("2026-08-01", 48.21, 16.37, "Vienna, where the sun sets near the peak"),
    ("2026-08-01", 51.50, -0.13, "London"),
    ("2024-04-01", 32.78, -96.80, "Dallas"),
    ("2017-08-01", 36.16, -86.78, "Nashville, near the edge"),
    ("2028-07-01", -33.87, 151.21, "Sydney"),
    ("2019-06-01", -29.90, -71.25, "La Serena"),
    ("2021-11-01", -79.77, -83.26, "Union Glacier, in the polar day"),
    ("2012-11-01", -16.92, 145.77, "Cairns, soon after sunrise"),
    ("2023-10-01", 35.08, -106.65, "Albuquerque, on the centre line"),
    ("2024-09-01", -27.12, -109.35, "Easter Island"),
    ("2028-01-01", 37.39, -5.98, "Seville, with a low sun"),
    ("2030-05-20", 43.06, 141.35, "Sapporo"),
    ("2019-12-01", 1.29, 103.85, "Singapore, near the edge"),
    ("2021-06-01", 43.65, -79.38, "Toronto, where the sun rises near the peak"),
    ("2025-03-01", 40.71, -74.01, "New York, where the sun rises after the peak"),
    ("2025-09-01", -45.87, 170.50, "Dunedin, where the sun rises before the peak"),
    ("2026-02-01", -33.92, 18.42, "Cape Town, a small bite"),
    ("2027-07-20", 21.31, -157.86, "Honolulu, which misses the next few"),
    ("2026-08-01", 28.61, 77.21, "Delhi, where the next falls at night"),
    ("2026-01-01", -34.60, -58.38, "Buenos Aires"),
    ("2026-01-01", 89.00, 0.00, "near the North Pole"),
]
COLUMNS = ["from", "latitude", "longitude", "kind", "start", "peak", "end", "central_seconds",
           "obscuration", "half_way", "half_way_obscuration", "note"]
REFRACTION = math.radians(34 / 60)


class View:
    """The two discs at a moment, in radii of the sun's."""

    def __init__(self, observer: ephem.Observer, date: float) -> None:
        observer.date = date
        sun, moon = ephem.Sun(observer), ephem.Moon(observer)
        self.distance = float(ephem.separation(sun, moon) / sun.radius)
        self.moon = float(moon.radius / sun.radius)
        self.is_seen = self.distance < 1 + self.moon and sun.alt + sun.radius + REFRACTION > 0
        self.is_central = self.is_seen and self.distance < abs(1 - self.moon)
        self.kind = "partial" if not self.is_central else "total" if self.moon > 1 else "annular"

    def obscuration(self, strips: int = 20000) -> float:
        """Adds up strips across the line of the centres."""
        area = 0.0
        for strip in range(strips):
            x = 2 * (strip + 0.5) / strips - 1
            area += math.sqrt(max(min(1 - x * x, self.moon ** 2 - (x - self.distance) ** 2), 0))
        return 4 * area / strips / math.pi


def moments(first: float, last: float, step: float, test: Callable[[float], bool]) -> list[float]:
    dates = (first + index * step for index in range(round((last - first) / step) + 1))
    return [date for date in dates if test(date)]


def text(date: float) -> str:
    return str(ephem.Date(date).datetime().strftime("%Y-%m-%dT%H:%M:%SZ"))


def row(day: str, latitude: float, longitude: float, note: str) -> list[object]:
    observer = ephem.Observer()
    observer.lat, observer.lon, observer.pressure = str(latitude), str(longitude), 0

    def seen(first: float, last: float, step: float) -> list[float]:
        return moments(first, last, step, lambda date: View(observer, date).is_seen)

    new_moon = ephem.Date(day.replace("-", "/"))
    minutes: list[float] = []
    while not minutes:
        new_moon = ephem.next_new_moon(new_moon + 1)
        minutes = seen(round(new_moon * 24 - 5) / 24, new_moon + 5 * ephem.hour, ephem.minute)
    seconds = seen(minutes[0] - ephem.minute, minutes[-1] + ephem.minute, ephem.second)
    views = {date: View(observer, date) for date in seconds}
    peak = min(seconds, key=lambda date: views[date].distance)
    half_way = seconds[(seconds.index(peak) + len(seconds)) // 2 - 1]
    start, peak_text, end, half_way_text = (
        text(date + ephem.second / 2) for date in (seconds[0], peak, seconds[-1], half_way))
    return [f"{day}T00:00:00Z", latitude, longitude, views[peak].kind, start, peak_text, end,
            sum(view.is_central for view in views.values()), f"{views[peak].obscuration():.4f}",
            half_way_text, f"{views[half_way].obscuration():.4f}", note]


if __name__ == "__main__":
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(row(*case) for case in CASES)
