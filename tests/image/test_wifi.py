"""One card's life, from its first set-up to a new router. Each case goes on from the one before."""
import json
import re
import subprocess

import pytest
from PIL import Image

from image.radios import Phone, Router, add_radios, give_pi_its_radio
from vm.waiting import wait_for

pytestmark = pytest.mark.xdist_group("wifi")

HOTSPOT = "http://192.0.2.1"
HOME = (b"Home", "mixed", "correct horse")
ODD = (b"../\xff\x00\n\"<b>;\\ \xc3\xa9", "wpa2", " a;b\\c \"d\" #e ")
HIDDEN_HOME = (*HOME, "ignore_broadcast_ssid=1")
OFFICE = (b"Office", "enterprise", "")
ODD_NAME = "../???\"<b>;\\ é"
PHONES_TIME = 2_000_000_000
PROFILES = "/etc/NetworkManager/system-connections"
SHORT_WAITS = """[Service]
ExecStart=
ExecStart=/usr/bin/moonpane-wifi --boot-wait=10 --outage-wait=10 --retry-wait=20
"""
PROBES = ["http://captive.apple.com/hotspot-detect.html",
          "http://connectivitycheck.gstatic.com/generate_204",
          "http://www.msftconnecttest.com/connecttest.txt"]


class Home:
    """A Pi, a phone and a router, and what the owner does with them."""

    def __init__(self, pi):
        self.pi, self.phone, self.router = pi, Phone(pi), Router(pi)
        self.hotspot = None

    def cut_power_and_boot(self):
        self.pi.cut_power()
        self.pi.power_on()
        self.pi.stop_drawing()
        add_radios(self.pi)

    def status(self):
        """From inside the Pi. It counts as a use of the page."""
        return json.loads(self.pi.run("""python3 -IS -c 'import _socket as s
c = s.socket(s.AF_UNIX); c.connect("/run/moonpane-wifi.sock")
c.send(b"{\\"request\\":\\"status\\"}\\n"); print(c.recv(65536).decode())'"""))

    def wait_for_state(self, state):
        return wait_for(lambda: (status := self.status())["state"] == state and status,
                        f"the state '{state}'", pause=1)

    def wait_for_radio(self, line):
        """Until `iw` says so. This does not count as a use of the page."""
        wait_for(lambda: line in self.pi.run("iw wlan0 info"), f"the radio's '{line}'", pause=1)

    def link(self):
        """What the phone's camera reads on the screen."""
        path = self.pi.folder / "camera.png"
        picture = Image.fromarray(self.pi.screen.picture().astype("uint8"))
        picture.resize((picture.width * 3, picture.height * 3), Image.NEAREST).save(path)
        return subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", path], capture_output=True,
                              text=True).stdout.strip()

    def wait_for_link(self, pattern):
        return wait_for(lambda: re.fullmatch(pattern, self.link()), f"a card with {pattern}",
                        pause=1)

    def read_hotspots_card(self):
        found = self.wait_for_link(r"WIFI:T:WPA;S:(moonpane-\w{4});P:(\w{12});;")
        return found[1].encode(), found[2]

    def ask(self, request, page=HOTSPOT, **members):
        return self.phone.post(f"{page}/api/wifi", {"request": request, **members})

    def join(self, name, password, page=HOTSPOT):
        assert self.ask("join", page, ssid=name.hex(), password=password, country="DE") == {
            "ok": True}

    def profiles(self):
        return self.pi.run(f"ls -A {PROFILES}").split()

    def assert_hotspot_has_no_card(self):
        """The phone's join and its request come after the moment at which a card would be sent,
        and a screenshot waits for a card that is being drawn."""
        self.phone.join(*self.hotspot)
        assert self.ask("status")["state"] == "hotspot"
        self.pi.daemon.ask("screenshot /run/shot.png")
        assert self.link() == ""


@pytest.fixture(scope="module")
def home(new_pi):
    with new_pi() as pi:
        home = Home(pi)
        pi.stop_drawing()
        assert pi.wait_until_started() == []
        add_radios(pi)
        pi.write("/etc/systemd/system/moonpane-wifi.service.d/test.conf", SHORT_WAITS)
        pi.run("sync; systemctl daemon-reload; systemctl restart moonpane-wifi")
        yield home
        (pi.folder / "journal.log").write_text(pi.journal(""))


def test_there_is_no_card_without_a_radio(home):
    status = home.status()
    assert (status["state"], status["has_radio"]) == ("waiting", False)
    home.pi.daemon.ask("screenshot /run/shot.png")
    assert home.link() == ""


