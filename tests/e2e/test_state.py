"""Choices outlast a restart, and edits to the configuration outrank them."""
import os
import shutil
from pathlib import Path

import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import ALL, DIAL

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

CONFIG = """[playlist]
scenes = red, green
duration = 10m
fade = 0
[schedule]
dim-brightness = 30
[scene dial]
level = 0.5
"""
CHOSEN = {"scene": "dial", "looping": False, "playlist": ["blue", "green"], "brightness": 70,
          "power_manual": True, "level": 0.8, "speed": 2}
PLAYLIST_ENDED = {"scene": "red", "looping": True, "playlist": ["red", "green"]}


@pytest.fixture
def path(folder):
    (folder / "state").mkdir()
    return folder / "state/state.json"


@pytest.fixture
def boot(folder, start, path):
    write_files(folder / "scenes", ALL)

    def boot_daemon(*arguments, config=CONFIG, state=path.parent, **options):
        daemon = start("--headless=64x36", "--state-dir", state, *arguments, config=config,
                       **options)
        daemon.settled()
        return daemon

    return boot_daemon


def choose(daemon):
    for request in ("loop blue green", "scene dial", "set level 0.8", "set speed 2", "power on",
                    "brightness 70"):
        daemon.ask(request)
    return daemon


def choices(daemon):
    """Leaves the daemon on the dial."""
    found = daemon.settled()
    daemon.ask("scene dial")
    found.update({item["name"]: item["value"] for item in daemon.ask("get")["parameters"]})
    return {key: found[key] for key in CHOSEN}


def wait_for_text(path, text):
    wait_for(lambda: path.exists() and text in path.read_text(), f"{text} to be saved")


def identity(path):
    return path.stat().st_ino, path.stat().st_mtime_ns


@pytest.mark.sanitised
def test_everything_comes_back_after_a_kill(boot, path):
    daemon = choose(boot())
    wait_for_text(path, "0.7")
    daemon.kill()
    assert choices(boot()) == CHOSEN


def test_a_clean_stop_saves_the_last_of_a_burst(boot, path):
    daemon = boot()
    for level in range(50):
        daemon.ask(f"brightness {level}")
    daemon.stop()
    assert [file.name for file in path.parent.iterdir()] == ["state.json"]
    assert boot().status()["brightness"] == 49


def test_stepping_while_held_is_a_choice_and_loop_ends_it(boot):
    daemon = boot()
    daemon.ask("scene red")
    daemon.ask("next")
    daemon.stop()
    daemon = boot()
    assert (daemon.status()["scene"], daemon.status()["looping"]) == ("green", False)
    daemon.ask("loop")
    daemon.stop()
    assert boot().status()["looping"]


def test_nothing_is_written_without_a_change(boot, path):
    daemon = boot(config=CONFIG.replace("10m", "1s"))
    wait_for(lambda: daemon.status()["scene"] == "green", "the playlist to step")
    for request in ("next", "pause", "reload", "power auto"):
        daemon.ask(request)
    daemon.stop()
    assert not path.exists()

    choose(boot()).stop()
    before = identity(path)
    daemon = boot()
    for request in ("scene dial", "set level 0.8", "brightness 70", "reload"):
        daemon.ask(request)
    daemon.refusal("set style broken")
    daemon.refusal("scene typo")
    daemon.stop()
    assert identity(path) == before


@pytest.mark.parametrize("how", ["reload", "restart"])
@pytest.mark.parametrize("old, new, changes", [
    ("fade = 0", "fade = 0.1 ; nothing that was chosen", {}),
    ("red, green", "red, blue", {**PLAYLIST_ENDED, "playlist": ["red", "blue"]}),
    ("10m", "20m", PLAYLIST_ENDED),
    ("= 30", "= 20", {"brightness": 100, "power_manual": False}),
    ("level = 0.5", "level = 0.4", {"level": 0.4}),
    ("level = 0.5", "speed = 3", {"level": 0.2, "speed": 3}),
])
def test_an_edit_ends_just_the_choices_that_it_concerns(boot, how, old, new, changes):
    daemon = choose(boot())
    if how == "reload":
        daemon.config_path.write_text(CONFIG.replace(old, new))
        daemon.ask("reload")
    else:
        daemon.stop()
        daemon = boot(config=CONFIG.replace(old, new))
    assert choices(daemon) == {**CHOSEN, **changes}


def test_undoing_an_edit_does_not_bring_a_choice_back(boot):
    choose(boot()).stop()
    boot(config=CONFIG.replace("10m", "20m")).stop()
    assert choices(boot()) == {**CHOSEN, **PLAYLIST_ENDED}


def test_the_scene_option_wins_for_one_run(boot):
    choose(boot()).stop()
    daemon = boot("--scene", "red")
    assert daemon.status()["scene"] == "red"
    daemon.stop()
    assert choices(boot()) == CHOSEN


@pytest.mark.parametrize("file", [None, "dial/scene.ini", "dial/screen.frag"])
def test_choices_wait_for_a_scene_that_is_missing_or_broken(folder, boot, file):
    config = CONFIG.replace("red, green", "red, dial")
    choose(boot(config=config)).stop()
    if file:
        write_files(folder / "scenes", {file: "nonsense"})
    else:
        shutil.rmtree(folder / "scenes/dial")
    daemon = boot(config=config)
    assert daemon.status()["scene"] == "blue" and "dial" in daemon.status()["last_error"]
    daemon.ask("brightness 60")
    daemon.stop()
    write_files(folder / "scenes", DIAL)
    assert choices(boot(config=config)) == {**CHOSEN, "brightness": 60}


