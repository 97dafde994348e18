"""`config get`, `set`, `reset` and `try`, and the saved values that lie over moonpane.conf."""
import json
import os
import select
from datetime import datetime, timedelta

import pytest

from e2e.daemon import wait_for
from e2e.product import run, write_files
from e2e.samples import ALL
from fakepi.boards import panel, pi4
from fakepi.fixtures import lit

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

CONFIG = "[playlist]\nscenes = red, green\nduration = 10m\nfade = 0\n"


@pytest.fixture
def path(folder):
    (folder / "state").mkdir()
    return folder / "state/settings.json"


@pytest.fixture
def run_daemon(folder, start, path):
    write_files(folder / "scenes", ALL)

    def run_it(config=CONFIG):
        daemon = start("--headless=64x36", "--state-dir", path.parent, config=config)
        daemon.settled()
        return daemon

    return run_it


def setting(daemon, key):
    found, = daemon.ask(f"config get {key}")["settings"]
    return found["value"], found["source"]


def reload(daemon, config):
    daemon.config_path.write_text(config)
    with daemon.connect() as client:
        return client.ask("reload")


def events_during(daemon, action):
    """Each event until a marker, which `brightness` always sends."""
    with daemon.connect() as watcher:
        watcher.ask("watch")
        action()
        daemon.ask("brightness 77")
        return list(iter(watcher.receive, {"event": "brightness", "brightness": 77}))


def changes_during(daemon, action):
    return [(event["key"], event["value"]) for event in events_during(daemon, action)
            if event["event"] == "config"]


@pytest.mark.sanitised
def test_a_value_applies_at_once_and_survives_kill_9(run_daemon):
    daemon = run_daemon()
    assert setting(daemon, "playlist.duration") == ("600s", "file")
    assert setting(daemon, "schedule.off") == ("never", "default")
    reply = daemon.ask("config set playlist.scenes blue green")
    assert reply["value"] == "blue, green" and reply["settings"][0]["names"] == ["blue", "green"]
    assert daemon.settled()["scene"] in ("blue", "green")
    assert changes_during(daemon, lambda: daemon.ask("config set overlay.text a ; #b")) == [
        ("overlay.text", "a ; #b")]
    wait_for(lambda: daemon.status()["overlay_text"] == "a ; #b", "the clock")
    daemon.ask("config set display.rotate 90")
    daemon.kill()
    assert daemon.config_path.read_text() == CONFIG

    daemon = run_daemon()
    status = daemon.status()
    assert status["playlist"] == ["blue", "green"] and status["outputs"][0]["rotate"] == 90
    assert status["overlay_text"] == "a ; #b" and status["overruled"] == ["playlist.scenes"]
    assert setting(daemon, "display.rotate") == ("90", "saved")
    assert daemon.ask("config reset playlist.scenes")["value"] == "red, green"
    assert daemon.status()["playlist"] == ["red", "green"]


def test_with_no_state_folder_a_value_lasts_for_the_run(play, folder):
    daemon = play()
    daemon.ask("config set playlist.duration 2m")
    daemon.ask("reload")
    assert setting(daemon, "playlist.duration") == ("120s", "saved")
    assert not list(folder.rglob("settings.json"))


def test_only_an_edit_of_the_same_key_ends_a_saved_value(run_daemon, path):
    daemon = run_daemon()
    daemon.ask("config set playlist.duration 1m")
    for config in (CONFIG.replace("10m", "600 s"), CONFIG + "shuffle = yes\n",
                   CONFIG.replace("10m", "1O"), CONFIG.replace("playlist", "playlsit"), CONFIG):
        reload(daemon, config)
        assert setting(daemon, "playlist.duration") == ("60s", "saved"), config
    assert changes_during(daemon, lambda: reload(daemon, CONFIG.replace("10m", "5m"))) == [
        ("playlist.duration", "300s")]
    reload(daemon, CONFIG)
    assert setting(daemon, "playlist.duration") == ("600s", "file")

    daemon.ask("config set playlist.duration 1m")
    daemon.ask("config set playlist.fade 1")
    daemon.stop()
    daemon = run_daemon(CONFIG.replace("duration = 10m", ""))
    assert setting(daemon, "playlist.duration") == ("600s", "default")
    wait_for(lambda: "duration" not in path.read_text(), "the end of the value to be saved")
    assert setting(daemon, "playlist.fade") == ("1s", "saved")


