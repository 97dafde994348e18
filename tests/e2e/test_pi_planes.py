"""Overlays that the display blends, on models of the Pi 3, 4 and 5. See tests/fakepi."""
import errno
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from e2e import overlaid
from e2e.daemon import wait_for
from e2e.product import write_files
from fakepi.boards import (HD_MODES, LINEAR, OVERLAY, PI3_HVS, T_TILED, TV_4K, Console, Fault,
                           Plane, panel, pi3, pi4, pi5, pi5_dsi)
from fakepi.fixtures import SMALL, TALL, assert_shows_still, display_config, lit, output_of

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

PIXELS = 96 * 64
LEVELS = 3  # two roundings, and the edge of an enlarged overlay
NO_FADE = "[playlist]\nfade = 0\n"
ALL, SMOOTH, STEADY = [0, 1, 2], [0, 1], [1, 2]  # channels: blue has the stripes, and red is set


@pytest.fixture(autouse=True)
def scenes(machine):
    write_files(machine.root / "scenes", overlaid.SCENES)


def error_of(picture, channels=ALL, brightness=1, red=1):
    wanted = brightness * overlaid.expected(picture.shape[1], picture.shape[0], red)
    return np.abs(picture - wanted)[..., channels].max()


def assert_shows(machine, planes, screen="latest", rotate=0, levels=LEVELS, **how):
    """Waits for the overlaid picture, made of so many planes."""
    def is_shown():
        frame = machine.frame(screen)
        upright = np.rot90(frame.picture(), rotate // 90)
        return len(frame.planes) == planes and error_of(upright, **how) <= levels

    wait_for((machine.root / "shown" / screen).exists, "the screen to light")
    wait_for(is_shown, f"the picture on {planes} planes")


def reconfigure(daemon, more="", **display):
    """A reload fades to the scene afresh, which by itself would change the path for a while."""
    daemon.config_path.write_text(display_config(**{"scale": 1, **display}) + NO_FADE + more)
    daemon.ask("reload")


def runs(values):
    return [value for value, _ in groupby(values)]


def overlay_buffers(machine):
    """Those that the card has now."""
    buffers = {}
    for entry in machine.journal("framebuffer", "removal"):
        buffers[entry.id] = entry if entry.event == "framebuffer" and entry.has_alpha else None
    return [entry for entry in buffers.values() if entry]


def with_overlays(card, overlays):
    return replace(card, planes=[each for each in card.planes if each.type != OVERLAY] + overlays)


BLENDERS = {
    "pi3": (pi3(SMALL), T_TILED),
    "pi4": (pi4(SMALL), LINEAR),
    "pi5": (pi5(SMALL), LINEAR),
    "planes-left-changed": (pi4(SMALL, planes_left_changed=True), LINEAR),
    "overlay-refuses-tiles": (pi3(SMALL, overlays_scan_tiles=False), LINEAR),
    "first-overlays-unsuitable": (with_overlays(pi5(SMALL), [
        Plane(OVERLAY, 0b1011), Plane(OVERLAY, 0b1111, has_alpha=False), Plane(OVERLAY, 0b0100)]),
        LINEAR),
}


@pytest.mark.parametrize("card, modifier", BLENDERS.values(), ids=BLENDERS)
@pytest.mark.optimised
def test_the_display_blends_the_overlay(boot, machine, card, modifier):
    daemon = boot(replace(card, capture=True), scene="veil")
    assert_shows(machine, planes=2)
    output = output_of(daemon)
    assert (output["planes"], output["overlay_size"]) == (True, "48x32")
    assert {(flip.source, flip.overlay) for flip in machine.flips()} == {("96x64", "48x32")}
    assert [each.modifier for each in overlay_buffers(machine)] == [modifier] * 2
    assert not any(plane.nearest for plane in machine.frame().planes)
    assert daemon.status()["last_error"] is None


COMPOSERS = {
    "pi5-dsi": (pi5_dsi(SMALL), "auto"),
    "planes-no": (pi4(SMALL), "no"),
    "no-line-memory": (pi3(SMALL, hvs=replace(PI3_HVS, line_words=100)), "auto"),
    "no-bandwidth": (pi3(SMALL, hvs=replace(PI3_HVS, max_bytes=60 * 4 * PIXELS * 1.2)), "auto"),
    "no-cycles": (pi3(SMALL, hvs=replace(PI3_HVS, max_cycles=60 * PIXELS * 0.7)), "auto"),
}


@pytest.mark.parametrize("card, planes", COMPOSERS.values(), ids=COMPOSERS)
def test_otherwise_gl_composes_the_same_picture(boot, machine, card, planes):
    daemon = boot(replace(card, capture=True), scene="restless", planes=planes)
    daemon.wait_for_frames(5)
    assert_shows(machine, planes=1)
    output = output_of(daemon)
    assert (output["planes"], output["overlay_size"]) == (False, "48x32")
    assert not any(flip.overlay for flip in machine.journal("flip"))
    assert overlay_buffers(machine) == []
    refusals = [test.error for test in machine.journal("test") if test.overlay]
    assert set(refusals) == ({errno.ENOSPC} if card.hvs.generation == 4 else set())
    assert len(refusals) <= 2, "it is not asked again in each frame"
    assert daemon.status()["last_error"] is None


def test_gl_composes_when_there_is_memory_for_only_one_of_the_overlays_buffers(boot, machine):
    """The primary has two buffers, the base two pictures, and the overlay one for GL to compose."""
    daemon = boot(pi3(panel(384, 256), capture=True, memory=int(6.5 * 384 * 256 * 4)), scene="fine")
    assert_shows(machine, planes=1)
    assert not output_of(daemon)["planes"]
    assert any(entry.has_alpha for entry in machine.journal("framebuffer"))
    assert overlay_buffers(machine) == []


def test_a_scene_without_an_overlay_has_the_plane_off(boot, machine):
    daemon = boot(pi4(SMALL, capture=True), scene="veil", more=NO_FADE)
    assert_shows(machine, planes=2)
    daemon.ask("scene still")
    assert_shows_still(machine)
    output = output_of(daemon)
    assert (output["planes"], output["overlay_size"]) == (False, None)
    assert machine.flips()[-1].overlay is None


def test_steady_frames_draw_only_the_overlay_and_a_setting_redraws_the_primary(boot, machine):
    daemon = boot(pi3(SMALL, capture=True), scene="restless")
    daemon.wait_for_frames(12)
    flips = machine.flips()
    assert len({(flip.framebuffer, flip.primary_pixels) for flip in flips}) == 1
    assert all(np.diff([flip.overlay_framebuffer for flip in flips]))
    assert set(np.diff([flip.overlay_pixels for flip in flips])) == {PIXELS / 4}
    commits = [commit.event for commit in machine.journal("test", "flip", "blocking")]
    assert set(commits[commits.index("flip"):]) == {"flip"}

    daemon.ask("set red 0.2")
    assert_shows(machine, planes=2, red=0.2)
    wait_for(lambda: len({flip.primary_pixels for flip in machine.flips()[-10:]}) == 1, "rest")
    assert all(flip.overlay for flip in machine.flips())
    assert len(machine.journal("framebuffer")) == 4


def test_a_redraw_reaches_the_primary_in_strips_and_is_never_seen_half_done(boot, machine):
    daemon = boot(pi3(SMALL, capture=True), scene="ticking")
    daemon.settled()
    machine.start_filming()
    wait_for(lambda: len({frame.planes[0].pixels[0, -1, 0] for frame in machine.film()}) > 3,
             "the primary to change three times")
    film = machine.film()
    assert {len(frame.planes) for frame in film} == {2}
    assert max(error_of(frame.picture(), STEADY) for frame in film) <= LEVELS
    assert max(np.diff([flip.primary_pixels for flip in machine.flips()])) == PIXELS / 4


def assert_film_is_seamless(machine, planes, slack=0):
    """Every frame is the same picture, and they are made of these numbers of planes in turn."""
    film = machine.film()
    assert runs(len(frame.planes) for frame in film) == planes
    pictures = np.array([frame.picture() for frame in film])
    assert max(map(error_of, pictures)) <= LEVELS + slack
    assert np.abs(np.diff(pictures, axis=0)).max() <= 2 + slack


def test_reload_changes_the_path_unseen_and_without_relighting(boot, machine):
    daemon = boot(pi3(SMALL, capture=True), scene="restless")
    daemon.settled()
    machine.start_filming()
    daemon.wait_for_frames(2)
    reconfigure(daemon, planes="no")
    assert_shows(machine, planes=1)
    daemon.wait_for_frames(2)
    assert overlay_buffers(machine) == []
    reconfigure(daemon, planes="auto")
    assert_shows(machine, planes=2)
    assert_film_is_seamless(machine, planes=[2, 1, 2])
    assert len(machine.journal("blocking")) == 1


@pytest.mark.parametrize("other, size", [("veil", "48x32"), ("fine", "96x64")])
def test_a_fade_is_composed_in_gl_and_neither_end_is_seen(boot, machine, other, size):
    """The scenes look alike, so whatever differs between frames is a fault, beyond the rounding
    of each of a fade's two draws."""
    daemon = boot(pi3(SMALL, capture=True), scene="restless", more="[playlist]\nfade = 1s\n")
    daemon.settled()
    machine.start_filming()
    daemon.wait_for_frames(2)
    daemon.ask(f"scene {other}")
    daemon.settled()
    assert_shows(machine, planes=2)
    assert_film_is_seamless(machine, planes=[2, 1, 2], slack=2)
    assert [each.size for each in overlay_buffers(machine)] == [size] * 2


def test_an_overlay_gives_way_to_one_of_another_size_in_one_commit(boot, machine):
    daemon = boot(pi3(SMALL, capture=True), scene="restless", more=NO_FADE)
    daemon.settled()
    machine.start_filming()
    for scene in ("fine", "restless") * 3:
        daemon.ask(f"scene {scene}")
        daemon.settled()
        daemon.wait_for_frames(2)
    assert runs(flip.overlay for flip in machine.flips() if flip.overlay) == [
        "48x32", "96x64"] * 3 + ["48x32"]
    assert max(error_of(frame.picture()) for frame in machine.film()) <= LEVELS
    assert len(overlay_buffers(machine)) == 2


def test_dimming_is_done_in_the_overlay_alone(boot, machine):
    daemon = boot(pi4(SMALL, capture=True), scene="veil")
    assert_shows(machine, planes=2)
    daemon.ask("brightness 30")
    assert_shows(machine, planes=2, brightness=0.3, levels=2)
    daemon.ask("sleep 3s")
    daemon.time.run(2)
    assert daemon.status()["brightness_now"] == 10
    daemon.ask("brightness 0")
    assert_shows(machine, planes=2, brightness=0, levels=0)
    assert len({(flip.framebuffer, flip.primary_pixels) for flip in machine.flips()}) == 1


@pytest.mark.parametrize("rotate, modes, size", [(90, TALL, "32x48"), (180, SMALL, "48x32"),
                                                 (270, TALL, "32x48")])
@pytest.mark.optimised
def test_both_planes_are_turned(boot, machine, rotate, modes, size):
    daemon = boot(pi4(modes, capture=True), scene="veil", rotate=rotate)
    assert_shows(machine, planes=2, rotate=rotate)
    assert machine.flips()[-1].overlay == size
    assert error_of(daemon.screenshot()) <= LEVELS


def test_screenshots_show_both_planes_and_disturb_neither(boot, machine):
    """Taking turns between two screens' contexts, some find a flip pending."""
    daemon = boot(pi4(SMALL, SMALL, capture=True), scene="ticking")
    for screen in ("card0-0", "card0-1"):
        assert_shows(machine, planes=2, screen=screen, channels=STEADY)
    machine.start_filming()
    for _ in range(12):
        assert error_of(daemon.screenshot(), STEADY) <= LEVELS
        daemon.wait_for_frames(3)
    assert max(error_of(frame.picture(), STEADY) for frame in machine.film()) <= LEVELS
    assert len(machine.journal("framebuffer")) == 8


def test_at_a_fixed_scale_the_display_enlarges_both_planes(boot, machine):
    """Their edges are further from the screen's, which costs two levels more."""
    daemon = boot(pi3(SMALL, capture=True), scene="veil", scale=0.5)
    assert_shows(machine, planes=2, channels=SMOOTH, levels=LEVELS + 2)
    assert (machine.flips()[-1].source, machine.flips()[-1].overlay) == ("48x32", "24x16")
    assert output_of(daemon)["scaler"] == "plane"
    reconfigure(daemon, scale=1)
    assert_shows(machine, planes=2)
    assert len(machine.journal("framebuffer")) == 4


def test_two_screens_each_have_a_plane_and_their_own_setting(boot, machine):
    daemon = boot(pi4(SMALL, TALL, capture=True), scene="restless",
                  more="[output HDMI-A-2]\nrotate = 90\n")
    assert_shows(machine, planes=2, screen="card0-0")
    assert_shows(machine, planes=2, screen="card0-1", rotate=90)
    pairs = {(flip.crtc, flip.overlay_plane) for flip in machine.flips()}
    assert len(pairs) == len({plane for _, plane in pairs}) == 2

    reconfigure(daemon, more="[output HDMI-A-2]\nrotate = 90\nplanes = no\n")
    assert_shows(machine, planes=1, screen="card0-1", rotate=90)
    assert [each["planes"] for each in lit(daemon).values()] == [True, False]
    machine.plug(0, pi4(hdmi1=TALL))
    wait_for(lambda: len(lit(daemon)) == 1, "the first screen to go")
    assert overlay_buffers(machine) == []


def test_a_second_screen_is_composed_in_gl_when_the_only_overlay_is_taken(boot, machine):
    daemon = boot(with_overlays(pi5(SMALL, SMALL, capture=True), [Plane(OVERLAY, 0b1111)]),
                  scene="veil")
    wait_for(lambda: all(each["frames"] for each in lit(daemon).values()), "frames on both")
    planes = [1 + each["planes"] for each in lit(daemon).values()]
    assert sorted(planes) == [1, 2]
    for connector, count in enumerate(planes):
        assert_shows(machine, planes=count, screen=f"card0-{connector}")


def test_one_screens_overlay_does_not_keep_a_panel_dark(boot, machine):
    """There is bandwidth for two primaries, or for a primary and its overlay."""
    hvs = replace(PI3_HVS, max_bytes=60 * 4 * PIXELS * 2.1)
    daemon = boot(pi4(SMALL, dsi=SMALL, hvs=hvs, capture=True), scene="restless",
                  more="[output DSI-1]\nenabled = no\n")
    assert_shows(machine, planes=2)
    reconfigure(daemon)
    for screen in ("card0-2", "card0-0"):
        assert_shows(machine, planes=1, screen=screen)
    assert errno.ENOSPC in {test.error for test in machine.journal("test") if test.may_modeset}
    assert sorted(lit(daemon)) == ["DSI-1", "HDMI-A-1"]


REFUSALS = {
    "the-first-frame": {"fault": Fault(errno.ENOSPC, first=0, count=1, needs_overlay=True)},
    "a-later-frame": {"fault": Fault(errno.ENOSPC, first=3, count=1, needs_overlay=True)},
    "line-memory-for-one-state": {"hvs": replace(PI3_HVS, line_words=48 * 8 + 100)},
}


@pytest.mark.parametrize("traits", REFUSALS.values(), ids=REFUSALS)
def test_a_frame_that_is_refused_after_its_test_is_drawn_again_in_gl(boot, machine, traits):
    machine.start_filming()
    daemon = boot(pi3(SMALL, capture=True, **traits), scene="restless")
    wait_for(lambda: "HDMI-A-1 refused a frame" in daemon.log, "the refusal")
    daemon.wait_for_frames(5)
    assert not output_of(daemon)["planes"]
    assert [flip.error for flip in machine.journal("flip") if flip.error] == [errno.ENOSPC]
    assert len(machine.journal("blocking")) == 1
    _, *film = machine.film()
    assert len(film[-1].planes) == 1
    assert max(error_of(frame.picture()) for frame in film) <= LEVELS
    assert overlay_buffers(machine) == []


def test_a_busy_card_is_offered_both_pictures_again(boot, machine):
    boot(pi4(SMALL, capture=True, fault=Fault(errno.EBUSY, count=2)), scene="veil")
    assert_shows(machine, planes=2)
    tries = machine.journal("flip")[:3]
    assert [flip.error for flip in tries] == [errno.EBUSY] * 2 + [0]
    assert len({(flip.framebuffer, flip.overlay_framebuffer) for flip in tries}) == 1


def test_power_off_frees_the_overlay_and_power_on_brings_it_back(boot, machine):
    daemon = boot(pi3(SMALL, capture=True), scene="veil")
    assert_shows(machine, planes=2)
    daemon.ask("power off")
    wait_for(lambda: not lit(daemon), "the screen to go off")
    off = machine.journal("blocking")[-1]
    assert (off.active, off.plane, off.overlay, overlay_buffers(machine)) == (0, -1, None, [])
    (machine.root / "shown/latest").unlink()
    daemon.ask("power on")
    assert_shows(machine, planes=2)


def test_the_console_comes_back_with_no_overlay_on_it(boot, machine):
    daemon = boot(pi4(SMALL), scene="restless")
    daemon.wait_for_frames(2)
    daemon.stop()
    *_, last_frame, restore = machine.journal("flip", "blocking")
    assert last_frame.overlay and (restore.event, restore.error) == ("blocking", 0)
    assert restore.console and restore.overlay is None


def test_a_gpu_too_slow_for_the_whole_screen_keeps_up_with_the_overlay(boot, machine):
    """Drawing the screen once takes eight refreshes, so the overlay takes two."""
    daemon = boot(pi3(SMALL, seconds_per_pixel=7.6 / 60 / PIXELS), scene="restless")

    def least_gap(has_overlay):
        vblanks = [flip.vblank for flip in machine.flips() if bool(flip.overlay) == has_overlay]
        return min(np.diff(vblanks)) if len(vblanks) > 2 else np.inf

    wait_for(lambda: least_gap(True) < 8, "frames that are quicker than a whole screen")
    reconfigure(daemon, planes="no")
    assert 8 <= wait_for(lambda: np.isfinite(least_gap(False)) and least_gap(False), "frames")


@pytest.mark.optimised
@pytest.mark.daemon(built_in="shipped")
def test_a_pi4_shows_the_moon_at_4k_under_clouds_of_the_same_size(boot, machine):
    daemon = boot(pi4(TV_4K, console=Console()), scene="moonlit", mode="3840x2160")
    output = output_of(daemon)
    assert (output["mode"], output["render_size"]) == ("3840x2160@30", "3840x2160")
    assert (output["planes"], output["overlay_size"]) == (True, "960x540")
    daemon.wait_for_frames(2)
    first, second = machine.flips()[:2]
    assert (second.source, second.overlay) == ("3840x2160", "960x540")
    assert second.primary_pixels == first.primary_pixels


def both_paths(boot, machine, scene):
    """One moment of a scene at 1080p: the frame that the display composes, and GL's."""
    place = "[location]\nlatitude = 51.5N\nlongitude = 0.13W\n"
    daemon = boot(pi3(HD_MODES[1:2], capture=True), more=NO_FADE + place)
    for request in ("pause", "date 2026-12-20T22:00Z", f"scene {scene}"):
        daemon.settled()
        daemon.ask(request)
    wait_for(lambda: len(machine.frame().planes) == 2, "the overlay")
    blended = machine.frame()
    reconfigure(daemon, planes="no", more=place)
    wait_for(lambda: len(machine.frame().planes) == 1, "GL's picture")
    return blended, machine.frame()


@pytest.mark.parametrize("scene", ["moonlit", "clouds", "moon"])
@pytest.mark.optimised
@pytest.mark.daemon(built_in="shipped")
def test_the_two_paths_make_the_same_picture_of_the_sky(boot, machine, scene):
    blended, composed = both_paths(boot, machine, scene)
    primary, overlay = blended.planes
    assert primary.pixels.shape[:2] == (1080, 1920) and len(overlay.pixels) <= 540
    by_gl = composed.picture()
    assert np.ptp(by_gl) > 20
    assert np.percentile(np.abs(blended.picture() - by_gl).max(axis=2), 99) <= 2
    # Where the kernel misplaces the clouds by half a pixel, their sharpest edges differ more.
    assert np.percentile(np.abs(blended.picture(lags=True) - by_gl).max(axis=2), 90) <= 2