@pytest.mark.parametrize("content, suffix", [
    (b"", "damaged"),
    (b"\0" * 512, "damaged"),
    (b'{"format":1,"playlist":{"held":"bl', "damaged"),
    (b'[1]', "damaged"),
    (b'{"format":1,"parameters":[{"scene":7}]}', "damaged"),
    (b'{"format":1,"manual":{"power":false,"since":1e300,"configured":""}}', "damaged"),
    (b'{"format":2,"playlist":"who knows"}', "newer"),
], ids=["empty", "zeros", "cut short", "no object", "wrong type", "wild date", "newer"])
@pytest.mark.sanitised
def test_unusable_state_is_set_aside(boot, path, content, suffix):
    path.write_bytes(content)
    daemon = boot()
    assert daemon.status()["scene"] == "red"
    assert f"set aside as {path}.{suffix}" in daemon.log
    daemon.ask("scene blue")
    wait_for_text(path, "blue")
    assert Path(f"{path}.{suffix}").read_bytes() == content


# Without these capabilities, root is refused a file as any other owner is.
OBEYING_PERMISSIONS = () if os.geteuid() else (
    "setpriv", "--bounding-set=-dac_override,-dac_read_search")


@pytest.mark.sanitised
def test_state_that_may_not_be_read_is_left_alone_and_comes_back(boot, path):
    choose(boot()).stop()
    before = identity(path)
    path.chmod(0)
    daemon = boot(launcher=OBEYING_PERMISSIONS)
    daemon.ask("scene green")
    daemon.time.run(70)
    advice = f"cannot read {path}: Permission denied. It is left as it is"
    assert advice in daemon.ctl("status").stdout and daemon.log.count(advice) == 1
    path.chmod(0o600)
    daemon.ask("brightness 5")
    daemon.stop()
    assert list(path.parent.iterdir()) == [path] and identity(path) == before
    assert choices(boot()) == CHOSEN


@pytest.mark.parametrize("name", ["state.json", "crashes"])
def test_a_file_whose_reading_fails_is_left_alone(boot, path, name):
    file = path.with_name(name)
    file.symlink_to("/proc/self/mem")  # it opens, and a read of address 0 gives EIO
    daemon = boot()
    assert f"cannot read {file}: Input/output error" in daemon.ctl("status").stdout
    daemon.ask("scene blue")
    daemon.stop()
    assert file.is_symlink()


def test_state_that_cannot_be_set_aside_stays_until_it_is_removed(boot, path):
    path.write_text('{"format":2}')
    Path(f"{path}.newer").mkdir()
    daemon = boot()
    daemon.ask("scene blue")
    daemon.time.run(10)
    assert path.read_text() == '{"format":2}'
    assert "remove the file" in str(daemon.status()["warnings"])
    path.unlink()
    assert "remove the file" not in str(daemon.status()["warnings"])
    wait_for_text(path, "blue")


@pytest.mark.sanitised
def test_an_unwritable_folder_is_one_warning_and_is_tried_again(folder, boot):
    (folder / "obstacle").touch()
    daemon = boot(state=folder / "obstacle/state")
    daemon.ask("scene blue")
    wait_for(lambda: "another --state-dir" in daemon.log, "the warning")
    daemon.ask("scene green")
    daemon.stop()
    assert daemon.log.count("cannot write") == 1

    daemon = boot(state=folder / "obstacle/state")
    daemon.ask("scene blue")
    wait_for(lambda: "cannot write" in daemon.log, "the warning")
    (folder / "obstacle").unlink()
    daemon.stop()
    assert "blue" in (folder / "obstacle/state/state.json").read_text()


def test_a_full_disk_leaves_the_old_state_whole(boot, path):
    choose(boot()).stop()
    daemon = boot()
    Path(f"{path}.tmp").symlink_to("/dev/full")
    daemon.ask("brightness 10")
    wait_for(lambda: "No space left on device" in daemon.log, "the warning")
    daemon.kill()
    assert choices(boot()) == CHOSEN


@pytest.mark.parametrize("option, variables, expected", [
    ("--scene=red", ["STATE_DIRECTORY", "XDG_STATE_HOME", "HOME"], ["STATE_DIRECTORY"]),
    ("--scene=red", ["XDG_STATE_HOME", "HOME"], ["XDG_STATE_HOME/moonpane"]),
    ("--scene=red", ["HOME"], ["HOME/.local/state/moonpane"]),
    ("--headless", ["STATE_DIRECTORY", "XDG_STATE_HOME", "HOME"], []),
])
def test_where_state_is_kept(folder, start, option, variables, expected):
    write_files(folder / "scenes", ALL)
    daemon = start(option, config=CONFIG,
                   env={"XDG_STATE_HOME": "", **{name: str(folder / name) for name in variables}})
    daemon.ask("brightness 50")
    daemon.stop()
    assert [str(file.parent.relative_to(folder))
            for file in folder.rglob("state.json")] == expected


@pytest.mark.sanitised
def test_format_1_still_opens(folder, boot, path):
    """Released daemons wrote this file, so it is never to be edited."""
    shutil.copy(Path(__file__).parent / "states/format-1.json", path)
    clock = Clock(folder, "2026-01-11T01:00:00Z", "Europe/London")
    daemon = boot(**clock.options, config=CONFIG.replace(
        "dim-brightness = 30", "off = 11:30pm-6:30am\ndim = sunset-30m to sunrise+1h"))
    assert choices(daemon) == {**CHOSEN, "speed": 1}
    assert daemon.ask("get style")["value"] == "blue"
    daemon.stop()
    assert "set aside" not in daemon.log
