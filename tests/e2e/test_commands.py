"""Each command of the socket, judged by the picture where it has one."""
import json
import signal
import subprocess

import pytest

from e2e import samples
from e2e.daemon import wait_for
from e2e.product import BUILD, SCENES, decode_png, difference, render, write_files

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

RED, GREEN, BLUE = [255, 0, 0], [0, 255, 0], [0, 0, 255]


def colour(daemon):
    return list(daemon.screenshot()[18, 32])


def test_status_describes_the_output(play):
    status = play().status()
    assert "llvmpipe" in status["renderer"]
    expected = {"scene": "red", "paused": False, "power": "on", "brightness": 100, "protocol": 1,
                "last_error": None, "looping": True, "playlist": ["red", "green", "blue"]}
    assert expected.items() <= status.items()
    expected = {"name": "HEADLESS-1", "connected": True, "mode": "64x36@60", "render_size": "64x36",
                "scaler": "none"}
    assert expected.items() <= status["outputs"][0].items()


@pytest.mark.daemon(built_in="shipped")
def test_list_has_every_scene_with_its_parameters(play):
    scenes = {scene["name"]: scene for scene in play().ask("list")["scenes"]}
    assert set(SCENES) < set(scenes)
    assert scenes["dial"]["description"] == "A test card"
    level, _, style = scenes["dial"]["parameters"]
    assert level == {"name": "level", "type": "number", "min": 0, "max": 1, "default": 0.2,
                     "help": "How red"}
    assert style["choices"] == ["plain", "blue", "broken"]


def test_scene_switches_and_stays(play):
    daemon = play()
    assert daemon.ask("SCENE Blue")["scene"] == "blue"
    assert colour(daemon) == BLUE
    assert not daemon.status()["looping"]


@pytest.mark.daemon(built_in="none")
def test_a_broken_scene_is_refused_and_the_picture_stays(play):
    daemon = play()
    assert "typo.frag:3: error" in daemon.refusal("scene typo")
    assert colour(daemon) == RED
    status = daemon.status()
    assert (status["scene"], status["looping"]) == ("red", True)
    assert "typo.frag:3" in status["last_error"] and "typo.frag:3" in daemon.log
    typo, = (scene for scene in daemon.ask("list")["scenes"] if scene["name"] == "typo")
    assert "typo.frag:3" in typo["error"]


@pytest.mark.daemon(built_in="shipped")
def test_bad_requests_say_what_would_be_right(play):
    daemon = play("--scene", "dial")
    for request, advice in {
        "scene mooon": "did you mean 'moon'",
        "scene sun": "corners, dial, green",
        "scene": "usage: scene NAME",
        "stauts": "did you mean 'status'",
        "": "status, list, scene",
        "next 2": "nothing after it",
        "set level 2": "from 0 to 1",
        "set levle 1": "did you mean 'level'",
        "set style fancy": "plain, blue, broken",
        "get colour": "level, speed, style",
        "reset colour": "level, speed, style",
        "loop red sun": "unknown scene 'sun'",
        "brightness 101": "from 0 to 100, or auto",
        "brightness +-10": "such as +10 or -10",
        "set level +0.1": "give the value, from 0 to 1",
        "power off +30m": "leave out the +",
        "screenshot /tmp/x.png": "nothing after it",
    }.items():
        assert advice in daemon.refusal(request)
    assert daemon.status()["scene"] == "dial"


def test_next_and_prev_step_over_broken_scenes(play):
    daemon = play(scenes="red, typo, green, blue")
    steps = [daemon.ask(step)["scene"] for step in ("next", "next", "next", "prev", "prev", "prev")]
    assert steps == ["green", "blue", "red", "blue", "green", "red"]
    assert colour(daemon) == RED


def test_the_playlist_loops_by_itself(play):
    daemon = play("--scene", "blue", playlist="duration = 1s\nfade = 0.2s")
    with daemon.connect() as watcher:
        watcher.ask("watch")
        daemon.ask("loop green red")
        seen = [watcher.next_event("scene") for _ in range(3)]
    assert seen == [{"event": "scene", "scene": name} for name in ("green", "red", "green")]
    daemon.ask("loop")
    assert daemon.status()["playlist"] == ["red", "green", "blue"]


def test_a_fade_mixes_the_two_scenes(play):
    daemon = play(playlist="fade = 3s")
    daemon.ask("scene blue")
    seen = [colour(daemon)]
    wait_for(lambda: seen.append(colour(daemon)) or seen[-1] == BLUE, "the end of the fade")
    blues = [blue for _, _, blue in seen]
    assert blues == sorted(blues)
    assert any(0 < blue < 255 for blue in blues)
    assert all(abs(red + blue - 255) <= 1 for red, _, blue in seen)


def test_pause_freezes_and_draws_nothing(play):
    daemon = play("--scene", "dial")
    daemon.ask("pause")
    frozen = daemon.screenshot()
    frames = daemon.status()["frames"]
    daemon.time.run(5)
    assert (daemon.screenshot() == frozen).all()
    assert daemon.status()["frames"] <= frames + 1  # one may have been on its way
    daemon.ask("resume")
    wait_for(lambda: (daemon.screenshot() != frozen).any(), "movement")