def test_the_place_and_its_coordinates_are_one_setting(run_daemon):
    daemon = run_daemon(CONFIG + "[location]\nlatitude = 50\nlongitude = 4\n")

    def place():
        status = daemon.status()
        return status["place"], round(status["latitude"]), round(status["longitude"])

    changes = changes_during(daemon, lambda: daemon.ask("config set location.place Leeds"))
    assert set(dict(changes)) == {"location.place", "location.latitude", "location.longitude"}
    assert place() == ("Leeds, England, United Kingdom", 54, -2)
    daemon.ask("config set location.latitude 40")
    assert place() == (None, 40, -2) and setting(daemon, "location.longitude")[1] == "saved"
    daemon.ask("config set location.longitude -40")
    assert daemon.status()["location_note"] == "from the saved settings"
    reload(daemon, CONFIG + "[location]\nlatitude = 50\nlongitude = 5\n")
    assert place() == (None, 50, 5)
    assert setting(daemon, "location.place") == ("50.0, 5.0", "file")


def test_an_edit_that_is_not_reloaded_is_neither_applied_nor_the_later_one(run_daemon):
    daemon = run_daemon()
    edited = "[playlist]\nscenes = blue\nduration = 5m\n"
    daemon.config_path.write_text(edited)
    daemon.ask("config set playlist.duration 1m")
    assert daemon.status()["playlist"] == ["red", "green"]
    reload(daemon, edited)
    assert setting(daemon, "playlist.duration") == ("60s", "saved")
    assert daemon.status()["playlist"] == ["blue"]


def test_an_unreadable_file_costs_no_saved_value(run_daemon):
    daemon = run_daemon()
    daemon.ask("config set playlist.duration 1m")
    daemon.config_path.unlink()
    assert "the old configuration stays" in daemon.refusal("reload")
    daemon.ask("config set playlist.fade 2")
    assert daemon.status()["playlist"] == ["red", "green"]
    reload(daemon, CONFIG)
    assert setting(daemon, "playlist.duration") == ("60s", "saved")
    assert setting(daemon, "playlist.fade") == ("2s", "saved")


def test_a_change_ends_the_choices_that_the_same_edit_would_and_loads_nothing(run_daemon):
    daemon = run_daemon()
    for request in "scene green", "power on hold", "config set playlist.fade 60":
        daemon.ask(request)
    daemon.settled()

    def change(*settings):
        for words in settings:
            daemon.ask(f"config set {words}")
            assert not daemon.status()["fading"], words
        return daemon.status()

    assert not change("playlist.shuffle yes", "display.fps 10", "overlay.text hi")["looping"]
    assert daemon.ask("brightness 20") and change("weather.source none")["brightness"] == 20
    status = change("playlist.duration 1h", "schedule.dim-brightness 90")
    assert (status["looping"], status["scene"], status["brightness"]) == (True, "green", 100)
    daemon.ask("config set display.scale 0.5")
    wait_for(lambda: daemon.status()["outputs"][0]["render_size"] == "32x18", "the new scale")
    assert daemon.status()["outputs"][0]["target_fps"] == 10


def test_setting_a_bedtime_does_not_light_a_screen_that_was_switched_off(run_daemon, start, path):
    def hours_from_now(*hours):
        now = datetime.fromisoformat(daemon.status()["date"])
        return "-".join(f"{now + timedelta(hours=each):%H:%M}" for each in hours)

    daemon = run_daemon()
    for request in ("config set location.time-zone UTC", "power off",
                    f"config set schedule.off {hours_from_now(2, 4)}",
                    "config set schedule.dim-brightness 90"):
        daemon.ask(request)
    status = daemon.status()
    assert status["power"] == "off"
    assert status["next_screen_change"]["date"][11:16] == daemon.ask(
        "config get schedule.off")["value"][-5:]
    daemon.stop()
    daemon = start("--headless=64x36", "--state-dir", path.parent, config=CONFIG)
    assert daemon.status()["power"] == "off"

    daemon.ask("power on")
    daemon.ask(f"config set schedule.off {hours_from_now(-1, 1)}")
    assert daemon.status()["power"] == "off"


