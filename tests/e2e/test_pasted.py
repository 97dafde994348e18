"""Shaders as people bring them: dialects, versions, inputs, and exports from Shadertoy."""
import csv
import json

import numpy as np
import pytest
from PIL import Image

from e2e.batch import render
from e2e.pasting import BLUE, LIKE_VC4, attempt, centre, levels, plain, saved, toy
from e2e.product import ROOT, write_files

pytestmark = [pytest.mark.xdist_group("pasted"), pytest.mark.usefixtures("quick_compiler")]
CASES = ROOT / "tests/data/pasted"
EXPECTED = dict(list(csv.reader((CASES / "expected.tsv").open(), delimiter="\t"))[1:])


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_of_file(name):
    if EXPECTED[name].startswith("error"):
        assert EXPECTED[name].split()[1] in attempt(CASES / name, status=1).stderr.decode()
    else:
        assert list(map(int, EXPECTED[name].split())) == centre(CASES / name)


@pytest.mark.parametrize("encoding, line_end", [
    ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-32", "\n"), ("cp1252", "\r"), ("utf-8", "\r\n")])
def test_encodings_and_line_ends_keep_the_picture_and_the_line(folder, encoding, line_end):
    for name in ("shadertoy-plain.glsl", "typo.glsl"):
        text = (CASES / name).read_text().replace("{", "{ // été", 1).replace("\n", line_end)
        mark = "\ufeff" if encoding == "utf-16-be" else ""
        saved(folder, (mark + text).encode(encoding), name)
    assert BLUE == centre(folder / "shadertoy-plain.glsl")
    assert b"typo.glsl:3:" in attempt(folder / "typo.glsl", status=1).stderr


ANY_GPU = {
    "dead main": toy("0.2, 0.4, 0.8", "#if 0\nvoid main() {}\n#endif"),
    "guarded main": toy("iTime * 0.1, 0.4, 0.8", "#define TOY 1\n#if !TOY\nuniform float iTime;\n"
                        "void main() {}\n#endif"),
    "declared for the editor": toy("iTime * 0.1, 0.4, 0.8",
                                   "#ifndef HW_PERFORMANCE\nuniform float iTime;\n#endif"),
    "a port's own macros": plain("0.2, 0.4, 0.8", "#define HW_PERFORMANCE 1"),
    "macros of the framing's names": (
        "#define texture(s, p) vec4(0.2)\n#define gl_FragColor o\n#define gl_FragCoord vec2(0.4)\n"
        "void mainImage(out vec4 o, vec2 p) {\n"
        "gl_FragColor = vec4(texture(a, b).r, gl_FragCoord.x, 0.8, 1); }"),
    "macro for mainImage": "#define mainImage(o, p) o = vec4(0.2, 0.4, 0.8, 1)",
    "redefined uniform": toy("iTime, 0.4, 0.8", "#define iTime (iTime * 0.1)"),
    "declared in a list": plain("time, 0.4, other", "float other = 0.8, time = 0.2;"),
    "by its real type": plain("float(time) * 0.1, resolution.y / 160.0, 0.8 * resolution.z",
                              "uniform int time; uniform vec3 resolution;"),
    "global from a uniform": plain("t, u.x, u.y", "float t = time * 0.1;\nvec2 u = vec2(t * 2.0,\n"
                                   "t * 4.0), unused;\n#ifdef NO\nfloat v = time;\n#endif"),
    "unset variable": toy("f(), 0.4, 0.8", "float f() { float a; a += 0.2; return a; }"),
    "the mouse": plain("mouse.x * 0.4, u_mouse.y / 80.0, 0.8 + iMouse.z"),
    "processing's mouse": plain("0.2, mouse.x / 80.0, 0.8", "#define PROCESSING_COLOR_SHADER"),
    "surface": plain("0.2 + surfacePosition.x * 0.1, 0.4 * surfaceSize.x, 0.8"),
    "foreign varyings": plain("vertColor.r * 0.2, vUv.x * 0.79, 0.8",
                              "varying vec4 vertColor; varying vec2 vUv;"),
    "desktop": "#version 330 core\nlayout(location = 0) out vec4 colour; in vec2 uv;\n"
               "uniform float gain = 0.4f;\nvoid main() { colour = vec4(0.2f, gain, 0.8, uv.x); }",
    "arrays": toy("iChannelTime[3] * 0.1, iChannelResolution[2].y / 640.0, float(iFrame) / 150.0"),
    "the sky": toy("0.2, 0.4, 0.8 * length(u_sun)"),
    "the library": toy("hsv_to_rgb(vec3(0.6111, 0.75, 0.8))", '#include "lib/colour.glsl"'),
    "newer functions": toy("round(0.6) * 0.2, (inverse(mat2(2.5)) * vec2(1)).x, "
                           "tanh(20.0) * 0.4 * float(max(1, 2))"),
    "reads by texel": toy("0.2, 0.4, 0.8 + texelFetch(iChannel1, ivec2(3, 4), 0).r"
                          " - textureLod(iChannel0, vec2(3.5, 4.5) / 256.0, 0.0).r"),
    "two layers of noise": toy("0.2, 0.4, 0.8 + texture(iChannel0, vec2(40.5, 21.5) / 256.0).g"
                               " - texture(iChannel0, vec2(3.5, 4.5) / 256.0).r"),
    "a cube map": toy("0.2, 0.4, 0.8 + texture(iChannel0, vec3(p, 1.0)).r / 999.0"),
    "a sampler named texture": plain("0.2, 0.4, 0.8 + texture2D(texture, vec2(0)).r / 999.0",
                                     "uniform sampler2D texture;"),
}
NEWER_GPU = {
    "integers": toy("float(5u >> 1u) * 0.1, 0.4, 0.8"),
    "own function of a newer name": toy("round(1.0), float(6 & 4) * 0.1, 0.8",
                                        "float round(float x) { return 0.2; }"),
    "implicit conversions": plain("0.1 * 2, 0.4, 0.8", "#version 150"),
}


@pytest.mark.parametrize("kind", ANY_GPU)
def test_it_runs_with_old_and_new_glsl(folder, kind):
    path = saved(folder, ANY_GPU[kind])
    assert BLUE == centre(path)
    assert BLUE == centre(path, env=LIKE_VC4)


@pytest.mark.parametrize("kind", NEWER_GPU)
def test_it_runs_with_new_glsl_and_otherwise_says_that_it_needs_a_pi_4(folder, kind):
    path = saved(folder, NEWER_GPU[kind])
    assert BLUE == centre(path)
    assert b"a Pi 4" in attempt(path, status=1, env=LIKE_VC4).stderr


def test_a_plain_mistake_is_not_blamed_on_the_gpu_or_the_version(folder):
    assert b"Pi 4" not in attempt(CASES / "typo.glsl", status=1, env=LIKE_VC4).stderr
    before = "#define texture none\nuint n = 1u; float t = iTime,\nu = t;\n"
    path = saved(folder, toy("t, u, missing", before))
    assert b"a.glsl:5: error: `missing'" in attempt(path, status=1).stderr


def test_guessed_derivatives_are_admitted(folder):
    result = attempt(CASES / "sandbox-extension.frag", env=LIKE_VC4)
    assert result.stderr.count(b"no derivatives") == 1


def test_the_date_is_the_local_one(folder):
    path = saved(folder, toy("(iDate.xy - vec2(2000, 0)) / 255.0, iDate.w / 86400.0"))
    assert [51, 11, 204] == centre(path, "--date", "2051-12-03T19:12")


def test_a_uniform_starts_at_what_its_arithmetic_gives(folder):
    uniforms = ("uniform vec2 pair = vec2(\n51,\n102) / 255.0;\n"
                "uniform float far = 8e7; uniform int steps = 0x10 / 3;")
    path = saved(folder, plain("pair, far / 2e7 / float(steps)", uniforms))
    assert BLUE == centre(path)
    assert not attempt(path).stderr


def test_a_start_may_use_the_shaders_macros_and_constants(folder):
    uniforms = ("#define PI acos(-1.0)\n#define SUM 0.1 + 0.05\n#if 0\n#define PI 3\n#endif\n"
                "const float TURN = 2.0 * PI, HALF = 0.25 + 0.25;\n"
                "uniform vec3 tint = vec3(SUM * 2.0, 0.4 * radians(360.0) / TURN, 1.6 * HALF);")
    path = saved(folder, plain("tint", uniforms))
    assert BLUE == centre(path)
    assert not attempt(path).stderr


@pytest.mark.parametrize("before", [
    "float f() { return 3.0; }\n#define A f()", "#define A A + A * 0.0",
    "#if 2 > 1\n#define A 2.0\n#else\n#define A 3.0\n#endif",
    "#if 1 > 2\nconst float A = 2.0;\n#else\nconst float A = 3.0;\n#endif",
    "#if 1 > 2\n#define A 2.0\n#endif\n#ifndef A\n#define A 3.0\n#endif",
    "#if 1 > 2\n#define B\n#endif\n#ifdef B\n#define A 2.0\n#else\n#define A 3.0\n#endif"])
def test_a_start_that_cannot_be_worked_out_is_warned_of(folder, before):
    path = saved(folder, plain("vec3(gain)", f"{before}\nuniform float gain = 0.2 * A;"))
    assert "a.glsl: the uniform 'gain' starts at 0.2, which" in attempt(path).stderr.decode()


def test_blanks_from_a_web_page_are_blanks(folder):
    before = '\u200b#include\u2009"a\u3000b.inc"\u200b\nfloat\u202fgre\u00aden = 0.4;\u200e'
    saved(folder, "float red = 0.2;", "a\u3000b.inc")
    assert BLUE == centre(saved(folder, plain("red,\u3000green, 0.8", before)))


@pytest.mark.parametrize("text, message", [
    (plain("1.0 \u2212 0.5, 0, 0"), "a.glsl:2: '\u2212' is not a character of GLSL"),
    (toy("1, 1, 1", "#if 0\n\u00e9\n#endif\n\u00a9 2026"), "a.glsl:4: '\u00a9' is not a character"),
    (plain("1,\u00a01, 1").encode("latin-1"), "a.glsl:2: '?' is not a character"),
    (plain("nope") + "\n\u00a9", "a.glsl:2: error: `nope'"),
])
def test_a_character_at_which_the_compiler_stops_is_named(folder, text, message):
    assert message in attempt(saved(folder, text), status=1).stderr.decode().splitlines()[0]


def test_its_own_uniforms_are_parameters(folder):
    path = saved(folder, plain("tint.r * float(steps), shift.y, lit ? gain : 0.0", """
        uniform vec3 tint; uniform int steps; uniform vec2 shift = vec2(0.0, 0.4);
        uniform bool lit; uniform float gain, unused[2];"""))
    assert [255, 102, 255] == centre(path)
    assert BLUE == centre(path, "--set", "tint=0.1,0,0", "--set", "steps=2", "--set", "gain=0.8")
    assert b"choose from: tint, steps, shift, lit, gain" in attempt(path, "--set", "x=1",
                                                                    status=1).stderr


@pytest.mark.parametrize("ending", ["png", "jpg"])
def test_a_picture_beside_it_feeds_a_channel(folder, ending):
    Image.new("RGB", (20, 8), (51, 102, 0)).save(folder / f"a.iChannel1.{ending}")
    assert BLUE == centre(saved(folder,
                                toy("texture(iChannel1, p).rg, iChannelResolution[1].y / 10.")))


def test_bb_is_the_last_frame_only_as_a_sampler(folder):
    assert levels(saved(folder, plain("texture2D(bb, v_uv).rgb + 0.2", "uniform sampler2D bb;")),
                  2) == [0.2, 0.4]
    assert levels(saved(folder, plain("vec3(bb)", "uniform float bb = 0.2;")), 2) == [0.2, 0.2]


def test_backbuffer_is_the_last_frame(folder):
    path = saved(folder, plain("texture2D(backbuffer, gl_FragCoord.xy / resolution).rgb + 0.2"))
    assert levels(path, 4) == [0.2, 0.4, 0.6, 0.8]


COMMON = "vec4 here(sampler2D s, vec2 p) { return texelFetch(s, ivec2(p), 0); }"
# Far beyond what 8 bits hold, and set up in the first frame.
COUNTER = toy("vec3(iFrame == 0 ? 1000.0 : here(iChannel0, p).r + 1.0)")
IMAGE = toy("(here(iChannel2, p).rgb - 999.0) / 5.0")


def export(image=IMAGE, inputs=({"channel": 2, "id": "A", "type": "buffer"},)):
    return {"info": {"name": "Counter", "username": "nobody"}, "renderpass": [
        {"type": "image", "code": image, "inputs": list(inputs)},
        {"type": "sound", "code": "not even GLSL"},
        {"type": "buffer", "name": "Buffer B", "code": COUNTER, "outputs": [{"id": "A"}],
         "inputs": [{"channel": 0, "id": "A", "ctype": "buffer"}]},
        {"type": "common", "code": COMMON}]}


@pytest.mark.parametrize("wrap", [lambda it: it, lambda it: [it], lambda it: {"Shader": it}])
def test_an_export_runs_with_its_common_tab_and_feedback(folder, wrap):
    assert levels(saved(folder, json.dumps(wrap(export())), "a.json"), 4) == [0.2, 0.4, 0.6, 0.8]


@pytest.mark.optimised
def test_an_exports_title_is_kept_whole(folder, start):
    info = {"name": "\u6708" * 40, "username": "\u591c" * 20}
    saved(folder / "scenes", json.dumps({**export(), "info": info}), "a.json")
    first = start("--headless=8x8").ask("list")["scenes"][0]
    assert first["description"] == f"{info['name']}, by {info['username']}"


def test_a_manifest_can_say_the_same(folder):
    write_files(folder,
                {"common.glsl": COMMON, "a.glsl": COUNTER, "image.glsl": IMAGE, "scene.ini": """
        [scene]
        common = common.glsl
        [pass buffer-a]
        shader = a.glsl
        inputs = iChannel0: buffer-a
        float = yes
        [pass image]
        shader = image.glsl
        inputs = iChannel2: buffer-a"""})
    assert levels(folder, 4) == [0.2, 0.4, 0.6, 0.8]


def test_inputs_that_are_lacking_get_stand_ins_and_one_warning(folder):
    kinds = ("webcam", "keyboard", "cubemap", "music")
    image = toy("texture(iChannel0, p).r * 0.4, 0.4 + texture(iChannel1, p).r,"
                "texture(iChannel2, vec3(p, 1)).r * 1.6")
    inputs = [{"channel": index, "type": kind} for index, kind in enumerate(kinds)]
    path = saved(folder, json.dumps(export(image, inputs)), "a.json")
    assert BLUE == centre(path)
    warning, = attempt(path).stderr.decode().splitlines()
    assert "webcam, keyboard, cubemap, music" in warning


def test_an_export_with_too_many_pictures_says_so(folder):
    tab = {"code": toy("1, 1, 1"), "inputs": [{"channel": n, "type": "texture"} for n in range(4)]}
    tabs = [{**tab, "type": "buffer"}] * 4 + [tab]
    path = saved(folder, json.dumps({"renderpass": tabs}), "a.json")
    assert "pictures after the 16th" in attempt(path).stderr.decode()


def test_an_exports_picture_is_found_beside_it_and_turned_as_it_asks(folder):
    Image.fromarray(np.array([[255], [0]], np.uint8)).save(folder / "abc.png")
    for flip, top in ("true", 255), ("false", 0):
        inputs = [{"channel": 0, "ctype": "texture", "src": "/media/a/abc.png",
                   "sampler": {"filter": "nearest", "vflip": flip}}]
        shader = export(toy("texture(iChannel0, p / iResolution.xy).rgb"), inputs)
        assert render(saved(folder, json.dumps(shader), "a.json"))[0, 0, 0] == top


def test_a_mistake_in_an_export_is_placed_in_its_tab(folder):
    """tests/unit/test_scene_faults.c has the faults of the export itself."""
    path = saved(folder, json.dumps(export(toy("missing"))), "a.json")
    assert b"a.json (Image):2: error" in attempt(path, status=1).stderr


def test_a_shader_that_the_gpu_skips_is_refused_but_one_that_discards_is_not(folder):
    """To the engine, a discard that it cannot see is just like VC4's skipped draw."""
    hidden = "void main() { dis\\\ncard; }"
    assert b"the GPU draws nothing for it" in attempt(saved(folder, hidden), status=1).stderr
    assert [0, 0, 0] == centre(saved(folder, "void main() { discard; }"))


def test_includes_that_run_away_are_refused(folder):
    deep = {f"{n}.inc": f'#include "{n + 1}.inc"' for n in range(20)}
    assert b"16 files deep" in attempt(write_files(folder, deep) / "0.inc", status=1).stderr
    wide = {f"{n}.inc": f'#include "{n + 1}.inc"\n' * 9 for n in range(12)} | {"12.inc": ""}
    assert b"1000 #includes" in attempt(write_files(folder, wide) / "0.inc", status=1).stderr
    large = {"0.inc": '#include "1.inc"\n' * 3, "1.inc": " " * 800000}
    assert b"limit of 2048 KB" in attempt(write_files(folder, large) / "0.inc", status=1).stderr


@pytest.mark.optimised
def test_feedback_stands_still_while_paused(play):
    daemon = play()
    write_files(daemon.scenes, {"count.json": json.dumps(export(IMAGE.replace("5.0", "255.0")))})
    for request in ("pause", "reload", "scene count", "brightness 99"):
        daemon.ask(request)
    daemon.settled()
    assert (daemon.screenshot() == 1).all()


@pytest.mark.parametrize("before",
                         ["vec3[] inks", "vec3 inks[]", "float late = iTime; vec3[] inks"])
def test_an_array_takes_its_size_from_its_initialiser(folder, before):
    text = toy("inks[1]", f"{before} = vec3[2](vec3(0), vec3(0.2, 0.4, 0.8));")
    assert centre(saved(folder, text)) == BLUE


@pytest.mark.parametrize("line", ['#include "ink.h";', "#include <ink.h> ; // the colour"])
def test_an_include_may_end_in_a_semicolon(folder, line):
    saved(folder, "const vec3 INK = vec3(0.2, 0.4, 0.8);", "ink.h")
    assert centre(saved(folder, plain("INK", line))) == BLUE
