"""moonpane-mqtt, between a real daemon and a real broker."""
import json
import signal
import socket
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from e2e import samples
from e2e.broker import Bridge, Broker, make_certificate
from e2e.clock import Clock
from e2e.daemon import Client, simulations, wait_for
from e2e.home_assistant import HomeAssistant, check_description
from e2e.product import ROOT, run, write_files

# The bridge is sanitised all the same.
pytestmark = [pytest.mark.optimised, pytest.mark.daemon(built_in="own")]

ODD_NAMES = [*samples.ODD_NAMES, "lune d’été 月", "None"]
KINDS = {
    "kinds/screen.frag": samples.flat(1, 1, 0),
    "kinds/scene.ini": """
        [parameter level]
        range = 5 to 50
        default = 20
        [parameter cloud-count]
        type = integer
        range = 1 to 7
        default = 3
        [parameter facing]
        type = angle
        choices = auto, moon
        default = auto
        [parameter style]
        choices = none, fancy
        default = none
        [parameter stars]
        type = switch
        default = yes
        [parameter tint]
        type = colour
        default = #102030
        [parameter grain]
        range = 0 to 0.0005
        default = 0.0001
        [pass screen]
        shader = screen.frag
        """,
}
CLOUDY = {
    "cloudy/screen.frag": "uniform float cover, cover_set; void main() { gl_FragColor = "
                          "vec4(mix(u_weather_low, cover, cover_set), 0.0, 0.0, 1.0); }",
    "cloudy/scene.ini": """
        [parameter cover]
        default = 0.45
        overrides = low, middle, high
        [parameter speed]
        range = 0 to 10
        default = 1
        weather = wind
        weather-range = 0 to 50
        [pass screen]
        shader = screen.frag
        """,
}
LOGIN = ("hall", " pass #wörd ")


class House:
    """Starts the parties other than the daemon, and stops them all."""

    def __init__(self, folder):
        self.folder = folder
        self.closers = []

    def start_broker(self, **options):
        self.broker = Broker(self.folder, **options)
        self.closers.append(self.broker.stop)
        self.settings = f"host = 127.0.0.1\nport = {self.broker.port}\ntopic = hall\n"

    def start_home(self, components=None):
        home = HomeAssistant(self.broker.port, components)
        self.closers.append(home.close)
        return home

    def start_bridge(self, settings=None, folder=None, **options):
        bridge = Bridge(folder or self.folder, f"bridge{len(self.closers)}",
                        settings or self.settings, **options)
        self.closers.append(bridge.stop)
        return bridge

    def start_all(self, **options):
        self.start_broker()
        home, bridge = self.start_home(), self.start_bridge(**options)
        home.wait_for_availability("online")
        return home, bridge

    def close(self):
        if self.closers:
            try:
                self.closers.pop()()
            finally:
                self.close()


@pytest.fixture
def house(folder):
    house = House(folder)
    yield house
    house.close()


def write_password(folder, text, mode=0o600):
    path = write_files(folder, {"etc/moonpane/mqtt-password": text}) / "etc/moonpane/mqtt-password"
    path.chmod(mode)
    return path


def refusal(folder, settings):
    bridge = Bridge(folder, "refused", settings)
    try:
        assert bridge.process.wait(60) == 1
    finally:
        bridge.kill()
    return bridge.log


def test_the_controls_reach_the_daemon_and_their_states_come_back(play, house, folder):
    write_files(folder / "scenes", {f"{name}.frag": samples.flat(1, 1, 0) for name in ODD_NAMES})
    daemon = play(playlist="fade = 0\ninterval = 1h")
    home, bridge = house.start_all(simulated=True)
    assert (home.state("Scene"), home.state(None), home.state("Pause")) == ("red", "ON", "OFF")

    for button, scene in ("Next scene", "green"), ("Previous scene", "red"):
        home.command(button)
        home.wait_for_state("Scene", scene)
    for name in ODD_NAMES:
        option, = (each for each in home.entities()["Scene"]["options"]
                   if each.strip() == name.strip(" \u200e"))
        home.command("Scene", option)
        home.wait_for_state("Scene", option)
        assert daemon.status()["scene"] == name
    home.command("Back to playlist")
    wait_for(lambda: daemon.status()["looping"], "the playlist")
    for state in "ON", "OFF", "ON":
        home.command("Pause", state)
        home.wait_for_state("Pause", state)
        assert daemon.status()["paused"] == (state == "ON")

    home.command(None, "OFF")
    home.wait_for_state(None, "OFF")
    home.wait_for_state("Pause", "OFF")
    home.dim(40)
    home.wait_for_state(None, "ON")
    home.wait_for_brightness(40)
    assert daemon.status()["brightness"] == 40
    daemon.ask("power on hold")
    bridge.time.set_running(False)  # so that the slider's two messages come at one moment
    home.dim(60)
    home.command("Brightness by schedule")
    wait_for(lambda: not daemon.status()["brightness_manual"], "the scheduled brightness")
    bridge.time.set_running(True)
    assert daemon.status()["power_held"]
    home.command("Power by schedule")
    wait_for(lambda: not daemon.status()["power_manual"], "the scheduled power")
    assert "warning" not in bridge.log


