"""Screens, GPUs and backlights that come late, falter or go, on models of a Pi."""
import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from fakepi.boards import HD_MODES, NO_EDID, Console, panel, pi3, pi4, pi5_dsi, v3d
from fakepi.fixtures import SMALL, TALL, lit, output_of

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")


def wait_for_modes(daemon, modes):
    wait_for(lambda: {name: each["mode"] for name, each in lit(daemon).items()} == modes, modes)


def plug_and_wait(machine, daemon, card):
    """Until the daemon has looked, and done whatever it does about it."""
    probes = len(machine.journal("probe"))
    machine.plug(0, card)
    wait_for(lambda: len(machine.journal("probe")) > probes, "a probe")
    daemon.status()


def switch(daemon, power):
    daemon.ask(f"power {power}")
    wait_for(lambda: bool(lit(daemon)) == (power == "on"), f"the screens to go {power}")


def test_two_hdmi_screens_flip_side_by_side_and_one_outlives_the_other(boot, machine):
    daemon = boot(pi4(SMALL, panel(64, 96, hz=50)), scene="moving")
    wait_for(lambda: [each["frames"] > 10 for each in lit(daemon).values()] == [True] * 2, "frames")
    modesets = len(machine.journal("blocking"))
    plug_and_wait(machine, daemon, pi4(hdmi1=panel(64, 96, hz=50)))
    daemon.wait_for_frames(10)
    assert list(lit(daemon)) == ["HDMI-A-2"]
    assert not any(commit.active for commit in machine.journal("blocking")[modesets:])
    assert {(flip.crtc, flip.error) for flip in machine.journal("flip")} == {(3, 0), (5, 0)}


def test_a_pause_outlasts_a_new_mode_but_not_the_last_screen(boot, machine):
    daemon = boot(pi4(SMALL, SMALL))
    daemon.settled()
    daemon.ask("pause")
    for card, is_paused in (pi4(SMALL), True), (pi4(TALL), True), (pi4(), False):
        plug_and_wait(machine, daemon, card)
        assert daemon.status()["paused"] == is_paused


def test_unplugging_leaks_nothing(boot, machine):
    """The model has room for only a few buffers, framebuffers and blobs, and memory for one pair.
    The leak checker has its say at the exit."""
    daemon = boot(pi3(SMALL, memory=400_000), scene="moving", scale=0.5)
    for _ in range(12):
        daemon.wait_for_frames(2)
        plug_and_wait(machine, daemon, pi3())
        assert lit(daemon) == {}
        machine.plug(0, pi3(SMALL))
    daemon.wait_for_frames(2)
    assert daemon.status()["last_error"] is None


def test_a_screen_that_is_slow_to_give_its_edid_gets_its_own_mode(boot, machine):
    daemon = boot(pi4(NO_EDID))
    wait_for_modes(daemon, {"HDMI-A-1": "1024x768@60"})
    machine.plug(0, pi4(SMALL), announce=False)
    wait_for_modes(daemon, {"HDMI-A-1": "96x64@60"})


def test_a_screen_that_stops_giving_its_edid_keeps_its_mode_until_it_is_unplugged(boot, machine):
    daemon = boot(pi3(SMALL))
    daemon.settled()
    plug_and_wait(machine, daemon, pi3(NO_EDID))
    assert output_of(daemon)["mode"] == "96x64@60"
    assert len(machine.journal("blocking")) == 1

    machine.plug(0, pi3(TALL), announce=False)
    wait_for_modes(daemon, {"HDMI-A-1": "64x96@60"})
    plug_and_wait(machine, daemon, pi3())
    machine.plug(0, pi3(NO_EDID))
    wait_for_modes(daemon, {"HDMI-A-1": "1024x768@60"})


def test_a_bad_link_is_trained_again(boot, machine):
    daemon = boot(pi4(SMALL), scene="moving")
    daemon.settled()
    card = pi4(SMALL)
    card.connectors[0].bad_link = True
    plug_and_wait(machine, daemon, card)
    daemon.wait_for_frames(2)
    assert [commit.active for commit in machine.journal("blocking")] == [1, 0, 1]
    assert not machine.flips()[-1].bad_link


