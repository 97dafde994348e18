"""moonpane doctor, on models of a Pi."""
import os
import subprocess

import pytest

from e2e.product import built, run, write_files
from fakepi.boards import NO_EDID, TV_4K, panel, pi4, v3d
from fakepi.machine import Machine


pytestmark = pytest.mark.optimised
PI = {"proc/device-tree/model": "Raspberry Pi 4 Model B Rev 1.4\0",
      "boot/firmware/config.txt": "dtparam=audio=on\r\n  dtoverlay=vc4-kms-v3d,cma-256\r\n"}


def doctor(folder, cards, files, config="", options=()):
    """Returns the faults and the whole report, less what depends on who runs the test."""
    machine = Machine(write_files(folder, {**files, "moonpane.conf": config}))
    machine.install(*cards)
    result = subprocess.run(
        [built("moonpane-fakepi"), "doctor", "--config", folder / "moonpane.conf", *options],
        text=True, capture_output=True,
        env={**os.environ, "MOONPANE_SYSROOT": str(folder), "TZ": "Asia/Tokyo"})
    faults = [line for line in result.stdout.splitlines() if "FAULT" in line]
    assert result.returncode == bool(faults), result.stderr
    assert machine.journal("test", "flip", "blocking", "misuse") == [] == machine.open_cards()
    return [fault for fault in faults if "not in the group" not in fault], result.stdout


@pytest.mark.sanitised
def test_a_sound_machine_is_described(folder):
    faults, report = doctor(folder, [v3d(), pi4(TV_4K)], {})
    assert faults == []
    for fact in ("card0: v3d, which only draws", "card1: vc4", "HDMI-A-1: connected", "1280x720@50",
                 "HDMI-A-2: not connected", "master: none", "llvmpipe", "35.65,139.74"):
        assert fact in report
    assert "EDID" not in report


@pytest.mark.sanitised
def test_the_cma_and_a_screen_with_no_edid_are_told(folder):
    memory = {"proc/meminfo": "MemTotal:  427000 kB\nCmaTotal:   65536 kB\nCmaFree:  100 kB\n"}
    _, report = doctor(folder, [pi4(NO_EDID)], {**PI, **memory})
    assert "64 MB of CMA" in report and "HDMI-A-1: the screen gives no EDID" in report


def test_the_settings_in_a_state_folder_count(folder):
    saved = '{"format":1,"settings":[{"key":"location.place","value":"Leeds","configured":null}]}'
    _, report = doctor(folder, [pi4(TV_4K)], {"state/settings.json": saved},
                       options=["--state-dir", folder / "state"])
    assert "Leeds, England" in report


@pytest.mark.parametrize("alarm, verdict", [("0", "high enough"), ("1", "too low")])
def test_the_power_supply_is_judged_by_the_pis_own_sensor(folder, alarm, verdict):
    sensors = {"hwmon0/name": "ina219\n", "hwmon0/in0_lcrit_alarm": "1\n",
               "hwmon1/name": "rpi_volt\n", "hwmon1/in0_lcrit_alarm": f"{alarm}\n"}
    write_files(folder / "sys/class/hwmon", sensors)
    _, report = doctor(folder, [], PI)
    assert report.count("the voltage is") == 1 and f"the voltage is {verdict}" in report
    assert ("stronger power supply" in report) == (alarm == "1")


@pytest.mark.parametrize("cards, files, fix", [
    ([], {"boot/firmware/config.txt": "#dtoverlay=vc4-kms-v3d\n"},
     "add the line dtoverlay=vc4-kms"),
    ([], {"boot/firmware/config.txt": "dtoverlay=vc4-fkms-v3d\n"}, "the old vc4-fkms-v3d overlay"),
    ([v3d()], {}, "no card in /dev/dri has a connector"),
    ([pi4()], {}, "video=HDMI-A-1:1920x1080@60D"),
    ([pi4(TV_4K, held=True)], {"proc/9/comm": "labwc\n"}, "labwc (process 9); to boot without the"),
    ([pi4(TV_4K)], {}, "that is software, far too slow on a Pi"),
])
def test_the_first_fault_gives_its_fix(folder, cards, files, fix):
    assert fix in doctor(folder, cards, {**PI, **files})[0][0]


ZERO, PI2 = "model-zero-w\0brcm,bcm2835", "2-model-b\0brcm,bcm2836"
ZERO2 = "model-zero-2-w\0brcm,bcm2837"
PI4, PI5 = "4-model-b\0brcm,bcm2711", "5-model-b\0brcm,bcm2712"


