"""Whatever a scene's files and names hold, what reaches JSON, the journal or a terminal is text."""
import json
import os
import re
import unicodedata

import pytest

from e2e.product import run, write_files
from e2e.samples import BLUE, YELLOW, flat

pytestmark = pytest.mark.usefixtures("quick_compiler")
ESCAPES = b"\x1b[2J\x1b]0;title\x07\xc2\x9b31m\x7f\x08"
REORDERING = "\u202e\u2066\u2028".encode()
NOT_UTF8 = b"\xff\xc0\xaf\xed\xa0\x80\xe2\x82"
NASTY = b"<" + ESCAPES + REORDERING + NOT_UTF8 + b">"


def name(data):
    return os.fsdecode(data)


def assert_plain(data):
    text = data.decode("utf-8") if isinstance(data, bytes) else data
    assert text
    assert [letter for letter in text if letter not in "\n\t"
            and unicodedata.category(letter) in ("Cc", "Cf", "Zl", "Zp")] == []


def strings_in(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return [text for item in value for text in strings_in(item)]
    return [value] if isinstance(value, str) else []


@pytest.fixture
def scenes(folder):
    return write_files(folder / "scenes", {
        name(b"named" + NASTY + b".frag"): flat(*BLUE),
        name(b"broken" + NASTY + b".frag"): "nonsense",
        "two\nlines.frag": flat(*YELLOW),
        name(b"overlong\xc0\x8aline.frag"): flat(*YELLOW),
        "error.frag": b"#error " + NASTY + b"\n",
        "include.frag": b'#include "' + NASTY + b'"\n',
        "export.json": json.dumps({"info": {"name": "\x1b[2J\u202e"}, "renderpass": [
            {"type": "\x1b[2J", "name": "\x1b[2J", "code": "#error \x1b[2J"}]}),
        "key/scene.ini": b"[scene]\n" + NASTY + b" = 1\n",
        "words/scene.ini": b"[scene]\ndescription = " + ESCAPES + REORDERING + b"\n[parameter a]\n"
                           b"default = 0\nhelp = " + ESCAPES + b"\n[pass a1]\nshader = a.frag\n",
        "words/a.frag": flat(*BLUE)})


def test_replies_events_the_log_and_moonpanectl_are_plain(scenes, play):
    daemon = play()
    with daemon.connect() as client, daemon.connect() as watcher:
        watcher.ask("watch")
        for scene in daemon.errors():
            if (scenes / scene).exists() or list(scenes.glob(f"{scene}.*")):
                client.send(f'scene "{scene}"\nstatus\nget\nlist')
                for _ in range(4):
                    line = client.stream.readline()
                    assert_plain(line)
                    assert_plain("".join(strings_in(json.loads(line))))
        daemon.ask("scene words")
        for command in "status", "list", "get":
            assert_plain(daemon.ctl(command, text=False).stdout)
            assert_plain(daemon.ctl("--json", command, text=False).stdout)
        for scene in "error", "include", "export", "key", name(NASTY):
            assert_plain(daemon.ctl("scene", scene, status=1, text=False).stderr)
        daemon.stop()
        assert_plain(watcher.stream.read())
    assert b"error.frag:1" in daemon.log_path.read_bytes()
    assert_plain(daemon.log_path.read_bytes())


def test_the_other_subcommands_are_plain(scenes, folder):
    result = run("moonpane", "check", *scenes.iterdir(), status=1, text=False)
    assert_plain(result.stdout)
    assert_plain(result.stderr)
    named = next(scenes.glob("named*"))
    for options in [], ["--json"]:
        assert_plain(run("moonpane", "bench", "--size=16x16", "--frames=2", *options, named,
                         text=False).stdout)
    config = write_files(folder, {"a.conf": b"[playlist]\nscenes = a" + ESCAPES + b"\n"}) / "a.conf"
    write_files(scenes, {name(b"a" + ESCAPES + b".frag"): flat(*BLUE)})
    assert_plain(run("moonpane", "check", "--print", "--config", config, "--scene-dir", scenes,
                     text=False).stdout)


@pytest.mark.optimised
def test_a_title_a_label_or_a_files_name_is_one_line_wherever_it_is_printed(folder, play):
    title = "real\r\nforged"

    def isf(**input):
        header = {"DESCRIPTION": title, "INPUTS": [{"NAME": "k", "TYPE": "float", **input}]}
        return f"/*{json.dumps(header)}*/ void main() {{ gl_FragColor = vec4(k); }}"

    def export(code, name=title):
        return {"info": {"name": name, "username": title}, "renderpass": [
            {"type": "image", "name": title, "code": code}]}

    files = write_files(folder / "scenes", {
        "label.fs": isf(LABEL=title), "type.fs": isf(TYPE=title),
        "menu.fs": isf(TYPE="long", VALUES=[0, 1], LABELS=[title, "b"]),
        "title.json": json.dumps(export(flat(*BLUE))),
        "raw.json": json.dumps(export(flat(*BLUE), "a@forged")).encode().replace(b"@", b"\xc0\x8a"),
        "wrong.json": json.dumps(export("void main() { one; two; }")),
        "a\nforged.frag": "void main() { one; two; }"})
    daemon = play()
    printed = run("moonpane", "check", *files.iterdir(), status=1).stderr
    for scene, status in {"label": 0, "menu": 0, "title": 0, "raw": 0, "type": 1, "wrong": 1,
                          "a?forged": 1}.items():
        printed += daemon.ctl("scene", scene, status=status).stderr
        printed += daemon.ctl("get").stdout + daemon.ctl("status").stdout
    listed = daemon.ctl("list").stdout
    printed += listed + daemon.log
    assert "real  forged" in listed and "\nforged" not in printed
    # moonpane's own lines stay apart, except in a table.
    assert re.search(r"`one' undeclared\n\S*a forged.frag:1: error: `two'", daemon.log)
    assert "`one' undeclared\n" in daemon.ctl("scene", "wrong", status=1).stderr
    assert {row.split()[0] for row in listed.splitlines() if row[0] != " "} == set(daemon.errors())


@pytest.mark.optimised
def test_a_scene_answers_to_the_name_that_is_shown_for_it(scenes, play):
    daemon = play()
    shown = next(scene for scene in daemon.errors() if scene.startswith("named"))
    assert daemon.ctl("--json", "scene", shown).stdout.startswith('{"ok":true')
    daemon.wait_for_colour(BLUE)
    daemon.ask("scene two?lines")
    daemon.wait_for_colour(YELLOW)
    listed = daemon.ctl("list").stdout
    assert "\ntwo?lines " in listed and "\noverlong??line " in listed


@pytest.mark.optimised
def test_choices_for_such_a_scene_outlast_a_restart(folder, play):
    write_files(folder / "scenes", {name(b"caf\xe9.frag"): "uniform float level = 0.0;"
                                    "void main() { gl_FragColor = vec4(1, level, 0, 1); }"})
    daemon = play("--state-dir", folder)
    daemon.ask("scene caf?")
    daemon.ask("set level 1")
    daemon.stop()
    assert play("--state-dir", folder).colour() == YELLOW


@pytest.mark.optimised
@pytest.mark.parametrize("scene", ["it's", "it's \"x\"", "\u201cx\u201d y", "'a'b"])
def test_moonpanectl_can_name_a_scene_with_quotes_in_it(folder, play, scene):
    write_files(folder / "scenes", {f"{scene}.frag": flat(*BLUE)})
    assert json.loads(play().ctl("--json", "scene", scene).stdout)["scene"] == scene
