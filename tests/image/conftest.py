"""Cards written from the image that $MOONPANE_IMAGE names, and Pis to boot them."""
import fcntl
import os
import shutil
from contextlib import ExitStack, closing, contextmanager
from types import SimpleNamespace

import pytest
from PIL import Image

from e2e.product import ROOT
from image.card import Card, tool
from image.cuts import SEED, cut_power_at, fractions, recover
from image.identity import all_secrets
from image.page import Page
from image.pi import Pi
from image.watching import console_text, first_light, wait_for_movement

CUTS_IN_THE_FIRST_BOOT = 3


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"POWER_CUT_SEED={SEED}")


def named_by(variable):
    if variable not in os.environ:
        pytest.fail(f"${variable} must name a file, as in 'make test-image'", pytrace=False)
    return ROOT / os.environ[variable]


@pytest.fixture(scope="session")
def base():
    """The raw stand-in, from which the image was made."""
    return named_by("MOONPANE_BASE")


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    """The raw image. If it is compressed, the workers share one unpacked copy."""
    path = named_by("MOONPANE_IMAGE")
    if path.suffix != ".xz":
        return path
    folder = tmp_path_factory.getbasetemp()
    raw = (folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder) / "image.img"
    with raw.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not raw.exists():
            tool("sh", "-c", 'xz -dc "$1" >"$2.new" && mv "$2.new" "$2"', "sh", path, raw)
    return raw


@pytest.fixture(scope="session")
def new_pi(image, tmp_path_factory):
    """`with new_pi(files) as pi` powers a Pi on with a new card, whose FAT partition has been given
    these files. The other options are those of Pi. Its log and last picture outlast it."""
    @contextmanager
    def new(files=None, image=image, **options):
        card = Card(tmp_path_factory.mktemp("pi"), image)
        with ExitStack() as stack:
            for name in ("card.qcow2", "kernel", "initramfs"):
                stack.callback((card.folder / name).unlink, missing_ok=True)
            if files:
                card.write(files)
            yield stack.enter_context(closing(Pi(card, **options))).power_on()

    if not shutil.which("qemu-system-aarch64"):
        pytest.fail("QEMU is missing; 'make test-image' installs it", pytrace=False)
    return new


def after_the_boot(pi, /, **facts):
    size = pi.run("df --block-size=1 --output=size /").split()[1]
    return SimpleNamespace(root_size=int(size), secrets=all_secrets(pi), **facts)


@pytest.fixture(scope="session")
def first_boot(new_pi):
    """What was seen of a new card's boot, on a cable. The Pi gets no input of any kind until it has
    shown a moving sky and served the page. It stays on, paused, for the group "boot"."""
    with new_pi(cable=True) as pi:
        light = first_light(pi)
        Image.fromarray(light.astype("uint8")).save(pi.folder / "first-light.png")
        wait_for_movement(pi, pi.wait_for_picture())
        page = Page(pi).wait_for_answer()
        pi.stop_drawing()
        failed_units = pi.wait_until_started()
        yield after_the_boot(pi, pi=pi, first_light=light, page=page, failed_units=failed_units,
                             writes=pi.writes(), console_text=console_text(pi))


@pytest.fixture(scope="session")
def interrupted_boots(new_pi, first_boot):
    """What became of cards with no network whose first boot was cut short."""
    def interrupt(fraction):
        # One boot may write a little less than another.
        moment = 1 + int(0.9 * fraction * first_boot.writes)
        with new_pi() as pi:
            cut_power_at(pi, moment)
            return after_the_boot(pi, moment=moment, failed_units=recover(pi))

    first_boot.pi.qmp("stop")  # or its timers would start work meanwhile
    try:
        return list(map(interrupt, fractions(CUTS_IN_THE_FIRST_BOOT)))
    finally:
        first_boot.pi.qmp("cont")
