"""Shadertoy's "download all" file, which holds many shaders."""
import json

import pytest

from e2e.daemon import wait_for
from e2e.pasting import BLUE, attempt, centre, saved, toy

pytestmark = [pytest.mark.xdist_group("pasted"), pytest.mark.usefixtures("quick_compiler")]


def shader(identity, title, colour):
    return {"info": {"id": identity, "name": title, "description": "long " * 50000},
            "renderpass": [{"type": "image", "code": toy(colour)}]}


def download(blue="0.2, 0.4, 0.8"):
    return json.dumps({"userName": "nobody", "shaders": [
        shader("Xs1", "Red", "1, 0, 0"), shader("Xs2", "Sea, at night!", blue),
        shader("Xs3", "red", "0, 1, 0"), shader("Xs4", "\u6708", "1, 1, 1"),
        shader("Xs5", "Broken", "missing")]})


@pytest.mark.parametrize("choice", ["sea-at-night", "Xs2", "sea, at night!"])
def test_one_is_chosen_by_its_word_its_id_or_its_title(folder, choice):
    assert BLUE == centre(f"{saved(folder, download(), 'all.json')}#{choice}")


@pytest.mark.parametrize("choice, message", [
    ("", "all.json#red, or put the file in a scene folder"),
    ("", "It has: red, sea-at-night, red-xs3, xs4, broken"),
    ("#sea-at-nihgt", "'sea-at-night'"), ("#broken", "all.json#broken (Image):2: error")])
def test_a_missing_or_faulty_choice_is_explained(folder, choice, message):
    path = saved(folder, download(), "all.json")
    assert message in attempt(f"{path}{choice}", status=1).stderr.decode()


def test_other_files_have_no_choice_and_may_have_the_sign_in_their_name(folder):
    path = saved(folder, toy("1, 1, 1"))
    assert b"leave out '#red'" in attempt(f"{path}#red", status=1).stderr
    assert BLUE == centre(saved(folder, toy("0.2, 0.4, 0.8"), "a.glsl#2"))


def test_in_a_scene_folder_each_is_a_scene_that_follows_the_file(folder, play):
    saved(folder / "scenes", download(), "all.json")
    daemon = play(scenes="all-sea-at-night")
    assert [name for name in daemon.errors() if name.startswith("all")] == [
        "all-broken", "all-red", "all-red-xs3", "all-sea-at-night", "all-xs4"]
    assert daemon.colour() == BLUE
    saved(folder / "scenes", download("1, 0, 1"), "all.json")
    daemon.wait_for_colour([255, 0, 255])


@pytest.mark.optimised
def test_play_takes_a_choice_and_asks_for_one(folder, play):
    path = saved(folder, download(), "all.json")
    daemon = play()
    assert "choose one" in daemon.ctl("play", path, status=1).stderr
    daemon.ctl("play", f"{path}#Xs2")
    wait_for(lambda: daemon.status()["scene"] == "all-sea-at-night", "the chosen shader")
    daemon.wait_for_colour(BLUE)
