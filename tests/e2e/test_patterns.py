"""Patterns in the playlist and in `loop`. tests/unit/test_playlist.c has the rules."""
import json

import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import DIAL, YELLOW, flat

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
