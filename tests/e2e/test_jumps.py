"""After a jump, the daemon's slow passes and keys neither lag nor smear."""
import numpy as np
import pytest
from PIL import Image

from e2e.almanac import seconds
from e2e.clock import Clock
from e2e.product import write_files

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own"),
              pytest.mark.usefixtures("quick_compiler")]
NOON, MIDNIGHT = "2026-03-20T12:00:00Z", "2026-03-21T00:00:00Z"
# Red is daylight by way of a slow pass, and green by way of a key. Blue is how far the keys have
# to be slid, which is full at four periods.
SCENE = {
    "scene.ini": """
        [scene]
        key-period = 10s
        [phase drift]
        rate = 0.001
        [texture white]
        file = white.png
        [pass slow]
        shader = day.frag
        redraw = 1h
        [pass key]
        shader = day.frag
        redraw = keys
        [pass screen]
        shader = screen.frag
        """,
    "day.frag": """uniform float u_sun_altitude, drift;
        void main() { gl_FragColor = vec4(vec3(step(0.0, u_sun_altitude)), drift); }""",
    "screen.frag": """uniform sampler2D white, slow, key_before, key_after;
        uniform float u_key_mix, drift, drift_before, drift_after;
        void main() {
            float key = mix(texture2D(key_before, v_uv).r, texture2D(key_after, v_uv).r, u_key_mix);
            float slid = mix(abs(drift - drift_before), abs(drift - drift_after), u_key_mix);
            gl_FragColor = texture2D(white, v_uv) *
                           vec4(texture2D(slow, v_uv).r, key, slid / 0.04, 1.0);
        }""",
}


def place(longitude):
    return f"[location]\nlatitude = 0\nlongitude = {longitude}\n"


def correct_the_clock(daemon, clock):
    clock.set(MIDNIGHT)


def choose_a_date(daemon, clock):
    daemon.ask(f"date {MIDNIGHT}")


def wait_between(first, second):
    def jump(daemon, clock):
        daemon.ask(first)
        daemon.time.run(1)
        daemon.time.skip(12 * 3600)
        daemon.ask(second)
    return jump


def move_house(daemon, clock):
    daemon.config_path.write_text(daemon.config_path.read_text().replace(place(0), place(180)))
    daemon.ask("reload")


def stop_the_process(daemon, clock):
    daemon.time.skip(12 * 3600)


def correct_the_clock_when_no_copy_loads(daemon, clock):
    (daemon.scenes / "gauge/white.png").write_text("not a picture")
    clock.set(MIDNIGHT)


@pytest.mark.parametrize("jump, wait", [
    (correct_the_clock, 1), (choose_a_date, 1), (move_house, 1),
    pytest.param(wait_between("pause", "resume"), 1, id="resume"),
    pytest.param(wait_between("power off", "power on"), 1, id="power_on"),
    pytest.param(stop_the_process, 12, marks=pytest.mark.sanitised),
    (correct_the_clock_when_no_copy_loads, 12)])
def test_the_whole_picture_follows_a_jump(folder, play, jump, wait):
    """Where no new copy of the scene fades in, the next key is hurried."""
    write_files(folder / "scenes/gauge", SCENE)
    Image.new("RGB", (2, 2), "white").save(folder / "scenes/gauge/white.png")
    clock = Clock(folder, NOON, "UTC")
    daemon = play(scenes="gauge", more=place(0), **clock.options)
    daemon.time.run(1)
    assert daemon.colour()[:2] == [255, 255]
    jump(daemon, clock)
    for _ in range(wait):
        daemon.time.run(1)
        red, green, slid = daemon.colour()
        assert slid < 128
    assert red == green == 0


@pytest.mark.parametrize("time", ["12:01:20", "12:00:40"])
def test_a_jump_too_small_for_a_fade_is_made_up_smoothly(folder, play, time):
    """The scene shows the seconds since noon."""
    write_files(folder / "scenes", {"seconds.frag": """void mainImage(out vec4 colour, vec2 place) {
        colour = vec4((iDate.w - 43200.0) / 255.0); }"""})
    clock = Clock(folder, "2026-03-20T12:01:00Z", "UTC")
    daemon = play(scenes="seconds", display="fps = 10", **clock.options)
    clock.set(f"2026-03-20T{time}Z")
    shown = []
    for _ in range(11):
        daemon.time.run(4)
        shown.append(daemon.colour()[0])
    assert 0 < min(np.diff(shown)) and max(np.diff(shown)) <= 7
    assert shown[-1] == pytest.approx(seconds(daemon.status()["date"]) - seconds(NOON), abs=2)
