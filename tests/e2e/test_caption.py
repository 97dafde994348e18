"""[overlay]: the clock that lies over every scene."""
import re
import subprocess

import numpy as np
import pytest

from e2e import overlaid
from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import run, write_files
from e2e.samples import flat
from fakepi.boards import panel, pi3, pi4, pi5_dsi
from fakepi.fixtures import output_of

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

EVENING = "2026-03-03T19:05:10Z"  # the moon is full, and the sun rises in London at 06:39
SCENES = {"black.frag": flat(0, 0, 0), "white.frag": flat(1, 1, 1), **overlaid.SCENES}


@pytest.fixture
def clock(folder):
    write_files(folder / "scenes", SCENES)
    return Clock(folder, EVENING, "Europe/London")


@pytest.fixture
def captioned(start, clock):
    def start_captioned(overlay, scene="black", **env):
        daemon = start("--headless=320x180", "--scene", scene, program="moonpane-fakeclock",
                       env={**clock.options["env"], **env}, config=config_of(overlay))
        daemon.settled()
        return daemon

    return start_captioned


def config_of(overlay):
    return f"[display]\nscale = 1\n[playlist]\nfade = 0\n[overlay]\n{overlay}\n"


def reconfigure(daemon, overlay):
    daemon.config_path.write_text(config_of(overlay))
    daemon.ask("reload")
    daemon.settled()


def ink(picture):
    """The letters' left, right, top and bottom."""
    mask = picture.min(2) > 0.5 * picture.max()
    columns, rows = np.flatnonzero(mask.any(0)), np.flatnonzero(mask.any(1))
    return np.array([columns[0], columns[-1] + 1, rows[0], rows[-1] + 1])


def picture_of(daemon, overlay, text):
    reconfigure(daemon, overlay)
    wait_for(lambda: daemon.status()["overlay_text"] == text, text)
    return daemon.screenshot()


@pytest.mark.sanitised
def test_it_is_off_by_default_and_comes_and_goes_with_a_reload(captioned):
    daemon = captioned("")
    assert daemon.status()["overlay_text"] is None and not daemon.screenshot().any()
    assert picture_of(daemon, "text = %H:%M", "19:05").max() > 200
    assert not picture_of(daemon, "text = none", None).any()


@pytest.mark.sanitised
def test_the_text_tells_of_the_date_the_moon_and_the_sun(captioned, clock):
    """The times are PyEphem's."""
    daemon = captioned(r"text = %-I:%M %p, %A\n{phase} {lit} {sun}\n{sunset:%-I.%M%P} {{5% up}}")
    assert daemon.status()["overlay_text"] == (
        "7:05 PM, Tuesday\nfull moon 100% \u2191 06:39\n5.46pm {5% up}")
    reconfigure(daemon, "text = {moon} {sun}\nphase-names = a, b, c, d, Vollmond, f, g, h\n"
                        "[location]\nlatitude = 89.9\nlongitude = 0")
    assert daemon.status()["overlay_text"] == "Vollmond \u2013"


def test_the_clock_goes_on_while_paused_and_moves_a_little(captioned, clock):
    daemon = captioned("text = %M\nsize = 20%")
    daemon.ask("pause")
    before = daemon.screenshot()
    clock.set("2026-03-03T19:06:10Z")
    wait_for(lambda: daemon.status()["overlay_text"] == "06", "the next minute")
    after = daemon.screenshot()
    assert np.abs(after - before).max() > 200 and np.abs(ink(after) - ink(before)).max() <= 1
    clock.set("2026-03-03T20:06:10Z")
    wait_for(lambda: np.abs(ink(daemon.screenshot()) - ink(after)).max() >= 3, "it to have moved")