@pytest.mark.sanitised
def test_a_refusal_changes_nothing_and_tells_no_secret(run_daemon, path):
    daemon = run_daemon(CONFIG + "[overlay]\nfont = /hush/a.ttf\n[mqtt]\nhost = hush.local\n"
                        "[weather]\nurl = http://hush.local/\n")
    before = daemon.ask("config get")
    told = [before]
    for request, words in [
        ("set playlist.duration soon", "playlist.duration: 'soon'"),
        ("set playlist.scenes red gren", "did you mean 'green'"),
        ('set playlist.scenes ""', "name at least one scene"),
        ("set overlay.font Nonesuch", "no font called 'Nonesuch'"),
        ("set overlay.font /etc/a.ttf", "only in moonpane.conf"),
        ("set overlay.text \U0010fffd", "no font has"),
        ("set overlay.text a\x1b[2J", "control character"),
        ("get mqtt.host", "only in moonpane.conf"),
        ("reset weather.url", "only in moonpane.conf"),
        ("set duration 5", "did you mean 'playlist.duration'"),
        ("set scene.red.level 1", "'set KEY VALUE'"),
        ("get output.HDMI-A-1.rotate", "display.rotate"),
        ("set playlist.fade", "usage: config set SECTION.KEY VALUE"),
        ("gte", "did you mean 'get'"),
        ("try playlist.fade 1", "use 'config set'"),
        ("keep", "no setting is being tried"),
    ]:
        told.append(daemon.refusal(f"config {request}"))
        assert words in told[-1]
    assert daemon.ask("config get") == before and not path.exists()
    told += events_during(daemon, lambda: told.extend(
        daemon.ask(f"config {words}") for words in
        ("set overlay.text hi", "set overlay.font serif", "reset overlay.font")))
    assert "hush" not in json.dumps(told)
    assert daemon.ask("config get overlay.font")["settings"][0]["hidden"]


def test_a_value_that_cannot_be_saved_is_refused(run_daemon, path):
    daemon = run_daemon()
    daemon.ask("config set playlist.fade 1")
    path.with_suffix(".json.tmp").mkdir()
    assert "cannot be saved" in daemon.refusal("config set playlist.fade 2")
    assert setting(daemon, "playlist.fade") == ("1s", "saved")
    path.with_suffix(".json.tmp").rmdir()
    assert daemon.ask("config set playlist.fade 2")["value"] == "2s"


@pytest.mark.parametrize("text, suffix", [('{"format":1,"sett', "damaged"),
                                          ('{"format":2}', "newer")])
def test_a_file_that_cannot_be_used_is_set_aside(run_daemon, path, text, suffix):
    path.write_text(text)
    run_daemon().ask("config set playlist.fade 1")
    assert path.with_suffix(f".json.{suffix}").read_text() == text


def test_saved_values_that_do_not_apply_are_kept(run_daemon, path):
    """This is the format as it is stored."""
    items = [{"key": "later.key", "value": "1", "configured": None},
             {"key": "playlist.scenes", "value": "gone, blue", "configured": "red, green"}]
    path.write_text(json.dumps({"format": 1, "settings": items}))
    daemon = run_daemon()
    status = daemon.status()
    assert status["playlist"] == ["blue"] and "config reset playlist.scenes" in status["last_error"]
    daemon.ask("config set playlist.shuffle on")
    assert json.loads(path.read_text()) == {"format": 1, "settings": [
        *items, {"key": "playlist.shuffle", "value": "yes", "configured": None}]}
    assert daemon.status()["last_error"] == status["last_error"]
    daemon.ask("config set playlist.scenes blue")
    assert daemon.status()["last_error"] is None


def test_a_font_that_works_ends_the_error_of_one_that_did_not(run_daemon):
    daemon = run_daemon(CONFIG + "[overlay]\ntext = hi\nfont = Nonesuch\n")
    daemon.ask("config set overlay.position top")
    assert "Nonesuch" in daemon.status()["last_error"]
    daemon.ask("config set overlay.font serif")
    assert daemon.status()["last_error"] is None


@pytest.mark.daemon(simulated=False)
def test_a_question_waits_for_a_change_that_is_being_written(run_daemon, path):
    """moonpane-weather asks when it sees the new file, which may be before the write has ended."""
    daemon = run_daemon()
    pipe = path.with_suffix(".json.tmp")
    os.mkfifo(pipe)  # which holds the write up until it is read
    with daemon.connect() as setter, daemon.connect() as asker:
        for client, request in (setter, "set weather.source open-meteo"), (asker, "get weather"):
            client.ask("status")
            client.send(f"config {request}")
            for _ in range(3):  # turns of the loop, for it to be read, answered and sent
                daemon.status()
        has_answer = select.select([asker.socket], [], [], 0)[0]
        assert "open-meteo" in pipe.read_text() and not has_answer
        assert asker.receive()["ok"]


def test_changes_that_come_together_are_all_made(run_daemon):
    daemon = run_daemon()
    requests = ["config set playlist.scenes blue", "config set playlist.fade 1", "reload",
                "scene green", "config set display.fps 20", "config set playlist.shuffle yes"]
    clients = [daemon.connect() for _ in requests]
    for client, request in zip(clients, requests):
        client.send(request)
    for client in clients:
        assert client.receive()["ok"]
        client.close()
    saved = [item["value"] for item in daemon.ask("config get")["settings"]
             if item["source"] == "saved"]
    assert saved == ["20", "blue", "yes", "1s"]


