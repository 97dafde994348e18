"""Choosing a landscape, and making one from a photograph."""
import numpy as np
import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.outlook import LAND, OUTLOOK, cut_by_hand, photograph, without_sky
from e2e.product import write_files
from e2e.samples import BLUE
from page.checks import wait_for_status
from page.looks import check_looks

pytestmark = pytest.mark.daemon(built_in="own")


@pytest.fixture
def daemon(folder, run_daemon):
    write_files(folder / "scenes", OUTLOOK)
    return run_daemon()


def wait_for_landscape(daemon, **values):
    wait_for(lambda: values.items() <= daemon.status()["landscape"].items(), f"{values}")


def choose_file(phone, folder, name, content):
    write_files(folder, {name: content})
    phone.driver.find_element("css selector", "[type=file]").send_keys(str(folder / name))


def test_the_first_visit_offers_the_landscapes_by_their_pictures(web, daemon, phone):
    daemon.ask("config set location.place Leeds")
    phone.open(web, "welcome")
    assert phone.read("Sky only", "aria-current") == "true"
    phone.tap("Lake")
    wait_for_landscape(daemon, name="lake")
    wait_for_status(daemon, scene="red", looping=True)
    for name in "none", "lake", "hills":
        assert web.stranger.get(f"/thumbnails/landscapes/{name}.jpg").status == 200

    phone.go("scenes")
    phone.tap("Landscape")
    phone.tap("Show it now")
    daemon.wait_for_colour(BLUE)


def test_a_photograph_is_refused_or_previewed_and_then_kept_turned_and_removed(folder, web, daemon,
                                                                               phone):
    kept = folder / "state/scenes/landscapes"
    phone.open(web, "scenes/shaders")
    choose_file(phone, folder, "garden.jpg", photograph())
    assert "Landscape" in phone.error_near("Or choose a file")

    phone.go("scenes/landscape")
    phone.tap("Use your own view")
    choose_file(phone, folder, "notes.jpg", "no picture")
    phone.wait_for_text("cannot open that file")
    choose_file(phone, folder, "wall.jpg", without_sky())
    assert "photograph" in phone.error_near("Choose a photograph")
    choose_file(phone, folder, "garden.jpg", photograph(2400, 600))
    phone.tap("South-west")
    cut = phone.pixels(".cut")
    assert abs(cut[-20:-5, 20:-20].mean(axis=(0, 1)) - LAND).max() < 8 and not kept.exists()
    phone.run("document.querySelector('h1').focus()")
    check_looks(phone)
    phone.tap("Keep it and show it")
    phone.wait_for_screen("scenes/landscape")
    wait_for_landscape(daemon, name="My view", facing=225)
    assert Image.open(kept / "My view.png").width == 2048
    phone.tap("East")
    wait_for_landscape(daemon, facing=90)

    phone.tap("Use your own view")
    choose_file(phone, folder, "edited.png", cut_by_hand())
    phone.tap("Keep it and show it")
    phone.wait_for_screen("scenes/landscape")
    assert list(np.array(Image.open(kept / "My view 2.png"))[:3, 0, 3]) == [0, 128, 255]
    wait_for(lambda: phone.run("return [...document.querySelectorAll('.landscapes img')]"
                               ".filter(each => each.naturalWidth).length") == 4, "four pictures")
    check_looks(phone)
    phone.tap("Remove My view 2")
    phone.tap("Remove it")
    phone.wait_for_value("Sky only", "true", "aria-current")
    wait_for(lambda: not phone.has("My view 2"), "its tile to go")
