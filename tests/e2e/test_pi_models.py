"""The display code on models of the Pi 3, 4 and 5. See tests/fakepi."""
import errno

import numpy as np
import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from fakepi.boards import (BOTTOM_UP, LEFT_UP, LINEAR, MONITOR_768, RIGHT_UP, RP1_COMPOSITE,
                           T_TILED, TV_4K, Console, Fault, panel, pi3, pi4, pi5, pi5_composite,
                           pi5_dsi, simpledrm, v3d)
from fakepi.fixtures import (SMALL, TALL, assert_shows_still, display_config, lit, output_of,
                             shows_still)

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

# The cards; then the card, connector, mode, CRTC and modifier that should be used.
CHOICES = {
    "pi3-4k-tv": ([pi3(TV_4K, composite=True)], "card0", "HDMI-A-1", "1920x1080@60", 3, T_TILED),
    "pi3-composite": ([pi3(composite=True)], "card0", "Composite-1", "720x576@50", 3, T_TILED),
    "pi4-v3d-first": ([v3d(), pi4(TV_4K)], "card1", "HDMI-A-1", "1920x1080@60", 3, LINEAR),
    "pi4-v3d-last-768": ([pi4(hdmi1=MONITOR_768), v3d()],
                         "card0", "HDMI-A-2", "1280x720@60", 5, LINEAR),
    "pi5-4k-tv-beside-simpledrm": ([simpledrm(SMALL), v3d(), pi5(TV_4K)],
                                   "card2", "HDMI-A-1", "1920x1080@60", 2, LINEAR),
    "pi5-dsi": ([v3d(), pi5(), pi5_dsi(SMALL)], "card2", "DSI-1", "96x64@60", 0, LINEAR),
    "pi5-composite": ([pi5(), pi5_composite(RP1_COMPOSITE)],
                      "card1", "Composite-1", "704x512@50.02", 0, LINEAR),
    "pi5-hdmi-beside-composite": ([pi5_composite(RP1_COMPOSITE), pi5(SMALL)],
                                  "card1", "HDMI-A-1", "96x64@60", 2, LINEAR),
}


@pytest.mark.parametrize("cards, card, connector, mode, crtc, modifier", CHOICES.values(),
                         ids=CHOICES)
@pytest.mark.optimised
def test_finds_the_screen(boot, machine, cards, card, connector, mode, crtc, modifier):
    daemon = boot(*cards)
    output = output_of(daemon)
    assert (output["name"], output["mode"]) == (connector, mode)
    assert daemon.status()["last_error"] is None
    assert {(flip.card, flip.crtc, flip.plane) for flip in machine.flips()} == {(card, crtc, crtc)}
    assert {entry.modifier for entry in machine.journal("framebuffer")} == {modifier}
    assert len(machine.journal("open")) == len(cards)
    assert machine.open_cards() == [f"card{i}" for i, each in enumerate(cards) if each.connectors]


def test_a_refused_mode_gives_way_to_the_next_and_is_reported(boot, machine):
    daemon = boot(v3d(), pi4(MONITOR_768, lists_bad_modes=True, console=Console()))
    assert output_of(daemon)["mode"] == "1280x720@60"
    assert {test.mode for test in machine.journal("test") if test.error} == {"1366x768"}
    assert "refused the mode, so it runs at 1280x720" in daemon.status()["last_error"]
    daemon.ask("config set display.fps 10")
    assert "refused the mode" in daemon.status()["last_error"]
    daemon.ask("config try display.mode 1280x720")
    assert daemon.status()["last_error"] is None


def test_buffers_are_linear_where_the_display_cannot_read_tiles(boot, machine):
    assert output_of(boot(pi3(SMALL, scans_tiles=False)))["mode"] == "96x64@60"
    modifiers = [entry.modifier for entry in machine.journal("framebuffer")]
    assert modifiers == [T_TILED, T_TILED, LINEAR, LINEAR]


def test_hdmi_takes_over_the_crtc_from_a_console_on_composite(boot, machine):
    daemon = boot(pi3(SMALL, composite=True, console=Console(connector=1, crtc=3)))
    assert output_of(daemon)["name"] == "HDMI-A-1"
    daemon.stop()
    assert [(commit.connector, commit.error) for commit in machine.journal("blocking")] == [
        (0, 0), (1, 0)]


def test_waits_for_a_screen_and_then_for_the_card_to_be_free(boot, machine):
    daemon = boot(v3d(), pi4())
    assert "no screen is connected to" in daemon.status()["last_error"]

    machine.install(v3d(), pi4(SMALL, held=True))
    wait_for(lambda: "another program holds" in daemon.status()["last_error"], "the complaint")
    assert daemon.status()["outputs"] == []

    machine.install(v3d(), pi4(SMALL, console=Console()))
    assert output_of(daemon)["name"] == "HDMI-A-1"
    assert daemon.status()["last_error"] is None
    assert machine.open_cards() == ["card1"]


