"""The counts that gate CI, and proof that each gate can fail."""
import subprocess
import sys

import pytest

from bench.steady import allocations
from e2e.product import BUILD, ROOT, write_files

TEXTBOOK = (ROOT / "tests/bench/scenes/textbook-clouds.frag").read_text()
SHOW = ("uniform sampler2D slow; varying vec2 v_uv;"
        "void main() { gl_FragColor = texture2D(slow, v_uv).bgra; }")


def slow(strips, size="100%"):
    manifest = (f"[pass slow]\nshader = slow.frag\nredraw = 5s\nstrips = {strips}\nsize = {size}\n"
                "[pass screen]\nshader = show.frag\n")
    return {"scene.ini": manifest, "slow.frag": TEXTBOOK, "show.frag": SHOW}


def single(shader):
    return {"scene.ini": "[pass screen]\nshader = a.frag\n", "a.frag": shader}


def crowded(count=90):
    """Every value is needed both before and after the sum, so all are live at once."""
    values = "".join(f"float a{i} = fract(v_uv.x * {i}.3 + v_uv.y);" for i in range(count))
    total = "+".join(f"a{i}" for i in range(count))
    steps = "".join(f"s = fract(s * a{i});" for i in range(count))
    body = f"{values} float s = {total}; {steps} gl_FragColor = vec4(s);"
    return f"varying vec2 v_uv; void main() {{ {body} }}"


def budget(path):
    return subprocess.run([sys.executable, ROOT / "tools/budget.py", "--build", BUILD, path],
                          capture_output=True, text=True)


@pytest.mark.parametrize("files, complaints", [
    (single(TEXTBOOK), ["on vc4: 14", "on v3d: 6", "over the limit of 100"]),
    (slow(strips=1), ["in its worst frame, over the limit of 200"]),
    (single(crowded()), ["needs more registers than it has"]),
    (single("varying vec2 v_uv; void main() { gl_FragColor = vec4(0); for (int i = 0; i < 200; i++)"
            " gl_FragColor = fract(gl_FragColor * 3.0 + v_uv.x); }"),
     ["on v3d: a loop is not unrolled"]),
    (single("void main() { gl_FragColor = vec4(6 >> 1); }"), ["on vc4: ", "a Pi 4"]),
    (slow(strips=256, size="4000x4000"), ["limit of 2048 pixels", "MB of GPU memory"]),
], ids=["heavy", "spiky", "crowded", "looping", "newer", "huge"])
def test_the_budget_refuses(tmp_path, files, complaints):
    result = budget(write_files(tmp_path, files))
    assert result.returncode == 1
    for complaint in complaints:
        assert complaint in result.stderr


def test_the_budget_admits_the_same_heavy_shader_in_strips(tmp_path):
    result = budget(write_files(tmp_path, slow(strips=32)))
    assert result.returncode == 0, result.stderr


def test_a_steady_frame_allocates_nothing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("d")
    files = slow(strips=4)
    files["scene.ini"] = files["scene.ini"].replace("5s", "0.5s")
    write_files(folder / "scenes/busy", files)
    at_start, since, frames = allocations(folder, "busy", 7)
    assert at_start > 100, "the counter sees nothing"
    assert frames > 0 and since == 0
