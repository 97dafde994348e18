"""A request means the same while a scene is loading or the screen is off; a refused one changes
nothing."""
import json

import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import GREEN, flat

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

UNREADABLE = {"unreadable/scene.ini": "nonsense"}
# Its picture takes many frames to read, each time that it is shown.
HEAVY = {
    "heavy/scene.ini": "[texture map]\nfile = map.jpg\n[pass screen]\nshader = screen.frag\n",
    "heavy/screen.frag":
        "uniform sampler2D map; void main() { gl_FragColor = texture2D(map, v_uv); }",
}


@pytest.fixture
def state_path(folder):
    return folder / "state/state.json"


@pytest.fixture
def boot(folder, start, play, state_path):
    """As `play`, with saved choices. A daemon that starts with its screen off has no picture."""
    write_files(folder / "scenes", UNREADABLE)

    def boot_daemon(*arguments, scenes="red, green, blue", more=""):
        daemon = start("--headless=64x36", "--state-dir", state_path.parent, *arguments,
                       config=f"[display]\nscale = 1\n[playlist]\nscenes = {scenes}\nfade = 0\n"
                              f"{more}")
        if daemon.status()["power"] == "on":
            daemon.settled()
        return daemon

    return boot_daemon


def switch(daemon, power):
    def has_switched():
        status = daemon.status()
        drawn = [each["frames"] > 0 for each in status["outputs"] if each["mode"]]
        return not status["fading"] and drawn == ([True] if power == "on" else [])

    daemon.ask(f"power {power}")
    wait_for(has_switched, f"the screen to go {power}")


def showing(daemon):
    status = wait_for(lambda: not (s := daemon.status())["fading"] and s, "the fade to end")
    return {key: status[key] for key in ("scene", "playlist", "looping")}


def saved(daemon, state_path, part):
    """Stops the daemon, so that nothing is left to write."""
    daemon.stop()
    return json.loads(state_path.read_text()).get(part) if state_path.exists() else None


def saved_parameters(daemon, state_path):
    return {each["key"]: each["value"] for each in saved(daemon, state_path, "parameters") or []}


@pytest.mark.parametrize("chosen", ["loop", "loop blue green", "scene blue"])
@pytest.mark.parametrize("power, refused", [
    ("on", "loop typo"), ("on", "loop unreadable typo"), ("off", "loop unreadable"),
])
def test_a_refused_loop_changes_nothing(boot, state_path, chosen, power, refused):
    daemon = boot()
    daemon.ask(chosen)
    saved_before = saved(daemon, state_path, "playlist")
    daemon = boot()
    switch(daemon, power)
    before = showing(daemon)
    daemon.refusal(refused)
    assert showing(daemon) == before
    assert saved(daemon, state_path, "playlist") == saved_before


@pytest.mark.parametrize("step", ["next", "prev"])
@pytest.mark.parametrize("chosen", ["loop", "scene red"])
def test_a_refused_step_changes_nothing(boot, state_path, chosen, step):
    scenes = "red, typo, unreadable"
    daemon = boot(scenes=scenes)
    daemon.ask(chosen)
    saved_before = saved(daemon, state_path, "playlist")
    daemon = boot(scenes=scenes)
    before = showing(daemon)
    daemon.refusal(step)
    assert showing(daemon) == before
    assert saved(daemon, state_path, "playlist") == saved_before


@pytest.mark.daemon(built_in="none")
def test_a_refused_step_keeps_the_place_in_the_playlist(folder, boot):
    write_files(folder / "scenes", {"first.frag": "nonsense", "second.frag": "nonsense"})
    daemon = boot("--scene", "red", scenes="first, second")
    daemon.refusal("prev")
    write_files(daemon.scenes, {"first.frag": flat(0, 1, 0), "second.frag": flat(0, 0, 1)})
    daemon.ask("reload")
    wait_for(lambda: not (e := daemon.errors())["first"] and not e["second"], "the mended scenes")
    assert daemon.ask("next")["scene"] == "first"


@pytest.fixture
def loading(folder, play):
    """A daemon whose playlist is on its way from red to a scene that is slow to load."""
    write_files(folder / "scenes", HEAVY)
    Image.new("L", (8, 2000)).save(folder / "scenes/heavy/map.jpg", progressive=True)
    daemon = play(scenes="red, heavy, green, blue", playlist="fade = 0\nduration = 1s")
    wait_for(lambda: daemon.status()["fading"], "the playlist to move on", step=0.02)
    assert daemon.status()["scene"] == "red"
    return daemon


@pytest.mark.sanitised
@pytest.mark.parametrize("step, expected", [("next", "heavy"), ("prev", "blue")])
def test_a_step_during_the_playlists_own_load_counts_from_the_scene_on_screen(
        loading, step, expected):
    assert loading.ask(step)["scene"] == expected