def test_the_holder_is_named_once(boot, machine):
    write_files(machine.root, {"proc/77/comm": "bash\n", "proc/412/comm": "plymouthd\n"})
    daemon = boot(pi4(SMALL, held=True))
    wait_for(lambda: len(machine.journal("close")) >= 3, "three tries")
    assert daemon.log.count("probably plymouthd (process 412); it is the boot splash") == 1


def test_a_card_that_arrives_late_replaces_the_firmwares(boot, machine):
    daemon = boot()
    assert "no graphics card" in daemon.status()["last_error"]
    machine.install(simpledrm(SMALL))
    assert output_of(daemon)["name"] == "Unknown-1"
    machine.install(pi4(TALL))
    daemon.ask("reload")
    assert [(each["name"], each["mode"]) for each in daemon.status()["outputs"]] == [
        ("HDMI-A-1", "64x96@60"), ("HDMI-A-2", None)]


def test_screens_on_two_cards_each_have_their_own_settings(boot, machine):
    own = "[output dsi-1]\nrotate = 90\nfps = 15\n"
    daemon = boot(v3d(), pi5(SMALL), pi5_dsi(TALL, capture=True), scene="moving", more=own)
    wait_for(lambda: min(each["frames"] for each in lit(daemon).values()) > 3, "frames on both")
    assert {name: (each["mode"], each["rotate"], each["target_fps"])
            for name, each in lit(daemon).items()} == {"HDMI-A-1": ("96x64@60", 0, 30),
                                                       "DSI-1": ("64x96@60", 90, 15)}
    daemon.ask("scene still")
    assert_shows_still(machine, top_at="right")

    def hdmi_commits():
        return [commit for commit in machine.journal("blocking") if commit.card == "card1"]

    before = len(hdmi_commits())
    daemon.config_path.write_text(display_config(scale=1) + "[output DSI-1]\nenabled = no\n")
    daemon.ask("reload")
    assert list(lit(daemon)) == ["HDMI-A-1"]
    last = machine.journal("blocking")[-1]
    assert (last.card, last.active) == ("card2", 0)

    (machine.root / "shown/latest").unlink()
    daemon.config_path.write_text(display_config(scale=1))
    daemon.ask("reload")
    wait_for((machine.root / "shown/latest").exists, "the panel to light")
    assert_shows_still(machine)
    assert len(hdmi_commits()) == before


def test_a_panel_dims_with_its_backlight_and_keeps_its_levels(boot, machine):
    light = write_files(machine.root / "sys/class/backlight", {
        "10-0045/display_name": "DSI-2\n", "10-0045/max_brightness": "31\n",
        "10-0045/brightness": "", "11-0045/max_brightness": "200\n", "11-0045/brightness": ""})

    def level():
        return (light / "11-0045/brightness").read_text().partition("\n")[0]

    daemon = boot(pi5_dsi(SMALL, capture=True))
    assert output_of(daemon)["backlight"]
    daemon.ask("brightness 25")
    wait_for(lambda: level() == "50", "the backlight")
    assert shows_still(machine, "top")
    daemon.stop()
    assert level() == "200"
    assert (light / "10-0045/brightness").read_text() == ""


SCALERS = {
    "pi3": (pi3(SMALL, capture=True), "plane"),
    "pi4": (pi4(SMALL, capture=True), "plane"),
    "pi5-hdmi": (pi5(SMALL, capture=True), "plane"),
    "pi5-dsi": (pi5_dsi(SMALL, capture=True), "gl"),
    "pi3-scaler-full": (pi3(SMALL, capture=True, scaler_error=errno.ENOSPC), "gl"),
}


@pytest.mark.parametrize("card, scaler", SCALERS.values(), ids=SCALERS)
def test_half_scale_fills_the_screen(boot, machine, card, scaler):
    output = output_of(boot(card, scale=0.5))
    assert (output["scaler"], output["render_size"]) == (scaler, "48x32")
    assert machine.flips()[-1].source == {"plane": "48x32", "gl": "96x64"}[scaler]
    assert_shows_still(machine)


def test_the_plane_enlarges_a_rotated_picture(boot, machine):
    daemon = boot(pi3(SMALL, capture=True), scale=0.5, rotate=90)
    assert output_of(daemon)["scaler"] == "plane"
    assert_shows_still(machine, top_at="right")
    daemon.config_path.write_text(display_config(scale=0.7, rotate=270))
    daemon.ask("reload")
    assert_shows_still(machine, top_at="left")
    assert machine.flips()[-1].source == "67x45"


@pytest.mark.parametrize("orientation, top_at", [(LEFT_UP, "left"), (RIGHT_UP, "right")])
def test_the_picture_is_upright_on_a_panel_mounted_sideways(boot, machine, orientation, top_at):
    daemon = boot(pi5_dsi(TALL, orientation, capture=True), scale=0.5)
    assert output_of(daemon)["scaler"] == "gl"
    assert_shows_still(machine, top_at)


