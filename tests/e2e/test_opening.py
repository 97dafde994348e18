"""A scene's simpler first picture. tests/unit/test_player_opening.c has the player's part."""
import pytest

from e2e import samples
from e2e.batch import refusal, render
from e2e.daemon import wait_for
from e2e.product import run, write_files
from fakepi.boards import pi4
from fakepi.fixtures import SMALL

pytestmark = [pytest.mark.usefixtures("quick_compiler"), pytest.mark.optimised,
              pytest.mark.daemon(simulated=True, built_in="own")]
OPENING, FULL = [255, 0, 0], [0, 0, 0]


def write_scene(folder, more="", keys="opening = yes\nweather-variant = yes"):
    """It is red in its opening, and green in weather. Behind a picture, its many strips take
    seconds to load."""
    write_files(folder / "scenes", {
        "two/scene.ini": f"[scene]\n{keys}\n[parameter blue]\ndefault = 0\n"
                         "[pass slow]\nshader = slow.frag\nredraw = once\nsize = 4x256\n"
                         "strips = 256\n[pass screen]\nshader = screen.frag\n",
        "two/slow.frag": "void main() { gl_FragColor = vec4(0.0); }",
        "two/screen.frag": f"""uniform float blue;
            uniform sampler2D slow;
            void main() {{
                gl_FragColor = texture2D(slow, vec2(0.5)) + vec4(0.0, 0.0, blue, 1.0);
            #ifdef OPENING
                gl_FragColor.r = 1.0;
            #endif
            #ifdef WEATHER_KNOWN
                gl_FragColor.g = 1.0;
            #endif
            {more}
            }}"""})
    return folder / "scenes/two"


def wait_for_opening(daemon):
    wait_for(lambda: any(each.get("frames") for each in daemon.status()["outputs"]), "a frame",
             step=0.01)
    status = daemon.status()
    assert status["opening"] and status["fading"]


def opened(start, scenes="two", fade="0"):
    daemon = start("--headless=64x36", config=f"[playlist]\nscenes = {scenes}\nfade = {fade}\n")
    wait_for_opening(daemon)
    return daemon


@pytest.mark.parametrize("fade, words, colour", [
    ("0", "status", FULL), ("60s", "pause", FULL), ("0", "set blue 1", [0, 0, 255]),
    ("0", "weather low=1", [0, 255, 0]), ("1s", "reload", FULL), ("1s", "brightness 50", FULL)])
def test_the_full_scene_follows_its_opening(folder, start, fade, words, colour):
    write_scene(folder)
    daemon = opened(start, fade=fade)
    assert daemon.colour() == OPENING
    daemon.ask(words)
    assert daemon.status()["opening"] and daemon.colour()[0] > 0
    assert not daemon.settled()["opening"] and daemon.colour() == colour


@pytest.mark.daemon(built_in="none")
def test_a_users_scene_opens_again_on_waking_and_has_no_more_parameters(folder, start):
    write_scene(folder, keys="weather-variant = yes\nopening = yes")
    daemon = opened(start)
    assert [each["name"] for each in daemon.ask("get")["parameters"]] == ["blue"]
    assert "unknown" in daemon.refusal("set opening no")
    daemon.ask("power off")
    wait_for(lambda: not daemon.status()["fading"], "the screen to go off")
    daemon.ask("weather low=1")
    daemon.ask("power on")
    wait_for_opening(daemon)
    daemon.settled()
    daemon.wait_for_colour([0, 255, 0])


@pytest.mark.sanitised
@pytest.mark.parametrize("others, following", [({}, None), (samples.ALL, "green")])
def test_an_opening_does_not_outlast_a_full_scene_that_fails(folder, boot, machine, others,
                                                             following):
    for path in (folder / "scenes").iterdir():
        path.unlink()
    write_scene(folder, "#ifndef OPENING\noops\n#endif")
    write_files(folder / "scenes", others)
    daemon = boot(pi4(SMALL, capture=True), scene="two",
                  more="[playlist]\nscenes = green\n" * bool(others))
    assert "screen.frag" in wait_for(lambda: daemon.errors()["two"], "the mistake")
    assert daemon.settled()["scene"] == following
    wait_for(lambda: daemon.status()["frames"] > 1, "a frame after the opening's")
    wait_for(lambda: list(machine.screen()[0, 0]) == [0, 255 * bool(others), 0], "it to go")


def test_render_draws_an_opening_only_when_asked(folder):
    scene = write_scene(folder)
    assert list(render(scene)[0, 0]) == FULL
    assert list(render(scene, "--opening", "--weather", "low=1")[0, 0]) == [255, 255, 0]
    assert "has no opening" in refusal(write_scene(folder, keys=""), "--opening")


@pytest.mark.parametrize("condition, label", [
    ("defined(OPENING)", "with opening=yes:"),
    ("defined(OPENING) && defined(WEATHER_KNOWN)", "with opening=yes,weather=known:")])
def test_check_compiles_the_opening(folder, condition, label):
    scene = write_scene(folder, f"#if {condition}\noops\n#endif")
    assert label in run("moonpane", "check", scene, status=1).stderr


def test_a_parameter_cannot_have_the_openings_name(folder):
    scene = write_scene(folder, keys="opening = yes\n[parameter opening]\ndefault = 0")
    assert "takes the place of a parameter named 'opening'" in refusal(scene)
