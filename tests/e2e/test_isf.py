"""The Interactive Shader Format: a header's inputs, pictures and passes."""
import json

import numpy as np
import pytest
from PIL import Image

from e2e.batch import render
from e2e.pasting import BLUE, LIKE_VC4, attempt, centre, levels, plain, saved

pytestmark = [pytest.mark.xdist_group("pasted"), pytest.mark.usefixtures("quick_compiler")]


def isf(code, **header):
    return f"/*{json.dumps({'ISFVSN': '2', **header})}*/\n{code}"


def given(name, kind, default=None, **more):
    return {"NAME": name, "TYPE": kind, **({} if default is None else {"DEFAULT": default}), **more}


def by_pass(*colours):
    branches = " else ".join(f"if (PASSINDEX == {index}) gl_FragColor = vec4({colour}, 1.0);"
                             for index, colour in enumerate(colours))
    return f"void main() {{ {branches} }}"


INPUTS = [given("level", "float", 0.2, MIN=0, MAX=0.5, LABEL="How much"), given("on", "bool", True),
          given("shape", "long", 4, VALUES=[2, 4], LABELS=["Ring", "Star"]), given("go", "event"),
          given("where", "point2D", [0.1, 0.7]), given("ink", "color", [0, 0, 0.1, 1])]
TYPED = isf(plain("on && !go ? level : 0.0, float(shape) * where.x, where.y + ink.b * ink.a"),
            INPUTS=INPUTS, DESCRIPTION="Typed", CREDIT="nobody")

ANY_GPU = {
    "typed inputs": TYPED,
    "its names": isf(plain("TIME * 0.1, isf_FragNormCoord.x * RENDERSIZE.x * 0.0123,"
                           "float(FRAMEINDEX) * TIMEDELTA * 0.4 * step(2000.0, DATE.x)")),
    "the first version": '/*{"INPUTS": []}*/\n' + plain("0.2, vv_FragNormCoord.x * 0.79, 0.8"),
    "no defaults": isf(plain("a, 0.1 * float(b), 0.8"), INPUTS=[
        given("a", "float", MIN=0.1, MAX=0.3), given("b", "long", VALUES=[4, 9])]),
    "lax json": '// free\n/* {"ISFVSN": 2, "INPUTS": [{"NAME": "a", "TYPE": "float", "DEFAULT":'
                ' .2,}, {"NAME": "b", "TYPE": "FLOAT", "DEFAULT": "0.4", "LABEL": ".5,]"},],} */\n'
                + plain("a, b, 0.8"),
    "names that differ in case": isf(plain("TIME * time, a, A"), INPUTS=[
        given("time", "float", 0.1), given("a", "float", 0.4), given("A", "float", 0.8)]),
    "more inputs than parameters": isf(plain("a2, a4, a40 * 0.2"), INPUTS=[
        given(f"a{n}", "float", n / 10) for n in range(41)]),
    "alpha is over black": isf("void main() { gl_FragColor = vec4(0.25, 0.5, 7.0, 0.8); }"),
    "silence": isf(plain("0.2 + IMG_THIS_PIXEL(fft).r, 0.8 * IMG_THIS_NORM_PIXEL(wave).r, 0.8"),
                   INPUTS=[given("wave", "audio"), given("fft", "audioFFT")]),
    "sizes": isf(
        by_pass("RENDERSIZE.x / 105.0, 0, 0", "0, 0, 0",
                "IMG_PIXEL(small, vec2(1)).r, IMG_SIZE(small).y / 20.0,"
                "0.8 * IMG_SIZE(line).y / IMG_SIZE(line).x / 64.0"),
        INPUTS=[given("rows", "float", 4)],
        PASSES=[{"TARGET": "small", "WIDTH": "floor($WIDTH/3.0)", "HEIGHT": "max($rows*2,1)"},
                {"TARGET": "line", "WIDTH": 1}, {}]),
    "a shared target": isf(by_pass("0.2, 0, 0", "1, 1, 1", "IMG_THIS_PIXEL(a).r, 0.4, 0",
                                   "IMG_NORM_PIXEL(a, vec2(0.5)).rg, 0.8"),
                           PASSES=[{"TARGET": "a"}, {}, {"TARGET": "a"}, {}]),
    "ported": isf(plain("level, 0.4, 0.8", "uniform float level = 0.2;"), INPUTS=INPUTS),
    "ported by macros": isf(plain("TIME * 0.1, RENDERSIZE.x / 160.0, level", "#define TIME iTime\n"
                                  "#define RENDERSIZE iResolution\nfloat level = 0.8;"),
                            INPUTS=INPUTS),
    "another tool's json": '/*{"pixelRatio": 1}*/\n'
                           "void main() { gl_FragColor = vec4(time * 0.1, 0.4, 0.8, 0); }",
}


