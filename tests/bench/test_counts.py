"""The budget's counts, on draws and shaders whose answers are known."""
import io
import math
import re
import subprocess

import pytest
from PIL import Image

from budget_meter import RENDERERS, measure
from e2e.product import BUILD, write_files

SCREEN_MB = 4 * 1920 * 1080 / 1e6
GPUS = list(RENDERERS)
TRIPS = 80
BODY = "s = fract(s * s * 1.7 + v_uv.y); s = sin(s) + cos(s * 3.0) * sqrt(s); s = exp(-s * s);"
HEAD = "varying vec2 v_uv; uniform float one; uniform sampler2D picture;"
ONE = "[parameter one]\ndefault = 1\n"
SCREEN = "[pass screen]\nshader = a.frag\n"


def png(image):
    file = io.BytesIO()
    image.save(file, "png")
    return file.getvalue()


def scene(code, picture=None):
    shader = f"{HEAD} void main() {{ float s = v_uv.x; {code} gl_FragColor = vec4(s); }}"
    if not picture:
        return {"scene.ini": ONE + SCREEN, "a.frag": shader}
    texture = "[texture picture]\nfile = p.png\nfilter = nearest\n"
    return {"scene.ini": ONE + texture + SCREEN, "a.frag": shader, "p.png": png(picture)}


def loop(limit, body=BODY, picture=None):
    return scene(f"float limit = {limit};"
                 f"for (int i = 0; i < 1000; i++) {{ if (float(i) >= limit) break; {body} }}",
                 picture)


def limit_in(channel, picture, place="v_uv"):
    """The compilers move arithmetic into a loop but not a read, so these all have the same loop."""
    return loop(f"255.0 * texture2D(picture, {place}).{channel} - 0.5", picture=picture)


def dotted(size):
    """Only the first texel asks for any trips."""
    picture = Image.new("L", size)
    picture.putpixel((0, 0), TRIPS)
    return picture


def limit_from_a_pass():
    files = limit_in("b", None)
    files["scene.ini"] = ONE + "[pass picture]\nshader = b.frag\nsize = 10%\n" + SCREEN
    files["b.frag"] = f"void main() {{ gl_FragColor = vec4(0, 0, {TRIPS}.0 / 255.0, 1); }}"
    return files


def limit_from_a_vertex_shader(code):
    """V3D's linker merges the two equal varyings and VC4's does not, which moves the limit."""
    declarations = "varying vec4 v_a; varying float v_limit;"
    files = loop("v_limit; s += dot(v_a, v_a)")
    files["scene.ini"] += "vertex = a.vert\ngrid = 3x3\n"
    files["a.frag"] = declarations + files["a.frag"]
    files["a.vert"] = (f"attribute vec2 a_position; {declarations} {HEAD} void main() {{"
                       "v_uv = a_position * 0.5 + 0.5; v_a = vec4(v_uv, sin(v_uv)); "
                       f"{code} gl_Position = vec4(a_position, 0, 1); }}")
    return files


ARITHMETIC = """
    float x = 2.3 * one, w[4], power = 1.0;
    w[0] = v_uv.x; w[1] = x; w[2] = 3.0 * x; w[3] = one;
    for (int i = 0; power < 20.0; i++) power *= x;
    v_limit = 3.0 * (sin(x) + 2.0 * cos(x) + pow(x, 1.5) + log(x) + inversesqrt(x) + floor(x) +
        ceil(x) + fract(x) + abs(1.0 - x) + sign(x) + mod(x, 0.7) + atan(x) + min(x, 2.0) +
        max(x, 3.0) + step(1.0, x) + clamp(x, 0.0, 1.0) + float(int(x * 9.0) / 3) + w[int(x)] +
        power);
"""


