"""Made-up photographs of a garden, whose true matte is known."""
import random

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

BLUE_SKY = ((70, 120, 205), (190, 215, 245))
GREY_SKY = ((196, 199, 205), (226, 227, 229))
HORIZON = 0.62
# Places, as shares of the width and the height.
WINDOW, WALL, POND, FAR_HILL = (0.5, 0.56), (0.44, 0.5), (0.5, 0.86), (0.76, 0.612)
UNDER_THE_WIRE = (0.6, 0.36)


def sky_of(colours, width, height):
    depth = np.minimum(np.linspace(0, 1 / HORIZON, height), 1)[:, None, None] ** 1.5
    glow = np.linspace(-8, 8, width)[None, :, None]
    return np.array(colours[0]) * (1 - depth) + np.array(colours[1]) * depth + glow


def grow(pen, chance, start, heading, length, thickness, leaf):
    end = start + length * np.array([np.sin(heading), -np.cos(heading)])
    pen.line([*start, *end], (58, 48, 40), max(1, round(thickness)))
    if thickness > 0.9:
        for turn in (-0.5, 0.45):
            grow(pen, chance, end, heading + turn + chance.uniform(-0.25, 0.25),
                 length * chance.uniform(0.65, 0.85), thickness * 0.68, leaf)
    for _ in range(6 if leaf and thickness < 3 else 0):
        x, y = end + [chance.gauss(0, 3 * leaf), chance.gauss(0, 3 * leaf)]
        light = chance.uniform(0.4, 1.5)
        pen.ellipse([x, y, x + 2 * leaf, y + leaf], tuple(int(c * light) for c in (70, 100, 40)))


def land_of(colours, width, height):
    """Premultiplied RGBA: a bare tree, a leafy one, a wire, a far hill, and a white house whose
    window has the very colour of the sky behind it, as a pond has that of the horizon."""
    size = np.array([width, height]) * 3
    layer = Image.new("RGBA", tuple(size))
    pen, chance = ImageDraw.Draw(layer), random.Random(1)
    sky = sky_of(colours, 3, 100)[:, 1].astype(int)

    def points(*shares):
        return [tuple(size * share) for share in shares]

    pen.polygon(points((0.5, 0.63), (0.66, 0.58), (0.9, 0.63)), tuple(sky[60] - 22))
    pen.rectangle(points((0, HORIZON), (1, 1)), (84, 112, 52))
    pen.ellipse(points((0.3, 0.8), (0.7, 0.92)), tuple(sky[62]))
    pen.rectangle(points((0.42, 0.47), (0.57, 0.7)), (250, 248, 242))
    pen.polygon(points((0.41, 0.47), (0.495, 0.39), (0.58, 0.47)), (120, 60, 45))
    pen.rectangle(points((0.48, 0.53), (0.52, 0.59)), tuple(sky[56]), (50, 50, 50), size[0] // 400)
    pen.line(points((0, 0.2), (1, 0.27)), (40, 40, 40), size[0] // 700)
    for across, leaf in ((0.2, 0), (0.82, size[0] / 400)):
        grow(pen, chance, size * (across, 0.72), 0, size[1] * 0.12, size[0] / 90, leaf)
    return np.asarray(layer.convert("RGBa").filter(ImageFilter.BoxBlur(1)).reduce(3), float)


def photograph(sky, land):
    noise = np.random.default_rng(1).normal(0, 1.5, sky.shape)
    return np.clip(land[..., :3] + (1 - land[..., 3:] / 255) * sky + noise, 0, 255)
