"""moonpane-weather and moonpane-mqtt, under systemd in a booted Debian. The forecast's server, the
broker and its clients are this machine's programs, run inside the virtual one."""
import re

import pytest

from vm.service import CONFIG, PLAYLIST
from vm.waiting import wait_for

UNITS = ("moonpane-weather.service moonpane-weather.timer moonpane-weather.path "
         "moonpane-mqtt.service moonpane-mqtt.path")
PASSWORD = "/etc/moonpane/mqtt-password"
WEATHER = ("[location]\nlatitude = -37.81\nlongitude = 144.96\n"
           "[weather]\nsource = open-meteo\nurl = http://127.0.0.1:8080/v1/forecast\n")
MQTT = "[mqtt]\nhost = 127.0.0.1\nusername = hall\ntopic = hall\n"
OURS = "chroot /mnt"


@pytest.fixture(scope="module", autouse=True)
def network(debian, configured):
    debian.run("""mount --bind /run /mnt/run; mount --bind /dev /mnt/dev
                  date +%s.%6N >/run/since""")
    yield
    debian.attempt(f"rm -f {PASSWORD}; umount /mnt/run /mnt/dev")


def journal(debian, unit):
    return debian.run(f"journalctl --since=@$(</run/since) --unit={unit} --output=cat --quiet")


def states(debian, units):
    return debian.attempt(f"systemctl is-active {units}").stdout.split()


def wait_for_rest(debian):
    """A path unit misses an edit that is made while its service is starting or running."""
    wait_for(lambda: not debian.run("systemctl list-jobs --no-legend 'moonpane*'") and
             set(states(debian, "moonpane-weather moonpane-mqtt")) <= {"inactive", "failed"},
             "both to have ended")


def configure(debian, sections):
    wait_for_rest(debian)
    debian.write(CONFIG, PLAYLIST + sections)


def test_until_they_are_configured_neither_runs(debian, service):
    wait_for(lambda: states(debian, UNITS) == ["inactive", "active", "active", "inactive",
                                               "active"], "only the triggers to be waiting")
    debian.run("systemctl start moonpane-weather")
    assert journal(debian, "moonpane-weather") == ""
    assert service.status()["weather"] is None


def test_a_recorded_forecast_changes_the_pixels_and_outlasts_its_server(debian, service,
                                                                        forecast_server):
    def redness(picture):
        return picture[..., 0].mean()

    def rain():
        """It changes if the hour turns during the test."""
        return service.ask("weather")["rain"]

    service.ask("scene gauge")
    debian.screen.wait_for(lambda picture: (picture == (0, 0, 255)).all(), "a dry day")
    configure(debian, WEATHER)
    # Rain is summed at the end of its hour.
    service.wait_for_status(lambda s: (s["weather"] or {}).get("rain"), "the forecast")
    debian.screen.wait_for(lambda picture: 3 < redness(picture) < 150, "the rain to begin")
    assert journal(debian, "moonpane-weather") == ""

    debian.run("systemctl stop forecast")
    service.ask("weather off")
    debian.run("systemctl start moonpane-weather")
    assert rain() > 0
    debian.run("systemctl restart moonpane")
    debian.screen.wait_for(lambda picture: abs(redness(picture) - 25.5 * rain()) < 1.5,
                           "all of the rain, at once")

    configure(debian, WEATHER.replace("144.96", "145.5"))
    wait_for(lambda: "no forecast from" in journal(debian, "moonpane-weather"), "a complaint")
    configure(debian, "")


def test_a_client_switches_scene_across_a_restart_of_each_party(debian, service):
    client = "-h 127.0.0.1 -u hall -P secret"

    def retained(topic):
        return debian.attempt(f"{OURS} mosquitto_sub {client} -t hall/{topic} -C 1 -W 2").stdout

    def switch_to(scene):
        wait_for(lambda: retained("availability") == "online", "moonpane to be online")
        debian.run(f"{OURS} mosquitto_pub {client} -t hall/scene/set -q 1 -m {scene}")
        wait_for(lambda: retained("scene") == scene, "the state to come back")
        assert service.status()["scene"] == scene

    debian.write("/run/broker.conf", "user root\nlistener 1883 127.0.0.1\n"
                                     "password_file /run/broker.logins\n")
    debian.run(f"{OURS} mosquitto_passwd -c -b /run/broker.logins hall secret")
    debian.run(f"systemd-run --unit=broker {OURS} /usr/sbin/mosquitto -c /run/broker.conf")
    debian.run(f"echo secret >{PASSWORD}; chmod 644 {PASSWORD}")
    configure(debian, MQTT)
    wait_for(lambda: "chmod 600" in journal(debian, "moonpane-mqtt"), "a refusal")
    wait_for_rest(debian)
    debian.run(f"chmod 600 {PASSWORD}")

    switch_to("flicker")
    debian.run("systemctl restart broker")
    switch_to("still")
    debian.run("systemctl restart moonpane-mqtt")
    switch_to("flicker")

    debian.run("systemctl stop moonpane")
    wait_for(lambda: retained("availability") == "offline", "moonpane to be offline")
    debian.attempt("systemctl start moonpane-weather moonpane-mqtt")
    assert "active" not in states(debian, f"moonpane {UNITS}"), "it was stopped on purpose"
    debian.run("systemctl start moonpane")
    switch_to("still")
    debian.run("systemctl stop broker")


def test_systemd_finds_no_fault_and_little_exposure(debian, service):
    result = debian.attempt("systemd-analyze verify --man=no moonpane.service moonpane.socket "
                            "moonpane-web.service moonpane-web.socket "
                            f"moonpane-weather-restart.service {UNITS}")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    scores = re.findall(r"level for (\S+)\.service: ([\d.]+)", debian.run(
        "systemd-analyze security moonpane moonpane-weather moonpane-mqtt moonpane-web"))
    print(scores)
    assert len(scores) == 4 and all(float(score) <= 1.5 for _, score in scores)
