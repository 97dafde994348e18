"""Small scenes that have an overlay, and the picture that they should make."""
import numpy as np

# Stripes two pixels wide on a screen of 96, which only a base at full size can show.
BASE = """
uniform float red;
varying vec2 v_uv;
void main() { gl_FragColor = vec4(%s * v_uv.x, v_uv.y, step(0.5, fract(24.0 * v_uv.x)), 1.0); }
"""
OVERLAY = """
varying vec2 v_uv;
void main() { gl_FragColor = vec4(1.0, 0.5, 0.0, 1.0) * (0.1 + 0.6 * v_uv.x * v_uv.y + %s); }
"""
TIME = "uniform float u_time;"
MANIFEST = """
[parameter red]
default = 1
[pass base]
shader = base.frag
%s
[pass screen]
shader = overlay.frag
over = base
size = %s
"""


def scene(name, base=BASE % "red", overlay=OVERLAY % "0.0", redraw="redraw = once", size="50%"):
    return {f"{name}/scene.ini": MANIFEST % (redraw, size), f"{name}/base.frag": base,
            f"{name}/overlay.frag": overlay}


# It reads the time, so it is drawn in every frame, but it never changes.
RESTLESS = TIME + OVERLAY % "step(u_time, -1.0)"
SCENES = {
    **scene("veil"),
    **scene("restless", overlay=RESTLESS),
    **scene("fine", overlay=RESTLESS, size="100%"),
    **scene("ticking", base=TIME + BASE % "red * fract(0.37 * u_time)", overlay=RESTLESS,
            redraw="redraw = 1s\nstrips = 4\nease-strips = 4"),
}


def expected(width, height, red=1):
    """By arithmetic, so that it owes nothing to either way of composing."""
    rows, columns = np.indices((height, width)) + 0.5
    u, v = columns / width, 1 - rows / height
    base = np.dstack([red * u, v, 24 * u % 1 >= 0.5])
    cover = (0.1 + 0.6 * u * v)[..., None]
    return 255 * (cover * (1, 0.5, 0) + (1 - cover) * base)