def trips_by_arithmetic(x=2.3):
    return math.ceil(3 * (
        math.sin(x) + 2 * math.cos(x) + x**1.5 + math.log(x) + x**-0.5 + 2 + 3 + x % 1 + x - 1 +
        1 + x % 0.7 + math.atan(x) + 2 + 3 + 1 + 1 + int(x * 9) // 3 + 3 * x + x**4))


def nested(outer, threshold=0.25):
    """With a threshold under a half, every other trip of the inner loop is cut short."""
    inner = (f"for (int j = 0; j < 999; j++) {{ if (float(j) >= {TRIPS}.0 * one) break;"
             f"if (fract(0.5 * float(j)) > {threshold}) continue; {BODY * 4} }}")
    return loop(f"{outer}.0 * one", inner)


def reading(limit):
    """Each trip reads the picture texel for pixel, far from where the others do."""
    read = "s += texture2D(picture, v_uv + float(i) * vec2(128.0 / 1920.0, 0.0)).r;"
    return loop(limit, read, Image.new("RGBA", (1920, 1080), (1, 2, 3, 4)))


def gridded():
    """A pass of 4x4 tiles, whose cells are 8 pixels each way."""
    manifest = "[pass picture]\nshader = b.frag\nvertex = b.vert\nsize = 256x256\ngrid = 32x32\n"
    return scene("s = texture2D(picture, v_uv).r;") | {
        "scene.ini": ONE + manifest + SCREEN,
        "b.frag": "uniform float u_time; void main() { gl_FragColor = vec4(fract(u_time)); }",
        "b.vert": "attribute vec2 a_position;"
                  "void main() { gl_Position = vec4(a_position, 0, 1); }"}


SAME_TRIPS = {
    "grey-with-alpha": limit_in("a", Image.new("LA", (8, 8), (5, TRIPS))),
    "red": limit_in("r", Image.new("RGBA", (8, 8), (TRIPS, 5, 10, 15))),
    "blue": limit_in("b", Image.new("RGBA", (8, 8), (5, 10, TRIPS, 15))),
    "pass": limit_from_a_pass(),
}
SCENES = SAME_TRIPS | {
    "short": scene(BODY * 2),
    "long": scene(BODY * 6),
    **{f"uniform-{n}": loop(f"{n}.0 * one") for n in (TRIPS, 2 * TRIPS)},
    "everywhere": limit_in("g", dotted((1, 1))),
    "half": limit_in("g", dotted((2, 1))),
    "all-16": limit_in("g", dotted((1, 1)), "gl_FragCoord.xy / 4.0"),
    "one-in-16": limit_in("g", dotted((4, 4)), "gl_FragCoord.xy / 4.0"),
    **{f"branch-{share}": scene(f"if (v_uv.y < {share} * one) {{ {BODY * 6} }} else {{ {BODY} }}")
       for share in (-1.0, 0.25, 2.0)},
    **{f"nested-{outer}": nested(outer) for outer in (2, 3)},
    "nested-in-full": nested(2, threshold=0.75),
    "arithmetic": limit_from_a_vertex_shader(ARITHMETIC),
    "answer": limit_from_a_vertex_shader(
        f"{ARITHMETIC} v_limit = {trips_by_arithmetic() - 0.5} + 1e-6 * v_limit;"),
    "reads": reading("6.0 * one"),
    "reads-in-half": reading("v_uv.y < 0.5 ? 6.0 : 0.0"),
    "grid": gridded(),
    "endless": scene("while (one > 0.0) s = fract(s + v_uv.y);"),
}


@pytest.fixture(scope="module")
def costs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenes")
    paths = [str(write_files(folder / name, files)) for name, files in SCENES.items()]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("METER_TRACE", "1")
        return {cost.scene: cost for cost in measure(BUILD, paths)}


@pytest.fixture(params=GPUS)
def count(costs, request):
    def of(name):
        assert not costs[name].errors
        return getattr(costs[name].gl, request.param)
    return of


@pytest.mark.parametrize("program", ["test_tally", "test_stalls"])
def test_draws_and_listings_that_are_worked_out_by_hand(program):
    result = subprocess.run([BUILD / program, BUILD / "compiled"], capture_output=True,
                            text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_a_plain_scene_stores_its_frame_and_is_scanned_out_twice(costs):
    path = costs["short"].gl
    assert (path.mb, path.mb_worst) == pytest.approx((SCREEN_MB, SCREEN_MB))
    assert path.scanout_mb == pytest.approx([2 * SCREEN_MB])
    assert costs["short"].planes == path


def trip_of(count):
    return (count(f"uniform-{2 * TRIPS}") - count(f"uniform-{TRIPS}")) / TRIPS


def test_each_trip_costs_about_one_body(count):
    """The compilers overlap bodies that follow each other, and cannot do so in a loop."""
    body = (count("long") - count("short")) / 4
    assert body < trip_of(count) < 2.2 * body
    assert count(f"uniform-{TRIPS}") == pytest.approx(TRIPS * trip_of(count), rel=0.01)


def test_each_trip_runs_the_machine_code_between_the_loops_ends(costs):
    path = costs[f"uniform-{TRIPS}"].gl
    length = int(re.search(r"(\d+) long", path.traces["most instructions"])[1])
    outside_the_loop = length - path.vc4 / TRIPS
    assert 0 < outside_the_loop < 30


def test_an_exit_that_half_the_screen_takes_saves_half(count):
    assert count("half") == pytest.approx(count("everywhere") / 2, rel=0.08)


def test_an_exit_that_one_pixel_in_16_misses_saves_nothing(count):
    assert count("one-in-16") == pytest.approx(count("all-16"), rel=0.02)


def test_a_branch_costs_each_side_as_often_as_it_is_taken(count):
    never, always = count("branch--1.0"), count("branch-2.0")
    assert always > 3 * never
    assert count("branch-0.25") == pytest.approx((always + 3 * never) / 4, rel=0.05)


def test_loops_nest_and_continue(count):
    assert count("nested-3") == pytest.approx(1.5 * count("nested-2"), rel=0.01)
    assert 0.5 < count("nested-2") / count("nested-in-full") < 0.65


@pytest.mark.parametrize("name", SAME_TRIPS)
def test_trips_follow_textures(count, name):
    assert count(name) == pytest.approx(count("everywhere"), rel=0.02)


def test_trips_follow_a_vertex_shaders_arithmetic(count):
    assert count("arithmetic") == pytest.approx(count("answer"), abs=trip_of(count) / 2)
    assert 1 <= count("answer") / (trips_by_arithmetic() * trip_of(count)) < 1.35


def test_reads_in_a_loop_are_fetched_on_each_trip(costs):
    whole, half = costs["reads"].gl, costs["reads-in-half"].gl
    assert (whole.reads, whole.texture_mb) == pytest.approx((6, 6 * SCREEN_MB), rel=0.02)
    assert (half.reads, half.texture_mb) == pytest.approx((3, 3 * SCREEN_MB), rel=0.08)


def test_a_tile_shades_its_own_vertices_in_batches(costs):
    trace = costs["grid"].gl.traces["most instructions"]
    assert int(re.search(r"(\d+) batches", trace)[1]) == 16 * math.ceil(9 * 9 / 16)


def test_a_last_read_inside_a_loop_costs_vc4_its_second_thread(costs):
    inside, before = costs["reads"].gl.passes[0], costs["everywhere"].gl.passes[0]
    assert (inside.vc4_threads, before.vc4_threads, inside.v3d_threads) == (1, 2, 4)


def test_a_short_shader_with_no_reads_takes_the_time_of_its_instructions(costs):
    path = costs["short"].gl
    assert path.passes[0].ms[0] == pytest.approx(1920 * 1080 * path.vc4 / (12 * 4 * 250e3),
                                                 rel=0.01)


def test_an_endless_loop_is_refused(costs):
    assert costs["endless"].errors == ["in the meter: a loop in a shader does not end"]
