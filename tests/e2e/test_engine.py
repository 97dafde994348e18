"""The renderer: orientation, passes, textures and time, on scenes whose pictures are known."""
import io
import re

import numpy as np
import pytest
from PIL import Image

from e2e import product, samples
from e2e.batch import film, refusal, render
from e2e.daemon import wait_for
from e2e.product import ROOT, TEN_YEARS, difference, run, write_files

pytestmark = pytest.mark.usefixtures("quick_compiler")
SHOW = "uniform sampler2D a; varying vec2 v_uv; void main() { gl_FragColor = texture2D(a, v_uv); }"
SCREEN = "[pass screen]\nshader = show.frag\n"


def scene(folder, manifest, **files):
    named = {name.replace("_", "."): content for name, content in files.items()}
    return write_files(folder, {"scene.ini": manifest, "show.frag": SHOW, **named})


def test_the_picture_is_upright_and_opaque(folder):
    path = write_files(folder, {"a.frag": samples.CORNERS.replace("1.0)", "0.0)")}) / "a.frag"
    run("moonpane", "render", "a.frag", "-o", "out.png", "--size", "64x32", cwd=folder)
    assert Image.open(folder / "out.png").mode == "RGB"
    picture = render(path, size="64x32")
    assert list(picture[0, 0]) == [2, 251, 64] and list(picture[-1, -1]) == [253, 4, 64]


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_rotation_turns_varyings_and_gl_fragcoord_alike(folder, angle):
    path = write_files(folder, {"a.frag": """
        uniform vec2 u_resolution; varying vec2 v_point;
        void main() { gl_FragColor = vec4(gl_FragCoord.xy / u_resolution, length(v_point), 1); }
        """}) / "a.frag"
    upright = render(path, size="32x64" if angle % 180 else "64x32")
    turned = render(path, "--rotate", angle, size="64x32")
    assert np.abs(turned - np.rot90(upright, -angle // 90)).max() <= 1
    enlarged = render(path, "--rotate", angle, "--scale", 0.5, size="64x32")
    assert 0 < difference(enlarged, turned) < 2


def test_dimming_clamps_first(folder):
    path = write_files(folder, {"a.frag": samples.flat(5, 0.5, -1)}) / "a.frag"
    assert list(render(path, "--brightness", 40)[0, 0]) == [102, 51, 0]


def test_typed_parameters_reach_their_uniforms(folder):
    scene(folder, """
        [parameter tint]
        type = colour
        default = #ff8000
        [parameter half-steps]
        type = integer
        range = 0 to 4
        default = 2
        [parameter lit]
        type = switch
        default = yes
        [parameter gain]
        range = 0 to 1
        choices = auto
        default = auto
        [pass screen]
        shader = a.frag""", a_frag="""
        uniform vec3 tint; uniform int half_steps; uniform bool lit; uniform float gain;
        void main() {
            gl_FragColor = vec4(lit ? tint * float(half_steps) / 2.0 : vec3(0), 1);
        #ifndef GAIN_AUTO
            gl_FragColor.b = gain;
        #endif
        }""")
    assert list(render(folder)[0, 0]) == [255, 128, 0]
    assert list(render(folder, tint="0,0.8,0", half_steps=1, gain=0.2)[0, 0]) == [0, 102, 51]
    assert render(folder, lit="off").max() == 0


def test_a_pass_has_its_own_size_mesh_and_vertex_shader(folder):
    scene(folder, """
        [pass small]
        shader = a.frag
        vertex = a.vert
        grid = 8x1
        size = 50%
        filter = nearest
        [pass screen]
        shader = show.frag
        inputs = a: small""", a_vert="""
        attribute vec2 a_position; varying float bend;
        void main() { bend = a_position.x * a_position.x; gl_Position = vec4(a_position, 0, 1); }
        """, a_frag="""
        uniform vec2 u_resolution, u_screen; varying float bend;
        void main() { gl_FragColor = vec4(bend, u_resolution.x / 255.0, u_screen.x / 255.0, 1); }
        """)
    row = render(folder, size="200x10")[0]
    assert list(row[0, 1:]) == [100, 200]
    assert np.abs(row[:, 0] - 255 * np.linspace(-1, 1, 200) ** 2).max() < 10
    assert (row[0::2] == row[1::2]).all()

    manifest = (folder / "scene.ini").read_text()
    for least, width in (2, 100), (8, 160), (50, 200):
        write_files(folder, {"scene.ini": manifest.replace("50%", f"50%\nmin-side = {least}")})
        assert render(folder, size="200x10")[0, 0, 1] == width


@pytest.mark.parametrize("mode, kind, options", [
    ("RGB", "png", {}), ("RGBA", "png", {}), ("P", "png", {}), ("L", "png", {}), ("LA", "png", {}),
    ("I", "png", {}), ("RGB", "jpeg", {"quality": 98}), ("L", "jpeg", {"progressive": True})])
def test_a_texture_shows_as_its_file_does(folder, mode, kind, options):
    y, x = np.mgrid[0:300, 0:201]
    source = Image.fromarray(np.dstack([x, y // 2, x * 0 + 90]).astype(np.uint8))
    picture = source.convert("L" if mode == "I" else mode)
    expected = np.asarray(picture.convert("RGB")).astype(int)
    if mode == "I":
        picture = Image.fromarray(np.asarray(picture).astype(np.int32) * 257)
    data = io.BytesIO()
    picture.save(data, kind, **options)
    scene(folder, "[texture a]\nfile = a.img\n" + SCREEN, a_img=data.getvalue())
    assert difference(render(folder, size="201x300"), expected) < (1.5 if kind == "jpeg" else 0.01)

    scene(folder, "[texture a]\nfile = a.img\n" + SCREEN, a_img=data.getvalue()[:-200])
    assert "a.img: " in refusal(folder)


def test_a_texture_too_large_for_the_gpu_is_averaged_down(folder):
    stripes = np.tile(np.array([0, 200], np.uint8), (4, 8192))
    Image.fromarray(stripes).save(folder / "a.png")
    scene(folder, "[texture a]\nfile = a.png\nfilter = nearest\n" + SCREEN)
    assert (render(folder) == 100).all()


def test_a_slow_pass_is_eased_in_whole_and_never_pops(folder):
    scene(folder, "[pass a]\nshader = a.frag\nredraw = 4s\nstrips = 10\n" + SCREEN, a_frag="""
        uniform float u_time; void main() { gl_FragColor = vec4(vec3(u_time / 5.0), 1); }""")
    frames = film(folder, 70, size="16x40", fps=10, live=True)
    assert (frames.min(axis=(1, 2)) == frames.max(axis=(1, 2))).all(), "a seam between strips"
    levels = (frames[:, 0, 0] - 16) / 219
    assert (levels[:49] == 0).all()
    assert levels[-1] == pytest.approx(0.8, abs=0.025)
    assert 0 <= np.diff(levels).min() and np.diff(levels).max() < 0.1


def test_a_pass_drawn_once_keeps_its_first_picture(folder):
    scene(folder, "[pass a]\nshader = a.frag\nredraw = once\n" + SCREEN,
          a_frag="uniform float u_time; void main() { gl_FragColor = vec4(u_time / 100.0); }")
    frames = product.film(folder, 40, size="8x8", fps=1, time=20)  # on standard output
    assert (frames == 60).all()


@pytest.mark.optimised
def test_a_slow_pass_and_those_after_it_follow_a_parameter(play):
    daemon = play()
    scene(daemon.scenes / "chain", """
        [parameter level]
        default = 0
        [pass first]
        shader = a.frag
        redraw = once
        strips = 2
        [pass a]
        shader = b.frag
        redraw = 1h
        strips = 2
        """ + SCREEN, a_frag="uniform float level; void main() { gl_FragColor = vec4(level); }",
          b_frag=SHOW.replace("D a;", "D first;").replace("(a,", "(first,"))
    for request in ("reload", "scene chain", "pause", "set level 0.8"):
        daemon.ask(request)
    wait_for(lambda: (daemon.screenshot() == 204).all(), "the new level")


def test_a_phase_is_exact_after_ten_years(folder):
    write_files(folder, samples.DIAL)
    for time in (1, TEN_YEARS + 1):
        assert render(folder / "dial", time=time)[0, 0, 1] == round(255 * 0.37)


def test_includes_count_once_and_not_in_comments(folder):
    write_files(folder, {
        "a.frag": '#version 100\n#if 0\n#include "sub/half.glsl"\n#endif\n'
                  '/*\n#include "absent"\n*/\n// #include "absent"\n'
                  '#include "sub/half.glsl"\n  # include <sub/half.glsl> // again\n'
                  '#extension GL_OES_standard_derivatives : enable\n'
                  'void main() { gl_FragColor = vec4(one_half()); }',
        "sub/half.glsl": '#include "one.glsl"\nfloat one_half() { return ONE / 2.0; }',
        "sub/one.glsl": "const float ONE = 1.0;".encode("utf-16")})
    assert (render(folder / "a.frag") == 128).all()


@pytest.mark.parametrize("files, message", [
    ({"a.frag": '#include "lib/colour.glsl"\n' + samples.TYPO}, "a.frag:4: error: `nope'"),
    ({"a.frag": '#extension GL_OES_texture_3D : enable\n' + samples.TYPO}, "a.frag:4: error"),
    ({"a.frag": '\n\n#include "b.inc"', "b.inc": samples.TYPO}, "b.inc:3: error"),
    ({"a.frag": '\n#include "b.inc"'}, "a.frag:2: cannot find 'b.inc'"),
    ({"a.frag": '#include "b.inc"', "b.inc": '#include "a.frag"'}, "b.inc:1: 'a.frag' includes"),
    ({"a.frag": '#include "../b.inc"', "../b.inc": ""}, "outside the scene folders"),
    ({"a.frag": "#include b.inc"}, 'write #include "FILE"'),
    ({"a.frag": ""}, "a.frag: error"),
    ({"b.frag": ""}, "a.frag: No such file"),
])
def test_a_faulty_shader_is_named_by_file_and_line(folder, files, message):
    write_files(folder / "in", files)
    assert message in refusal(folder / "in/a.frag")


@pytest.mark.parametrize("manifest, message", [
    (SCREEN, "nothing feeds the sampler 'a'"),
    ("[pass a]\nshader = show.frag\nredraw = once\n" + SCREEN,
     "redrawn each frame can read itself"),
    ("[texture a]\nfile = show.frag\n" + SCREEN, "not a PNG, JPEG or WebP"),
    ("[pass screen]\nshader = u.frag", "nothing feeds the uniform 'u'"),
    ("[phase u]\nrate = 1\n[pass screen]\nshader = u.frag",
     "given 1 number(s) but declared with 4"),
])
def test_a_manifest_that_does_not_suit_its_files_is_explained(folder, manifest, message):
    """tests/unit/test_scene_faults.c has the faults that show without a GPU."""
    scene(folder, manifest, u_frag="uniform vec4 u; void main() { gl_FragColor = u; }")
    assert message in refusal(folder)


def test_check_compiles_every_choice(folder):
    write_files(folder, samples.DIAL)
    assert "with style=broken" in run("moonpane", "check", folder / "dial", status=1).stderr


def test_the_manuals_examples_run(folder):
    manual = (ROOT / "docs/scenes/writing-scenes.md").read_text()
    files = dict(re.findall(r"```\w+\n(?://|;) (\S+)\n(.*?)```", manual, flags=re.S))
    write_files(folder, files)
    names = {name.split("/")[0] for name in files}
    assert len(names) >= 3
    assert render(folder / "pulse.frag", hue=0.6)[45, 80].argmax() == 2
    new, full = (render(folder / "tide", "--date", date).mean()
                 for date in ("2026-12-09", "2026-12-24"))
    assert full > 3 * new
    for name in names:
        assert difference(render(folder / name), render(folder / name, time=5)) > 1