@pytest.mark.daemon(built_in="none")
def test_what_others_do_to_the_daemon_is_reported(play, house, folder):
    daemon = play()
    home, _ = house.start_all()
    daemon.ask("date 2026-03-03T11:33Z")
    home.wait_for_state("Moon phase", "full moon")
    daemon.ask("date 2026-03-25T19:00Z")
    home.wait_for_state("Moon phase", "first quarter")

    daemon.ctl("play", folder / "scenes/red.frag")
    home.wait_for_state("Scene", None)
    write_files(folder / "scenes", {"new.frag": samples.CLOCK})
    daemon.ask("scene new")
    home.wait_for_state("Scene", "new")

    assert home.state("Last error") == "no error"
    daemon.config_path.write_text("[playlist]\nscenes = new\n" + f"{'é' * 30} = 1\n" * 9)
    error = daemon.refusal("reload")
    assert len(error) > 255
    home.wait_for_state("Last error", error.replace("\n", " ")[:255])

    assert home.state("Frame rate") >= 0 and home.count("/frame-rate") == 1
    assert home.count("/power") == home.count("/availability") - home.history.count(
        ("hall/availability", "offline")) == 1


def test_the_parameters_are_those_of_the_current_scene(play, house, folder):
    write_files(folder / "scenes", KINDS)
    daemon = play(scenes="dial")
    home, bridge = house.start_all()
    assert [home.state(name) for name in ("Level", "Speed", "Style")] == [0.2, 1, "plain"]

    home.command("Scene", "kinds")
    home.wait_for_state("Scene", "kinds")
    home.wait_for_state("Level", 20)
    expected = {"Level": ("number", 20), "Cloud count": ("number", 3), "Facing": ("number", None),
                "Facing mode": ("select", "auto"), "Style": ("select", "none "),
                "Stars": ("switch", "ON"), "Tint": ("text", "#102030"), "Grain": ("text", "0.0001")}
    wait_for(lambda: expected == {name: (entity["platform"], home.state(name))
                                  for name, entity in home.entities().items()
                                  if "parameter/" in entity.get("state_topic", "")}, "the controls")
    assert [home.entities()[name]["step"] for name in ("Level", "Cloud count")] == [0.1, 1]

    changes = {"Level": 7.5, "Cloud count": 7, "Facing": 90, "Style": "fancy", "Stars": "OFF",
               "Tint": "#ff8000"}
    for name, value in changes.items():
        home.command(name, value)
    for name, value in changes.items():
        home.wait_for_state(name, value)
    home.wait_for_state("Facing mode", None)
    assert daemon.ask("get level")["value"] == 7.5
    home.command("Facing mode", "moon")
    home.wait_for_state("Facing", None)
    home.command("Reset parameters")
    home.wait_for_state("Level", 20)
    daemon.ask("set level 33")
    home.wait_for_state("Level", 33)

    bridge.stop()
    daemon.ask("scene red")
    house.start_bridge()
    wait_for(lambda: not set(expected) & set(home.entities()), "the old controls to go")


