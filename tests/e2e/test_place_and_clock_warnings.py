"""The warnings about a place or a clock that would give a wrong sky."""
import os
import subprocess

import pytest

from e2e.almanac import seconds
from e2e.clock import Clock
from e2e.product import built, write_files
from e2e.samples import ALL

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(built_in="own")]

TODAY = "2026-06-01T12:00:00Z"
PI = {"proc/device-tree/model": "Raspberry Pi Zero 2 W Rev 1.0\0"}
WAITING = {"run/systemd/timesync/nothing": ""}
RTC = "sys/class/rtc/rtc0/since_epoch"


@pytest.fixture(autouse=True)
def scenes(folder):
    write_files(folder / "scenes", ALL)


def reports(folder, start, config, date=TODAY, zone="America/Denver"):
    """What status, check and doctor each have to say."""
    clock = Clock(folder, date, zone)
    daemon = start("--headless=16x8", "--scene", "red", config=config, **clock.options)
    env = {**os.environ, **clock.options["env"], "TZ": zone, "MOONPANE_SYSROOT": str(folder)}
    check, doctor = (subprocess.run([built("moonpane-fakeclock"), *command, daemon.config_path],
                                    capture_output=True, text=True, env=env)
                     for command in (["check"], ["doctor", "--config"]))
    assert check.returncode == 0, "a warning is not a mistake"
    return daemon.ctl("status").stdout, check.stderr, doctor.stdout


@pytest.mark.sanitised
def test_a_lost_minus_sign_is_named_everywhere(folder, start):
    for report in reports(folder, start, "[location]\nlatitude = 39.7\nlongitude = 105\n"):
        assert "noon is 10 hours from" in report and "'longitude = -105'" in report


def test_a_clock_in_1970_is_named_everywhere(folder, start):
    for report in reports(folder, start, "", date="1970-01-01T00:10:00Z"):
        assert "the clock reads 1970-01-01" in report and "timedatectl set-ntp" in report


@pytest.mark.sanitised
def test_the_warning_ends_when_its_cause_does(folder, start):
    clock = Clock(write_files(folder, {**PI, **WAITING}), TODAY, "Europe/London")
    daemon = start("--headless=16x8", "--scene", "red", **clock.options,
                   config="[location]\nlatitude = 39.7\nlongitude = -105\n")
    unsynchronised, misplaced = daemon.status()["warnings"]
    assert "not been synchronised" in unsynchronised and "set-timezone" in misplaced
    assert "probably mean" not in misplaced
    write_files(folder, {"run/systemd/timesync/synchronized": ""})
    clock.set_zone("America/Denver")
    assert daemon.status()["warnings"] == []


@pytest.mark.parametrize("files, warns", [
    (PI, True),
    ({**PI, RTC: "35\n"}, True),
    ({**PI, **WAITING, RTC: f"{seconds(TODAY):.0f}\n"}, False),
    (WAITING, True),
    ({}, False),
], ids=["no-time-service", "flat-battery", "good-rtc", "pc-waiting", "container"])
def test_a_clock_that_nothing_has_set(folder, files, warns):
    clock = Clock(write_files(folder, {**files, "empty.conf": ""}), TODAY, "UTC")
    result = subprocess.run([built("moonpane-fakeclock"), "check", folder / "empty.conf"],
                            capture_output=True, text=True, check=True,
                            env={**os.environ, **clock.options["env"],
                                 "MOONPANE_SYSROOT": str(folder)})
    assert ("has not been synchronised" in result.stderr) == warns
