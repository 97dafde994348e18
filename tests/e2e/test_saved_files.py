"""Files as people's editors save them. tests/unit/test_saved_files.c has every form of them."""
import subprocess

import pytest

from e2e.batch import render
from e2e.product import run, write_files

pytestmark = pytest.mark.usefixtures("quick_compiler")
CONFIG = "[display]\nrotate = 270\nfps = 25\n"
MANIFEST = """[scene]
description = A card
[parameter level]
range = 0 to 1.5
default = 0.4
help = Tonight's red
[parameter tint]
type = colour
default = #336699
[parameter place]
type = vec2
default = 0.25, 0.75
[parameter lit]
type = switch
default = yes
[parameter heading]
type = angle
default = 270
[parameter style]
choices = dull, bright
default = bright
[phase drift]
rate = 0.25
period = 1.5
[pass first]
shader = first.frag
size = 0.4
redraw = 5400s
float = yes
[pass screen]
shader = screen.frag
inputs = seen: first
"""

SHADERS = {
    "first.frag": "void main() { gl_FragColor = vec4(u_resolution.x); }",
    "screen.frag": """uniform sampler2D seen; uniform float level, drift;
        void main() { gl_FragColor = vec4(level, drift, texture2D(seen, v_uv).r / 255.0, 1); }""",
}


def as_notepad_saves(text):
    return text.replace("\n", "\r\n").encode("utf-16")


def checked(folder, name, content, status):
    """What `moonpane check` makes of a moonpane.conf or a scene.ini."""
    write_files(folder, {**SHADERS, name: content})
    arguments = ["--print", "--config"] if name.endswith(".conf") else []
    return run("moonpane", "check", *arguments, folder / name, status=status)


def test_a_configuration_from_notepad_means_the_same(folder):
    plain, saved = (checked(folder, "moonpane.conf", content, 0)
                    for content in (CONFIG, as_notepad_saves(CONFIG)))
    assert (saved.stdout, saved.stderr) == (plain.stdout, "") and "\nfps = 25\n" in saved.stdout


def test_a_manifest_from_notepad_is_drawn(folder):
    write_files(folder, {**SHADERS, "scene.ini": as_notepad_saves(MANIFEST)})
    # The level; 0.25 for 8.4 seconds, wrapped at 1.5; and 0.4 of 160 pixels, which needs a float.
    assert list(render(folder, time=8.4)[0, 0]) == [102, 153, 64]


def test_a_manifest_from_notepad_is_listed(folder, start):
    sentence = "月\u3000夜 " * 1000 + "."
    write_files(folder / "scenes/card", {
        **SHADERS, "scene.ini": as_notepad_saves(MANIFEST.replace("A card", sentence))})
    listed = start("--headless=8x8").ask("list")["scenes"][0]
    assert listed.pop("revision") and listed == {
        "name": "card", "description": sentence, "origin": "folder", "parameters": [
            {"name": "level", "type": "number", "min": 0, "max": 1.5, "default": 0.4,
             "help": "Tonight's red"},
            {"name": "tint", "type": "colour", "default": "#336699", "help": ""},
            {"name": "place", "type": "vec2", "default": "0.25,0.75", "help": ""},
            {"name": "lit", "type": "switch", "default": True, "help": ""},
            {"name": "heading", "type": "angle", "min": -360, "max": 360, "default": 270,
             "help": ""},
            {"name": "style", "type": "choice", "choices": ["dull", "bright"], "default": "bright",
             "help": ""}]}


@pytest.mark.optimised
@pytest.mark.parametrize("old, new, warning", [
    ("A card", "Café", "line 2: it is not UTF-8"),
    ("dull, bright", "dark blue, bright", "line 20: each word is a choice"),
    ("seen: first", "seen: first, seen: first", "line 32: 'seen' is fed twice"),
])
def test_what_a_manifest_may_not_have_meant_is_warned_of(folder, old, new, warning):
    content = MANIFEST.replace(old, new).encode("cp1252")
    assert f"scene.ini: {warning}" in checked(folder, "scene.ini", content, 0).stderr


@pytest.mark.optimised
def test_a_sound_manifest_has_no_warning_even_with_the_longest_name(folder):
    result = checked(folder, "scene.ini", MANIFEST.replace("heading", "h" * 40), 0)
    assert "ok" in result.stdout and result.stderr == ""


def test_a_repeated_key_is_pointed_out(folder):
    result = checked(folder, "moonpane.conf", CONFIG + "[Display]\nFPS = 20\n", 0)
    assert "fps = 20\n" in result.stdout
    assert "moonpane.conf:5: 'FPS' is set again, so line 3 has no effect" in result.stderr


@pytest.mark.parametrize("name", ["moonpane.conf", "scene.ini"])
def test_a_file_that_cannot_be_read_is_named(folder, name):
    (folder / name).mkdir()
    message = run("moonpane", "check", folder / name if name.endswith(".conf") else folder,
                  status=1).stderr
    assert f"{name}: " in message and "Is a directory" in message


@pytest.mark.parametrize("text, fps", [("[display]\nfps = 12\n", 12), ("", 30)])
def test_the_configuration_may_come_down_a_pipe(text, fps):
    with subprocess.Popen(["printf", "%s", text], stdout=subprocess.PIPE) as writer:
        printed = run("moonpane", "check", "--print", "--config", "/dev/stdin",
                      stdin=writer.stdout).stdout
    assert f"fps = {fps}\n" in printed
