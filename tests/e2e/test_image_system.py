"""The image's scripts that can be run on folders. tests/image boots the rest."""
import json
import os
import subprocess
import time
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from e2e.product import ROOT, TIMEOUT, built, run, write_files

pytestmark = pytest.mark.optimised
SCRIPTS = ROOT / "image/root/usr/lib/moonpane-image"
SAMPLE = (SCRIPTS / "sample.conf").read_text()
OWN = "[mqtt]\nhost = broker\n"
TYPED = "[playlist]\nduration = 30m\n"
RTF = "{\\rtf1\\ansi\\ansicpg1252\n\\f0 [playlist]\\\nduration = 30m}"


class Card:
    def __init__(self, folder):
        self.fat, self.etc, self.state = folder / "fat", folder / "etc", folder / "state"
        write_files(folder, {"fat/moonpane.conf": SAMPLE, "etc/moonpane.conf": OWN})
        self.configuration = self.etc / "moonpane.conf"
        self.report_path = self.fat / "moonpane-report.txt"

    def do(self, action):
        path = f"{built('moonpane').parent}:{os.environ['PATH']}"
        subprocess.run([SCRIPTS / "card-settings", action, self.fat, self.etc, self.state],
                       env=os.environ | {"PATH": path}, timeout=TIMEOUT, check=True)

    def boot(self, files={}):
        """Returns the configuration that the daemon would read."""
        write_files(self.fat, files)
        self.do("import")
        return self.configuration.read_bytes().decode("latin-1")

    def report(self):
        self.do("report")
        return self.report_path.read_text() if self.report_path.exists() else None

    def kept(self):
        return {path.read_text() for path in self.etc.iterdir()}


@pytest.fixture
def card(folder):
    return Card(folder)


def test_the_sample_and_a_macs_hidden_files_change_nothing(card):
    assert card.boot({"._moonpane.conf": b"\0\5\26\7", "moonpane.conf.bak": TYPED}) == OWN
    assert card.report() is None
    assert card.kept() == {OWN}


def test_every_line_of_the_sample_works(card):
    lines = [line.removeprefix(";") if " = " in line else line for line in SAMPLE.splitlines()]
    card.boot({"moonpane.conf": "\n".join(lines)})
    assert card.report() == "moonpane.conf is in use, and has no mistakes.\n"


@pytest.mark.parametrize("name", ["moonpane.conf", "moonpane.conf.txt", "MOONPANE.TXT",
                                  "Moonpane.Conf.conf"])
def test_the_file_is_found_under_the_names_that_editors_give(card, name):
    assert card.boot({name: TYPED}) == TYPED


def test_a_file_from_notepad_is_understood(card):
    card.boot({"moonpane.conf": "[overlay]\r\ntext = “Zoë”\r\n".encode("utf-16")})
    assert "text = Zoë\n" in run("moonpane", "check", "--print", "--config",
                                 card.configuration).stdout


def test_a_mistake_is_reported_once_and_the_report_goes_with_the_file(card):
    card.boot({"moonpane.conf": TYPED + "fdae = 2s\n"})
    assert "moonpane.conf:3: unknown key 'fdae'" in card.report()
    os.utime(card.report_path, (0, 0))
    card.report()
    assert card.report_path.stat().st_mtime == 0
    card.boot({"moonpane.conf": SAMPLE})
    assert card.report() is None


@pytest.mark.parametrize("name, content, advice", [
    ("moonpane.conf", RTF, "Make Plain Text"),
    ("moonpane.conf.rtf", RTF, "Make Plain Text"),
    ("moonpane.conf.docx", "PK\3\4", "Save As"),
    ("moonpane.conf", ";" * (2**20 + 1), "1024 KB"),
], ids=["rtf", "named rtf", "word", "large"])
def test_a_file_that_is_refused_leaves_the_last_good_one(card, name, content, advice):
    card.boot({"moonpane.conf": TYPED})
    assert card.boot({"moonpane.conf": SAMPLE, name: content}) == TYPED
    assert card.report().startswith(f"{name} is not used") and advice in card.report()


def test_the_newer_of_two_files_is_used(card):
    card.boot({"moonpane.conf": "[display]\nfps = 10\n"})
    os.utime(card.fat / "moonpane.conf", (0, 0))
    assert card.boot({"moonpane.conf.txt": TYPED}) == TYPED
    assert "moonpane.conf is not used, because moonpane.conf.txt is newer" in card.report()


def test_the_later_edit_applies_and_no_edit_is_lost(card):
    edited, retyped = TYPED + "; by ssh\n", TYPED + "; on a laptop\n"
    card.boot({"moonpane.conf": TYPED})
    card.configuration.write_text(edited)
    assert card.boot() == edited
    assert "was changed later" in card.report()
    assert card.boot({"moonpane.conf": retyped}) == retyped
    assert card.kept() == {OWN, edited, retyped}