def test_the_card_lets_a_phone_join_the_hotspot_and_its_probes_open_the_page(home):
    home.router.start(HOME, ODD, OFFICE)
    give_pi_its_radio(home.pi)
    home.hotspot = home.read_hotspots_card()
    home.phone.join(*home.hotspot)
    for probe in PROBES:
        answer = home.phone.visit(probe)
        assert (answer.status, answer.redirect) == (302, f"{HOTSPOT}/")
    assert "<title>moonpane" in home.phone.visit(HOTSPOT).text
    refused = 7  # and not 28, which is curl's status for a timeout
    assert home.phone.visit("https://www.google.com/generate_204").error == refused
    # The router is on channel 1.
    assert re.search(r"channel (6|11) ", home.pi.run("iw wlan0 info"))


def test_the_list_has_each_network_as_text(home):
    status = home.ask("status")
    assert (status["state"], status["saved"], status["country"]) == ("hotspot", [], None)
    assert {(bytes.fromhex(each["ssid"]), each["name"], each["security"])
            for each in status["networks"]} == {
        (b"Home", "Home", "password"), (ODD[0], ODD_NAME, "password"),
        (b"Office", "Office", "unsupported")}
    assert "user name" in home.ask("join", ssid=b"Office".hex(), password="12345678")["error"]
    assert "too short" in home.ask("join", ssid=b"Home".hex(), password="1234567")["error"]


def test_the_card_waits_for_a_stopped_daemon_and_comes_back_with_it(home):
    """It comes before the town is set, which has moonpane-weather call the daemon."""
    home.pi.run("systemctl stop moonpane.service")
    assert home.ask("status")["state"] == "hotspot"
    assert home.pi.attempt("systemctl is-active moonpane.service").stdout == "inactive"
    home.pi.run("systemctl start moonpane.service")
    home.pi.stop_drawing()
    assert home.read_hotspots_card() == home.hotspot


def test_the_phone_sets_the_time_and_the_town(home):
    assert "date" in home.ask("time", seconds=86400)["error"]
    assert home.ask("time", seconds=PHONES_TIME + 0.5) == {"ok": True, "was_set": True}
    now = int(home.pi.run("date +%s"))
    assert 0 <= now - PHONES_TIME < 3600
    assert home.phone.post(f"{HOTSPOT}/api/request", 'config set location.place "Leeds"')["ok"]


def test_the_pages_user_cannot_use_networkmanager(home):
    pid = home.pi.run("systemctl show --value -p MainPID moonpane-web")
    ids = dict(re.findall(r"^(Uid|Gid|Groups):\s*(.*?)\s*$", home.pi.read(f"/proc/{pid}/status"),
                          re.M))
    groups = f"--regid={ids['Gid'].split()[0]} --groups={ids['Groups'].replace(' ', ',')}"
    user = f"setpriv --reuid={ids['Uid'].split()[0]} {groups}"
    for command in ("nmcli radio wifi off", "ls /var/lib/moonpane-wifi/."):
        assert home.pi.attempt(f"{user} {command}").returncode != 0, command
    # Without libnss-systemd, D-Bus turns a dynamic user away. So another user asks what polkit
    # gives to its groups.
    table = home.pi.run(f"setpriv --reuid=nobody {groups} nmcli -t general permissions")
    rights = dict(line.split(":") for line in table.splitlines())
    assert len(rights) > 10 and "yes" not in rights.values(), rights
    assert home.pi.run("stat -c '%a %U %G' /run/moonpane-wifi.sock") == "660 root moonpane-wifi"


@pytest.mark.parametrize("name, password, reason", [
    (ODD[0], "not the password", "password"),
    (HOME[0], "not the password", "password"),
    (b"Nowhere", "not the password", "not-found"),
], ids=["WPA2", "WPA3", "absent"])
def test_a_failed_join_brings_the_hotspot_back_with_the_reason(home, name, password, reason):
    home.join(name, password)
    home.wait_for_state("hotspot")
    assert home.read_hotspots_card() == home.hotspot
    home.phone.join(*home.hotspot)
    status = home.ask("status")
    failure = status["failure"]
    assert (failure["ssid"], failure["reason"]) == (name.hex(), reason)
    assert failure["name"] in failure["message"]
    assert (status["saved"], home.profiles(), len(status["networks"])) == ([], [], 3)
    assert password not in home.pi.journal("") + json.dumps(status)


