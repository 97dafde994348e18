"""The first boot of a card that has been given nothing."""
import re

import pytest

from image.watching import console_text, first_light
from vm.pictures import is_moonlit

pytestmark = pytest.mark.xdist_group("boot")

NETWORK = re.compile(r"network(-online)?\.target|time-sync\.target|.*wait-online.*|"
                     r"NetworkManager\.service|cloud-(config|final)\.service")


def test_the_first_thing_on_the_screen_is_the_sky(first_boot):
    assert is_moonlit(first_boot.first_light), f"see {first_boot.pi.folder}/first-light.png"
    assert first_boot.console_text == ""


def test_the_daemon_goes_on_drawing(first_boot):
    daemon = first_boot.pi.daemon
    daemon.ask("resume")
    daemon.wait_for_frames(3)
    status = daemon.status()
    daemon.ask("pause")
    assert (status["scene"], status["last_error"]) == ("moonlit", None)


def test_the_page_answers(first_boot):
    assert first_boot.page.status == 200
    assert b"<title>moonpane" in first_boot.page.body


def test_no_unit_has_failed(first_boot):
    assert first_boot.failed_units == [], first_boot.pi.journal()


def test_systemd_has_dropped_no_unit_to_break_a_cycle(first_boot):
    assert "ordering cycle" not in first_boot.pi.journal("_PID=1")


def test_the_picture_is_not_ordered_after_the_network(first_boot):
    """test_power_cuts.py boots with no network, but there a wait for one may be short."""
    units = [dict(line.split("=", 1) for line in unit.splitlines()) for unit in first_boot.pi.run(
        "systemctl show --all -p Id,After,InactiveExitTimestampMonotonic '*'").split("\n\n")]
    after = {unit["Id"]: unit["After"].split() for unit in units
             if unit["InactiveExitTimestampMonotonic"] != "0"}
    chains = {"moonpane.service": "moonpane.service"}
    for unit in (queue := list(chains)):
        for earlier in after[unit]:
            if earlier in after and earlier not in chains:
                chains[earlier] = f"{chains[unit]} after {earlier}"
                queue.append(earlier)
    assert "local-fs.target" in chains and "NetworkManager.service" in after
    assert [chain for unit, chain in chains.items() if NETWORK.fullmatch(unit)] == []


def test_no_account_has_a_password_that_works(first_boot):
    hashes = dict(line.split(":")[:2] for line in first_boot.pi.read("/etc/shadow").splitlines())
    assert "root" in hashes
    assert [name for name, text in hashes.items() if not text.startswith(("!", "*"))] == []
    assert {line.split(":")[1] for line in first_boot.pi.read("/etc/passwd").splitlines()} == {"x"}


def test_only_the_page_listens_to_the_network(first_boot):
    addresses = [line.split()[3] for line in first_boot.pi.run("ss -Hltn").splitlines()]
    assert {address.rpartition(":")[2] for address in addresses} == {"80"}


@pytest.mark.xdist_group("base")
def test_the_same_checks_find_text_on_the_base(new_pi, base):
    with new_pi(image=base) as pi:
        assert not is_moonlit(first_light(pi))
        assert console_text(pi)
