"""A film's frames are like stills whose --date and --time are later by the frame's offset."""
import contextlib
import os
import pty
import re
import subprocess
from datetime import datetime, timedelta

import numpy as np
import pytest

from e2e.batch import each_of, film, run_render
from e2e.product import SCENES, TEN_YEARS, TIMEOUT, built, run, write_files

pytestmark = pytest.mark.optimised
LONDON = ("--location", "51.5,-0.13")
WINDY = ("--weather", "low=0.5 wind=8 wind-from=270 rain=1")
# In London the camera turns from the sunset to the south, from 16:41 until about 17:30.
SUNSET, TURNING = "2026-12-31T15:50", "2026-12-31T16:50"


def filmed(scene, date, count, fps, picked, *options, lapse=1, time=900, size="64x36"):
    """The picked frames of a film, and the stills of their moments."""
    def still(offset):
        moment = datetime.fromisoformat(date) + timedelta(seconds=offset)
        return film(scene, 1, "--date", f"{moment.isoformat()}Z", *options, size=size,
                    time=time + offset)[0]

    faster = ("--lapse", lapse) if lapse != 1 else ()
    frames = film(scene, count, "--date", f"{date}Z", *faster, *options, size=size, time=time,
                  fps=fps)
    return frames[list(picked)], np.array([still(index * lapse / fps) for index in picked])


@pytest.mark.xdist_group("moon")
def test_a_film_of_the_moon_ends_in_its_eclipse():
    frames, stills = filmed("moon", "2026-03-03T09:30", 8, 0.001, [1, 7], "--location",
                            "21.3,-157.9", time=0)
    assert np.array_equal(frames, stills)
    assert frames[1].max() < 0.7 * frames[0].max()


@pytest.mark.xdist_group("clouds")
def test_a_film_of_the_clouds_ends_in_the_night():
    frames, stills = filmed("clouds", "2026-12-31T15:00", 18, 0.002, [1, 2, 13, 17], *LONDON,
                            time=0)
    assert np.array_equal(frames, stills)
    assert frames[-1].mean() < 0.5 * frames[0].mean()


@each_of(SCENES)
@pytest.mark.parametrize("count, lapse, picked, mean, most", [
    (4, 600, [3], 0.01, 1), (46, 1, [45], 0.5, 3)], ids=["apart", "close"])
def test_each_scene_is_like_its_stills(scene, count, lapse, picked, mean, most):
    """Frame 45 is halfway between two keys, where sliding them blurs the clouds a little."""
    errors = np.abs(np.subtract(*filmed(scene, SUNSET, count, 30, picked, *LONDON, *WINDY,
                                        lapse=lapse)))
    assert errors.mean() <= mean and np.percentile(errors, 99.5) <= most


# Each pass shows one thing in its own band of the picture, so steeply that a lag is seen.
BANDS = {
    "scene.ini": """
        [scene]
        key-period = 8s
        [parameter direction]
        type = angle
        default = 0
        weather = wind-from
        facing = sun
        [phase drift]
        rate = 0.03
        direction = direction
        start = daily
        [pass clock]
        shader = clock.frag
        redraw = 1h
        [pass copy]
        shader = copy.frag
        redraw = once
        [pass sun]
        shader = sun.frag
        redraw = 30s
        ease-strips = 4
        [pass key]
        shader = key.frag
        redraw = keys
        [pass base]
        shader = base.frag
        [pass screen]
        shader = screen.frag
        over = base
        """,
    "clock.frag": "void main() { gl_FragColor = vec4(abs(2.0 * fract(u_time / 7.0) - 1.0)); }",
    "copy.frag": "uniform sampler2D clock; void main() { gl_FragColor = texture2D(clock, v_uv); }",
    "sun.frag": """uniform float u_sun_altitude;
        void main() { gl_FragColor = vec4(abs(2.0 * fract(u_sun_altitude) - 1.0)); }""",
    "key.frag": """uniform vec2 drift;
        void main() { gl_FragColor = vec4(0.5 + 0.5 * sin(6.2831853 * drift.x)); }""",
    "base.frag": """uniform sampler2D copy, sun, key_before, key_after; uniform float u_key_mix;
        void main() {
            vec4 key = mix(texture2D(key_before, v_uv), texture2D(key_after, v_uv), u_key_mix);
            gl_FragColor = v_uv.x < 0.25 ? texture2D(copy, v_uv)
                           : v_uv.x < 0.5 ? texture2D(sun, v_uv) : key;
        }""",
    "screen.frag": """uniform float u_moon_azimuth;
        void main() {
            float level = abs(2.0 * fract(10.0 * u_moon_azimuth) - 1.0);
            gl_FragColor = step(0.75, v_uv.x) * vec4(vec3(level), 1.0);
        }""",
}


@pytest.mark.sanitised
@pytest.mark.parametrize("fps, lapse, most", [
    (30, 1, 2), (7, 1, 2), (25, 0.2, 1), (1, 1, 0), (30, 600, 0), (0.001, 1, 0)])
