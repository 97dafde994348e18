"""Key pictures, on scenes whose pictures are known."""
import os

import numpy as np
import pytest

from e2e.batch import film, refusal, render
from e2e.daemon import wait_for
from e2e.product import TEN_YEARS, decode_png, run, write_files

pytestmark = [pytest.mark.usefixtures("quick_compiler"),
              pytest.mark.daemon(simulated=True, built_in="none")]
MANIFEST = """
[scene]
key-period = 1s
[parameter tint]
default = 0
[parameter speed]
range = 0 to 10
default = 1
[phase drift]
rate = 0.15
speed = speed
[pass key]
shader = key.frag
redraw = keys
strips = 10
filter = linear
wrap = repeat
[pass screen]
shader = screen.frag
"""
# A wave that moves right, which the screen slides on from each key.
WAVE = """uniform float drift, tint;
    void main() {
        gl_FragColor = vec4(vec3(0.5 + 0.4 * cos(6.2831853 * (v_uv.x - drift))), tint);
    }"""
SLID = """uniform sampler2D key_before, key_after;
    uniform float drift, drift_before, drift_after, u_key_mix;
    void main() {
        gl_FragColor = mix(texture2D(key_before, v_uv - vec2(drift - drift_before, 0.0)),
                           texture2D(key_after, v_uv - vec2(drift - drift_after, 0.0)), u_key_mix);
    }"""
MIXED = """uniform sampler2D key_before, key_after; uniform float u_key_mix;
    void main() {
        gl_FragColor = mix(texture2D(key_before, v_uv), texture2D(key_after, v_uv), u_key_mix);
    }"""
TINT = "uniform float tint, drift; void main() { gl_FragColor = vec4(tint, 0.0, 0.0, drift); }"


def keyed(folder, key=WAVE, screen=SLID, manifest=MANIFEST, **more):
    files = {name.replace("_", "."): text for name, text in more.items()}
    return write_files(folder, {"scene.ini": manifest,
                                "key.frag": key, "screen.frag": screen, **files})


def levels(frames):
    return (frames - 16) * 255 / 219


@pytest.mark.parametrize("live", [True, False])
@pytest.mark.parametrize("time, fps, speed",
                         [(0, 30, 1), (TEN_YEARS, 30, 2), (0, 60, 1), (5, 4, 1)])
def test_slid_keys_follow_a_phase_through_its_wrap(folder, time, fps, speed, live):
    frames = levels(film(keyed(folder), 8 * fps, size="64x20", time=time, fps=fps, live=live,
                         speed=speed))
    drift = 0.15 * speed * (time + np.arange(8 * fps) / fps)[:, None, None]
    wanted = 255 * (0.5 + 0.4 * np.cos(2 * np.pi * ((np.arange(64) + 0.5) / 64 - drift % 1)))
    assert np.abs(frames - wanted).max() < 2.5


@pytest.mark.parametrize("size", ["16x20", "22x18", "6x130"])
def test_each_key_is_drawn_for_the_moment_at_which_the_mix_reaches_it(folder, size):
    """So mixing keys of the time gives the time, once the first key is left behind. At these sizes
    a strip is a part of a row of blocks, or whole rows, and the last block is cut short."""
    clock = "void main() { gl_FragColor = vec4(u_time / 8.0); }"
    frames = film(keyed(folder, clock, MIXED), 210, size=size, live=True)
    shown = levels(frames.reshape(210, -1)) * 8 / 255
    assert np.ptp(shown, axis=1).max() == 0, "a frame shows strips of different keys"
    assert np.abs(shown[80:, 0] - np.arange(80, 210) / 30).max() < 0.06
    assert np.diff(shown[:, 0]).min() >= 0 and np.diff(shown[:, 0]).max() < 0.12


@pytest.mark.parametrize("live", [True, False])
def test_a_key_pass_reads_the_same_moment_of_an_earlier_one(folder, live):
    manifest = MANIFEST.replace("[pass key]",
                                "[pass first]\nshader = first.frag\nredraw = keys\n[pass key]")
    agreement = """uniform sampler2D first; uniform float drift;
        void main() { gl_FragColor = vec4(0.5 + 10.0 * (texture2D(first, v_uv).a - drift)); }"""
    frames = levels(film(keyed(folder, agreement, MIXED, manifest, first_frag=TINT), 150,
                         size="16x16", live=live))
    assert np.abs(frames - 128).max() < 8