@pytest.mark.parametrize("announce", [True, False], ids=["loaded-late", "permitted-late"])
def test_a_gpu_that_comes_after_the_display_takes_over_from_software(boot, machine, announce):
    daemon = boot(pi4(SMALL), v3d(), scene="moving")
    daemon.settled()
    write_files(machine.root, {"dev/dri/renderD128": ""})
    if announce:
        machine.announce()
    wait_for(lambda: len(machine.journal("gbm")) == 2, "Mesa to be started again")
    daemon.wait_for_frames(2)
    plug_and_wait(machine, daemon, pi4(SMALL))
    assert [start.has_gpu for start in machine.journal("gbm")] == [False, True]


def test_hdmi_gives_up_the_one_channel_that_can_feed_a_dpi_panel(boot):
    daemon = boot(pi4(SMALL, dpi=TALL, console=Console()))
    for _ in range(2):
        assert sorted(lit(daemon)) == ["DPI-1", "HDMI-A-1"]
        switch(daemon, "off")
        switch(daemon, "on")
    assert daemon.status()["last_error"] is None


def test_a_panel_that_cannot_be_lit_at_all_interrupts_hdmi_only_once(boot, machine):
    card = pi4(SMALL, dpi=HD_MODES[:1], console=Console(), lists_bad_modes=True)
    card.max_side = 1000
    daemon = boot(card)
    for _ in range(3):
        daemon.ask("reload")
    assert list(lit(daemon)) == ["HDMI-A-1"]
    assert [commit.active for commit in machine.journal("blocking")] == [1, 0, 1]


def test_a_long_stall_of_our_own_is_not_taken_for_a_hung_gpu(boot, machine):
    """A Pi Zero can be this long compiling for a second screen. Each frame takes a second here, so
    one is pending."""
    daemon = boot(pi4(SMALL, seconds_per_pixel=1 / (96 * 64)), scene="moving")
    daemon.wait_for_frames(2)
    flips = len(machine.flips())
    wait_for(lambda: len(machine.flips()) > flips, "a flip")
    daemon.time.skip(10.5)
    daemon.wait_for_frames(2)
    assert "never reached the screen" not in daemon.log


def test_a_hang_is_not_held_against_the_displays_scaler(boot, machine):
    daemon = boot(pi4(SMALL, seconds_per_pixel=1), scale=0.5)
    wait_for(lambda: "never reached the screen" in daemon.log, "the hang")
    machine.install(pi4(SMALL))
    assert output_of(daemon)["scaler"] == "plane"


class Backlight:
    def __init__(self, machine):
        self.folder = write_files(machine.root / "sys/class/backlight/10-0045",
                                  {"max_brightness": "200\n"})
        self.file = self.folder / "brightness"

    def appear(self):
        (self.folder / "draft").write_text("77\n")
        (self.folder / "draft").rename(self.file)

    def wait_for(self, level):
        wait_for(lambda: self.file.read_text().partition("\n")[0] == str(level), f"level {level}")


@pytest.mark.parametrize("at_first", ["/nowhere", "/dev/full"], ids=["unopenable", "failing"])
def test_a_backlight_is_tried_again(boot, machine, at_first):
    light = Backlight(machine)
    light.file.symlink_to(at_first)
    daemon = boot(pi5_dsi(SMALL))
    assert not output_of(daemon)["backlight"]
    light.appear()
    light.wait_for(200)
    assert output_of(daemon)["backlight"]


def test_at_night_the_backlight_is_off_for_us_and_on_for_the_console(boot, machine):
    light = Backlight(machine)
    light.appear()
    daemon = boot(pi5_dsi(SMALL))
    switch(daemon, "off")
    light.wait_for(0)
    daemon.stop()
    light.wait_for(200)
    assert boot(pi5_dsi(SMALL)).status()["power"] == "off"
    light.wait_for(0)