@pytest.mark.sanitised
def test_a_reload_during_the_playlists_own_load_skips_no_scene(loading):
    with loading.connect() as watcher:
        watcher.ask("watch")
        loading.ask("reload")
        assert watcher.receive() == {"event": "reload"}
        assert watcher.receive() == {"event": "scene", "scene": "heavy"}


@pytest.mark.parametrize("request_", ["scene typo", "loop typo"])
def test_a_scene_known_to_be_broken_is_refused_with_the_screen_off(boot, state_path, request_):
    daemon = boot()
    cause = daemon.refusal("scene typo")
    switch(daemon, "off")
    before = showing(daemon)
    assert daemon.refusal(request_) == cause
    assert daemon.errors()["typo"] == cause
    assert showing(daemon) == before
    assert saved(daemon, state_path, "playlist") is None


@pytest.mark.parametrize("step, scenes", [("next", "red, typo, green"),
                                          ("prev", "red, green, typo")])
def test_a_step_passes_a_scene_known_to_be_broken_with_the_screen_off(boot, step, scenes):
    daemon = boot(scenes=scenes)
    cause = daemon.refusal("scene typo")
    switch(daemon, "off")
    assert daemon.ask(step)["scene"] == "green"
    assert daemon.errors()["typo"] == cause
    switch(daemon, "on")
    daemon.wait_for_colour(GREEN)


def test_a_good_choice_made_with_the_screen_off_outlasts_a_restart(boot):
    daemon = boot()
    daemon.ask("scene dial")
    switch(daemon, "off")
    daemon.ask("set style blue")
    daemon.stop()
    daemon = boot()
    switch(daemon, "on")
    assert daemon.ask("get style")["value"] == "blue"
    wait_for(lambda: daemon.colour()[2] == 255, "the blue style")
    assert daemon.status()["last_error"] is None


def assert_dial_shows(daemon, style):
    """The dial is held at a level of 0.8, and its broken style has been reported and dropped."""
    status = daemon.settled()
    assert (status["scene"], status["looping"]) == ("dial", False)
    assert "nonsense" in (status["last_error"] or "")
    values = {each["name"]: each["value"] for each in daemon.ask("get")["parameters"]}
    assert (values["style"], values["level"]) == (style, 0.8)
    wait_for(lambda: daemon.colour()[::2] == [204, 255 * (style == "blue")], f"a {style} dial")


def set_broken_style_while_off(daemon, *earlier):
    for request in "scene dial", "set level 0.8", *earlier:
        daemon.ask(request)
    switch(daemon, "off")
    daemon.ask("set style broken")


@pytest.mark.sanitised
@pytest.mark.daemon(built_in="none")
def test_a_bad_choice_made_with_the_screen_off_gives_way_to_the_last_good_one(boot, state_path):
    daemon = boot()
    set_broken_style_while_off(daemon, "set style blue")
    switch(daemon, "on")
    assert_dial_shows(daemon, "blue")
    assert saved_parameters(daemon, state_path) == {"level": "0.8", "style": "blue"}


@pytest.mark.parametrize("restarts", [False, True], ids=["running", "restarted"])
@pytest.mark.parametrize("more, style", [("", "plain"), ("[scene dial]\nstyle = blue", "blue")],
                         ids=["default", "configured"])
def test_a_bad_choice_made_with_the_screen_off_is_dropped_when_it_comes_on(
        boot, state_path, restarts, more, style):
    daemon = boot(more=more)
    set_broken_style_while_off(daemon)
    if restarts:
        daemon.stop()
        daemon = boot(more=more)
    switch(daemon, "on")
    assert_dial_shows(daemon, style)
    assert saved_parameters(daemon, state_path) == {"level": "0.8"}


def test_reset_works_after_a_bad_choice_made_with_the_screen_off(boot, state_path):
    daemon = boot()
    set_broken_style_while_off(daemon)
    switch(daemon, "on")
    assert daemon.ask("reset")["scene"] == "dial"
    wait_for(lambda: daemon.colour()[::2] == [51, 0], "the default dial")
    assert saved_parameters(daemon, state_path) == {}


@pytest.mark.sanitised
def test_a_saved_choice_that_does_not_compile_is_dropped(boot, state_path):
    """The file does not say that the choice was never tried."""
    write_files(state_path.parent, {state_path.name: json.dumps({
        "format": 1,
        "playlist": {"held": "dial", "configured": "scenes = red, green, blue\nduration = 600s\n"},
        "parameters": [{"scene": "dial", "key": "level", "value": "0.8", "configured": None},
                       {"scene": "dial", "key": "style", "value": "broken", "configured": None}],
    })})
    daemon = boot()
    assert_dial_shows(daemon, "plain")
    assert saved_parameters(daemon, state_path) == {"level": "0.8"}