@pytest.mark.optimised
@pytest.mark.parametrize("is_paused", [False, True])
def test_a_setting_reaches_the_keys(folder, play, is_paused):
    keyed(folder / "scenes/keyed", TINT, MIXED)
    daemon = play(scenes="keyed")
    if is_paused:
        daemon.ask("pause")
    daemon.ask("set tint 1")
    daemon.wait_for_colour([255, 0, 0])
    daemon.ask("set tint 0")
    daemon.wait_for_colour([0, 0, 0])


@pytest.mark.optimised
def test_a_paused_scene_comes_to_rest(folder, play):
    keyed(folder / "scenes/keyed")
    daemon = play(scenes="keyed")
    daemon.wait_for_frames(40)
    daemon.ask("pause")
    picture = daemon.screenshot()
    wait_for(lambda: daemon.status()["fps"] == 0, "the frames to stop")
    assert np.array_equal(daemon.screenshot(), picture)


@pytest.mark.optimised
def test_a_daemon_starts_with_a_key_of_the_full_size(folder, play):
    manifest = MANIFEST.replace("strips = 10", "size = 400x400").replace("1s", "10m")
    keyed(folder / "scenes/keyed", "void main() { gl_FragColor = vec4(u_resolution.y / 510.0); }",
          MIXED, manifest)
    daemon = play(scenes="keyed")
    assert daemon.colour() == [200] * 3


def test_keys_survive_a_change_of_scale(folder, play):
    keyed(folder / "scenes/keyed", TINT, MIXED)
    daemon = play(scenes="keyed", more="[scene keyed]\ntint = 1")
    config = daemon.config_path
    config.write_text(config.read_text().replace("scale = 1", "scale = 0.5"))
    daemon.ask("reload")
    for _ in range(8):
        assert daemon.colour() == [255, 0, 0]
        daemon.wait_for_frames(10)


@pytest.mark.optimised
@pytest.mark.parametrize("renderer, rows", [("V3D 4.2", 30), ("VC4 V3D 2.1", 20)])
def test_a_pi_4_draws_finer_keys(folder, renderer, rows):
    keyed(folder, "void main() { gl_FragColor = vec4(u_resolution.y / 255.0); }", MIXED,
          MANIFEST.replace("strips = 10", "size = 50%\nmax-side = 20\nfine = 1.5"))
    result = run("moonpane", "render", folder, "-o", "-", "--size", "64x48", text=False,
                 env={**os.environ, "force_gl_renderer": renderer})
    assert decode_png(result.stdout)[0, 0, 0] == rows


@pytest.mark.parametrize("key, screen, complaint", [
    (WAVE, "uniform sampler2D key; void main() { gl_FragColor = texture2D(key, v_uv); }",
     "'key' has keys; read 'key_before' and 'key_after'"),
    (MIXED.replace("uniform float u_key_mix", "const float u_key_mix = 0.5"), MIXED,
     "only a later pass can read the keys of 'key'"),
    (WAVE, SLID.replace("drift_after", "draft_after"), "nothing feeds the uniform 'draft_after'"),
])
def test_a_mistake_is_named(folder, key, screen, complaint):
    assert complaint in refusal(keyed(folder, key, screen))


PHASES = """[parameter speed]
range = 0 to 10
default = 1
[parameter mood]
choices = calm, wild
choice-as = uniform
range = 0 to 1
default = wild
[phase capped]
rate = 0.1
speed = speed
top-speed = 2
[phase daily]
rate = 0
start = daily
[pass screen]
shader = screen.frag
"""
SHOW_PHASES = """uniform float capped, daily, mood_choice;
    #ifdef MOOD_WILD
    #error a choice that is a uniform needs no compiling
    #endif
    void main() { gl_FragColor = vec4(capped, daily, 0.4 + 0.4 * mood_choice, 1.0); }"""


def shown(folder, *options, **parameters):
    return render(keyed(folder, screen=SHOW_PHASES, manifest=PHASES), *options,
                  size="4x4", time=2, **parameters)[0, 0]


def test_a_phase_goes_no_faster_than_its_top_speed(folder):
    assert [shown(folder, speed=speed)[0] for speed in (1, 2, 10)] == [51, 102, 102]


def test_a_daily_phase_starts_somewhere_else_each_day(folder):
    days = [shown(folder, "--date", f"2026-12-{day}T03:00Z")[1] for day in range(10, 17)]
    assert min(np.diff(sorted(days))) > 10
    assert shown(folder, "--date", "2026-12-10T21:00Z")[1] == days[0]


def test_a_choice_can_reach_a_shader_as_a_uniform(folder):
    assert [shown(folder, mood=mood)[2] for mood in (0.3, "calm", "wild")] == [0, 102, 204]
