"""Screens that are not a plain 1080p TV, on models of the Pi. See tests/fakepi."""
import numpy as np
import pytest

from e2e import overlaid
from e2e.daemon import wait_for
from e2e.product import write_files
from fakepi.boards import (AUTOMATIC, FULL, LIMITED, NTSC, PAL, RP1_COMPOSITE, ULTRAWIDE_1080,
                           ULTRAWIDE_1440, Mode, described, panel, pi3, pi4, pi5_composite, pi5_dsi,
                           spi_panel)
from fakepi.fixtures import display_config, output_of

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

# As a pasted shader would draw it, by the pixel. The blue shows where the picture is.
DISC = """void mainImage(out vec4 colour, vec2 pixel) {
    float radius = length(pixel - 0.5 * iResolution.xy) / min(iResolution.x, iResolution.y);
    colour = vec4(step(radius, 0.4), 0.0, 1.0, 1.0);
}"""
# It spans less than three of a 16-bit screen's steps of red.
DUSK = "varying vec2 v_uv; void main() { gl_FragColor = vec4(vec3(0.02 + 0.08 * v_uv.x), 1.0); }"
WIDE = panel(160, 90)


@pytest.fixture(autouse=True)
def scenes(folder):
    write_files(folder / "scenes", {"disc.frag": DISC, "dusk.frag": DUSK, **overlaid.SCENES})


def extent(mask):
    """Left, right, top and bottom of what is lit."""
    columns, rows = np.flatnonzero(mask.any(0)), np.flatnonzero(mask.any(1))
    return columns[0], columns[-1] + 1, rows[0], rows[-1] + 1


def roundness(picture, aspect):
    """The disc's width over its height, on a screen that is really of this shape."""
    left, right, top, bottom = extent(picture[..., 0] > 127)
    return (right - left) / picture.shape[1] * aspect / ((bottom - top) / picture.shape[0])


def margins(picture):
    left, right, top, bottom = extent(picture[..., 2] > 127)
    return [left, picture.shape[1] - right, top, picture.shape[0] - bottom]


def pi3_composite(modes):
    card = pi3(composite=True, capture=True)
    card.connectors[1].modes = modes
    return card


PLASMA = [Mode(1024, 768, 65000, 1048, 1344, 806, preferred=True)]
# The card, what is configured, the screen's true shape, its mode, and the size that is drawn.
SHAPES = {
    "2560-pi4": (described(pi4(ULTRAWIDE_1080, capture=True)), {}, 64 / 27, "2560x1080",
                 "2560x1080"),
    "3440-pi4": (described(pi4(ULTRAWIDE_1440, capture=True)), {"scale": 0.5, "fps": 1},
                 43 / 18, "3440x1440", "1720x720"),
    "2560-pi3": (described(pi3(ULTRAWIDE_1080, capture=True)), {}, 64 / 27, "1920x1080",
                 "1920x810"),
    "3440-pi3": (described(pi3(ULTRAWIDE_1440, capture=True)), {}, 43 / 18, "1920x1080",
                 "1920x804"),
    "chosen-mode": (described(pi4(ULTRAWIDE_1080, capture=True)), {"mode": "1280x720"}, 64 / 27,
                    "1280x720", "1280x540"),
    "ntsc": (pi3_composite(NTSC), {}, 4 / 3, "720x480", "640x480"),
    "pal-wide": (pi3_composite(PAL), {"aspect": "16:9"}, 16 / 9, "720x576", "720x405"),
    "ntsc-pi5": (pi5_composite(NTSC + RP1_COMPOSITE[2:], capture=True), {}, 4 / 3, "720x480",
                 "640x480"),
    "plasma": (described(pi4(PLASMA, capture=True), millimetres=(930, 520)), {}, 16 / 9,
               "1024x768", "1024x576"),
    "7-inch": (described(pi5_dsi(panel(200, 120), capture=True), millimetres=(154, 86)), {},
               154 / 86, "200x120", "200x112"),
    "borrowed-edid": (described(pi4(panel(200, 120), capture=True), millimetres=(700, 390)), {},
                      5 / 3, "200x120", "200x120"),
    "on-its-side": (pi4(WIDE, capture=True), {"aspect": "21:9", "rotate": 90}, 64 / 27, "160x90",
                    "160x68"),
}


@pytest.mark.parametrize("card, display, aspect, mode, drawn", SHAPES.values(), ids=SHAPES)
@pytest.mark.optimised
def test_a_disc_is_round(boot, machine, card, display, aspect, mode, drawn):
    daemon = boot(card, scene="disc", **display)
    output = output_of(daemon)
    assert (output["mode"].split("@")[0], output["render_size"]) == (mode, drawn)
    assert daemon.status()["last_error"] is None
    picture = machine.screen()
    assert margins(picture) == [0, 0, 0, 0]
    assert roundness(picture, aspect) == pytest.approx(1, abs=0.02)


@pytest.mark.optimised
def test_the_scale_carries_the_cost_of_a_large_wide_mode(boot):
    output = output_of(boot(described(pi4(ULTRAWIDE_1440)), scale="auto"))
    assert (output["mode"].split("@")[0], output["render_size"]) == ("3440x1440", "2570x1076")


