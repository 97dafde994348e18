"""`add` keeps a shader as a scene, and `remove` deletes it."""
import json
import os

import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import run, write_files
from e2e.samples import GREEN, ODD_NAMES, RED, TYPO, YELLOW, flat

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own"),
              pytest.mark.usefixtures("quick_compiler")]

DARK = "\n[schedule]\noff = 00:00-24:00"
GOOD = flat(1, 1, 0)
TOY = "void mainImage(out vec4 c, in vec2 p) {\n    c = vec4(1, 1, 0, 1); // café\n}\n"
ISF = '/*{"INPUTS": [{"NAME": "level", "TYPE": "float", "DEFAULT": 1}]}*/\n' + flat("level", 1, 0)
EXPORT = {"info": {"id": "abc", "name": "Sun"},
          "renderpass": [{"type": "image", "code": TOY, "inputs": [], "outputs": []}]}


@pytest.fixture
def frame(folder, play):
    """Starts a daemon that keeps its state. Its added scenes are in `kept`."""
    def start(is_dark=False, more="", **options):
        """In the dark nothing is compiled, which is quicker."""
        if is_dark:
            more += DARK
        daemon = play("--state-dir", folder / "state", more=more, settles=not is_dark, **options)
        daemon.kept = folder / "state/scenes"
        return daemon
    return start


def request(name, shader=GOOD):
    body = shader if isinstance(shader, bytes) else shader.encode()
    return f"add {len(body)} „{name}“\n".encode() + body


def add(daemon, name, shader=GOOD):
    return daemon.ask(request(name, shader))


def added(daemon):
    return [scene["name"] for scene in daemon.ask("list")["scenes"] if scene["origin"] == "added"]


def files(daemon):
    return sorted(path.name for path in daemon.kept.glob("*"))


@pytest.mark.sanitised
def test_a_shader_is_listed_held_and_there_after_kill_9(frame):
    daemon = frame()
    assert add(daemon, "Sun set.frag") == {"ok": True, "scene": "Sun set"}
    assert added(daemon) == ["Sun set"]
    assert (daemon.status()["scene"], daemon.status()["looping"]) == ("Sun set", False)
    daemon.wait_for_colour(YELLOW)
    add(daemon, "last", flat(0, 1, 0))
    daemon.kill()
    daemon = frame()
    assert added(daemon) == ["last", "Sun set"]
    daemon.ask("scene last")
    daemon.wait_for_colour(GREEN)
    assert daemon.ask("remove LAST") == {"ok": True, "scene": "red"}
    assert added(daemon) == ["Sun set"] and daemon.status()["looping"]


def test_each_kind_of_file_as_it_is_saved(frame):
    daemon = frame()
    for given, name, shader in [
            ("toy.glsl.TXT", "toy", TOY.replace("\n", "\r\n").encode("utf-16")),
            ("v1.2", "v1.2", TOY.encode("cp1252")),
            (" 月の出 (1).fs ", "月の出 (1)", ISF.encode("utf-8-sig")),
            ("export.txt", "export", json.dumps([EXPORT]))]:
        assert add(daemon, given, shader)["scene"] == name
        assert daemon.colour() == YELLOW
    daemon.stop()
    daemon = frame(is_dark=True)
    assert [daemon.errors()[name] for name in added(daemon)] == [None] * 4


def test_odd_names_stay_text(frame):
    daemon = frame(is_dark=True)
    for name in ODD_NAMES[:3] + ODD_NAMES[4:8]:
        assert add(daemon, name)["scene"] == name and added(daemon) == [name]
        daemon.ask(f"remove „{name}“")


@pytest.mark.sanitised
def test_a_refusal_names_the_cause_and_leaves_nothing(folder, frame):
    write_files(folder, {"state/notes": "SECRET"})
    daemon = frame()
    add(daemon, "mine")
    for name, shader, cause in [
            ("bad", TYPO, "bad.glsl:3"), ("bad", b"\x7fELF\0\0\0\x0d", "bad: "),
            ("bad", "\n", "bad is empty"),
            ("bad", json.dumps([EXPORT] * 2), "export one at a time"),
            ("bad", '#include "../notes"\n' + GOOD, "outside the scene folders"),
            ("bad", f'#include "{folder}/state/notes"\n' + GOOD, "outside the scene folders"),
            ("bad", "//" + "x" * (1 << 20), "limit of 1024 KB"),
            ("bad", ("//" + "月" * 400000).encode("utf-16"), "limit of 1024 KB"),
            ("MINE.frag", flat(0, 1, 0), "remove that scene first"),
            ("Red", GOOD, "already a scene named 'red'; choose another name"),
            ("red, green", GOOD, "would mean other scenes"), ("r?d", GOOD, "would mean other"),
            ("../up", GOOD, "a name cannot"), ("a/b", GOOD, "a name cannot"),
            (".hidden", GOOD, "a name cannot"), ("*", GOOD, "a name cannot"),
            (".glsl", GOOD, "no name"), ("a\x1bb", GOOD, "cannot be shown"),
            ("é" * 101, GOOD, "limit of 200 bytes")]:
        error = daemon.refusal(request(name, shader))
        assert cause in error and "SECRET" not in error and "state/scenes/" not in error
    assert "built in" in daemon.refusal("remove red")
    assert "unknown scene" in daemon.refusal("remove ../notes")
    status = daemon.status()
    assert (status["scene"], status["last_error"]) == ("mine", None)
    assert (added(daemon), files(daemon)) == (["mine"], ["mine.glsl"])
    daemon.wait_for_colour(YELLOW)