@pytest.mark.parametrize("edit, expected", [(None, OWN), ("; by ssh\n", "; by ssh\n")])
def test_removing_the_file_undoes_only_what_it_did(card, edit, expected):
    card.boot({"moonpane.conf": "[display]\nrotate = 90\n"})
    card.boot({"moonpane.conf": TYPED})
    if edit:
        card.configuration.write_text(edit)
    (card.fat / "moonpane.conf").unlink()
    assert card.boot() == card.boot() == expected
    assert {OWN, TYPED} <= card.kept()
    assert card.boot({"moonpane.conf": TYPED}) == TYPED


def test_an_import_that_was_cut_short_is_finished(card):
    card.boot({"moonpane.conf": TYPED})
    (card.etc / "moonpane.conf.from-card").rename(card.etc / "moonpane.conf.from-card.new")
    assert card.boot() == TYPED
    (card.fat / "moonpane.conf").unlink()
    assert card.boot() == OWN


def test_the_boot_files_keep_what_is_the_bases(folder):
    config = "dtoverlay=vc4-kms-v3d\n[pi5]\ndtoverlay=nospi10"
    write_files(folder, {"config.txt": config, "cmdline.txt":
                         "console=serial0,115200 console=tty1 root=PARTUUID=5ca1ab1e-02 "
                         "fsck.repair=yes loglevel=7 rootwait resize\r\n"})
    results = []
    for _ in range(2):
        subprocess.run([SCRIPTS / "edit-boot-files", folder], check=True)
        results.append([(folder / name).read_bytes().decode()
                        for name in ("cmdline.txt", "config.txt")])
    line, edited = results[0]
    assert results[1] == results[0]
    assert line.startswith("console=serial0,115200 root=PARTUUID=5ca1ab1e-02 fsck.repair=yes "
                           "rootwait console=tty12 quiet loglevel=0 ")
    assert line.count("\n") == line.count("loglevel") == 1
    assert edited.startswith(config + "\n")
    assert edited.endswith("\n[all]\ndisable_splash=1\nhdmi_ignore_cec_init=1\n")


def may_restart(folder, asked, *replies):
    flag = write_files(folder, {"reboot-required": ""}) / "reboot-required"
    os.utime(flag, (asked, asked))
    result = subprocess.run([SCRIPTS / "may-restart", flag], capture_output=True, text=True,
                            input="\n".join(map(json.dumps, replies)))
    assert not result.stderr
    return result.returncode == 0


def may_restart_now(folder, daemon, **changes):
    return may_restart(folder, time.time() - 26 * 3600, daemon.ask("status") | changes,
                       daemon.ask("config get schedule.brightness"))


def test_a_restart_waits_for_a_lit_screen(folder, start):
    daemon = start()
    assert may_restart_now(folder, daemon)
    assert may_restart(folder, time.time() - 26 * 3600)
    for change in ({"tvs": [{"power": "standby"}]},
                   {"outputs": [{"connected": True, "mode": None}]},
                   {"brightness_now": 40}):
        assert not may_restart_now(folder, daemon, **change), change
    for request in ("sleep 1h", "power off"):
        daemon.ask(request)
        assert not may_restart_now(folder, daemon), request


def test_a_restart_waits_out_the_dim_hours_but_not_a_low_brightness(folder, start):
    daemon = start()
    daemon.ask("config set schedule.brightness 70")
    assert may_restart_now(folder, daemon)
    daemon.ask("brightness 30")
    assert may_restart_now(folder, daemon)
    daemon.ask("brightness auto")
    now = datetime.fromisoformat(daemon.ask("status")["date"]).astimezone(
        ZoneInfo(daemon.ask("status")["time_zone"] or "UTC"))
    earlier, bedtime, morning = (f"{now + timedelta(hours=each):%H:%M}" for each in (-3, 3, 9))
    daemon.ask(f"config set schedule.off {bedtime}-{morning}")
    assert may_restart_now(folder, daemon)
    # The next change darkens the screen, as it does while the screen is fully on.
    daemon.ask(f"config set schedule.dim {earlier}-{bedtime}")
    assert daemon.ask("status")["next_screen_change"]["power"] == "off"
    assert not may_restart_now(folder, daemon)


def test_a_restart_waits_for_four_in_the_places_morning(folder):
    now = datetime.now(timezone.utc)
    # In this zone it is about noon.
    ahead = 12 - now.hour
    four = now.replace(hour=0, minute=0, second=0) + timedelta(hours=4 - ahead)
    status = {"time_zone": f"Etc/GMT{-ahead:+d}"}
    assert may_restart(folder, four.timestamp() - 60, status)
    assert not may_restart(folder, four.timestamp() + 60, status)