@pytest.mark.daemon(built_in="none")
def test_changes_made_elsewhere_are_seen_while_the_bridges_clock_stands_still(play, house):
    def see(change, is_seen):
        bridge.time.run(1)  # for Home Assistant to read the last description
        change()
        wait_for(is_seen, "the change")

    daemon = play("--scene", "dial")
    home, bridge = house.start_all(simulated=True)
    bridge.time.set_running(False)
    see(lambda: daemon.ask("set level 0.5"), lambda: home.state("Level") == 0.5)
    see(lambda: write_files(daemon.scenes, {"new.frag": samples.flat(1, 1, 0)}),
        lambda: "new" in home.entities()["Scene"]["options"])
    see(lambda: daemon.ask("config set location.place Leeds, England"),
        lambda: home.state("Place") == "Leeds, England, United Kingdom")
    see(lambda: home.command("Sleep in 30 minutes"), lambda: home.state("Goes to sleep"))
    assert home.state("Goes to sleep") == daemon.status()["sleep_until"]["date"]
    see(lambda: daemon.ask("sleep off"), lambda: not home.state("Goes to sleep"))


def test_a_removal_is_followed_by_a_description_without_it_whoever_was_away(play, house):
    daemon = play(scenes="dial")
    home, bridge = house.start_all(simulated=True)

    def wait_for_controls(are_there):
        def is_so():
            bridge.time.run(0.1)
            return ("Level" in home.entities()) == are_there
        wait_for(is_so, "the scene's controls")
        home.wait_for_no_removals()

    daemon.ask("scene red")
    wait_for_controls(False)
    daemon.ask("scene dial")
    wait_for_controls(True)
    with_dial = dict(home.components)

    home.close()
    descriptions = house.start_home()
    daemon.ask("scene red")
    wait_for(lambda: descriptions.count("/config") == 3, "the removal and what follows it")
    home = house.start_home(dict(with_dial))
    home.publish("homeassistant/status", "online")
    wait_for_controls(False)

    bridge.kill()
    house.broker.stop()
    house.broker.start()
    home = house.start_home(dict(with_dial))
    bridge = house.start_bridge(simulated=True)
    wait_for_controls(False)


@pytest.mark.parametrize("schedule", ["", "dim = 00:00-23:59\ndim-brightness = 0"])
def test_a_black_screen_is_a_lamp_that_is_off_and_on_gives_a_picture(play, house, folder, schedule):
    daemon = play(more=f"[schedule]\n{schedule}\n",
                  **Clock(folder, "2027-01-10T12:00:00Z", "UTC").options)
    home, _ = house.start_all()
    if not schedule:
        home.publish("hall/brightness/set", "-40")
        home.wait_for_brightness(60)
        daemon.ask("brightness 0")
    home.wait_for_state(None, "OFF")
    home.command(None, "OFF")
    home.command(None, "ON")
    home.wait_for_state(None, "ON")
    level = 100 if schedule else 60
    home.wait_for_brightness(level)
    status = daemon.status()
    assert (status["power"], status["brightness"]) == ("on", level)


@pytest.mark.daemon(built_in="own", simulated=True)
def test_a_control_shows_the_value_in_use_and_can_go_back_to_the_weather(play, house, folder):
    write_files(folder / "scenes", CLOUDY)
    daemon = play(scenes="cloudy", more="[scene cloudy]\nspeed = 9\n")
    home, bridge = house.start_all(simulated=True)

    def wait_for_control(name, value, follows):
        def is_so():
            bridge.time.run(0.5)
            return (home.state(name), home.state(f"{name} follows the weather")) == (value, follows)
        wait_for(is_so, f"{name} to be {value} and {follows}", step=1)

    wait_for_control("Speed", 9, "OFF")
    daemon.ask("weather low=0.8 high=0.3 wind=20")
    daemon.time.run(400)
    wait_for_control("Cover", 0.8, "ON")
    home.command("Cover", 0.2)
    wait_for_control("Cover", 0.2, "OFF")
    home.command("Cover follows the weather", "ON")
    wait_for_control("Cover", 0.8, "ON")
    wait_for(lambda: daemon.colour() == [204, 0, 0], "the reported cloud")

    home.command("Speed follows the weather", "ON")
    wait_for_control("Speed", 4, "ON")
    home.command("Speed follows the weather", "OFF")
    wait_for_control("Speed", 4, "OFF")

    bridge.time.set_running(False)
    daemon.ask("weather low=0.1 wind=0")
    states, start = home.count("/parameter/cover"), bridge.time.elapsed
    wait_for(lambda: bridge.time.run(1) or home.state("Cover") < 0.5, "the cloud to thin", step=1)
    assert home.count("/parameter/cover") - states <= 1 + (bridge.time.elapsed - start) / 10
    daemon.time.run(400)
    wait_for_control("Cover", 0.3, "ON")
    assert home.state("Speed") == 4


