"""Files as people's editors save them and as people type them: above all, the two kinds of INI."""
import json
import os
import re
import subprocess

import pytest

from e2e.product import render, run, write_files

# Both are written as moonpane reports them.
CONFIG = """[display]
mode = 1280x720@50
rotate = 270
fps = 25
scale = 0.4
[playlist]
scenes = clouds, moon
duration = 5400s
fade = 1.5s
restart-after = never
[location]
latitude = 51.500000
longitude = -0.130000
[schedule]
off = 23:00-07:00
dim = sunset+90m-24:00
dim-brightness = 25%
cec = yes
"""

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
# The level; 0.25 for 8.4 seconds, wrapped at 1.5; and 0.4 of 160 pixels, which only a float holds.
CARD_COLOUR = [102, 153, 64]
CARD_PARAMETERS = [
    {"name": "level", "type": "number", "min": 0, "max": 1.5, "default": 0.4,
     "help": "tonight's red"},
    {"name": "tint", "type": "colour", "default": "#336699", "help": ""},
    {"name": "place", "type": "vec2", "default": "0.25,0.75", "help": ""},
    {"name": "lit", "type": "switch", "default": True, "help": ""},
    {"name": "heading", "type": "angle", "min": -360, "max": 360, "default": 270, "help": ""},
    {"name": "style", "type": "choice", "choices": ["dull", "bright"], "default": "bright",
     "help": ""},
]


def replacing(*pairs):
    def change(text):
        for old, new in zip(pairs[::2], pairs[1::2]):
            text = re.sub(old, new, text)
        return text
    return change


FORMS = {
    "plain": str,
    "BOM": lambda text: text.encode("utf-8-sig"),
    "two files joined": lambda text: "\ufeff" + text.replace("\n[", "\n\ufeff["),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1 in comments": lambda text: text.replace("\n", " ; café\n").encode("latin-1"),
    "CRLF": replacing("\n", "\r\n"),
    "CR": replacing("\n", "\r"),
    "no last newline": str.rstrip,
    "DOS end marks": lambda text: text + "\x1a\x1a",
    "upper case": lambda text: re.sub(r"\w+\.FRAG", lambda name: name[0].lower(), text.upper()),
    "double quotes": replacing("= (.*)", r'= "\1" ; "a"'),
    "single quotes": replacing("= (.*)", r"= '\1'"),
    "curly quotes": replacing("= (.*)", "= “\\1”"),
    "low quotes": replacing("= (.*)", "= „\\1“ # a"),
    "quoted items": replacing("(clouds|dull), (moon|bright)", "“\\1”, '\\2' ; 'a'"),
    "comments": replacing("\n", "  ; a = [b]\n# c\n\n"),
    "hash comments": replacing("\n", "\t#it's so\n"),
    "indented": replacing("\n", " \n \t"),
    "colons": replacing(" = ", ": "),
    "tight": replacing(" = ", "=", ", ", ","),
    "loose": replacing(" = ", "\t=\t", r"\[", "[ ", r"\]", " ]"),
    "underscores": replacing("-(after|brightness)", r"_\1"),
    "no-break spaces": replacing(" ", "\u00a0"),
    "narrow spaces": replacing(" = ", "\u202f=\u2009", r"(\d)([s%])", "\\1\u202f\\2",
                               r"(\[\w+) ", "\\1\u3000"),
    "spaces of no width": replacing("\n", "\u200b\n\u200e", "= ", "= \u2060"),
    "long lines": replacing(" = ", " " * 5000 + "=" + " " * 5000, r"\]", "] ;" + "x" * 50000),
    "on": replacing("yes", "on"),
    "true": replacing("yes", "True"),
    "percentages": replacing(r"0\.4\n", "40%\n", "0 to 1.5", "0% to 150 %"),
    "decimal commas": replacing(r"(\d)\.(\d)", r"\1,\2", "90m", "1,5h"),
    "other units": replacing("5400s", "1h 30min", "270", "270°", "@50", " @ 50Hz"),
    "other clocks": replacing("23:00-07:00", "11pm - 7:00", "51.500000", "51,5 N",
                              "-0.130000", "0.13 W"),
    "a heading twice": replacing(r"(\[.*\]\n)(.*\n)", r"\1\2\1"),
}


def checked(folder, name, content, status):
    """What `moonpane check` makes of a moonpane.conf or a scene.ini."""
    write_files(folder, {**SHADERS, name: content})
    arguments = ["--print", "--config"] if name.endswith(".conf") else []
    return run("moonpane", "check", *arguments, folder / name, status=status)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_the_configuration_means_the_same(folder, form):
    result = checked(folder, "moonpane.conf", FORMS[form](CONFIG), 0)
    assert (result.stdout, result.stderr) == (CONFIG, "")


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_manifest_draws_the_same(folder, form):
    write_files(folder, {**SHADERS, "scene.ini": FORMS[form](MANIFEST)})
    assert list(render(folder, time=8.4)[0, 0]) == CARD_COLOUR