def test_using_no_network_outlasts_a_power_cut_as_do_the_other_choices(home):
    assert home.ask("dismiss") == {"ok": True}
    wait_for(lambda: not home.link(), "the card to go")
    home.cut_power_and_boot()
    give_pi_its_radio(home.pi)
    home.assert_hotspot_has_no_card()
    status = home.ask("status")
    assert (status["is_dismissed"], status["country"]) == (True, "DE")
    assert "country DE" in home.pi.run("iw reg get")
    assert int(home.pi.run("date +%s")) >= PHONES_TIME
    assert "Leeds" in json.dumps(home.pi.daemon.ask("config get location.place"))


def test_looking_again_finds_a_new_network(home):
    assert home.ask("status")["networks"] == []
    home.router.start(HIDDEN_HOME, ODD)
    assert home.ask("scan") == {"ok": True}
    wait_for(lambda: ODD_NAME in [each["name"] for each in home.status()["networks"]],
             "the router's network", pause=1)
    home.phone.join(*home.hotspot)


def test_after_a_join_the_card_pairs_a_phone_on_the_home_network(home):
    home.join(ODD[0], ODD[2])
    page, code = home.wait_for_link(r"(http://192\.168\.1\.\d+)/#pair=(\d{6})").groups()
    home.phone.join(ODD[0], ODD[2])
    assert "<title>moonpane" in home.phone.visit(page).text
    assert home.phone.visit(f"{page}/api/wifi", '{"request":"status"}').status == 401
    assert home.phone.post(f"{page}/api/pair", {"code": code, "name": "Phone"})["ok"]
    status = home.ask("status", page)
    network = {"ssid": ODD[0].hex(), "name": ODD_NAME}
    assert (status["state"], status["network"], status["saved"]) == ("online", network, [network])
    assert (f"http://{status['address']}", status["is_dismissed"]) == (page, False)
    assert home.pi.run(f"stat -c '%a %n' {PROFILES}/*") == (
        f"600 {PROFILES}/moonpane-{ODD[0].hex()}.nmconnection")


def test_a_wrong_password_does_not_replace_the_right_one(home):
    saved = home.pi.run(f"cat {PROFILES}/*")
    home.join(ODD[0], "not the password", f"http://{home.status()['address']}")
    status = home.wait_for_state("online")
    assert (status["network"]["name"], status["failure"]["reason"]) == (ODD_NAME, "password")
    assert home.pi.run(f"cat {PROFILES}/*") == saved


def test_a_power_cut_just_after_a_hidden_network_is_joined_loses_nothing(home):
    home.join(HOME[0], HOME[2], f"http://{home.status()['address']}")
    assert home.wait_for_state("online")["network"]["name"] == "Home"
    home.cut_power_and_boot()
    saved = wait_for(lambda: home.status()["saved"], "NetworkManager")
    assert {each["name"] for each in saved} == {"Home", ODD_NAME}


def test_a_boot_with_no_router_shows_the_card_until_the_router_is_back(home):
    give_pi_its_radio(home.pi)
    assert home.read_hotspots_card() == home.hotspot
    home.router.start(HIDDEN_HOME)
    wait_for(lambda: not home.link(), "the card to go", pause=1)
    assert home.wait_for_state("online")["network"]["name"] == "Home"


def test_a_router_that_vanishes_and_returns_needs_nobody(home):
    home.router.stop()
    home.assert_hotspot_has_no_card()
    home.phone.leave()
    # A handshake that fails makes NetworkManager give the network up.
    home.router.start((*ODD[:2], "half started"))
    wait_for(lambda: "no-secrets" in home.pi.journal("-u NetworkManager"), "a failed handshake",
             pause=2)
    home.wait_for_radio("type AP")
    home.router.start(ODD)
    home.wait_for_radio("type managed")
    assert home.wait_for_state("online")["network"]["name"] == ODD_NAME
    assert home.link() == ""


def test_forgetting_every_network_brings_the_card_back(home):
    home.phone.join(ODD[0], ODD[2])
    page = f"http://{home.status()['address']}"
    assert home.phone.post(f"{page}/api/pair", {"code": home.pi.daemon.ask("pair")["code"]})["ok"]
    for name in (HOME[0], ODD[0]):
        assert home.ask("forget", page, ssid=name.hex()) == {"ok": True}
    assert home.read_hotspots_card() == home.hotspot
    assert home.profiles() == []


def test_the_hotspot_outlasts_a_restart_of_networkmanager(home):
    home.pi.run("systemctl stop NetworkManager")
    wait_for(lambda: not home.link(), "the card to go")
    home.pi.run("systemctl start NetworkManager")
    give_pi_its_radio(home.pi)
    home.phone.join(*home.read_hotspots_card())
    assert home.ask("status")["state"] == "hotspot"