@pytest.mark.daemon(built_in="shipped")
def test_the_shipped_scenes_say_which_parameters_override_the_weather(play):
    scenes = {each["name"]: each for each in play().ask("list")["scenes"]}
    for folder in (ROOT / "shaders/scenes").iterdir():
        code = "".join(path.read_text() for path in folder.iterdir() if path.is_file())
        for parameter in scenes[folder.name]["parameters"]:
            if f"{parameter['name']}_set" in code:
                assert parameter.get("follows_weather"), (folder.name, parameter["name"])


def test_a_stations_weather_comes_as_words_or_as_json(play, house):
    daemon = play()
    home, bridge = house.start_all()

    def wait_for_weather(payload, **expected):
        home.publish("hall/weather/set", payload)
        wait_for(lambda: expected == {key: reply[key] for reply in [daemon.ask("weather")]
                                      for key in reply["ages"]}, payload)

    wait_for_weather("rain=1.5 wind=unavailable,\nwind-from=250", rain=1.5, wind_from=250)
    wait_for_weather(json.dumps({"wind_from": "90", "low": 0.5, "rain": None, "snow": "unknown"}),
                     rain=1.5, wind_from=90, low=0.5)
    station = {"wind_avg_km_h": 18, "humidity": 80, "rain_mm": 446.7, "note": "x" * 2000}
    wait_for_weather(json.dumps(station), rain=1.5, wind_from=90, low=0.5, wind=5)
    for payload, message in (('{"rian": 1}', "did you mean 'rain'"), ("{rain: 1}", "not JSON"),
                             ("low=70", "0 to 1"), ("rain=unknown", "no reading")):
        home.publish("hall/weather/set", payload)
        home.wait_for_error(message)
    wait_for_weather("wind=unavailable km/h wind-from=NW rain=0.1 in/h temperature=71",
                     rain=2.54, wind_from=315, low=0.5, wind=5)
    home.wait_for_error("71F")
    wait_for_weather("off")
    home.wait_for_state("Last error", "no error")


def test_no_retained_or_malformed_message_changes_anything(play, house):
    daemon = play(scenes="dial")
    house.start_broker()
    home = house.start_home()
    home.publish("hall/scene/set", "blue", retain=True)
    bridge = house.start_bridge()
    bridge.wait_for_log("hall/scene/set: ignoring a retained message")
    home.wait_for_availability("online")
    home.wait_for_error("retained")

    for subject, payload, message in (
            ("scene", "blue\npower off", "scene/set: the message has a line break"),
            ("power", "on\rpower off", "power/set: the message has a line break"),
            ("parameter/level", "1\npause", "level/set: the message has a line break"),
            ("parameter/level 1", "pause", "not a parameter's name"),
            ("weather", '{"rain": "1\\npause"}', "weather/set: rain"),
            ("brightness", b"5\0\npause", "not text"),
            ("scene", "blue" + " " * 5000, "send at most"),
            ("scene", "nowhere", "scene/set: unknown scene 'nowhere'"),
            ("play", "100", "unknown topic 'play'")):
        home.publish(f"hall/{subject}/set", payload)
        bridge.wait_for_log(message)
        home.wait_for_error(message)
    status = daemon.status()
    assert [status[key] for key in ("scene", "power", "paused", "brightness")] == [
        "dial", "on", False, 100]
    assert daemon.ask("get level")["value"] == 0.2


def test_a_flood_and_a_stalled_daemon_hold_nothing_up(play, house):
    daemon = play()
    home, bridge = house.start_all()

    def peak_kilobytes():
        status = Path(f"/proc/{bridge.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0])

    home.wait_for_no_removals()
    descriptions = home.count("/config")
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        home.command("Scene", "green")
        home.command("Pause", "ON")
        before = peak_kilobytes()
        home.publish("hall/scene/set", b"x" * (20 << 20))
        home.command("Scene", "a\nb")
        bridge.wait_for_log("line break")
        assert peak_kilobytes() - before < 10_000

        subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", str(house.broker.port), "-t",
                        "hall/brightness/set", "-l"], input=b"50\n" * 3000 + b"77\n", check=True)
        home.publish("homeassistant/status", "online")
        wait_for(lambda: home.count("/config") > descriptions, "an answer while it is stalled")
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    home.wait_for_brightness(77)
    home.wait_for_state("Scene", "green")
    home.wait_for_state("Pause", "ON")
    assert bridge.log.count("some are dropped") == 1
    home.wait_for_error("some are dropped")