@pytest.mark.parametrize("kind", ANY_GPU)
def test_it_gets_what_its_header_asks_for(folder, kind):
    path = saved(folder, ANY_GPU[kind], "a.fs")
    assert BLUE == centre(path)
    assert BLUE == centre(path, env=LIKE_VC4)


def test_its_inputs_are_parameters_with_ranges(folder, start):
    saved(folder / "scenes", TYPED, "a.fs")
    scene = start("--headless=8x8").ask("list")["scenes"][0]
    assert scene["description"] == "Typed (nobody)"
    level, on, shape, go, where, ink = scene["parameters"]
    assert level == {"name": "level", "type": "number", "min": 0, "max": 0.5, "default": 0.2,
                     "help": "How much"}
    assert (shape["min"], shape["max"]) == (2, 4) and "2 is Ring, 4 is Star" in shape["help"]
    assert [it["default"] for it in (on, go, where, ink)] == [True, False, "0.1,0.7", "0,0,0.1,1"]
    path = folder / "scenes/a.fs"
    assert [102, 51, 204] == centre(path, "--set", "level=0.4", "--set", "shape=2")


@pytest.mark.parametrize("header", [
    {"PASSES": [{"TARGET": "sum", "PERSISTENT": True, "FLOAT": True}, {}]},
    {"PASSES": [{"TARGET": "sum"}, {}], "PERSISTENT_BUFFERS": {"sum": {"FLOAT": "true"}}}])
def test_a_buffer_of_floats_lasts(folder, header):
    code = by_pass("IMG_THIS_PIXEL(sum).rgb + 2.0", "IMG_THIS_PIXEL(sum).rgb * 0.1")
    assert levels(saved(folder, isf(code, **header), "a.fs"), 3) == [0.2, 0.4, 0.6]


def test_a_last_pass_that_has_a_target_is_shown(folder):
    text = isf(plain("IMG_THIS_PIXEL(sum).rgb + 0.2"), PASSES=[{"TARGET": "sum", "PERSISTENT": 1}])
    assert levels(saved(folder, text, "a.fs"), 3) == [0.2, 0.4, 0.6]


def test_its_pictures_are_upright(folder):
    for name in "a.inputImage.png", "other.png":
        Image.fromarray(np.array([[255], [0]], np.uint8)).save(folder / name)
    text = isf(plain("IMG_THIS_PIXEL(inputImage).r, IMG_PIXEL(map, gl_FragCoord.xy).r, 0"),
               INPUTS=[given("inputImage", "image")], IMPORTED={"map": {"PATH": "./other.png"}})
    picture = render(saved(folder, text, "a.fs"), size="1x2")
    assert picture.tolist() == [[[255, 255, 0]], [[0, 0, 0]]]


def test_its_vertex_shader_is_found_and_played(folder, play):
    saved(folder, "varying vec2 moved;\nvoid main() { isf_vertShaderInit();"
                  "moved = vec2(level, 0.4 + isf_FragNormCoord.x / RENDERSIZE.x / 99.0); }", "a.vs")
    path = saved(folder, isf(plain("moved, 0.8", "varying vec2 moved;"), INPUTS=INPUTS), "a.fs")
    assert BLUE == centre(path, env=LIKE_VC4)
    daemon = play()
    daemon.ctl("play", path)
    daemon.wait_for_colour(BLUE)


def test_a_mistake_in_its_code_is_placed_after_its_header(folder):
    """tests/unit/test_scene_faults.c has the faults of the header itself."""
    path = saved(folder, isf(plain("missing")), "a.fs")
    assert b"a.fs:3: error" in attempt(path, status=1).stderr