def test_a_still_picture_is_drawn_once(play):
    daemon = play(playlist="duration = 2s\nfade = 0")
    wait_for(lambda: daemon.status()["scene"] != "red", "the next scene")
    assert daemon.status()["frames"] <= 3


def test_set_eases_even_while_paused_and_reset_undoes_it(play):
    daemon = play("--scene", "dial", more="[scene dial]\nlevel = 40%")
    daemon.ask("pause")
    assert colour(daemon)[0] == 102
    daemon.ask("set level 1")
    assert daemon.ask("get level")["value"] == 1
    reds = []
    wait_for(lambda: reds.append(colour(daemon)[0]) or reds[-1] == 255, "the new level")
    assert reds == sorted(reds) and reds[0] < 255
    daemon.ask("scene red")
    daemon.ask("scene dial")
    assert colour(daemon)[0] == 255
    daemon.ask("reset")
    assert daemon.ask("get level")["value"] == 0.4


@pytest.mark.daemon(built_in="none")
def test_a_new_choice_keeps_the_phase_and_a_broken_one_is_undone(play):
    daemon = play("--scene", "dial")
    daemon.ask("pause")
    red, green, _ = colour(daemon)
    daemon.ask("set style blue")
    assert colour(daemon) == [red, green, 255]
    assert "screen.frag:7" in daemon.refusal("set style broken")
    daemon.ask("set level 0.2")
    assert daemon.ask("get style")["value"] == "blue"
    assert colour(daemon) == [red, green, 255]


def test_brightness_dims(play):
    daemon = play()
    daemon.ask("brightness 40%")
    assert daemon.status()["brightness"] == 40
    wait_for(lambda: colour(daemon) == [102, 0, 0], "the dimming")


@pytest.mark.parametrize("rotate, size", [(0, "64x36"), (90, "36x64")])
def test_a_screenshot_is_what_render_draws(play, folder, rotate, size):
    daemon = play("--scene", "corners", display=f"rotate = {rotate}")
    daemon.ctl("screenshot", folder / "shot.png")
    shot = decode_png((folder / "shot.png").read_bytes())
    assert difference(shot, render(daemon.scenes / "corners.frag", size=size)) == 0
    assert (decode_png(daemon.ctl("screenshot", "-", text=False).stdout) == shot).all()


@pytest.mark.daemon(built_in="none")
def test_reload_takes_new_scenes_and_settings(play):
    daemon = play("--scene", "dial")
    daemon.ask("set level 1")
    daemon.ask("set speed 3")
    write_files(daemon.scenes, {"my scene.frag": samples.flat(1, 1, 0)})
    config = daemon.config_path.read_text()
    daemon.config_path.write_text(config + "[scene dial]\nlevel = 0\n[display]\nrotate = 270\n")
    daemon.ask("reload")
    assert [daemon.ask(f"get {key}")["value"] for key in ("level", "speed")] == [0, 3]
    assert daemon.screenshot().shape == (64, 36, 3)
    daemon.ctl("scene", "my scene")
    assert list(daemon.screenshot()[0, 0]) == [255, 255, 0]


@pytest.mark.daemon(built_in="none")
def test_sighup_reloads_an_edited_scene_and_a_broken_edit_keeps_the_picture(play):
    daemon = play()
    write_files(daemon.scenes, {"red.frag": samples.flat(0, 1, 0)})
    daemon.process.send_signal(signal.SIGHUP)
    wait_for(lambda: colour(daemon) == GREEN, "the edit")
    write_files(daemon.scenes, {"red.frag": samples.TYPO})
    assert "red.frag:3" in daemon.refusal("reload")
    assert colour(daemon) == GREEN
    (daemon.scenes / "red.frag").unlink()
    daemon.config_path.write_text("[playlist]\nscenes = blue\nfade = 0\n")
    daemon.ask("reload")
    assert colour(daemon) == BLUE


def test_ctl_prints_for_people_and_for_programs(play):
    daemon = play("--scene", "dial")
    assert "Scene:       dial" in daemon.ctl("status").stdout
    assert json.loads(daemon.ctl("status", "--json").stdout)["scene"] == "dial"
    assert "A test card" in daemon.ctl("list").stdout
    assert daemon.ctl("get", "level").stdout == "0.2\n"
    assert "How red (0 to 1)" in daemon.ctl("get").stdout
    assert "'-0.5' is not a number" in daemon.ctl("set", "level", "-0.5", status=1).stderr
    assert not json.loads(daemon.ctl("--json", "scene", "sun", status=1).stdout)["ok"]
    assert "cannot write /none/x.png" in daemon.ctl("screenshot", "/none/x.png", status=1).stderr


def test_ctl_watch_prints_each_event_at_once(play):
    daemon = play()
    command = [BUILD / "moonpanectl", "--socket", daemon.socket_path, "watch", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as watch:
        assert json.loads(watch.stdout.readline())["ok"]
        daemon.ask("next")
        daemon.ask("pause")
        daemon.refusal("scene typo")
        events = [json.loads(watch.stdout.readline())["event"] for _ in range(3)]
        daemon.stop()
    assert events == ["scene", "pause", "error"]
    assert watch.returncode == 1
