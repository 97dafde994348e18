"""A shader that loads and cannot look as it was meant to is not shown in silence."""
import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.pasting import plain, saved, toy
from e2e.product import run

pytestmark = [pytest.mark.optimised, pytest.mark.usefixtures("quick_compiler")]
RAMP = "gl_FragCoord.x / 99.0"
SUSPECT = {
    "uniform float u_elapsedTime;": "looks like a time",
    "uniform float t;": "looks like a time",
    "uniform int frameCount;": "looks like a time",
    "uniform vec2 uScreenSize;": "looks like the picture's size",
    "uniform vec2 u_res;": "looks like the picture's size",
    "uniform float width;": "looks like a side",
}
INNOCENT = [
    plain(f"{RAMP}, fadeTime, time", "uniform float fadeTime, time;"),
    plain(f"{RAMP}, t, 0", "uniform float t = 0.5;"),
    plain("gl_FragCoord.x / resolution.x, height, lineWidth",
          "uniform float height, lineWidth; uniform vec2 resolution;"),
    plain(f"{RAMP}, tint, 0", "uniform float tint, unreadTime; uniform sampler2D unread;"),
    toy("vec3(p.x / 99.0 * max(iTime - 30.0, 0.0))"),  # it fades in late
    toy("vec3(p == vec2(100.5, 70.5))"),  # one star
    plain("texture2D(backbuffer, v_uv).rgb + 0.004 * step(0.5, v_uv.x)"),  # it grows
]


def warnings(path):
    result = run("moonpane", "check", path)
    assert result.stdout == "a: ok\n"
    return result.stderr.splitlines()


@pytest.mark.parametrize("declaration", SUSPECT)
def test_an_unfed_time_or_size_is_named(folder, declaration):
    name = declaration.split()[2].rstrip(";")
    warning, = warnings(saved(folder, plain(f"{RAMP}, float({name}), 0", declaration)))
    assert f"'{name}'" in warning and SUSPECT[declaration] in warning


@pytest.mark.parametrize("text", INNOCENT, ids=range(len(INNOCENT)))
def test_a_sound_shader_has_no_warning(folder, text):
    assert warnings(saved(folder, text)) == []


def test_a_size_that_cannot_be_a_parameter_is_not_taken_for_a_pictures(folder):
    text = plain(f"{RAMP}, vec2(screenResolution)", "uniform ivec2 screenResolution;")
    warning, = warnings(saved(folder, text))
    assert "nothing feeds the uniform 'screenResolution'" in warning


def test_a_played_shaders_warning_names_its_own_file(folder, play):
    saved(folder, "", "empty.inc")
    path = saved(folder, toy("texture(iChannel0, p / 99.0).rgb", '#include "empty.inc"'))
    daemon = play()
    daemon.ctl("play", path)
    wait_for(lambda: any(warning.startswith(f"{path}: iChannel0 reads noise")
                         for warning in daemon.status()["warnings"]), "the warning")


def test_noise_is_admitted_until_there_is_a_picture(folder):
    path = saved(folder, toy("texture(iChannel1, p / 99.0).rg, p.x / 99.0"))
    warning, = warnings(path)
    assert "iChannel1 reads noise" in warning and "a.iChannel1.png" in warning
    Image.new("RGB", (2, 2)).save(folder / "a.iChannel1.png")
    assert warnings(path) == []


@pytest.mark.parametrize("colour", ["vec3(p.x * iMouse.z)", "vec3(sin(iTime))"])
def test_one_flat_colour_is_reported(folder, colour):
    warning, = warnings(saved(folder, toy(colour)))
    assert "one flat colour" in warning


@pytest.mark.sanitised
def test_status_has_the_warnings_of_the_scene_on_show(folder, play):
    saved(folder / "scenes", plain("texture2D(photo, vec2(clock)).rgb",
                                   "uniform float clock; uniform sampler2D photo;"), "wrong.frag")
    saved(folder / "scenes", plain(f"{RAMP}, 0, 0"), "sound.frag")
    daemon = play(scenes="wrong")

    def of_scenes():
        return [warning for warning in daemon.status()["warnings"] if ".frag" in warning]

    time, noise, flat = of_scenes()
    assert "looks like a time" in time and "reads noise" in noise and "one flat colour" in flat
    assert "one flat colour" in daemon.ctl("status").stdout
    daemon.ask("scene sound")
    wait_for(lambda: not of_scenes(), "the warnings to go")
