"""The daemon follows [schedule], `power` and `brightness`."""
import pytest

from e2e.almanac import seconds
from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import ALL

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

NOON, EVENING, NIGHT = "2026-01-10T12:00:00Z", "2026-01-10T21:00:00Z", "2026-01-11T01:00:00Z"
MORNING = "2026-01-11T08:00:00Z"
HOURS = "off = 11:30pm to 6.30am\ndim = 20:00-07:00\n"


@pytest.fixture
def clock(folder):
    return Clock(folder, NOON, "Europe/London")


@pytest.fixture
def scheduled(folder, start, clock):
    write_files(folder / "scenes", ALL)

    def start_scheduled(schedule=HOURS, playlist=""):
        return start("--headless=64x36", "--state-dir", folder / "state", **clock.options,
                     config=f"[playlist]\nscenes = red, green\n{playlist}\n"
                            f"[schedule]\n{schedule}\n")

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


def next_event(client, kind, key=None):
    while (event := client.receive())["event"] != kind:
        pass
    return event[key or kind]


@pytest.mark.sanitised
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


def test_a_pause_does_not_outlast_the_night(scheduled, clock):
    daemon = scheduled()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        for ending in (lambda: daemon.ask("power off 1s"), lambda: clock.set(NIGHT),
                       lambda: clock.set(MORNING)):
            wait_for(lambda: not daemon.status()["fading"], "the fade")
            daemon.ask("pause")
            assert next_event(watcher, "pause", "paused")
            ending()
            assert not daemon.status()["paused"]
            assert not next_event(watcher, "pause", "paused")
            daemon.time.run(10)


def test_a_pause_lasts_while_the_screen_stays_on(scheduled, clock):
    daemon = scheduled("dim = 20:00-07:00")
    daemon.ask("power off")
    wait_until_off(daemon)
    for request in "pause", "power on", "brightness 50", "reload":
        daemon.ask(request)
    for date in NIGHT, MORNING:
        clock.set(date)
        assert daemon.settled()["paused"]


def test_starting_at_night_never_lights_the_screen(scheduled, clock):
    clock.set(NIGHT)
    daemon = scheduled()
    assert daemon.ask("scene green")["scene"] == "green"
    wait_until_off(daemon)
    daemon.time.run(10)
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
    daemon.time.run(10)
    wait_for_red(daemon, 255)
    assert daemon.log.count("drawing on") == 1


def test_manual_values_hold_until_their_next_change(scheduled, clock):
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


@pytest.mark.sanitised
def test_a_signed_brightness_is_a_step_from_the_one_in_use(scheduled, clock):
    daemon = scheduled()
    for word, expected in ("+10", 100), ("-10", 90):
        daemon.ctl("brightness", word)
        assert daemon.status()["brightness"] == expected
    daemon.ask("brightness auto")
    clock.set(EVENING)
    for word, expected in (("+5%", 45), ("\u221210", 35), ('" -2,5 %"', 33), ("+0.5", 33),
                           ("-50", 0), ("+1", 1), ("+500", 100), ("-0", 100), ("10", 10)):
        daemon.ask(f"brightness {word}")
        assert light(daemon)[2:] == [expected, True], word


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


def test_each_choice_ends_only_at_a_change_of_its_own_kind(scheduled, clock):
    daemon = scheduled()
    daemon.ask("power off")
    assert daemon.status()["power_until"]["date"] == "2026-01-10T23:30:00Z"
    clock.set(EVENING)
    daemon.ask("brightness 80")
    assert light(daemon) == ["off", True, 80, True]
    daemon.stop()
    clock.set("2026-01-11T06:45:00Z")
    daemon = scheduled()
    assert light(daemon) == ["on", False, 80, True]
    assert "goes back), until 2026-01-11 07:00 GMT" in daemon.ctl("status").stdout
    clock.set(MORNING)
    assert light(daemon) == ["on", False, 100, False]


def test_a_working_week(scheduled, clock):
    daemon = scheduled("off = Mon-Fri 09:00-17:00, Sun-Thu 23:00-07:00, weekends 01:00-09:00")
    for day, hour, power in ((9, 10, "off"), (9, 23, "on"), (10, 2, "off"), (10, 10, "on"),
                             (11, 23, "off"), (12, 6, "off"), (12, 8, "on")):  # the 9th is a Friday
        clock.set(f"2026-01-{day:02}T{hour:02}:30:00Z")
        assert daemon.status()["power"] == power, (day, hour)