def test_position_and_size(captioned):
    daemon = captioned("")
    for words, column, row in (("top left", 0, 0), ("Centre", 1, 1), ("bottom", 1, 2),
                               ("right", 2, 1)):
        left, right, top, bottom = ink(
            picture_of(daemon, f"text = H{column}{row}\nposition = {words}", f"H{column}{row}"))
        assert ((left + right) * 3 // 640, (top + bottom) * 3 // 360) == (column, row)
    # A capital of DejaVu Sans is 0.73 em tall.
    for text, size, em in ("H", "40%", 72), ("E", "30px", 30):
        _, _, top, bottom = ink(picture_of(daemon, f"text = {text}\nsize = {size}\n"
                                                   "font = DejaVu Sans", text))
        assert bottom - top == pytest.approx(0.73 * em, abs=1)
    long = "H" * 40
    left, right, _, _ = ink(picture_of(daemon, f"text = {long}\nsize = 40%", long))
    assert 0 < left < 30 and 290 < right < 320, "it shrinks to fit"


def test_it_dims_with_the_scene_and_can_be_read_on_white(captioned):
    daemon = captioned("text = H\nsize = 40%")
    full = daemon.screenshot().max()
    daemon.ask("brightness 50")
    wait_for(lambda: abs(daemon.screenshot().max() - full / 2) < 1.5, "half the brightness")
    daemon.ask("scene white")
    daemon.settled()
    picture = daemon.screenshot()
    assert picture.min() < 0.75 * picture[0, 0, 0]


@pytest.mark.sanitised
def test_scripts_are_joined_and_run_their_own_way(captioned):
    def letters(text):
        picture = picture_of(daemon, f"text = {text}\nsize = 30%\nfont = DejaVu Sans", text)
        left, right, top, bottom = ink(picture)
        return picture[top:bottom, left:right, 0] > 100

    daemon = captioned("")
    assert letters("\u0633\u0633\u0633").any(0).all(), "Arabic letters touch"
    lamed_then_yod = letters("\u05dc\u05d9")
    assert np.flatnonzero(lamed_then_yod[-1]).min() > lamed_then_yod.shape[1] / 3
    assert daemon.status()["last_error"] is None


def test_days_are_named_in_the_machines_language(captioned, folder):
    made = subprocess.run(["localedef", "--quiet", "-c", "-f", "UTF-8", folder / "de_DE.UTF-8"],
                          input=b'LC_TIME\ncopy "de_DE"\nEND LC_TIME\n')
    assert made.returncode in (0, 1)  # It warns of the categories that are left out.
    daemon = captioned("text = %A, %-d. %B", LOCPATH=str(folder), LC_ALL="de_DE.UTF-8")
    assert daemon.status()["overlay_text"] == "Dienstag, 3. M\u00e4rz"
    # German has no words for AM and PM.
    reconfigure(daemon, "text = %-I:%M %p, %l%P, {sunrise:%r}")
    assert re.fullmatch(r"7:05 PM,  7pm, 06:\d\d:00 AM", daemon.status()["overlay_text"])


def test_the_fonts_are_read_again_only_for_a_new_overlay_or_a_missing_font(captioned, folder):
    """fontconfig complains of the unknown element each time that it reads its configuration."""
    write_files(folder, {"fonts.conf": "<fontconfig><counted/>"
                                       "<include>/etc/fonts/fonts.conf</include></fontconfig>"})
    daemon = captioned("text = a", FONTCONFIG_FILE=str(folder / "fonts.conf"))

    def rereads(overlay):
        before = daemon.log.count("counted")
        reconfigure(daemon, overlay)
        return daemon.log.count("counted") > before

    assert not rereads("text = a")
    assert not rereads("text = a ; the same\n[schedule]\ndim-brightness = 50")
    assert daemon.status()["overlay_text"] == "a"
    overlay = ""
    for line in ("text = A", "size = 9%", "position = top", "font = serif",
                 "phase-names = a,b,c,d,e,f,g,h", "phase-names = A,b,c,d,e,f,g,h"):
        overlay += f"{line}\n"
        assert rereads(overlay) and not rereads(overlay)
    for _ in range(2):  # it may have been installed in between
        assert rereads("text = a\nfont = No Such Font")
        assert "No Such Font" in daemon.status()["last_error"]


def test_a_font_by_its_name_or_its_file(captioned):
    daemon = captioned("")
    file = subprocess.run(["fc-match", "-f", "%{file}", "DejaVu Serif:bold"], check=True,
                          capture_output=True, text=True).stdout
    fonts = ("DejaVu Serif", "dejavu serif bold", "DejaVu Serif:bold", file)
    plain, *bold = (picture_of(daemon, f"text = Hg\nsize = 30%\nfont = {font}", "Hg").sum()
                    for font in fonts)
    assert len(set(bold)) == 1 and bold[0] > 1.3 * plain


@pytest.mark.parametrize("overlay, advice", [
    ("text = H\nfont = No Such Font", "'fc-list : family' lists them"),
    ("text = H\nfont = /dev/null", "keep it out of /home"),
    ("text = H\U0010fffd", "fonts-noto-core"),
])
@pytest.mark.sanitised
def test_a_font_that_falls_short_is_reported_and_the_clock_still_shows(captioned, overlay, advice):
    daemon = captioned(overlay)
    assert advice in daemon.status()["last_error"] and daemon.screenshot().max() > 200
    result = run("moonpane", "check", "--print", "--config", daemon.config_path, status=1)
    assert advice in result.stderr


WIDE = panel(192, 128)
CAPTION = "[overlay]\ntext = Fg\nsize = 30%\nposition = top-left\n"


def shown(machine, daemon, turns=0):
    """Whether the screen shows what a screenshot does."""
    seen, taken = np.rot90(machine.screen(), turns), daemon.screenshot()
    return seen.shape == taken.shape and (np.abs(seen - taken) > 6).mean() < 0.002


@pytest.mark.parametrize("card, display, planes", [
    (pi3(WIDE, capture=True), {}, 3),
    (pi4(WIDE, capture=True), {"rotate": 90}, 3),
    (pi4(WIDE, capture=True), {"rotate": 270, "planes": "no"}, 1),
    (pi5_dsi(WIDE, capture=True), {"rotate": 180}, 1),
], ids=["pi3", "turned", "no-planes", "one-plane"])
def test_the_screen_shows_it_over_the_clouds(boot, machine, clock, card, display, planes):
    daemon = boot(card, scene="restless", more=CAPTION, **display)
    assert output_of(daemon)["planes"] == (planes == 3)
    wait_for(lambda: shown(machine, daemon, display.get("rotate", 0) // 90), "the same picture")
    assert len(machine.frame().planes) == planes
    picture = daemon.screenshot()
    assert (np.abs(picture - (240, 237, 230)).max(2) < 2)[:70, :70].sum() > 100


@pytest.mark.sanitised
def test_on_its_own_plane_it_stays_sharp_and_is_not_drawn_again(boot, machine, clock):
    daemon = boot(pi3(WIDE, capture=True), scene="restless", more=CAPTION, scale=0.5,
                  overscan="5%")
    daemon.settled()
    machine.start_filming()
    daemon.wait_for_frames(20)
    captions = [frame.planes[2] for frame in machine.film()]
    assert all(plane.source[2:] == plane.target[2:] for plane in captions)
    flips = machine.flips()[-10:]
    overlay = np.prod([int(side) for side in flips[0].overlay.split("x")])
    assert np.median(np.diff([flip.overlay_pixels for flip in flips])) == overlay

    daemon.ask("brightness 50")
    wait_for(lambda: machine.frame().planes[2].pixels[..., 0].max() == 120, "it to dim")
    daemon.config_path.write_text("")
    daemon.ask("reload")
    wait_for(lambda: len(machine.frame().planes) == 2, "its plane to go")


def test_it_keeps_its_shape_where_pixels_are_not_square(boot, machine, clock):
    boot(pi4(WIDE, capture=True), scene="black", aspect="3:1",
         more="[overlay]\ntext = \u25a0\nsize = 50%\n").settled()
    left, right, top, bottom = ink(machine.screen())
    assert 2 * (right - left) == pytest.approx(bottom - top, abs=2)