@pytest.mark.parametrize("board, release, warning", [
    (ZERO2, "6.12.102+rpt-rpi-v8", "a Pi 0 to 3, which is mended in 6.12.103"),
    (ZERO2, "6.12.103+rpt-rpi-v8", None),
    (ZERO, "6.18.9+", "mended in 6.18.44"),
    (ZERO, "6.18.44+rpt-rpi-v6", None),
    (PI2, "6.6.74+rpt-rpi-v7", "mended in 6.6.151"),
    (PI2, "6.1.0-rpi7-rpi-v7", "mended in 6.1.183"),
    (ZERO2, "6.1.0-59-arm64", None),
    (ZERO2, "7.2.1-v8+", None),
    (ZERO2, "6.99999999999999999999.1", None),
    (PI4, "6.12.75+rpt-rpi-v8", None),
    (PI4, "6.18.29+rpt-rpi-v8", "a Pi 4 when it wakes"),
    (PI4, "6.18.35-v8+", "a Pi 4 when it wakes"),
    (PI4, "6.18.44+rpt-rpi-v8", None),
    (PI5, "6.18.34+rpt-rpi-2712", None),
], ids=lambda value: value and value.split("\0")[0])
def test_a_kernel_that_hangs_this_boards_gpu_is_a_warning(folder, board, release, warning):
    faults, report = doctor(folder, [pi4(TV_4K)], {
        "proc/device-tree/compatible": f"raspberrypi,{board}\0",
        "proc/sys/kernel/osrelease": release + "\n"})
    assert faults == [] and f" {release}\n" in report
    warnings = [line for line in report.splitlines() if "WARNING" in line]
    assert len(warnings) == bool(warning)
    assert all(warning in line and "sudo apt full-upgrade" in line for line in warnings)


CEC, BEDTIME = "[schedule]\ncec = yes\n", "[schedule]\noff = 23:00-07:00\n"
QUIET = "hdmi_ignore_cec_init=1\r\n"


def is_warned_of_waking(folder, card, files, config, path="/boot/firmware/config.txt"):
    faults, report = doctor(folder, [card], files, config)
    assert not any("config.txt" in fault or "hdmi_ignore" in fault for fault in faults)
    lines = [line for line in report.splitlines() if "hdmi_ignore_cec_init" in line]
    assert all("WARNING" in line and "wakes a TV" in line and f"=1 to {path}," in line
               for line in lines)
    return bool(lines)


@pytest.mark.parametrize("model, text, is_warned", [
    ("4 Model B", "#" + QUIET, True),
    ("4 Model B", QUIET + "hdmi_ignore_cec_init=0\n", True),
    ("4 Model B", "hdmi_ignore_cec=1 # no CEC at all\n", False),
    ("4 Model B", "[cm4]\n" + QUIET + "[none]\n[pi4]\n" + QUIET, True),
    ("4 Model B", "[HDMI:1]\n" + QUIET, True),
    ("4 Model B", "[none]\n[pi5]\n[all] # again\n  hdmi_ignore_cec_init:0=1", False),
    ("Zero 2 W", "[pi4]\n" + QUIET, True),
    ("Zero 2 W", "[pi4]\n[pi0]\n" + QUIET, False),
    ("5 Model B", "", False),
])
def test_firmware_that_wakes_the_tv_is_a_warning(folder, model, text, is_warned):
    files = {"proc/device-tree/model": f"Raspberry Pi {model} Rev 1.0\0",
             "boot/firmware/config.txt": "dtoverlay=vc4-kms-v3d\n" + text}
    assert is_warned_of_waking(folder, pi4(TV_4K), files, CEC) == is_warned


@pytest.mark.parametrize("card, config, is_warned", [
    (pi4(TV_4K), "", False),
    (pi4(TV_4K), BEDTIME, True),
    (pi4(dsi=panel(800, 480)), BEDTIME, False),
    (pi4(), CEC, True),
])
def test_that_warning_needs_a_tv_that_is_meant_to_be_off(folder, card, config, is_warned):
    files = {"proc/device-tree/model": PI["proc/device-tree/model"],
             "boot/config.txt": "dtoverlay=vc4-kms-v3d\n"}
    assert is_warned_of_waking(folder, card, files, config, "/boot/config.txt") == is_warned


@pytest.mark.sanitised
def test_the_files_that_config_txt_includes_are_read(folder):
    files = {**PI, "boot/firmware/config.txt": "include absent.txt\r\ninclude more.txt\r\n",
             "boot/firmware/more.txt": "dtoverlay=vc4-kms-v3d\n" + QUIET + "include more.txt\n" * 9}
    assert not is_warned_of_waking(folder, pi4(TV_4K), files, CEC)


@pytest.mark.sanitised
def test_moonpane_as_master_is_no_fault_but_a_bad_configuration_is(folder):
    faults, report = doctor(folder, [pi4(TV_4K, held=True)], {"proc/9/comm": "moonpane\n"},
                            config="[display]\nfps = fast\n")
    assert "master: moonpane (process 9)" in report
    assert len(faults) == 1 and "moonpane.conf:2" in faults[0]


def test_a_user_outside_the_group_is_told_how_to_join(folder):
    env = {**os.environ, "MOONPANE_SYSROOT": str(folder)}
    if os.geteuid() == 0:
        # By descriptor, because that user may not be able to reach the checkout.
        with open(built("moonpane"), "rb") as program:
            report = subprocess.run(
                [f"/proc/self/fd/{program.fileno()}", "doctor"], pass_fds=[program.fileno()],
                user=65534, group=65534, extra_groups=[], env=env,
                capture_output=True, text=True).stdout
        is_member = False
    else:
        report = run("moonpane", "doctor", status=1, env=env).stdout
        is_member = "video" in subprocess.check_output(["id", "-Gn"], text=True).split()
    assert ("usermod -aG video" in report) != is_member