def test_a_motion_sensor_keeps_the_screen_up_and_writes_nothing(scheduled, folder):
    daemon = scheduled("off = 00:00-24:00", "duration = 2h")
    for _ in range(3):
        daemon.time.run(10 * 60)
        daemon.ctl("power", "on", "15m")
        wait_for_red(daemon, 255)
    daemon.time.run(13 * 60)
    assert light(daemon)[:2] == ["on", True]
    with daemon.connect() as watcher:
        watcher.ask("watch")
        daemon.time.run(2 * 60)
        assert next_event(watcher, "power") == "off"
    daemon.stop()
    assert not (folder / "state/state.json").exists() and daemon.log.count("drawing on") == 1


@pytest.mark.sanitised
def test_a_time_runs_out_by_itself_and_outlasts_a_restart(scheduled, clock, folder):
    daemon = scheduled("")
    with daemon.connect() as watcher:
        watcher.ask("watch")
        daemon.ask("pause")
        daemon.ask("power off 1s")
        assert [next_event(watcher, "power") for _ in range(2)] == ["off", "on"]
    daemon.ask("power off for 30 minutes")
    daemon.stop()
    daemon = scheduled("")
    assert light(daemon)[0] == "off"
    daemon.ask("power off 8h")
    wait_for(lambda: '"seconds":28800' in (folder / "state/state.json").read_text(), "the write")
    daemon.kill()
    clock.set("2026-01-10T19:00:00Z")
    daemon = scheduled("")
    assert light(daemon)[0] == "off"
    clock.set(EVENING)
    assert light(daemon)[:2] == ["on", False]


@pytest.mark.sanitised
def test_a_hold_lasts_until_power_auto(scheduled, clock):
    daemon = scheduled()
    daemon.ask("power off hold")
    daemon.ask("power on 5m")
    assert light(daemon)[0] == "on"
    daemon.time.run(5 * 60)
    clock.set("2026-01-20T12:00:00Z")
    daemon.config_path.write_text("[playlist]\nscenes = red\n[schedule]\noff = 01:00-02:00\n")
    daemon.ask("reload")
    daemon.stop()
    daemon = scheduled()
    assert light(daemon)[:2] == ["off", True] and daemon.status()["power_held"]
    for request, advice in (("power on soon", "or hold"), ("power auto 5m", "power on 15m"),
                            ("power on 0", "between 1 and")):
        assert advice in daemon.refusal(request)
    daemon.ask("power auto")
    assert light(daemon)[:2] == ["on", False]


def said(daemon):
    """The lines of `moonpanectl status` that are about the light."""
    lines = (line.split(":", 1) for line in daemon.ctl("status").stdout.splitlines())
    return [text.strip() for key, text in lines if key in ("Power", "Brightness", "Next change")]


@pytest.mark.sanitised
def test_status_shows_a_hold_and_promises_only_what_will_happen(scheduled, clock):
    daemon = scheduled()
    manual = "(manual; 'power auto' goes back), until 2026-01-10"
    for request, power, *change in (
        ("power off hold", "off (held by 'power off hold'; 'power auto' goes back)"),
        ("power on 30m", f"on {manual} 12:30 GMT, and then held by 'power off hold'",
         "2026-01-10 12:30 GMT, to power off"),
        ("power on hold", "on (held by 'power on hold'; 'power auto' goes back)",
         "2026-01-10 20:00 GMT, to power on, brightness 40%"),
        ("power off", f"off {manual} 23:30 GMT, and stays off after that",
         "2026-01-11 06:30 GMT, to power on, brightness 40%"),
    ):
        clock.set(NOON)
        daemon.ask(request)
        assert said(daemon) == [power, "100%", *change]