def test_a_scene_folders_own_file_is_never_removed(folder, play):
    """Even where that folder is also the one for added scenes."""
    daemon = play("--state-dir", folder, built_in="none", settles=False)
    assert "delete its file" in daemon.refusal("remove red")
    assert (daemon.scenes / "red.frag").exists()


def test_the_number_and_the_size_are_limited(frame):
    daemon = frame(is_dark=True)
    large = {f"large{i}.glsl": bytes((1 << 20) - 4) for i in range(8)}
    for present, cause in [(large, "limit of 8 MB"),
                           ({f"{i}.glsl": "" for i in range(192)}, "200 scenes")]:
        write_files(daemon.kept, present)
        assert cause in daemon.refusal(request("more"))


def test_a_shader_that_cannot_be_written_is_refused(folder, frame):
    write_files(folder, {"state/scenes": "a file in the way"})
    daemon = frame()
    assert "cannot be saved" in daemon.refusal(request("new"))
    assert added(daemon) == [] and daemon.colour() == RED


@pytest.mark.parametrize("choice", [
    "loop “Sea, at night” green", "config set playlist.scenes “Sea, at night” green",
    "config set playlist.night-scenes “Sea, at night”", "reload"])
def test_a_removed_scene_leaves_no_error_wherever_it_was_named(folder, frame, choice):
    def check():
        for _ in range(3):
            assert daemon.ask("next")["scene"] != name
        status = daemon.status()
        assert status["last_error"] is None and name not in status["playlist"]

    name = "Sea, at night"
    in_file = {"scenes": f"{name}, green", "more": f"[scene {name}]\nlevel = 0.5"}
    at_night = {"is_dark": True, **Clock(folder, "2026-01-10T23:00:00Z", "Europe/London").options}
    options = {**at_night, **(in_file if choice == "reload" else {})}
    daemon = frame(**at_night)
    add(daemon, name, ISF)
    daemon.ask("set level 0.9")
    if choice == "reload":
        daemon.stop()
        daemon = frame(**options)
    daemon.ask(choice)
    assert daemon.ask(f"remove {name}")["scene"] != name
    check()
    assert name not in str(daemon.ask("reload"))
    check()
    daemon.stop()
    daemon = frame(**options)
    check()
    add(daemon, name, ISF)
    assert daemon.ask("get level")["value"] == (0.5 if choice == "reload" else 1)


def test_the_marks_of_removals_and_the_remains_of_writes_do_not_pile_up(folder, frame):
    kept = write_files(folder / "state/scenes", {"a.glsl": GOOD, "cut.glsl.tmp": "void",
                                                 **{f"{i}.removed": "" for i in range(500)}})
    os.utime(kept / "77.removed", (0, 0))
    daemon = frame(is_dark=True)
    daemon.ask("remove a")
    assert set(files(daemon)) == {f"{i}.removed" for i in [*range(77), *range(78, 500), "a"]}


def test_check_knows_the_added_scenes(folder):
    write_files(folder, {"state/scenes/mine.glsl": GOOD, "state/scenes/old.removed": "",
                         "a.conf": "[playlist]\nscenes = mine, old\n"})
    assert "unknown scene" in run("moonpane", "check", folder / "a.conf", status=1).stderr
    run("moonpane", "check", "--state-dir", folder / "state", folder / "a.conf", "mine")


def test_removing_another_scene_ends_no_hold(frame):
    daemon = frame(is_dark=True)
    add(daemon, "new")
    daemon.ask("config set playlist.scenes new green")
    daemon.ask("scene blue")
    assert daemon.ask("remove new")["scene"] == "blue"
    assert (daemon.status()["looping"], daemon.status()["playlist"]) == (False, ["green"])


def test_with_the_screen_off_it_is_kept_untried_and_the_screen_stays_off(frame):
    daemon = frame(is_dark=True)
    add(daemon, "good")
    assert daemon.ask("remove good")["scene"] == "red"
    assert "the screen is off" in add(daemon, "bad", TYPO)["warnings"][0]
    assert (daemon.status()["power"], daemon.status()["scene"]) == ("off", "bad")
    daemon.ask("power on")
    assert "bad.glsl:3" in wait_for(lambda: daemon.errors()["bad"], "the mistake")
    daemon.ask("remove bad")
    assert daemon.settled()["last_error"] is None


def test_clients_that_add_at_once_take_turns_even_if_one_leaves(frame):
    daemon = frame(is_dark=True)
    with daemon.connect() as first, daemon.connect() as second:
        with daemon.connect() as leaver:
            leaver.send(request("left"))
        first.send(request("same"))
        second.send(request("same"))
        assert first.receive()["ok"] != second.receive()["ok"]
    wait_for(lambda: added(daemon) == ["left", "same"], "both scenes")


@pytest.mark.sanitised
def test_with_no_state_folder_it_lasts_for_the_run(folder, play):
    daemon = play(more=DARK, settles=False)
    write_files(folder, {"sun.frag": GOOD})
    assert daemon.ctl("add", folder / "sun.frag").stdout == "sun\n"
    assert daemon.ctl("add", "-", "a b", input=GOOD).stdout == "a b\n"
    assert "already" in daemon.ctl("add", folder / "sun.frag", status=1).stderr
    assert "usage" in daemon.ctl("add", "-", status=2).stderr
    daemon.ctl("remove", "a b")
    assert added(daemon) == ["sun"]
    daemon.stop()
    assert added(play(more=DARK, settles=False)) == []
