#!/usr/bin/python3
"""Measures the shores of the maria, and the tones, rays and tints of the near side, from a map.

It prints data/moon/face.txt. docs/code/sources.md says which map, and how the figures are used.
"""
import argparse
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Field = NDArray[np.float64]
Points = NDArray[np.complex128]

HEADER = """\
# The face of the moon. Written by tools/measure_moon.py; do not edit.
# Measured from textures/moon_4k.jpg in Debian's stellarium-data 0.22.2, which credits its moon map
# to the USGS Astrogeology Research Program and to Clementine data, both in the public domain.
#
# Places and sizes are in km on Lambert's equal-area chart of the near side, x east and y north.
# Amounts are in levels out of 255.
#   shore X Y DX DY ...                     a closed outline of lava, or of an island in it
#   tone X Y LENGTH WIDTH ANGLE AMOUNT      a Gaussian patch, lighter or darker than its ground
#   ray, spot                               the same, when bright and narrow, or bright and small
#   tint                                    the same, for red minus blue"""

# src/bake/moon_face.c paints on the same chart, and over the same two tones.
RADIUS = 1737.4
REACH = 2700.0
HIGHLAND_TONE = 150.0
MARE_TONE = 120.0
SHORE_BLUR = 4.0

SIDE = 1080
STEP = 2 * REACH / SIDE
AXIS = (np.arange(SIDE) + 0.5) * STEP - REACH
X, Y = np.meshgrid(AXIS, AXIS)
FACING = 1 - (X * X + Y * Y) / (2 * RADIUS * RADIUS)  # the cosine of the angle from the centre
# Ground at the limb is foreshortened, and so deserves fewer figures.
IMPORTANCE = np.clip(FACING + 0.2, 0, 0.8) ** 0.5

LAVA_BELOW = 113.0
# Rays make some lava as bright as highland: latitude, longitude, radius in km, and by how much.
BRIGHT_LAVA = [(9.6, -20.1, 260, 90), (8.1, -38, 130, 70), (23.7, -47.5, 80, 90),
               (33, 1.3, 90, 40), (58, 10, 420, 16), (-16, 34, 150, 16), (-22, -16, 200, 14)]
SMALLEST_SHORE = 16  # steps round
SHORE_TOLERANCE = 3.5

# For each round of fitting: the patches' widths in km, and how many to add.
TONE_ROUNDS = [((110, 220), 30), ((60, 110, 220), 50), ((36, 60, 110), 110), ((22, 36, 60), 200),
               ((13, 22, 36), 350), ((8, 13, 22), 500), ((5, 8, 13, 22), 600),
               ((3.5, 5, 8, 13), 700), ((3.5, 5, 8, 13), 700), ((3.5, 5, 8), 700)]
TINT_ROUNDS = [((110, 220), 30), ((60, 110, 220), 50), ((36, 60, 110), 80), ((22, 36, 60), 80)]
ELONGATIONS = [(1, 1), (2.5, 8), (6, 18), (14, 36)]  # length over width, and how many angles
LONGEST = 330


@dataclass
class Patch:
    row: int
    column: int
    length: float
    width: float
    angle: int
    amount: float = 0

    def footprint(self) -> tuple[tuple[slice, slice], Field]:
        reach = int(3 * self.length / STEP) + 1
        window = (slice(max(self.row - reach, 0), self.row + reach + 1),
                  slice(max(self.column - reach, 0), self.column + reach + 1))
        return window, gaussian(X[window] - AXIS[self.column], Y[window] - AXIS[self.row],
                                self.length, self.width, self.angle)

    def absorb(self, residue: Field, at_least: float = 0) -> bool:
        """Takes what it can from the residue, if that is worth `at_least`."""
        window, shape = self.footprint()
        norm = float(np.sqrt((shape * shape).sum()))
        worth = float((residue[window] * shape).sum()) / norm
        if abs(worth) < at_least:
            return False
        amount = round(2 * worth / norm) / 2
        self.amount += amount
        residue[window] -= amount * shape
        return True


