"""Pictures that the tests put on the screen, and how to know them."""
import numpy as np

from e2e.product import difference

# Any mirror, turn or swap of channels changes it; enlarging it from half size hardly does.
# It is black unless variables start at zero.
STILL = """
varying vec2 v_uv;
void main() { vec3 zero; gl_FragColor = vec4(zero + vec3(v_uv.x, v_uv.y * v_uv.y, 0.25), 1.0); }
"""
# As cheap as a frame can be, and every frame is new.
FLICKER = """
uniform float u_time;
void main() { gl_FragColor = vec4(fract(u_time), 1.0, 0.0, 1.0); }
"""
# Each channel is off or full, and the overlay is flat, so blending rounds nothing.
BASE = """
varying vec2 v_uv;
void main() { gl_FragColor = vec4(step(0.5, v_uv.x), step(0.25, v_uv.y), 1.0, 1.0); }
"""
# It reads the time so as to be drawn in every frame.
OVERLAY = """
uniform float u_time;
void main() { gl_FragColor = vec4(80.0, 40.0, 10.0, 102.0 + 0.01 * fract(u_time)) / 255.0; }
"""
MANIFEST = """
[pass base]
shader = base.frag
redraw = once
[pass screen]
shader = overlay.frag
over = base
size = %s
"""
GAUGE = "void main() { gl_FragColor = vec4(u_weather_rain / 10.0, 0.0, 1.0, 1.0); }\n"
SCENES = {"still.frag": STILL, "flicker.frag": FLICKER}
for name, size in (("whole", "100%"), ("half", "50%")):
    SCENES |= {f"{name}/scene.ini": MANIFEST % size, f"{name}/base.frag": BASE,
               f"{name}/overlay.frag": OVERLAY}
CONSOLE_BLUE = (0, 0, 170)
CONSOLE_GREY = (170, 170, 170)


def overlaid(width, height):
    """What the scenes `whole` and `half` show."""
    rows, columns = np.indices((height, width))
    base = np.dstack([columns >= width / 2, rows < height * 0.75, np.ones_like(rows)])
    return (80, 40, 10) + (255 - 102) * base


def paint_console(machine):
    """Makes the text console blue, so that it cannot be mistaken for a screen that is off."""
    machine.run(r"printf '\033[44m\033[2J' >/dev/tty1")


def is_console(picture):
    return (picture == CONSOLE_BLUE).all(axis=2).mean() > 0.8


def is_text(picture):
    """The console's grey letters, on black or blue."""
    return 0 < (picture == CONSOLE_GREY).all(axis=2).mean() < 0.5


def is_flicker(picture):
    return picture[..., 1].min() > 250 and picture[..., 2].max() < 5


def is_moon(picture):
    """A bright middle and dark corners."""
    grey = picture.mean(axis=2)
    height, width = grey.shape
    middle = grey[height * 2 // 5:height * 3 // 5, width * 9 // 20:width * 11 // 20]
    corners = [grey[rows, columns] for rows in (slice(20), slice(-20, None))
               for columns in (slice(20), slice(-20, None))]
    return middle.mean() > 70 and np.mean(corners) < 35


def is_moonlit(picture):
    """Far more shades than a console has, whatever the date."""
    return len(np.unique(picture.reshape(-1, 3), axis=0)) > 50


def like(expected, levels=1):
    """A test for pictures that differ from this one by fewer levels than that, on average."""
    return lambda picture: (picture.shape == expected.shape
                            and difference(picture, expected) < levels)