def test_dimming_never_brightens(scheduled, clock):
    daemon = scheduled()
    daemon.ask("brightness 10")
    expected = ["on", "10% (manual; 'brightness auto' goes back), until 2026-01-11 07:00 GMT",
                "2026-01-10 23:30 GMT, to power off"]
    clock.set("2026-01-10T19:59:50Z")
    before = said(daemon)
    daemon.time.run(20)
    assert light(daemon) == ["on", False, 10, True]
    assert before == said(daemon) == expected
    daemon.stop()
    daemon = scheduled()
    assert said(daemon) == expected
    clock.set(MORNING)
    assert light(daemon) == ["on", False, 100, False]


@pytest.mark.parametrize("how", ["reload", "restart"])
def test_an_edit_brightens_the_dim_hours_only_if_it_says_so(scheduled, how):
    daemon = scheduled("dim-brightness = 40")
    daemon.ask("brightness 10")
    old = "dim-brightness = 40"
    for percent, expected in (30, [10, True]), (60, [60, False]):
        new = f"dim = 11:00-13:00\ndim-brightness = {percent}"
        if how == "reload":
            daemon.config_path.write_text(daemon.config_path.read_text().replace(old, new))
            daemon.ask("reload")
        else:
            daemon.stop()
            daemon = scheduled(new)
        assert light(daemon)[2:] == expected
        old = new


@pytest.mark.sanitised
def test_a_timed_choice_outlasts_a_start_with_a_slow_clock(scheduled, clock):
    daemon = scheduled()
    daemon.ask("power off 14d")
    daemon.stop()
    clock.set("2025-12-11T12:00:00Z")
    daemon = scheduled()
    assert light(daemon)[:2] == ["off", True]
    clock.set("2026-01-12T12:00:00Z")
    assert light(daemon)[:2] == ["off", True]
    daemon.stop()
    daemon = scheduled()
    assert daemon.status()["power_until"]["local_time"] == "2026-01-24 12:00 GMT"
    clock.set("2026-01-24T12:01:00Z")
    assert light(daemon)[:2] == ["on", False]


def test_choices_made_before_the_clock_is_set_outlast_its_jump(scheduled, clock, folder):
    write_files(folder, {"run/systemd/timesync/waiting": ""})
    daemon = scheduled()
    daemon.ask("power off 15m")
    daemon.stop()
    daemon = scheduled()
    daemon.ask("brightness 70")
    clock.set("2026-02-10T12:00:00Z")
    write_files(folder, {"run/systemd/timesync/synchronized": ""})
    daemon.time.run(14 * 60)
    assert light(daemon) == ["off", True, 70, True]
    daemon.time.run(60)
    assert light(daemon) == ["on", False, 70, True]


@pytest.mark.sanitised
def test_the_playlist_follows_the_sun(scheduled, clock):
    daemon = scheduled("off = 23:30-09:00", "night-scenes = blue\nfade = 0")
    assert daemon.settled()["playlist"] == ["red", "green"]
    clock.set("2026-01-10T16:20:00Z")
    daemon.wait_for_colour([0, 0, 255])
    clock.set(NIGHT)
    wait_until_off(daemon)
    clock.set("2026-01-11T10:00:00Z")
    assert daemon.settled()["scene"] == "red"
    daemon.ask("scene green")
    clock.set("2026-01-11T17:00:00Z")
    wait_for(lambda: daemon.status()["playlist"] == ["blue"], "the night's list")
    assert daemon.settled()["scene"] == "green"
    assert daemon.ask("loop")["scene"] == "blue"


@pytest.mark.sanitised
def test_a_shuffle_shows_every_scene_in_each_round(play):
    daemon = play(scenes="red, green, blue, dial", playlist="fade = 0\nshuffle = yes")
    shown = [daemon.status()["scene"]] + [daemon.ask("next")["scene"] for _ in range(31)]
    rounds = {tuple(shown[start:start + 4]) for start in range(0, 32, 4)}
    assert len(rounds) > 1 and all(len(set(each)) == 4 for each in rounds)
    assert daemon.ask("prev")["scene"] == shown[-2]


@pytest.mark.sanitised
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


@pytest.mark.sanitised
def test_cec_without_an_adapter_says_so_once_and_still_switches_off(scheduled):
    daemon = scheduled("cec = yes")
    assert "set 'cec = no'" in wait_for(lambda: daemon.status()["last_error"], "the complaint")
    daemon.ask("power off")
    wait_until_off(daemon)
    assert daemon.log.count("no HDMI-CEC adapter") == 1