@pytest.mark.daemon(built_in="own", simulated=True)
def test_a_flood_of_scene_commands_holds_up_no_other_and_the_last_one_wins(play, house):
    daemon = play(playlist="fade = 0\ninterval = 1h")
    home, bridge = house.start_all()
    with daemon.connect() as watcher:
        watcher.ask("watch")
        simulations.remove(daemon.time)  # While its clock stands still, the scenes have to wait.
        for _ in range(10):
            home.command("Scene", "green")
            home.command("Next scene")
        for name, payload in (("Scene", "dial"), ("Scene", "nowhere"), ("Pause", "ON"),
                              (None, "OFF"), ("Scene", "a\nb")):
            home.command(name, payload)
        bridge.wait_for_log("line break")
        still_clock = SimpleNamespace(run=lambda seconds: daemon.time.run(0))
        with Client(daemon.socket_path, still_clock) as asker:
            wait_for(lambda: asker.ask("status")["power"] == "off", "the screen to go off")
        simulations.add(daemon.time)
        events = []
        while "dial" not in events:
            event = watcher.receive()
            events.append(event.get("scene", event["event"]))
    assert {"pause", "power"} <= set(events)
    assert events.count("green") <= 2
    home.wait_for_error("unknown scene 'nowhere'")
    assert daemon.status()["scene"] == "dial"


def test_it_carries_on_after_a_restart_of_each_party(play, house):
    daemon = play()
    home, bridge = house.start_all()
    unique_ids = {entity["unique_id"] for entity in home.entities().values()}

    def switch_to(scene):
        home.wait_for_availability("online")
        home.command("Scene", scene)
        home.wait_for_state("Scene", scene)
        assert daemon.status()["scene"] == scene
        assert {entity["unique_id"] for entity in home.entities().values()} == unique_ids

    daemon.stop()
    home.wait_for_availability("offline")
    home.command("Pause", "ON")
    bridge.wait_for_log("ignored, because moonpane is not running")
    daemon = play()
    switch_to("green")
    assert home.state("Pause") == "OFF"

    bridge.kill()
    home.wait_for_availability("offline")
    bridge = house.start_bridge()
    switch_to("blue")

    home.close()
    house.broker.stop()
    house.broker.start()
    home = house.start_home()
    switch_to("red")

    for memory in home.devices, home.components, home.last:
        memory.clear()
    home.publish("homeassistant/status", "online")
    switch_to("green")

    bridge.stop()
    home.wait_for_availability("offline")


def test_two_pis_with_copies_of_one_card_are_two_devices(play, house, folder):
    play()
    house.start_broker()
    home = house.start_home()
    for serial in "10000000a1b2c3d4", "10000000a1b2c3d5":
        pi = write_files(folder / serial, {"sys/firmware/devicetree/base/serial-number": serial})
        (pi / "control.sock").symlink_to(folder / "control.sock")
        house.start_bridge(f"host = 127.0.0.1\nport = {house.broker.port}", folder=pi)
    wait_for(lambda: len(home.devices) == 2, "two devices")
    home.wait_for_availability("online")
    assert len({device["availability_topic"] for device in home.devices.values()}) == 2


def test_tls_and_a_password_and_the_ways_to_get_them_wrong(play, house, folder):
    play()
    house.start_broker(login=LOGIN)
    home, broker = house.start_home(), house.broker
    secure = f"host = 127.0.0.1\nport = {broker.tls_port}\nusername = hall\n"
    trusting = f"{secure}ca-file = {broker.certificate}\n"
    write_password(folder, "wrong\n")
    mistakes = {
        trusting: "it refused the login; check 'username'",
        f"{secure}ca-file = {make_certificate(folder, 'other')}": "certificate verify failed",
        f"{secure}tls = yes": "certificate verify failed",
        trusting.replace("127.0.0.1", "localhost"): "host name verification failed",
        f"{secure}ca-file = {folder}/missing.crt": "missing.crt: No such file",
        secure: "check 'port' and 'tls'",
    }
    bridges = [house.start_bridge(settings) for settings in mistakes]
    for bridge, message in zip(bridges, mistakes.values()):
        bridge.wait_for_log(message)
    for bridge in bridges[1:]:
        bridge.stop()
    assert not home.devices

    write_password(folder, f"\ufeff{LOGIN[1]}\r\n")
    home.wait_for_availability("online")
    home.command("Scene", "green")
    home.wait_for_state("Scene", "green")
    assert bridges[0].log.count("refused the login") == 1 and "wrong" not in bridges[0].log


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_login_is_kept_byte_for_byte(house, folder, encoding):
    user, password = "ha\u00a0ll", "\u00a0pass\u00a0wo\ufeffrd\t"
    house.start_broker(login=(user, password))
    write_password(folder, "").write_bytes(f"{password}\r\n".encode(encoding))
    bridge = house.start_bridge(f"host\u00a0=\u00a0127.0.0.1\nport = {house.broker.tls_port}\n"
                                f"username = {user}\nca-file = {house.broker.certificate}")
    bridge.wait_for_log("127.0.0.1, port")
    assert "connected to" in bridge.log