def test_a_screenshot_has_square_pixels(boot):
    daemon = boot(pi4(WIDE), scene="disc", aspect="4:3")
    daemon.settled()
    picture = daemon.screenshot()
    assert picture.shape[:2] == (90, 120)
    assert roundness(picture, 4 / 3) == pytest.approx(1, abs=0.02)


# The card, the setting, the margins, and whether the connector is to keep them.
OVERSCANS = {
    "share": (pi3(WIDE, capture=True), "5%", [8, 8, 5, 5], True),
    "uneven": (pi4(WIDE, capture=True), "20px 0 2px 12px", [20, 0, 2, 12], True),
    "kernels": (described(pi4(WIDE, capture=True), margins=(30, 10, 0, 0)), "auto", [30, 10, 0, 0],
                True),
    "overruled": (described(pi4(WIDE, capture=True), margins=(30, 10, 0, 0)), "none", [0] * 4,
                  True),
    "no-property": (pi5_dsi(WIDE, capture=True), "20px 0 2px 12px", [20, 0, 2, 12], False),
    "beyond-100": (described(pi4(panel(640, 360), capture=True), margins=(9, 9, 9, 9)), "120, 0",
                   [120, 120, 0, 0], False),
}


@pytest.mark.parametrize("card, overscan, expected, by_connector", OVERSCANS.values(),
                         ids=OVERSCANS)
@pytest.mark.optimised
def test_the_picture_keeps_within_the_margins(boot, machine, card, overscan, expected,
                                              by_connector):
    daemon = boot(card, scene="disc", overscan=overscan)
    assert output_of(daemon)["margins"] == expected
    picture = machine.screen()
    assert margins(picture) == expected
    assert roundness(picture, 16 / 9) == pytest.approx(1, abs=0.02)
    [plane] = machine.frame().planes
    assert plane.source[2:] == plane.target[2:], "no pixel is scaled"
    assert (plane.target[0] == expected[0]) == by_connector


@pytest.mark.parametrize("card, planes", [(pi3(panel(120, 80), capture=True), True),
                                          (pi5_dsi(panel(120, 80), capture=True), False)])
def test_a_scene_with_an_overlay_keeps_within_them_too(boot, machine, card, planes):
    assert output_of(boot(card, scene="veil", overscan="10%"))["planes"] == planes
    picture = machine.screen()
    assert np.abs(picture[8:-8, 12:-12] - overlaid.expected(96, 64)).max() < 5
    picture[8:-8, 12:-12] = 0
    assert not picture.any()


def test_the_range_and_the_margins_follow_a_reload_and_are_put_back(boot, machine):
    daemon = boot(described(pi4(WIDE), margins=(1, 2, 3, 4)), range="full")
    for display in {"range": "limited", "overscan": "12"}, {}, {"range": "full", "overscan": "0"}:
        daemon.config_path.write_text(display_config(scale=1, **display))
        daemon.ask("reload")
    daemon.stop()
    assert [(entry.range, entry.margins) for entry in machine.journal("signal")] == [
        (FULL, [1, 2, 3, 4]), (LIMITED, [12] * 4), (AUTOMATIC, [1, 2, 3, 4]), (FULL, [0] * 4),
        (AUTOMATIC, [1, 2, 3, 4])]


def test_a_range_that_cannot_be_set_is_reported(boot):
    daemon = boot(described(pi4(WIDE), has_range=False), range="limited")
    assert "HDMI black level" in daemon.settled()["last_error"]


@pytest.mark.parametrize("clock", [1, 4608], ids=["1-kHz", "made-up-60-Hz"])
def test_an_spi_panel_runs_at_the_configured_rate(boot, machine, clock):
    """No whole number of refreshes at 60 Hz makes 24 frames a second."""
    daemon = boot(pi3(), spi_panel(320, 240, clock), scene="moving", fps=24)
    output = output_of(daemon)
    assert (output["name"], output["mode"], output["target_fps"]) == ("SPI-1", "320x240@60", 24)
    daemon.wait_for_frames(10)
    assert daemon.ask("scene disc")["scene"] == "disc"
    assert daemon.settled()["last_error"] is None


@pytest.mark.parametrize("only_16_bit", [False, True])
def test_a_16_bit_panel_gets_its_own_format_and_no_bands(boot, machine, only_16_bit):
    daemon = boot(spi_panel(128, 64, only_16_bit=only_16_bit, capture=True), scene="dusk")
    assert output_of(daemon)["depth"] == 16
    assert machine.frame().planes[0].is_16_bit
    means = machine.screen().mean(0)
    wanted = 255 * (0.02 + 0.08 * (np.arange(128) + 0.5) / 128)
    assert np.abs(means - wanted[:, None]).max() < 2  # a band would be out by 4


def test_a_slow_cable_does_not_shrink_the_picture(boot, machine):
    daemon = boot(spi_panel(32, 24, clock=46, send_seconds=0.3), scene="moving", scale="auto",
                  fps=4)
    daemon.settled()
    daemon.wait_for_frames(10)
    assert output_of(daemon)["render_size"] == "32x24"


def test_a_slow_gpu_behind_that_cable_does(boot, machine):
    daemon = boot(spi_panel(96, 64, seconds_per_pixel=0.1 / (96 * 64)), scene="moving",
                  scale="auto")
    wait_for(lambda: output_of(daemon)["render_size"] != "96x64", "a smaller size")
