"""The daemon's sky: `date`, `status`, and a wall clock that jumps."""
import pytest
from PIL import Image

from e2e.almanac import seconds
from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

FULL, NEW = "2026-03-03T11:33:00Z", "2026-03-19T01:23:00Z"
DRIFT_RATE = 0.01

# Red is the lit share, by way of a pass that is drawn only once. Green drifts as clouds do, and
# blue is the latitude.
GAUGE = {
    "gauge/scene.ini": f"""
        [parameter gain]
        default = 1
        [phase drift]
        rate = {DRIFT_RATE}
        [pass lit]
        shader = lit.frag
        size = 4x4
        redraw = once
        [pass screen]
        shader = screen.frag
        """,
    "gauge/lit.frag": """uniform float u_moon_fraction;
        void main() { gl_FragColor = vec4(u_moon_fraction); }""",
    "gauge/screen.frag": """uniform sampler2D lit; uniform float drift, gain, u_latitude;
        void main() {
            gl_FragColor = vec4(gain * texture2D(lit, vec2(0.5)).r, abs(2.0 * drift - 1.0),
                                0.5 + u_latitude / 180.0, 1.0);
        }""",
}


@pytest.fixture
def clock(folder):
    return Clock(folder, FULL, "America/New_York")


@pytest.fixture
def gauge(folder, play, clock):
    """Starts a daemon whose own wall clock is at a full moon."""
    write_files(folder / "scenes", GAUGE)

    def play_gauge(fade=0, more=""):
        return play(scenes="gauge, red", playlist=f"fade = {fade}", more=more, **clock.options)

    return play_gauge


def lit(daemon):
    return daemon.screenshot()[0, 0, 0]


def is_soon_after(status, date):
    return -1 <= seconds(status["date"]) - seconds(date) < 3600


@pytest.mark.sanitised
def test_a_jump_of_the_clock_fades_and_the_clouds_do_not_lurch(gauge, clock):
    daemon = gauge(fade=600)
    started = daemon.time.elapsed
    red, drift, _ = daemon.screenshot()[0, 0]
    assert red == 255
    # Taken from the clock, the drift would now be far from where it was.
    clock.set("2026-03-19T01:23:50Z")
    wait_for(lambda: lit(daemon) < 255, "the fade to begin")
    assert lit(daemon) > 128 and daemon.status()["fading"]

    daemon.config_path.write_text("[playlist]\nscenes = gauge, red\nfade = 0\n")
    daemon.ask("reload")
    assert is_soon_after(daemon.settled(), NEW)
    red, drift_after, _ = daemon.screenshot()[0, 0]
    assert red == 0
    assert abs(drift_after - drift) <= 2 + 510 * DRIFT_RATE * (daemon.time.elapsed - started + 0.5)


def test_the_sky_follows_the_clock_both_ways_and_a_held_scene_stays_held(gauge, clock):
    daemon = gauge(fade=0.2)
    daemon.ask("scene gauge")
    for date, red in (NEW, 0), (FULL, 255):
        clock.set(date)
        daemon.ask("set gain 1")
        wait_for(lambda: lit(daemon) == red, "the new sky")
        status = daemon.settled()
        assert is_soon_after(status, date) and not status["looping"]


def test_pause_freezes_the_sky_and_resume_catches_up(gauge, clock):
    daemon = gauge()
    daemon.ask("pause")
    frozen = daemon.status()["date"]
    clock.set(NEW)
    daemon.ask("reload")
    assert daemon.settled()["date"] == frozen and lit(daemon) == 255
    daemon.ask("resume")
    wait_for(lambda: lit(daemon) == 0, "the new sky")


def test_a_chosen_date_runs_on_whatever_the_clock_does(gauge, clock):
    daemon = gauge()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        daemon.ctl("date", "2026-03-18", "21:23")
        assert watcher.receive() == {"event": "date", "date": NEW}
    assert lit(daemon) == 0
    clock.set("2026-04-02T02:12:00Z")
    status = wait_for(lambda: (s := daemon.status())["date"] != NEW and s, "the date to run on")
    assert status["date_chosen"] and is_soon_after(status, NEW) and lit(daemon) == 0
    assert "'date now' goes back" in daemon.ctl("status").stdout

    daemon.ask("date now")
    status = daemon.status()
    assert not status["date_chosen"] and is_soon_after(status, "2026-04-02T02:12:00Z")
    assert lit(daemon) > 250


def test_a_date_holds_for_later_scenes_and_while_paused(gauge):
    daemon = gauge()
    for request in "scene red", "pause", f"date {NEW}", "scene gauge":
        daemon.ask(request)
    assert daemon.settled()["date"] == NEW and lit(daemon) == 0
    assert "day must be from 1 to 28" in daemon.refusal("date 2026-02-30")
    assert daemon.status()["date"] == NEW


def test_status_says_where_the_location_came_from_and_a_reload_moves_it(gauge):
    daemon = gauge()
    assert daemon.status()["location_source"] == "time zone"
    assert "40.71N 74.01W (New York, the city of the time zone" in daemon.ctl("status").stdout
    assert daemon.screenshot()[0, 0, 2] == pytest.approx(255 * (0.5 + 40.7 / 180), abs=1)

    with daemon.config_path.open("a") as config:
        config.write("[location]\nlatitude = 45S\nlongitude = 170E\n")
    daemon.ask("reload")
    status = daemon.settled()
    assert (status["latitude"], status["location_source"]) == (-45, "configuration")
    assert daemon.screenshot()[0, 0, 2] == pytest.approx(255 / 4, abs=1)


@pytest.mark.sanitised
def test_a_scene_that_can_no_longer_be_loaded_still_follows_the_clock(folder, gauge, clock):
    picture = folder / "scenes/veiled/veil.png"
    write_files(picture.parent, {
        "scene.ini": "[texture veil]\nfile = veil.png\n[pass screen]\nshader = screen.frag\n",
        "screen.frag": """uniform sampler2D veil; uniform float u_moon_fraction;
            void main() { gl_FragColor = u_moon_fraction * texture2D(veil, vec2(0.5)); }"""})
    Image.new("RGB", (2, 2), "white").save(picture)
    daemon = gauge()
    daemon.ask("scene veiled")
    assert lit(daemon) == 255
    picture.write_text("no longer a picture")
    clock.set(NEW)
    wait_for(lambda: lit(daemon) == 0, "the new sky")
    assert "veil.png" in wait_for(lambda: daemon.status()["last_error"], "the load to fail")