def test_under_systemd_it_reads_the_copy_of_the_password_and_ends_at_an_edit(house, folder):
    house.start_broker(login=LOGIN)
    original = write_password(folder, "only root could read this")
    credentials = write_files(folder / "credentials", {"mqtt-password": LOGIN[1]})
    bridge = house.start_bridge(f"host = 127.0.0.1\nport = {house.broker.tls_port}\n"
                                f"username = hall\nca-file = {house.broker.certificate}",
                                env={"CREDENTIALS_DIRECTORY": str(credentials)})
    bridge.wait_for_log("connected to")
    original.write_text("another")
    assert bridge.process.wait(60) == 0


def test_it_takes_up_a_good_edit_and_ignores_a_bad_one(play, house):
    play()
    home, bridge = house.start_all()
    bridge.configure(house.settings + "tls = perhaps")
    bridge.wait_for_log("keeping the earlier settings")
    bridge.configure(house.settings + "name = Küche")
    wait_for(lambda: [d["device"]["name"] for d in home.devices.values()] == ["Küche"], "the name")
    home.wait_for_availability("online")
    bridge.configure("")
    assert bridge.process.wait(60) == 0
    home.wait_for_availability("offline")


def test_an_older_broker_is_asked_again_in_mqtt_3(house):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        bridge = house.start_bridge(f"host = 127.0.0.1\nport = {server.getsockname()[1]}")
        for level, return_code in (5, 1), (4, 0):
            connection, _ = server.accept()
            with connection:
                assert connection.recv(1024).split(b"MQTT")[1][0] == level
                connection.sendall(bytes([0x20, 2, 0, return_code]))
                if not return_code:
                    bridge.wait_for_log("connected to")


def test_without_a_host_it_does_nothing(folder):
    write_files(folder, {"empty.conf": "[mqtt]\nname = Hall\n[playlist]\nscenes = moon\n"})
    result = run("moonpane-mqtt", "--config", folder / "empty.conf")
    assert result.stdout + result.stderr == ""


def test_a_bad_setting_or_password_file_is_refused_with_the_fix(folder):
    for line, message in (("host = mqtt://me:secret@127.0.0.1", "only the broker's name"),
                          ("host = 127.0.0.1:1883", "'port'"), ("port = 70000", "1 to 65535"),
                          ("topic = hall/+", "leave out '+'"), ("id = my pi", "not an id"),
                          ("password = secret", "password-file"),
                          ("password-file = secret", "the whole path")):
        log = refusal(folder, line)
        assert "refused.conf:2: " in log and message in log and "secret" not in log

    host = "host = 127.0.0.1\nport = 1\n"
    assert "No such file" in refusal(folder, f"{host}password-file = {folder}/missing")
    for mode in 0o644, 0o640:
        path = write_password(folder, "secret", mode)
        assert f"sudo chmod 600 {path}" in refusal(folder, f"{host}username = hall")
    write_password(folder, "secret")
    assert "set 'username'" in refusal(folder, host)
    for text in "", "hall\nsecret\n":
        write_password(folder, text)
        assert "one line" in refusal(folder, f"{host}username = hall")


def test_the_stand_in_rejects_an_unknown_key():
    message = {"device": {"identifiers": ["a"]}, "origin": {"name": "a"}, "components": {}}
    check_description(message)
    for part in message, message["device"], message["origin"]:
        part["icon"] = "mdi:moon"
        with pytest.raises(AssertionError):
            check_description(message)
        del part["icon"]