def gaussian(x: Field, y: Field, length: float, width: float, angle: float) -> Field:
    cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    along, across = (x * cosine + y * sine) / length, (y * cosine - x * sine) / width
    return np.asarray(np.exp(-0.5 * np.minimum(along * along + across * across, 60)))


def smoothed(spectrum: Points, length: float, width: float, angle: float) -> Field:
    """The field of this spectrum under a Gaussian blur."""
    x, y = (2 * np.pi * frequencies(SIDE, STEP)
            for frequencies in (np.fft.rfftfreq, np.fft.fftfreq))
    return np.fft.irfft2(spectrum * gaussian(x[None], y[:, None], 1 / length, 1 / width, angle))


def blurred(field: Field, width: float) -> Field:
    return smoothed(np.fft.rfft2(field), width, width, 0)


def chart(path: str) -> Field:
    """Redraws an equirectangular map on the chart, in rows from the south."""
    picture = np.asarray(Image.open(path).convert("RGB"), float)
    height, width = picture.shape[:2]
    total = np.zeros((SIDE, SIDE, 3))
    for dx, dy in np.array([(1, 3), (3, -1), (-1, -3), (-3, 1)]) * STEP / 8:
        x, y = (X + dx) / RADIUS, (Y + dy) / RADIUS
        squared = np.minimum(x * x + y * y, 3.9)
        stretch = np.sqrt(1 - squared / 4)
        u = 0.5 + np.arctan2(x * stretch, 1 - squared / 2) / (2 * np.pi)
        v = 0.5 - np.arcsin(np.clip(y * stretch, -1, 1)) / np.pi
        total += picture[np.minimum(v * height, height - 1).astype(int),
                         (u * width).astype(int) % width]
    return total / 4


def find_lava(tone: Field) -> NDArray[np.bool_]:
    limit = np.full_like(tone, LAVA_BELOW)
    for latitude, longitude, radius, extra in BRIGHT_LAVA:
        north, east = np.radians(latitude), np.radians(longitude)
        scale = RADIUS * np.sqrt(2 / (1 + np.cos(north) * np.cos(east)))
        limit += extra * gaussian(X - scale * np.cos(north) * np.sin(east),
                                  Y - scale * np.sin(north), radius, radius, 0)
    # Sharpening draws the outline toward a real edge wherever one is near.
    near = blurred(tone, 5)
    return np.asarray((near + 0.5 * (near - blurred(tone, 40)) < limit) & (FACING > -0.17))


def outlines(mask: NDArray[np.bool_]) -> Iterator[Points]:
    """Walks round each region and hole. Points are x + iy, in km."""
    onward: dict[complex, list[complex]] = {}
    for shift, axis, start, step in ((1, 0, 0j, 1), (-1, 1, 1, 1j), (-1, 0, 1 + 1j, -1),
                                     (1, 1, 1j, -1j)):
        for row, column in np.argwhere(mask & ~np.roll(mask, shift, axis)):
            corner = complex(column, row) + start
            onward.setdefault(corner, []).append(corner + step)
    for first, exits in onward.items():
        loop = [first]
        while onward[loop[-1]] and (exits or len(loop) > 1):
            loop.append(onward[loop[-1]].pop())
        if len(loop) > SMALLEST_SHORE:
            points = np.array(loop[1:])
            yield (points + np.roll(points, 1)) / 2 * STEP - REACH * (1 + 1j)


def simplified(points: Points) -> list[complex]:
    """Douglas and Peucker's method. The last point is left out."""
    chord, offsets = points[-1] - points[0], points - points[0]
    errors = np.abs((offsets / chord).imag * chord) if chord else np.abs(offsets)
    worst = int(errors.argmax())
    if errors[worst] < SHORE_TOLERANCE:
        return [complex(round(points[0].real), round(points[0].imag))]
    return simplified(points[:worst + 1]) + simplified(points[worst:])


