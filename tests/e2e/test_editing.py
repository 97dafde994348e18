"""Saving a file in a scene folder takes effect by itself."""
import io
import shutil
import signal

import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import BLUE, GREEN, RED, TYPO, YELLOW, flat

pytestmark = pytest.mark.daemon(simulated=True, built_in="none")


def in_place(path, text):
    path.write_text(text)


def bit_by_bit(path, text):
    with path.open("wb", buffering=0) as file:
        for byte in text.encode():
            file.write(bytes([byte]))


def by_renaming(path, text):
    path.with_name(".upload").write_text(text)
    path.with_name(".upload").rename(path)


def with_a_backup(path, text):
    path.rename(f"{path}~")
    path.write_text(text)


def in_a_new_folder(path, text):
    fresh = shutil.copytree(path.parent, f"{path.parent}.new")
    path.parent.rename(path.parent.with_name(f"old{len(list(path.parents[1].iterdir()))}"))
    shutil.move(fresh, path.parent)
    path.write_text(text)


def drop_in(daemon, name):
    """Once this returns, the daemon has seen every earlier edit too."""
    write_files(daemon.scenes, {f"{name}.frag": TYPO})
    return wait_for(lambda: daemon.errors().get(name), f"the error of {name}")


def png(colour):
    data = io.BytesIO()
    Image.new("RGB", (4, 4), tuple(colour)).save(data, "PNG")
    return data.getvalue()


@pytest.mark.parametrize("save", [in_place, bit_by_bit, by_renaming, with_a_backup,
                                  in_a_new_folder])
@pytest.mark.optimised
def test_each_way_of_saving(play, save):
    daemon = play()
    for colour in (YELLOW, BLUE):
        save(daemon.scenes / "red.frag", flat(*colour))
        daemon.wait_for_colour(colour)
    assert daemon.status()["scene"] == "red"


def test_a_mistake_is_reported_until_it_is_mended(play):
    daemon = play()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        write_files(daemon.scenes, {"red.frag": TYPO})
        error = watcher.next_event("error")["error"]
    assert "red.frag:3" in error and "red.frag:3" in daemon.log
    assert daemon.errors()["red"] == daemon.status()["last_error"] == error
    assert daemon.colour() == RED
    write_files(daemon.scenes, {"red.frag": flat(*YELLOW)})
    daemon.wait_for_colour(YELLOW)
    assert daemon.errors()["red"] is daemon.status()["last_error"] is None


@pytest.mark.optimised
def test_includes_pictures_and_links_are_followed(play, folder):
    write_files(folder, {"elsewhere/real.frag": '#include "parts/deep/body.inc"\n',
                         "scenes/parts/deep/body.inc": flat(*GREEN)})
    (folder / "scenes/linked.frag").symlink_to(folder / "elsewhere/real.frag")
    daemon = play("--scene", "linked")
    write_files(daemon.scenes, {"parts/deep/body.inc": flat(*BLUE)})
    daemon.wait_for_colour(BLUE)
    write_files(folder, {"elsewhere/real.frag": "void mainImage(out vec4 c, vec2 p) {"
                                                " c = texture(iChannel0, p); }"})
    for colour in (YELLOW, RED):
        write_files(daemon.scenes, {"linked.iChannel0.png": png(colour)})
        daemon.wait_for_colour(colour)


@pytest.mark.parametrize("command", ["resume", "pause"])
@pytest.mark.optimised
def test_other_files_are_tried_without_disturbing_the_picture(play, command):
    daemon = play()
    daemon.ask(command)
    frames = daemon.status()["frames"]
    write_files(daemon.scenes, {"a/scene.ini": "nonsense", "b.frag": flat(*BLUE),
                                ".red.frag.swp": "x", "red.frag~": "x"})
    assert "first.frag:3" in drop_in(daemon, "first")
    drop_in(daemon, "second")
    errors = daemon.errors()
    assert "scene.ini:1" in errors["a"] and "first.frag:3" in errors["first"]
    assert errors["b"] is errors["typo"] is None
    assert daemon.log.count(errors["first"]) == 1
    assert daemon.status()["frames"] == frames
    assert daemon.colour() == RED


