"""Patterns in the playlist and in `loop`. tests/unit/test_playlist.c has the rules."""
import json

import pytest

from e2e.daemon import install, wait_for
from e2e.product import built, run, write_files
from e2e.samples import DIAL, TYPO, YELLOW, flat

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="none")]

SHADER = flat(1, 1, 0)


def wait_for_playlist(daemon, *names):
    wait_for(lambda: daemon.status()["playlist"] == list(names), f"the playlist {names}")


@pytest.mark.sanitised
def test_scenes_join_and_leave_a_configured_pattern(play, folder):
    daemon = play(scenes="red, art-* ; and * is all")
    status = daemon.status()
    assert status["playlist"] == ["red"] and "no scene matches 'art-*'" in status["last_error"]
    write_files(folder / "scenes", {"art-b.frag": SHADER, "Art_a.frag": SHADER})
    wait_for_playlist(daemon, "red", "Art_a", "art-b")
    assert daemon.ask("next")["scene"] == "Art_a"
    daemon.wait_for_colour(YELLOW)
    (folder / "scenes/Art_a.frag").unlink()
    wait_for_playlist(daemon, "red", "art-b")
    wait_for(lambda: daemon.status()["scene"] == "art-b", "the scene after the deleted one")


def test_a_loop_keeps_its_pattern_through_a_restart(play, folder):
    daemon = play("--state-dir", folder / "state")
    assert "no scene matches 'art-*'" in daemon.refusal("loop red art-*")
    write_files(folder / "scenes", {"art-a.frag": SHADER})
    assert daemon.ask("loop art-*")["scene"] == "art-a"
    daemon.stop()
    assert json.loads((folder / "state/state.json").read_text())["playlist"]["loop"] == ["art-*"]
    (folder / "scenes/art-a.frag").unlink()
    daemon = play("--state-dir", folder / "state")
    assert daemon.status()["playlist"] == ["red", "green", "blue"]
    write_files(folder / "scenes", {"art-b.frag": SHADER})
    wait_for(lambda: daemon.status()["scene"] == "art-b", "the loop to come back")


def test_a_setting_shows_its_pattern_and_its_scenes(play, folder):
    daemon = play(scenes="[gr][er]*")
    assert daemon.status()["playlist"] == ["green", "red"]
    assert "no scene matches 'art-*'" in daemon.refusal("config set playlist.scenes art-*")
    daemon.ask("config set playlist.scenes red [b]l*")
    write_files(folder / "scenes", {"black.frag": SHADER})
    wait_for_playlist(daemon, "red", "black", "blue")
    setting, = daemon.ask("config get playlist.scenes")["settings"]
    assert (setting["value"], setting["names"]) == ("red, [b]l*", ["red", "black", "blue"])


@pytest.mark.sanitised
def test_the_shaders_of_a_subfolder_play_under_its_name(play, folder):
    image = "void mainImage (out vec4 colour, vec2 place) { colour = vec4(1, 1, 0, 1); }"
    exported = [{"info": {"id": name, "name": name},
                 "renderpass": [{"type": "image", "code": image}]} for name in ("x", "y")]
    write_files(folder / "scenes", {
        "art/b.glsl": '#include "common.glsl"\n' + image, "art/a.frag": SHADER,
        "art/set.json": json.dumps(exported), "art/dial/scene.ini": DIAL["dial/scene.ini"],
        "art/dial/screen.frag": DIAL["dial/screen.frag"],
        "art/common.glsl": "float domain(float x) { return x; }", "art/package.json": "{}",
        "art/.hidden.frag": SHADER, "art/deeper/c.frag": SHADER,
        "art-unfinished/Scene.ini.txt": "", "art-unfinished/screen.frag": SHADER})
    daemon = play(scenes="art-*")
    assert daemon.status()["playlist"] == ["art-a", "art-b", "art-dial", "art-set-x", "art-set-y"]
    assert daemon.ask("next")["scene"] == "art-b"
    assert daemon.colour() == YELLOW and daemon.status()["last_error"] is None
    write_files(folder / "scenes", {"art/c.glsl": image.replace("vec4(1, 1, 0, 1)",
                                                                "texture(iChannel0, place)")})
    daemon.ask("scene art-c")
    assert "beside it as c.iChannel0.png" in " ".join(daemon.settled()["warnings"])


PARTS = {
    "tinted.frag": 'vec4 tint() { return vec4(1, 1, 0, 1); }\n#include "lib/frame.glsl"\n',
    "lib/frame.glsl": "void main() { gl_FragColor = tint(); }\n",
    "lib/noise.glsl": "/* Use: void main() { noise(1.0); } */\nfloat noise(float x) { return x; }",
    "lib/demo.glsl": "#if 0\nvoid main() {}\n#endif\n",
    "lib/index.json": '{"use": "void main() {}"}', "lib/table.json": bytes(range(256)),
    "old/draft.frag": TYPO, "old/empty.json": '{"renderpass": []}',
    "old_sun.frag": SHADER, "old/sun.frag": TYPO}


def test_parts_and_old_copies_in_subfolders_are_no_mistake(play, folder):
    daemon = play()
    write_files(folder / "scenes", {**PARTS, "zz.frag": TYPO})
    errors = wait_for(lambda: (errors := daemon.errors()).get("zz") and errors, "the last trial")
    assert [name for name in errors if name.startswith(("lib", "old"))] == [
        "lib-frame", "old-draft", "old-empty", "old_sun"]
    assert errors["tinted"] is errors["lib-frame"] is errors["old-draft"] is None
    assert "scenes/lib/" not in daemon.log and "old/empty.json" not in daemon.log
    assert "draft.frag:3" in daemon.refusal("scene old-draft")


def test_check_takes_a_subfolders_scene_only_if_it_is_named(folder):
    def check(scenes, *names, status=0):
        write_files(folder, {"a.conf": f"[playlist]\nscenes = {scenes}\n"})
        return run(program, "check", "--scene-dir", folder / "scenes", "--config",
                   folder / "a.conf", *names, status=status)

    program = install(built("moonpane"), folder / "program", None)
    write_files(folder / "scenes", PARTS)
    said = check("tinted").stdout
    assert "tinted: ok" in said and "checked only if named: 3" in said
    assert "draft.frag:3" in check("tinted, old-d*", status=1).stderr
    assert "draft.frag:3" in check("tinted", "old-draft", status=1).stderr