def lower(value):
    if isinstance(value, dict):
        return {key: lower(item) for key, item in value.items()}
    if isinstance(value, list):
        return [lower(item) for item in value]
    return value.lower() if isinstance(value, str) else value


def listed(folder, start, manifests):
    """{name: the daemon's account of the scene}"""
    write_files(folder / "scenes", {f"{name}/{file}": content for name, text in manifests.items()
                                    for file, content in {**SHADERS, "scene.ini": text}.items()})
    return {scene["name"]: scene for scene in start("--headless=8x8").ask("list")["scenes"]}


def test_every_form_of_a_manifest_has_the_same_parameters(folder, start):
    scenes = listed(folder, start, {name: form(MANIFEST) for name, form in FORMS.items()})
    for name in FORMS:
        assert lower(scenes[name]) == {"name": name.lower(), "description": "a card",
                                       "parameters": CARD_PARAMETERS}


def test_a_sentence_is_not_cut_short(folder, start):
    sentences = {
        "Tinted #ffaa00 or #fa0 # a comment": "Tinted #ffaa00 or #fa0",
        "Sky #2; C# minor ; a comment": "Sky #2; C# minor",
        '"Sea ; sky # land" ; a comment': "Sea ; sky # land",
        '"Stars" and "moon"': '"Stars" and "moon"',
        "'tis late ; the owls' hour": "'tis late",
        "a = b: [c]": "a = b: [c]",
        "月\u3000夜 " * 1000 + ".": "月\u3000夜 " * 1000 + ".",
    }
    scenes = listed(folder, start, {
        f"s{index}": MANIFEST.replace("A card", text).replace("Tonight's red", text)
        for index, text in enumerate(sentences)})
    for index, meant in enumerate(sentences.values()):
        assert scenes[f"s{index}"]["description"] == meant
        assert scenes[f"s{index}"]["parameters"][0]["help"] == meant


@pytest.mark.parametrize("old, new, warning", [
    ("A card", "Café", "line 2: it is not UTF-8"),
    ("dull, bright", "dark blue, bright", "line 20: each word is a choice"),
    ("seen: first", "seen: first, seen: first", "line 32: 'seen' is fed twice"),
])
def test_what_a_manifest_may_not_have_meant_is_warned_of(folder, old, new, warning):
    assert checked(folder, "scene.ini", MANIFEST, 0).stderr == ""
    content = MANIFEST.replace(old, new).encode("cp1252")
    assert f"scene.ini: {warning}" in checked(folder, "scene.ini", content, 0).stderr


@pytest.mark.parametrize("name", ["a, b", "sky #2", "sky [v2]", "n" * 200])
def test_any_scenes_name_can_be_configured(folder, name):
    write_files(folder, {f"scenes/{name}.frag": "uniform float gain;"})
    for scenes in f'"{name}"', f'"{name}", moon, "{name}" ; a comment':
        text = f'[playlist]\nscenes = {scenes}\n[scene "{name}"]\ngain = 2\n'
        for _ in "as written", "as printed":
            write_files(folder, {"a.conf": text})
            text = run("moonpane", "check", "--print", "--config", folder / "a.conf",
                       "--scene-dir", folder / "scenes").stdout
            meant = scenes.split(" ;")[0].replace('"', "")
            assert f"scenes = {meant}\n" in text.replace('"', "")
            assert f"[scene {name}]\ngain = 2\n" in text.replace('"', "")


def test_a_parameter_may_have_the_longest_name(folder):
    assert "ok" in checked(folder, "scene.ini", MANIFEST.replace("heading", "h" * 40), 0).stdout


def test_a_repeated_key_is_pointed_out(folder):
    result = checked(folder, "moonpane.conf", CONFIG + "[Display]\nFPS = 20\n", 0)
    assert "fps = 20\n" in result.stdout
    assert "moonpane.conf:20: 'FPS' is set again, so line 4 has no effect" in result.stderr


def test_an_outputs_heading_counts_with_nothing_under_it(folder):
    text = "[display]\nenabled = no\n[output HDMI_A_2]\n[unheard of]\n"
    assert "[output HDMI_A_2]\nenabled = yes\n" in checked(folder, "moonpane.conf", text, 0).stdout


