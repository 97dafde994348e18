"""`sleep` and [schedule] ramp, as they reach the screen. tests/unit/test_lighting.c has the
rules."""
import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import ALL

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")


@pytest.fixture
def clock(folder):
    return Clock(folder, "2026-01-10T21:00:00Z", "Europe/London")


@pytest.fixture
def bedroom(folder, start, clock):
    write_files(folder / "scenes", ALL)

    def start_bedroom(schedule=""):
        daemon = start("--headless=64x36", "--state-dir", folder / "state", **clock.options,
                       config=f"[playlist]\nscenes = red\n[schedule]\n{schedule}\n")
        if daemon.status()["power"] == "on":
            daemon.settled()
        return daemon

    return start_bedroom


def shows(daemon, share):
    """Waiting for a reply takes a little time, in which the fade goes on."""
    return daemon.colour()[0] == pytest.approx(255 * share, abs=3)


def events_until_power(watcher):
    kinds = []
    while "power" not in kinds:
        kinds.append(watcher.receive()["event"])
    return kinds


def test_a_sleep_fades_evenly_and_quietly_to_off(bedroom, folder):
    daemon = bedroom()
    saved = folder / "state/state.json"
    with daemon.connect() as watcher:
        watcher.ask("watch")
        daemon.ask("sleep 10 min")
        before = daemon.status()
        assert before["sleep_until"]["local_time"] == "2026-01-10 21:10 GMT"
        wait_for(saved.exists, "the timer to be saved")
        written = saved.stat()
        for share in 0.75, 0.5, 0.25:
            daemon.time.run(600 * (1 - share) - daemon.time.elapsed)
            assert shows(daemon, share)
        status = daemon.status()
        assert (status["brightness"], status["brightness_now"]) == (100, 25)
        assert status["frames"] - before["frames"] == pytest.approx(0.75 * 255, abs=4)
        assert saved.stat().st_mtime_ns == written.st_mtime_ns
        said = daemon.ctl("status").stdout
        assert "Brightness:  100%; a slow fade has it at 2" in said
        assert "Sleep:       fading to off by 2026-01-10 21:10 GMT" in said
        daemon.time.run(160)
        assert events_until_power(watcher) == ["sleep", "status", "power"]
        assert watcher.receive() == {"event": "sleep"}
    status = daemon.status()
    assert (status["power"], status["power_manual"], status["sleep_until"]) == ("off", True, None)
    assert "'power on' wakes it" in daemon.refusal("screenshot")
    assert "already off" in daemon.refusal("sleep 5m")
    daemon.ask("config set schedule.ramp 20m")
    assert daemon.status()["power"] == "off"
    daemon.ask("power on")
    daemon.settled()
    daemon.wait_for_colour([255, 0, 0])


@pytest.mark.optimised
def test_a_sleep_outlasts_a_kill_and_can_be_called_off(bedroom, clock, folder):
    daemon = bedroom()
    assert "or off" in daemon.refusal("sleep soon")
    daemon.ask("sleep 40m")
    wait_for((folder / "state/state.json").exists, "the timer to be saved")
    daemon.kill()
    clock.set("2026-01-10T21:30:00Z")
    daemon = bedroom()
    assert shows(daemon, 0.25)
    daemon.ask("sleep off")
    daemon.wait_for_colour([255, 0, 0])
    daemon.ask("sleep 10m")
    daemon.time.run(300)
    daemon.ask("brightness -10")
    status = daemon.status()
    assert (status["brightness"], status["sleep_until"]) == (40, None)


@pytest.mark.optimised
def test_a_ramp_makes_a_sunrise_that_a_restart_does_not_disturb(bedroom, clock):
    schedule = "off = 23:00-07:00\nramp = 20m\nbrightness = 80"
    clock.set("2026-01-11T06:59:00Z")
    daemon = bedroom(schedule)
    daemon.time.run(59)
    assert "'power on' wakes it" in daemon.refusal("screenshot")
    daemon.time.run(3)
    assert shows(daemon, 0)
    daemon.time.run(298)
    assert shows(daemon, 0.2) and daemon.status()["brightness"] == 80
    daemon.kill()
    clock.set("2026-01-11T07:15:00Z")
    daemon = bedroom(schedule)
    assert shows(daemon, 0.6)
    daemon.time.run(310)
    assert daemon.colour() == [204, 0, 0]
    clock.set("2026-01-11T22:39:00Z")
    daemon.ask("pause")
    daemon.time.run(60 + 900)
    assert shows(daemon, 0.2)
    assert daemon.ask("config set schedule.ramp 10 minutes")["value"] == "600s"
    assert daemon.ask("config set schedule.brightness 40")["value"] == "40%"
    daemon.time.run(2)
    assert shows(daemon, 0.2)
