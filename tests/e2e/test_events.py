"""Whatever a client can see change has an event, so that none has to poll."""
import contextlib

import pytest

from e2e.clock import Clock
from e2e.product import write_files
from e2e.samples import DIAL, TYPO, flat

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="none")]


@contextlib.contextmanager
def watching(daemon):
    with daemon.connect() as watcher:
        watcher.ask("watch")
        yield watcher


def events_so_far(watcher):
    """All that came before the reply to one more request."""
    watcher.send("get")
    return list(iter(lambda: (line := watcher.receive()).get("event") and line, None))


def status_event(*keys):
    return {"event": "status", "keys": list(keys)}


@pytest.mark.sanitised
def test_each_request_has_its_events_and_one_that_changes_nothing_has_none(play):
    daemon = play("--scene", "dial")
    parameter, playlist = {"event": "parameter", "scene": "dial"}, {"event": "playlist"}
    with watching(daemon) as watcher:
        for request, expected in [
                ("set level 0.5", [parameter]), ("set level 0.5", []),
                ("set style blue", [parameter]), ("reset", [parameter]), ("reset", []),
                ("set level 0.2", [parameter]),  # its default, but there is a choice to undo
                ("loop dial red", [playlist]), ("loop dial blue", [playlist]),
                ("scene dial", [playlist]), ("scene dial", []), ("list", []),
                ("power on hold", [status_event("power_manual", "power_held")]),
                ("power auto", [status_event("power_manual", "power_held")]),
                ("scene red", [{"event": "scene", "scene": "red"}])]:
            daemon.ask(request)
            assert events_so_far(watcher) == expected, request
        daemon.time.run(5)
        assert events_so_far(watcher) == [status_event("warnings")]
    assert "one flat colour" in daemon.status()["warnings"][0]


def test_is_set_is_for_a_choice_and_not_for_the_configuration(play):
    def chosen():
        return [item["name"] for item in daemon.ask("get")["parameters"] if item["is_set"]]

    daemon = play("--scene", "dial", more="[scene dial]\nspeed = 2")
    assert chosen() == []
    daemon.ask("set level 0.2")
    assert chosen() == ["level"]
    daemon.ask("reset level")
    assert chosen() == []


def test_a_reload_and_an_edit_announce_new_values(play):
    daemon = play("--scene", "dial")
    with watching(daemon) as watcher:
        daemon.config_path.write_text(daemon.config_path.read_text() + "[scene dial]\nspeed = 2\n")
        daemon.ask("reload")
        assert {"event": "parameter", "scene": "dial"} in events_so_far(watcher)
        write_files(daemon.scenes,
                    {"dial/scene.ini": DIAL["dial/scene.ini"].replace("0.2", "0.4")})
        watcher.next_event("parameter")
        assert daemon.ask("get level")["value"] == 0.4


def test_a_scene_that_comes_breaks_is_mended_and_goes(play):
    def follow(change, is_done):
        """Asks only after an event."""
        change()
        while watcher.next_event("scenes") and not is_done(daemon.errors()):
            pass

    daemon = play()
    path = daemon.scenes / "new.frag"
    with watching(daemon) as watcher:
        follow(lambda: path.write_text(flat(1, 1, 0)), lambda errors: "new" in errors)
        follow(lambda: path.write_text(TYPO), lambda errors: errors["new"])
        events_so_far(watcher)
        path.write_text(flat(1, 1, 1))
        while "last_error" not in watcher.next_event("status")["keys"]:
            pass
        assert daemon.status()["last_error"] is daemon.errors()["new"] is None
        follow(path.unlink, lambda errors: "new" not in errors)


def test_a_choice_that_expires_is_announced_though_the_power_stays(play):
    daemon = play()
    daemon.ask("power on 10s")
    with watching(daemon) as watcher:
        while "power_manual" not in watcher.next_event("status", "power")["keys"]:
            pass
    assert not daemon.status()["power_manual"]


def test_the_change_to_the_nights_list_is_announced(folder, play):
    clock = Clock(folder, "2026-06-01T12:00:00Z", "Europe/London")
    daemon = play("--scene", "red", playlist="day-scenes = red\nnight-scenes = blue",
                  **clock.options)
    with watching(daemon) as watcher:
        clock.set("2026-06-01T23:30:00Z")
        watcher.next_event("playlist")
    assert daemon.status()["playlist"] == ["blue"]


def test_list_says_where_each_scene_is_from(play):
    scenes = play(built_in="shipped").ask("list")["scenes"]
    origins = {scene["name"]: scene["origin"] for scene in scenes}
    assert (origins["moon"], origins["red"]) == ("built-in", "folder")
