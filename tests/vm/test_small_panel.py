"""The kernel's driver for QEMU's Cirrus card is one of its "tiny" ones, like those of SPI panels.
It prefers RGB565, has one plane and no vblank, and has no GPU of its own."""
from contextlib import closing

import numpy as np
import pytest

from vm.daemon import Daemon
from vm.head import Head
from vm.machine import Machine


@pytest.fixture
def bare(linux, tmp_path_factory):
    """A machine of its own, because this card would take the console from the others."""
    with closing(Machine(tmp_path_factory.mktemp("panel"), linux, "boot-bare",
                         devices=["cirrus-vga,id=small"])) as machine:
        yield machine


@pytest.fixture
def card(bare):
    return bare.run("ls /sys/bus/pci/drivers/cirrus/0*/drm | grep card")


@pytest.fixture
def daemon(bare, checkout, card):
    with closing(Daemon(bare, checkout / "quick/moonpane",
                        f"--scene still --device /dev/dri/{card}",
                        config="[display]\nscale = 1\nmode = 640x480\nfps = 7\n")) as started:
        yield started


def test_it_gets_16_bits_with_dither_at_the_configured_rate(bare, card, daemon, still):
    daemon.settled()
    [output] = daemon.lit().values()
    assert (output["depth"], output["target_fps"]) == (16, 7)
    assert "format=RG16" in bare.read(f"/sys/kernel/debug/dri/{card[4:]}/state")

    def blocks(picture):
        return picture.reshape(60, 8, 80, 8, 3).mean((1, 3))

    wanted = blocks(still("640x480"))
    Head(bare, "small", 0).wait_for(
        lambda picture: len(picture) == 480 and np.abs(blocks(picture) - wanted).max() < 2,
        "the scene, without bands")
    assert daemon.status()["last_error"] is None
