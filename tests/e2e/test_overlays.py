"""Overlays as GL composes them, and the sizes of passes. test_pi_planes.py has the other path."""
import numpy as np
import pytest

from e2e.batch import film, refusal, render
from e2e.daemon import wait_for
from e2e.product import write_files

pytestmark = pytest.mark.usefixtures("quick_compiler")
SKY = "varying vec2 v_uv; void main() { gl_FragColor = vec4(v_uv, 0.8, 0.3); }"
MIST = "varying vec2 v_uv; void main() { gl_FragColor = vec4(0.2, 0.4, 1.0, 1.0) * v_uv.x; }"
OWN_SIZE = "void main() { gl_FragColor = vec4(u_resolution / 255.0, 0.0, 1.0); }"
BASE = "[pass sky]\nshader = sky.frag\nredraw = once\n"
OVER = "[pass mist]\nshader = mist.frag\nover = sky\n"


def scene(folder, manifest, sky=SKY, mist=MIST):
    return write_files(folder, {"scene.ini": manifest, "sky.frag": sky, "mist.frag": mist})


@pytest.mark.parametrize("angle, brightness", [(0, 100), (90, 100), (180, 40), (270, 40)])
def test_an_overlay_is_premultiplied(folder, angle, brightness):
    scene(folder, BASE + OVER + "size = 50%")
    picture = render(folder, "--rotate", angle, "--brightness", brightness, size="128x128")
    y, x = (np.mgrid[127:-1:-1, 0:128] + 0.5) / 128
    sky = np.dstack([x, y, np.full_like(x, 0.8)])
    expected = (x[..., None] * [0.2, 0.4, 1] + (1 - x[..., None]) * sky) * 2.55 * brightness
    assert np.abs(picture - np.rot90(expected, -angle // 90)).max() < 2.5


@pytest.mark.parametrize("keys, options, expected", [
    ("", (), [200, 100]),
    ("size = 50%", (), [100, 50]),
    ("size = 50%", ("--scale", 0.5), [50, 25]),
    ("size = 10%\nmin-side = 30", (), [60, 30]),
    ("size = 50%\nmax-side = 20", (), [40, 20]),
    ("size = 50%\nmax-side = 20", ("--scale", 0.5), [40, 20]),
    ("size = 50%\nmax-side = 70", (), [100, 50]),
    ("size = 33x7", ("--scale", 0.5), [33, 7]),
])
def test_an_overlays_size(folder, keys, options, expected):
    scene(folder, BASE + OVER + keys, mist=OWN_SIZE)
    assert list(render(folder, *options, size="200x100")[50, 100, :2]) == expected


DECAL = "[pass mist]\nshader = mist.frag\nonto = sky\n"


def test_a_decal_is_blended_onto_a_slow_pass_and_redraws_it(folder):
    scene(folder, "[pass sky]\nshader = sky.frag\nredraw = 1s\nstrips = 2\n" + DECAL
          + "[pass screen]\nshader = screen.frag\n",
          sky="void main() { gl_FragColor = vec4(0.8); }",
          mist="uniform float u_time;"
               "void main() { gl_FragColor = vec4(vec3(0.1), 0.5) * step(0.5, u_time); }")
    write_files(folder, {"screen.frag": "uniform sampler2D sky;"
                                        "void main() { gl_FragColor = texture2D(sky, v_uv); }"})
    for live in False, True:
        levels = (film(folder, 20, size="4x4", fps=10, live=live)[:, 0, 0] - 16) / 219
        assert (levels[0], levels[-1]) == pytest.approx((0.8, 0.5), abs=0.01)


@pytest.mark.parametrize("name", ["sky", "mist"])
def test_a_decal_cannot_read_what_it_draws_onto(folder, name):
    scene(folder, BASE + DECAL + "[pass screen]\nshader = sky.frag\n",
          mist=f"uniform sampler2D {name};"
               f"void main() {{ gl_FragColor = texture2D({name}, v_uv); }}")
    assert f"'{name}' cannot be read here" in refusal(folder)


def test_an_ease_in_strips_changes_one_strip_a_frame_and_ends_exactly(folder):
    scene(folder,
          "[pass sky]\nshader = sky.frag\nredraw = 4s\nstrips = 2\nease-strips = 4\n" + OVER,
          sky="uniform float u_time; void main() { gl_FragColor = vec4(step(1.0, u_time) * 0.4); }",
          mist="uniform float u_time; void main() { gl_FragColor = vec4(u_time * 1e-9); }")
    rows = film(folder, 180, size="4x40", fps=32, live=True)[:, :, 0]
    steps = np.diff(rows, axis=0)
    assert set((steps != 0).sum(axis=1)) == {0, 10}
    assert steps.min() == 0 and steps.max() <= 0.4 * 219 / 8 + 2
    assert (rows[0] == 16).all() and (rows[-1] == round(16 + 0.4 * 219)).all()


@pytest.mark.optimised
def test_slow_passes_are_drawn_again_when_the_scale_changes(play):
    daemon = play()
    scene(daemon.scenes / "sized", BASE + OVER, sky=OWN_SIZE,
          mist="void main() { gl_FragColor = vec4(0.0); }")
    for request in ("reload", "scene sized"):
        daemon.ask(request)
    width = daemon.screenshot().shape[1]
    config = daemon.config_path.read_text()
    for scale in (0.25, 1):
        daemon.config_path.write_text(config.replace("scale = 1", f"scale = {scale}"))
        daemon.ask("reload")
        wait_for(lambda: (daemon.screenshot()[..., 0] == round(width * scale)).all(), "a redraw")


@pytest.mark.optimised
@pytest.mark.parametrize("name", [pytest.param(name, marks=pytest.mark.xdist_group(name))
                                  for name in ("moon", "moonlit")])
@pytest.mark.parametrize("scale", [0.7, 0.35, 0.25])
def test_the_limb_is_smooth_at_every_scale(name, scale):
    """Where the limb crosses each row is found to a fraction of a pixel, and held to a circle."""
    settings = ["--set=cover=0", "--set=size=0.8"] if name == "moonlit" else []
    light = render(name, "--scale", scale, *settings, size="640x360", phase=0.5, stars=0, glow=0,
                   wander=0)[..., 1].astype(float)
    rows = np.flatnonzero((light > 100).any(axis=1))
    rows = rows[len(rows) // 5:-len(rows) // 5]
    edges = []
    for row in light[rows]:
        last = np.flatnonzero(row > 60)[-1]
        edges.append(last + (row[last] - 60) / (row[last] - row[last + 1]))
    edges = np.array(edges)
    circle = np.linalg.lstsq(np.c_[edges, rows, np.ones(len(rows))], edges ** 2 + rows ** 2,
                             rcond=None)[0]
    radii = np.hypot(edges - circle[0] / 2, rows - circle[1] / 2)
    assert radii.std() * scale < 0.1, "in pixels of the small picture"