@pytest.mark.parametrize("command", ["scene", "loop"])
@pytest.mark.optimised
def test_a_scene_can_be_asked_for_the_moment_it_is_saved(play, command):
    daemon = play()
    write_files(daemon.scenes, {"new.frag": flat(*YELLOW)})
    assert daemon.ask(f"{command} new")["scene"] == "new"
    write_files(daemon.scenes, {"other.frag": flat(*YELLOW)})
    assert "unknown scene 'absent'" in daemon.refusal(f"{command} absent")


@pytest.mark.optimised
def test_and_the_moment_it_is_mended(play):
    daemon = play()
    daemon.refusal("scene typo")
    write_files(daemon.scenes, {"typo.frag": flat(*YELLOW)})
    assert daemon.ask("scene typo")["scene"] == "typo"


def test_a_request_that_follows_a_reload_waits_even_while_a_scene_loads(play):
    daemon = play()
    daemon.config_path.write_text("[playlist]\nscenes = blue\n")
    with daemon.connect() as first, daemon.connect() as second:
        first.send("scene green")
        daemon.time.run(0)
        assert daemon.status()["fading"]
        second.send("reload")
        daemon.time.run(0)
        assert daemon.status()["playlist"] == ["blue"]


def test_a_collection_that_is_copied_in_is_listed_but_not_compiled(play, folder):
    daemon = play()
    write_files(folder / "many", {f"s{i}.frag": TYPO for i in range(30)})
    write_files(folder / "many", {"red.frag": flat(*YELLOW)})
    daemon.scenes.rename(folder / "before")
    (folder / "many").rename(daemon.scenes)
    daemon.wait_for_colour(YELLOW)
    drop_in(daemon, "zebra")
    assert [daemon.errors()[f"s{i}"] for i in range(30)] == [None] * 30
    assert "s7.frag:3" in daemon.refusal("scene s7")


def test_a_request_that_follows_sighup_sees_what_it_read(play):
    daemon = play()
    write_files(daemon.scenes, {f"s{i}.frag": flat(*BLUE) for i in range(300)})
    daemon.config_path.write_text("[playlist]\nscenes = s299\n")
    daemon.process.send_signal(signal.SIGHUP)
    assert daemon.status()["playlist"] == ["s299"]


@pytest.mark.daemon(built_in="shipped")
@pytest.mark.optimised
def test_a_held_scene_that_is_deleted_comes_back_with_its_folder(play):
    daemon = play("--scene", "red", scenes="shapes")
    shutil.rmtree(daemon.scenes)
    wait_for(lambda: daemon.status()["scene"] == "shapes", "the playlist")
    assert "red" not in daemon.errors()
    write_files(daemon.scenes, {"red.frag": flat(*YELLOW)})
    daemon.wait_for_colour(YELLOW)


def test_an_edit_made_while_the_screen_is_off_shows_on_waking(play):
    daemon = play()
    daemon.ask("power off")
    daemon.settled()
    write_files(daemon.scenes, {"red.frag": flat(*YELLOW), "new.frag": TYPO})
    wait_for(lambda: "new" in daemon.errors(), "the new scene")
    daemon.ask("power on")
    daemon.wait_for_colour(YELLOW)
    assert "new.frag:3" in wait_for(lambda: daemon.errors()["new"], "its error")


@pytest.mark.parametrize("name", ["Scene.ini", "scene.ini.txt"])
@pytest.mark.optimised
def test_a_misnamed_manifest_is_pointed_out(play, folder, name):
    write_files(folder / "scenes", {f"mine/{name}": "[pass screen]\nshader = a.frag\n"})
    assert f"mine is not a scene until its {name} is a file named scene.ini" in play().log