def test_a_users_passes_are_like_their_stills(folder, fps, lapse, most):
    frames, stills = filmed(write_files(folder, BANDS), "2026-06-21T09:00", 48, fps, [1, 20, 47],
                            *LONDON, *WINDY, "--scale", 0.5, lapse=lapse, size="16x16")
    assert np.abs(frames - stills).max() <= most
    assert len(np.unique(stills[:, 0, 0])) > 1


def test_the_camera_glides_and_so_do_its_stills(folder):
    gaze = write_files(folder, {"gaze.frag": """uniform vec2 u_gaze;
        void main() { gl_FragColor = vec4((u_gaze.x - 220.0) / 12.0); }"""}) / "gaze.frag"
    frames, stills = filmed(gaze, TURNING, 13, 30, range(13), *LONDON, lapse=600, size="2x2")
    steps = np.diff(frames[:, 0, 0])
    assert steps.max() < -5 and np.ptp(steps) <= 2
    assert np.array_equal(frames, stills)


@pytest.mark.sanitised
@pytest.mark.parametrize("fps, lapse, fading", [(4, 200, [2, 3, 4]), (4, 400, []), (1, 50, [])])
def test_at_midnight_a_film_goes_over_to_the_new_days_stills(folder, fps, lapse, fading):
    write_files(folder, {
        "scene.ini": "[phase daily]\nrate = 0\nstart = daily\n[pass screen]\nshader = screen.frag",
        "screen.frag": "uniform float daily; void main() { gl_FragColor = vec4(daily); }"})
    frames, stills = (each[:, 0, 0] for each in filmed(folder, "2026-12-10T23:58:30", 7, fps,
                                                       range(7), lapse=lapse, size="2x2"))
    assert list(np.flatnonzero(frames != stills)) == fading
    assert np.ptp(stills) > 50 and len(set(frames)) == 2 + len(fading)


@pytest.fixture
def clock(folder):
    shader = "void main() { gl_FragColor = vec4(fract(u_time / 100.0)); }"
    return write_files(folder, {"clock.frag": shader}) / "clock.frag"


def test_a_lapse_keeps_the_frame_rate_and_counts_the_skipped_frames(clock):
    options = "--size", "2x2", "--frames", 2, "--time", 5
    fast = run_render(clock, *options, "--skip", 3, "--fps", 25, "--lapse", 250, kind="y4m").stdout
    slow = run_render(clock, *options, "--time", 35, "--fps", 0.1, kind="y4m").stdout
    assert b" F25:1 " in fast and fast.partition(b"\n")[2] == slow.partition(b"\n")[2]


@pytest.mark.xdist_group("moon")
def test_a_lapse_may_reach_the_last_second_of_2200_in_an_old_scene():
    frames, stills = filmed("moon", "2200-12-31T23:59", 2, 1, [1], *LONDON, lapse=59,
                            time=TEN_YEARS)
    assert np.array_equal(frames, stills)


def test_a_feedback_pass_takes_one_step_a_frame_in_a_lapse(folder):
    write_files(folder, {
        "scene.ini": "[pass sum]\nshader = sum.frag\n[pass screen]\nshader = sum.frag",
        "sum.frag": """uniform sampler2D sum;
            void main() { gl_FragColor = texture2D(sum, v_uv) + 20.0 / 255.0; }"""})
    frames = film(folder, 5, "--lapse", 600, size="2x2")[:, 0, 0]
    assert list(np.round((frames - 16) * 255 / 219 / 20)) == [2, 3, 4, 5, 6]


def on_a_terminal(*arguments, status=0):
    """What `moonpane render` writes to a terminal that is its standard error."""
    ours, theirs = pty.openpty()
    with subprocess.Popen([built("moonpane"), "render", "--size=64x64", *map(str, arguments)],
                          stderr=theirs) as process:
        os.close(theirs)
        text = b""
        with contextlib.suppress(OSError), open(ours, "rb", buffering=0) as terminal:
            while more := terminal.read(4096):
                text += more
        assert process.wait(TIMEOUT) == status, text
    return text.decode()


@pytest.mark.sanitised
def test_progress_is_one_line_that_is_cleared(folder, clock):
    text = on_a_terminal(clock, "--frames=4", "--skip=1", "-o", folder / "out.y4m")
    start, *lines, blank, end = text.split("\r")
    assert lines[:2] == ["0 of 5 frames", "1 of 5 frames"] and len(lines) > 2
    assert all(re.fullmatch(r"[2-4] of 5 frames, \d+:\d\d:\d\d left *", line) for line in lines[2:])
    assert start == end == "" and blank == " " * max(map(len, lines))


def test_an_error_has_a_clean_line_after_the_progress(folder, clock):
    (folder / "full.y4m").symlink_to("/dev/full")
    text = on_a_terminal(clock, "--frames=9", "-o", folder / "full.y4m", status=1)
    assert re.fullmatch(r"\r0 of 9 frames\r {13}\r[^\r]*No space left on device\r\n", text)


def test_there_is_no_progress_for_a_still_or_without_a_terminal(folder, clock):
    assert on_a_terminal(clock, "--skip=3", "-o", folder / "out.png") == ""
    assert run("moonpane", "render", clock, "--size=4x4", "--frames=3", "-o",
               folder / "out.y4m").stderr == ""