@pytest.mark.parametrize("name, old, new, cause", [
    ("moonpane.conf", "fps = 25", b"fps = 2\x005", "has a NUL byte"),
    ("moonpane.conf", "fps = 25", "fps = 25;slow", "a comment begins with a space"),
    ("moonpane.conf", "fps = 25", "fps = 25 // slow", "a comment begins with a space"),
    ("moonpane.conf", "fps = 25", "fps 25", "expected 'key = value'"),
    ("moonpane.conf", "fps = 25", "fps =", "'' is not a number"),
    ("moonpane.conf", "fps = 25", "duraton = 1m", "did you mean 'duration', under [playlist]"),
    ("moonpane.conf", "rotate = 270", "rotation = 270", "did you mean 'rotate'"),
    ("moonpane.conf", "duration = 5400s", "duration = 5,400", "write 5400 or 5.400"),
    ("moonpane.conf", "duration = 5400s", "duration = 7:00", "such as 45s, 10m or 1h30m"),
    ("moonpane.conf", "[playlist]", "[play list]", "unknown section 'play'"),
    ("moonpane.conf", "[playlist]", "[playlist" + " " * 20000, "closing ]"),
    ("moonpane.conf", "latitude = 51.500000", b"latitude = 51\xb030'N", "is not UTF-8"),
    ("moonpane.conf", "latitude = 51.500000", "lat = 51.5", "did you mean 'latitude'"),
    ("moonpane.conf", "off = 23:00-07:00", "off = 11:00-7:00", "can be read two ways"),
    ("moonpane.conf", "off = 23:00-07:00", "off = " + "1am-2am," * 17, "give at most 16"),
    ("moonpane.conf", "dim-brightness = 25%", "brightness = 25", "did you mean 'dim-brightness'"),
    ("scene.ini", "default = 0.4", b"default = 0\x00", "has a NUL byte"),
    ("scene.ini", "default = 0.4", "defualt = 0.4", "did you mean 'default'"),
    ("scene.ini", "default = 0.4", "default = 1,250", "write 1250 or 1.250"),
    ("scene.ini", "default = 0.4", "shader = a.frag", "belongs under [pass NAME]"),
    ("scene.ini", "default = 0.4", "range = 0 to 1", "already set on line 4"),
    ("scene.ini", "default = #336699", "default = #o36699", "is taken for a comment"),
    ("scene.ini", "default = 270", b"default = 270\xb0", "is not UTF-8"),
    ("scene.ini", "help = Tonight's red", "help = " + "x" * 20000, "longer than 16384"),
    ("scene.ini", "[parameter heading]", f"[parameter {'h' * 41}]", "up to 40 letters"),
    ("scene.ini", "[phase drift]\nrate = 0.25", "[phase drift]", "needs 'rate"),
    ("scene.ini", "redraw = 5400s", "redraw = 7:00", "a time from 0.1s to 24h"),
    ("scene.ini", "redraw = 5400s", "redraw = 11pm", "a time from 0.1s to 24h"),
    ("scene.ini", "shader = first.frag", "shader = First.frag", "cannot find 'First.frag'"),
    ("scene.ini", "inputs = seen: first", "inputs = seen: frist", "did you mean 'first'"),
], ids=lambda value: str(value)[:24])
def test_a_mistake_is_named_by_file_line_and_cause(folder, name, old, new, cause):
    text = CONFIG if name == "moonpane.conf" else MANIFEST
    line = text[:text.index(old)].count("\n") + 1
    content = text.encode().replace(old.encode(), new if isinstance(new, bytes) else new.encode())
    message = checked(folder, name, content, 1).stderr.splitlines()[0]
    assert re.search(rf"{name}(:{line}: |: .*line {line} )", message) and cause in message, message


@pytest.mark.parametrize("name", ["moonpane.conf", "scene.ini"])
@pytest.mark.parametrize("make, cause", [
    (os.mkdir, "Is a directory"),
    (os.mkfifo, "a pipe that nothing writes to"),
    (lambda path: path.symlink_to("nowhere"), "No such file"),
    (lambda path: path.symlink_to("/dev/zero"), "larger than the limit of 1024 KB"),
    (lambda path: path.write_bytes("[a]\n[b]".encode("utf-16")[:-1]), "line 2 has broken UTF-16"),
    (lambda path: path.write_bytes("[a]".encode("utf-16-le")),
     "UTF-16 without a byte-order mark; save it as UTF-8"),
], ids=["folder", "pipe", "link", "endless", "cut", "unmarked"])
def test_something_else_in_a_files_place_is_named(folder, name, make, cause):
    make(folder / name)
    message = run("moonpane", "check", folder / name if name.endswith(".conf") else folder,
                  status=1).stderr
    assert f"{name}: " in message and cause in message


@pytest.mark.parametrize("text, fps", [("[display]\nfps = 12\n", 12), ("", 30)])
def test_the_configuration_may_come_down_a_pipe(text, fps):
    with subprocess.Popen(["printf", "%s", text], stdout=subprocess.PIPE) as writer:
        printed = run("moonpane", "check", "--print", "--config", "/dev/stdin",
                      stdin=writer.stdout).stdout
    assert f"fps = {fps}\n" in printed


@pytest.mark.parametrize("position, source", [
    ("+5130-00007", "time zone"), ("+9930-00007", "guess"), ("+513-7", "guess"), ("here", "guess"),
])
def test_a_damaged_table_of_zones_gives_no_place(folder, position, source):
    write_files(folder, {"zone.tab": f"GB\t{position}\tEurope/London\n"})
    found = run("moonpane", "sky", "--json", "--config", "/dev/null",
                env={**os.environ, "TZ": "Europe/London", "TZDIR": str(folder)})
    assert json.loads(found.stdout)["location_source"] == source
