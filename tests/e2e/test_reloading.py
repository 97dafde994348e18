"""Reloads that rebuild or light the screen, and rescans that take its scene away."""
import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import GREEN, TYPO

pytestmark = pytest.mark.daemon(simulated=True, built_in="none")


def reconfigure(daemon, scenes, more):
    daemon.config_path.write_text(f"[playlist]\nscenes = {scenes}\nfade = 0\n{more}\n")


@pytest.mark.parametrize("power, more", [("on", "[display]\nrotate = 90"),
                                         ("off", "[schedule]\ndim-brightness = 50")])
def test_a_broken_scene_is_refused(play, power, more):
    daemon = play(scenes="red, green")
    daemon.ask(f"power {power}")
    daemon.settled()
    write_files(daemon.scenes, {"red.frag": TYPO})
    reconfigure(daemon, "red, green", more)
    assert "red.frag:3" in daemon.refusal("reload")
    daemon.wait_for_colour(GREEN)


def test_it_names_the_scene_that_works(play):
    daemon = play(scenes="red")
    reconfigure(daemon, "typo, green", "[display]\nrotate = 90")
    assert daemon.ask("reload")["scene"] == "green"


def test_edits_are_still_checked_after_the_only_scene_is_deleted(play):
    daemon = play(scenes="red")
    (daemon.scenes / "red.frag").unlink()
    write_files(daemon.scenes, {"new.frag": TYPO})
    assert "new.frag:3" in wait_for(lambda: daemon.errors().get("new"), "its error")
    assert daemon.status()["scene"] == "red"
