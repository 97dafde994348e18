"""Overlay planes on a real kernel. vkms has them and cannot scale them; virtio-gpu has none."""
import re
import zlib

import numpy as np
import pytest

from vm.pictures import like, overlaid
from vm.waiting import wait_for

WIDTH, HEIGHT = 640, 480  # the smallest mode that vkms has
CONFIG = f"[display]\nscale = 1\nmode = {WIDTH}x{HEIGHT}\nfps = 5\n"


class Vkms:
    """The kernel's virtual display, which composes its planes in software."""

    def __init__(self, machine, module):
        self.machine = machine
        machine.run(f"/sbin/insmod {module} enable_overlay=1")
        card = machine.run("ls /sys/devices/platform/vkms/drm | grep ^card")
        self.device = f"/dev/dri/{card}"
        self.debug = f"/sys/kernel/debug/dri/{card.removeprefix('card')}"

    def planes(self):
        """The format of each plane that shows one of moonpane's buffers."""
        state = self.machine.read(f"{self.debug}/state")
        return re.findall(r"allocated by = moonpane\s+refcount=\d+\s+format=(\w+)", state)

    def checksum(self):
        """Of the next picture that it composes."""
        line = self.machine.run(f"dd if={self.debug}/crtc-0/crc/data bs=256 count=1 status=none")
        return int(line.split()[1], 16)

    def wait_for(self, planes, picture):
        wait_for(lambda: self.planes() == planes, f"the planes {planes}")
        wanted = checksum_of(picture)
        wait_for(lambda: self.checksum() == wanted, f"the picture on {planes}")
        assert self.planes() == planes


def checksum_of(picture):
    """vkms takes a CRC-32 of 16-bit ARGB pixels, without zlib's inversions at the start and end."""
    pixels = np.dstack([np.full(picture.shape[:2], 255), picture]) * 257
    return zlib.crc32(pixels.astype("<u2").tobytes(), 0xffffffff) ^ 0xffffffff


@pytest.fixture(scope="module")
def vkms(bare, linux):
    yield Vkms(bare, linux / "vkms.ko")
    bare.run("/sbin/rmmod vkms")


def test_the_kernel_blends_the_same_picture_as_gl(start, vkms):
    daemon = start(f"--device {vkms.device} --scene whole", config=CONFIG)
    picture = overlaid(WIDTH, HEIGHT)
    vkms.wait_for(["XR24", "AR24"], picture)
    [output] = daemon.lit().values()
    assert (output["planes"], output["overlay_size"]) == (True, f"{WIDTH}x{HEIGHT}")

    daemon.reconfigure(CONFIG + "planes = no\n")
    vkms.wait_for(["XR24"], picture)
    daemon.reconfigure(CONFIG + "rotate = 180\n")
    vkms.wait_for(["XR24", "AR24"], np.rot90(picture, 2))
    daemon.reconfigure(CONFIG + "rotate = 180\n[overlay]\ntext = %H:%M\n")
    wait_for(lambda: vkms.planes() == ["XR24", "AR24", "AR24"], "a plane for the clock")
    assert vkms.checksum() != checksum_of(np.rot90(picture, 2))
    assert daemon.status()["last_error"] is None
    daemon.stop()
    assert "format=AR24" not in vkms.machine.read(f"{vkms.debug}/state")


def test_steady_frames_change_only_the_overlays_buffer(bare, start, vkms):
    def buffers():
        state = bare.read(f"{vkms.debug}/state")
        seen.add(tuple(re.findall(r"fb=(\d+)\s+allocated by = moonpane", state)))
        return seen

    daemon = start(f"--device {vkms.device} --scene whole", config=CONFIG)
    daemon.settled()
    seen = set()
    goal = daemon.status()["frames"] + 8
    wait_for(lambda: len(buffers()) > 1 and daemon.status()["frames"] > goal, "eight frames")
    primaries, overlays = map(set, zip(*seen))
    assert (len(primaries), len(overlays)) == (1, 2)
    assert bare.read(f"{vkms.debug}/framebuffer").count("allocated by = moonpane") == 4


def test_gl_composes_an_overlay_that_the_plane_cannot_enlarge(start, vkms):
    daemon = start(f"--device {vkms.device} --scene half", config=CONFIG)
    vkms.wait_for(["XR24"], overlaid(WIDTH, HEIGHT))
    [output] = daemon.lit().values()
    assert (output["planes"], output["overlay_size"]) == (False, f"{WIDTH // 2}x{HEIGHT // 2}")
    assert daemon.status()["last_error"] is None


def test_gl_composes_where_there_is_no_overlay_plane(bare, start):
    daemon = start("--device /dev/dri/card0 --scene whole", config="[display]\nscale = 1\n")
    bare.screen.wait_for(like(overlaid(320, 200), levels=0.1), "the overlaid scene")
    assert [output["planes"] for output in daemon.lit().values()] == [False]
    assert daemon.status()["last_error"] is None
