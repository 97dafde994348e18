"""A scene that was running when the daemon crashed is skipped until it changes."""
import resource
import signal

import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import ALL, GREEN, RED, TYPO

pytestmark = pytest.mark.daemon(simulated=True, built_in="none")

CONFIG = "[playlist]\nscenes = red, green\nfade = 0\n"


@pytest.fixture
def record(folder):
    return folder / "deep/state/crashes"


@pytest.fixture
def boot(folder, start, record):
    write_files(folder / "scenes", ALL)

    def boot_daemon(*arguments, **options):
        daemon = start("--headless=64x36", "--state-dir", record.parent, *arguments, config=CONFIG,
                       **options)
        daemon.settled()
        return daemon

    return boot_daemon


def crash(daemon, number=signal.SIGABRT):
    resource.prlimit(daemon.process.pid, resource.RLIMIT_CORE, (0, 0))
    daemon.process.send_signal(number)
    assert daemon.process.wait(60) != 0
    daemon.kill()


@pytest.mark.parametrize("number", [signal.SIGABRT,
                                    pytest.param(signal.SIGSEGV, marks=pytest.mark.optimised)])
def test_it_is_skipped_until_it_changes(boot, record, number):
    crash(boot(), number)
    daemon = boot("--scene", "red")
    cause = daemon.refusal("scene red")
    assert "red.frag: skipped" in cause and "touch" in cause
    assert cause in daemon.log and cause in daemon.status()["last_error"]
    assert daemon.colour() == GREEN
    write_files(daemon.scenes, {"other.frag": TYPO})
    wait_for(lambda: daemon.errors().get("other"), "a rescan")
    daemon.ask("reload")
    assert daemon.errors()["red"] == cause
    (daemon.scenes / "red.frag").touch()
    daemon.wait_for_colour(RED)
    daemon.stop()
    assert boot().colour() == RED
    assert not record.exists()


@pytest.mark.optimised
def test_the_record_holds_under_a_clock_that_starts_in_the_past(boot, folder, record):
    crash(boot())
    lines = record.read_text()
    daemon = boot(**Clock(folder, "1970-01-02T00:00:00Z", "UTC").options)
    assert "skipped" in daemon.refusal("scene red") and record.read_text() == lines


@pytest.mark.parametrize("command, number", [
    ("scene red", signal.SIGKILL),
    pytest.param("scene green", signal.SIGABRT, marks=pytest.mark.daemon(built_in="own")),
    ("power off", signal.SIGABRT),
    (f"play {len(ALL['red.frag'])} red.frag\n{ALL['red.frag']}".encode(), signal.SIGABRT),
], ids=["killed", "built-in", "dark", "played"])
@pytest.mark.optimised
def test_the_innocent_are_not_blamed(boot, record, command, number):
    daemon = boot()
    daemon.ask(command)
    daemon.settled()
    crash(daemon, number)
    assert not record.exists()


def test_a_scene_that_has_run_long_gets_a_second_chance(boot, record):
    crash(boot())
    version, fingerprint, date, _, name = record.read_text().split()

    def line(days_ago):
        return f"{version} {fingerprint} {int(date) - 86400 * days_ago} 5000 {name}\n"

    record.write_text(f"rubbish\n{line(9)}{line(0)}")
    daemon = boot()
    assert daemon.colour() == RED
    daemon.stop()
    assert record.read_text() == line(9) + line(0)
    record.write_text(2 * line(0))
    assert boot().colour() == GREEN