def test_a_plane_that_the_console_turned_does_not_turn_the_picture_again(boot, machine):
    console = Console(connector=2, crtc=2, rotation=180)
    daemon = boot(pi4(dsi=SMALL, orientation=BOTTOM_UP, console=console, capture=True), scale=0.5)
    assert output_of(daemon)["rotate"] == 180
    assert_shows_still(machine, top_at="bottom")
    daemon.stop()
    last = machine.journal("flip", "blocking")[-1]
    assert last.console and last.upside_down


@pytest.mark.parametrize("hz, target_fps", [(60, 30), (50, 25)])
def test_steady_frames_are_plain_flips_at_every_second_vblank(boot, machine, hz, target_fps):
    daemon = boot(pi3(panel(96, 64, hz)), scene="moving", fps=30)
    assert output_of(daemon)["target_fps"] == target_fps
    daemon.wait_for_frames(20)

    test, modeset, *flips = machine.journal("test", "flip", "blocking")
    assert (test.event, modeset.event) == ("test", "blocking")
    assert {(flip.event, flip.may_modeset, flip.error) for flip in flips} == {("flip", 0, 0)}
    assert set(np.diff([flip.vblank for flip in flips])) == {2}
    assert all(np.diff([flip.framebuffer for flip in flips]))
    assert [entry.buffer for entry in machine.journal("framebuffer")] == [1, 2]


def test_a_slow_gpu_steps_the_render_size_down(boot, machine):
    """Two refreshes are time enough for 40% of the pixels."""
    daemon = boot(pi3(SMALL, seconds_per_pixel=2 / 60 / (0.4 * 96 * 64)), scene="moving",
                  scale="auto")
    wait_for(lambda: any(flip.source == "48x32" for flip in machine.flips()), "half size")
    sizes = list(dict.fromkeys(flip.source for flip in machine.flips()))
    assert sizes[:4] == ["96x64", "82x54", "67x45", "48x32"]
    output = output_of(daemon)
    assert output["scaler"] == "plane" and output["late_frames"] >= 9


def test_heat_lowers_the_frame_rate(boot, machine):
    machine.set_temperature(81)
    daemon = boot(pi4(SMALL), scene="moving", fps=30)
    assert output_of(daemon)["target_fps"] == 15
    assert daemon.status()["temperature"] == 81
    daemon.wait_for_frames(5)
    assert set(np.diff([flip.vblank for flip in machine.flips()])) == {4}


def test_a_busy_card_is_offered_the_same_frame_again(boot, machine):
    daemon = boot(pi4(SMALL, fault=Fault(errno.EBUSY, first=2, count=3)), scene="moving")
    wait_for(lambda: len(machine.flips()) > 3, "frames after the refusals")
    tries = machine.journal("flip")[2:6]
    assert [flip.error for flip in tries] == [errno.EBUSY] * 3 + [0]
    assert len({flip.framebuffer for flip in tries}) == 1
    assert len(machine.journal("open")) == 1
    assert daemon.status()["last_error"] is None


def test_a_failed_commit_rebuilds_the_output(boot, machine):
    daemon = boot(pi4(SMALL, fault=Fault(errno.EINVAL, first=2, count=1)), scene="moving")
    wait_for(lambda: "HDMI-A-1 refused a frame" in daemon.log, "the failure")
    machine.install(pi4(SMALL))
    daemon.wait_for_frames(5)
    story = [entry.event for entry in machine.journal("open", "close", "flip")
             if entry.event != "flip" or entry.error]
    assert story[:4] == ["open", "flip", "close", "open"]
    assert daemon.status()["last_error"] is None


@pytest.mark.daemon(built_in="none")
def test_a_flip_that_never_comes_rebuilds_the_output_and_a_second_drops_the_scene(boot, machine):
    daemon = boot(pi4(SMALL, seconds_per_pixel=1), more="[playlist]\nscenes = moving\n")
    wait_for(lambda: len(machine.flips()) == 2, "the output to be rebuilt")
    assert "a frame never reached the screen" in daemon.log
    assert daemon.status()["scene"] == "still"
    wait_for(lambda: daemon.status()["scene"] == "moving", "the playlist to take over")
    assert "still.frag: the GPU never finishes its frames" in daemon.log


def test_a_scaler_that_fails_after_its_test_is_not_used_again(boot, machine):
    daemon = boot(pi4(SMALL, fault=Fault(errno.ENOSPC, first=2, count=1)), scene="moving",
                  scale=0.5)
    wait_for(lambda: "HDMI-A-1 refused a frame" in daemon.log, "the failure")
    machine.install(pi4(SMALL))
    daemon.wait_for_frames(5)
    assert output_of(daemon)["scaler"] == "gl"


def test_sigterm_gives_the_screen_back_to_the_console(boot, machine):
    """The GPU is so slow that the first flip is still pending."""
    daemon = boot(pi4(panel(128, 72) + SMALL, seconds_per_pixel=1), scale=0.5, mode="96x64")
    assert wait_for(machine.flips, "a flip")[0].mode == "96x64"
    daemon.stop()
    *_, restore, close = machine.journal("flip", "blocking", "close")
    assert (restore.event, restore.error, restore.console) == ("blocking", 0, True)
    assert (restore.mode, restore.source, close.event) == ("128x72", "128x72", "close")