@pytest.mark.sanitised
def test_a_trial_is_undone_unless_it_is_kept(run_daemon):
    daemon = run_daemon(CONFIG + "[display]\nfps = 1\n")

    def rotation():
        return daemon.status()["outputs"][0]["rotate"]

    assert daemon.ask("config try display.rotate 90")["trial"] == {"key": "display.rotate",
                                                                   "seconds": 20}
    daemon.ask("config set display.range full")
    daemon.time.run(15)
    assert rotation() == 90
    assert changes_during(daemon, lambda: daemon.time.run(6)) == [("display.rotate", "auto")]
    assert rotation() == 0 and "no setting" in daemon.refusal("config keep")

    daemon.ask("config try display.rotate 90")
    assert daemon.ask("config undo")["trial"] is None and rotation() == 0
    daemon.ask("config try display.rotate 180")
    assert daemon.ask("config keep")["trial"] is None
    daemon.time.run(21)
    assert rotation() == 180
    daemon.ask("config try display.rotate 270")
    daemon.ask("config reset display.range")
    daemon.kill()
    daemon = run_daemon()
    assert rotation() == 180


@pytest.mark.daemon(simulated=False)
def test_the_screens_judge_a_display_setting(boot):
    modes = panel(96, 64) + panel(64, 48, 50) * 2
    daemon = boot(pi4(modes, dsi=panel(64, 96)), more="[playlist]\nscenes = still\n"
                  "[output DSI-1]\nrotate = 90\nfps = 9\n[output HDMI-A-1]\nfps = 9\n")
    daemon.settled()
    assert lit(daemon)["HDMI-A-1"]["modes"] == ["96x64@60", "64x48@50"]
    assert "choose auto, or one of: " in daemon.refusal("config set display.mode 640x480")
    assert "DSI-1 does not have" in daemon.ask("config try display.mode 64x48")["warnings"][0]
    assert lit(daemon)["HDMI-A-1"]["mode"] == "64x48@50"
    reply = daemon.ask("config try display.rotate 180")
    assert "[output DSI-1]" in reply["warnings"][0]
    assert reply["settings"][0]["overruled_on"] == ["DSI-1"]
    assert {name: (each["mode"], each["rotate"]) for name, each in lit(daemon).items()} == {
        "HDMI-A-1": ("96x64@60", 180), "DSI-1": ("64x96@60", 90)}
    assert "keeps its own value" in daemon.refusal("config set display.fps 20")
    daemon.ask("config set display.enabled no")
    daemon.ask("config reset display.enabled")
    reload(daemon, "[playlist]\nscenes = still\n")
    assert "no screen in use" in daemon.refusal("config set display.enabled no")
    assert len(lit(daemon)) == 2
    reload(daemon, "[playlist]\nscenes = still\n[display]\nenabled = no\n")
    assert "waiting for a display" in daemon.status()["last_error"]
    daemon.ask("config set display.enabled yes")
    assert len(lit(daemon)) == 2 and daemon.status()["last_error"] is None


def test_whoever_edits_the_file_is_told_what_is_overruled(run_daemon, path):
    daemon = run_daemon()
    daemon.ask("config set playlist.duration 1m")
    daemon.ask("config set playlist.fade 0")
    daemon.ask("config set display.fps 10")
    assert "overrule the file's playlist.duration;" in daemon.ctl("reload").stderr
    checked = run("moonpane", "check", "--print", "--config", daemon.config_path, "--scene-dir",
                  daemon.scenes, "--state-dir", path.parent)
    assert "fps = 10\n" in checked.stdout and checked.stderr.count("overruled") == 1
    assert "playlist.duration is overruled by the saved value '60s'" in checked.stderr


def test_what_moonpanectl_prints(run_daemon):
    daemon = run_daemon()

    def printed(words):
        return daemon.ctl(*words.split()).stdout

    assert printed("config set playlist.duration 1 h") == "playlist.duration = 3600s\n"
    assert printed("config get playlist.duration") == "3600s\n"
    assert "'moonpanectl config keep' within 20 seconds" in printed("config try display.rotate 90")
    listing = printed("config")
    assert "playlist.duration = 3600s  [saved]\n    How long each scene is shown\n" in listing
    assert "display.rotate = 90  [on trial]\n" in listing and "display.fps = 30\n" in listing
    assert printed("config get weather").startswith("weather.source = none\n")
    assert "Overruled:   playlist.duration (" in printed("status")