def filled(shores: list[list[complex]]) -> Field:
    crossings = np.zeros((SIDE, SIDE))
    for shore in shores:
        for a, b in zip(shore, shore[1:] + shore[:1]):
            for row in np.flatnonzero((AXIS < a.imag) != (AXIS < b.imag)):
                x = a.real + (b.real - a.real) * (AXIS[row] - a.imag) / (b.imag - a.imag)
                crossings[row, np.searchsorted(AXIS, x)] += 1
    return np.asarray(crossings.cumsum(axis=1) % 2)


def candidates(residue: Field, widths: tuple[float, ...]) -> Iterator[tuple[Patch, float]]:
    """The patch that explains most at each place, and how much; the best places first."""
    shapes = [(round(width * elongation), width, 180 * turn // angles)
              for width in widths for elongation, angles in ELONGATIONS for turn in range(angles)
              if width * elongation <= LONGEST]
    spectrum = np.fft.rfft2(residue)
    best, choice = np.zeros_like(residue), np.zeros(residue.shape, int)
    for index, (length, width, angle) in enumerate(shapes):
        worth = np.abs(smoothed(spectrum, length, width, angle))
        worth *= 2 * np.sqrt(np.pi * length * width) / STEP
        choice[worth > best] = index
        best = np.maximum(best, worth)
    around = [np.roll(best, (dy, dx), (0, 1)) for dy in (-1, 0, 1) for dx in (-1, 0, 1)]
    score = best * IMPORTANCE * (best >= np.max(around, axis=0))
    for place in np.argsort(-score, axis=None)[:np.count_nonzero(score)]:
        row, column = divmod(int(place), SIDE)
        yield Patch(row, column, *shapes[choice[row, column]]), best[row, column]


def fit(field: Field, rounds: Sequence[tuple[tuple[float, ...], int]]) -> list[Patch]:
    """Matching pursuit: each round adds the patches that best explain what is left."""
    residue = field * np.clip((FACING + 0.3) / 0.1, 0, 1)
    patches: list[Patch] = []
    for widths, count in rounds:
        target = len(patches) + count
        for patch, worth in candidates(residue, widths):
            if patch.absorb(residue, 0.85 * worth):
                patches.append(patch)
            if len(patches) == target:
                break
        for patch in patches:
            patch.absorb(residue)
    return [patch for patch in patches if patch.amount]


def kind_of(patch: Patch) -> str:
    if patch.amount > 0 and patch.width <= 22 and patch.length >= 5 * patch.width:
        return "ray"
    return "spot" if patch.amount > 0 and patch.length <= 8 else "tone"


def describe(kind: str, patch: Patch) -> str:
    return (f"{kind} {AXIS[patch.column]:.0f} {AXIS[patch.row]:.0f} {patch.length:g} "
            f"{patch.width:g} {patch.angle} {patch.amount:g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", help="equirectangular, with longitude 0 in the middle")
    colours = chart(parser.parse_args().map)
    tone = colours.mean(axis=2)
    shores = [simplified(np.append(loop, loop[0])) for loop in outlines(find_lava(tone))]
    shores = [shore for shore in shores if len(shore) > 2]
    ground = HIGHLAND_TONE + (MARE_TONE - HIGHLAND_TONE) * blurred(filled(shores), SHORE_BLUR)
    redness = colours[..., 0] - colours[..., 2]

    print(HEADER)
    for shore in shores:
        print("shore", *(f"{step.real:.0f} {step.imag:.0f}" for step in np.diff([0, *shore])))
    for patch in sorted(fit(tone - ground, TONE_ROUNDS), key=kind_of):
        print(describe(kind_of(patch), patch))
    for patch in fit(redness - np.median(redness[FACING > 0]), TINT_ROUNDS):
        print(describe("tint", patch))


if __name__ == "__main__":
    main()
