"""The daemon follows [schedule], `power` and `brightness`."""
import pytest

from e2e.almanac import seconds
from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import ALL

NOON, EVENING, NIGHT = "2026-01-10T12:00:00Z", "2026-01-10T21:00:00Z", "2026-01-11T01:00:00Z"
MORNING = "2026-01-11T08:00:00Z"
HOURS = "off = 11:30pm to 6.30am\ndim = 20:00-07:00\n"


@pytest.fixture
def clock(folder):
    return Clock(folder, NOON, "Europe/London")


@pytest.fixture
def scheduled(folder, start, clock):
    write_files(folder / "scenes", ALL)

    def start_scheduled(schedule=HOURS):
        return start("--headless=64x36", "--state-dir", folder / "state", **clock.options,
                     config=f"[playlist]\nscenes = red, green\n[schedule]\n{schedule}\n")

    return start_scheduled


def light(daemon):
    status = daemon.status()
    return [status[key] for key in ("power", "power_manual", "brightness", "brightness_manual")]


def wait_for_red(daemon, level):
    daemon.settled()
    wait_for(lambda: daemon.screenshot()[0, 0, 0] == level, f"a red of {level}")


def wait_until_off(daemon):
    wait_for(lambda: not daemon.status()["fading"], "the fade to black")
    assert "'power on' wakes it" in daemon.refusal("screenshot")


def next_event(client, kind):
    while (event := client.receive())["event"] != kind:
        pass
    return event[kind]


def test_a_day_of_dimming_sleeping_and_waking(scheduled, clock):
    daemon = scheduled()
    wait_for_red(daemon, 255)
    assert daemon.status()["next_change"] == {
        "date": "2026-01-10T20:00:00Z", "local_time": "2026-01-10 20:00 GMT", "power": "on",
        "brightness": 40}
    assert "Next change: 2026-01-10 20:00 GMT, to power on, brightness 40%" in daemon.ctl(
        "status").stdout
    clock.set(EVENING)
    wait_for_red(daemon, 102)
    clock.set(NIGHT)
    assert light(daemon) == ["off", False, 40, False]
    wait_until_off(daemon)
    clock.set(MORNING)
    assert light(daemon) == ["on", False, 100, False]
    wait_for_red(daemon, 255)


def test_a_paused_daemon_that_nobody_talks_to_keeps_time(scheduled, clock):
    daemon = scheduled()
    daemon.settled()
    daemon.ask("pause")
    with daemon.connect() as watcher:
        watcher.ask("watch")
        clock.set("2026-01-10T23:29:54Z")
        assert next_event(watcher, "power") == "off"
        clock.set(NOON)
        assert next_event(watcher, "power") == "on"
    wait_for_red(daemon, 255)


def test_starting_at_night_never_lights_the_screen(scheduled, clock):
    clock.set(NIGHT)
    daemon = scheduled()
    assert daemon.ask("scene green")["scene"] == "green"
    wait_until_off(daemon)
    assert daemon.status()["frames"] == 0 and "drawing on" not in daemon.log
    daemon.ask("power on")
    daemon.settled()
    wait_for(lambda: list(daemon.screenshot()[0, 0]) == [0, 102, 0], "dim green")


def test_the_picture_is_drawn_on_its_way_out_and_back(scheduled):
    daemon = scheduled()
    wait_for_red(daemon, 255)
    still = daemon.status()["frames"]
    daemon.ask("power off")
    wait_until_off(daemon)
    dark = daemon.status()["frames"]
    assert dark > still
    daemon.ask("power on")
    wait_for_red(daemon, 255)
    assert daemon.status()["frames"] > dark


def test_going_off_can_be_called_back(scheduled):
    daemon = scheduled()
    daemon.settled()
    with daemon.connect() as client:
        client.send("power off\npower auto")
        assert client.receive()["ok"] and client.receive()["ok"]
    wait_for_red(daemon, 255)
    assert daemon.log.count("drawing on") == 1


def test_manual_values_hold_until_the_next_change(scheduled, clock):
    clock.set(NIGHT)
    daemon = scheduled()
    daemon.ask("power on")
    daemon.ask("brightness 80")
    clock.set("2026-01-11T06:00:00Z")
    assert light(daemon) == ["on", True, 80, True]
    assert "on (manual; 'power auto' goes back)" in daemon.ctl("status").stdout
    daemon.ask("brightness auto")
    assert light(daemon) == ["on", True, 40, False]
    clock.set("2026-01-12T01:00:00Z")
    assert light(daemon) == ["off", False, 40, False]
    assert "'up' is not on, off or auto" in daemon.refusal("power up")


@pytest.mark.parametrize("date, expected", [
    ("2026-01-10T19:00:00Z", ["off", True, 70, True]),
    ("2026-01-09T21:00:00Z", ["off", True, 70, True]),  # a Pi that has yet to learn the time
    ("2026-01-11T12:00:00Z", ["on", False, 100, False]),
])
def test_manual_values_run_out_while_the_daemon_is_stopped(scheduled, clock, date, expected):
    daemon = scheduled()
    daemon.ask("power off")
    daemon.ask("brightness 70")
    daemon.stop()
    clock.set(date)
    assert light(scheduled()) == expected


def test_a_new_time_zone_moves_the_hours_and_the_sun(scheduled, clock):
    daemon = scheduled("off = 20:00-06:00\ndim = sunset-sunrise")
    status = daemon.status()
    assert abs(seconds(status["next_change"]["date"]) - seconds("2026-01-10T16:12:00Z")) < 120
    with daemon.connect() as watcher:
        watcher.ask("watch")
        clock.set_zone("Asia/Tokyo")
        assert next_event(watcher, "power") == "off"
    status = daemon.status()
    assert (status["brightness"], round(status["longitude"])) == (40, 140)
    assert status["next_change"]["local_time"] == "2026-01-11 06:00 JST"


def test_cec_without_an_adapter_says_so_once_and_still_switches_off(scheduled):
    daemon = scheduled("cec = yes")
    assert "set 'cec = no'" in wait_for(lambda: daemon.status()["last_error"], "the complaint")
    daemon.ask("power off")
    wait_until_off(daemon)
    assert daemon.log.count("no HDMI-CEC adapter") == 1
