"""Cards written from the image that $MOONPANE_IMAGE names, and Pis to boot them."""
import fcntl
import os
import shutil
from contextlib import ExitStack, closing, contextmanager

import pytest

from e2e.product import ROOT
from image.card import Card, tool
from image.pi import Pi


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    """The raw image. If it is compressed, the workers share one unpacked copy."""
    if "MOONPANE_IMAGE" not in os.environ:
        pytest.fail("$MOONPANE_IMAGE must name the image, as in 'make test-image'", pytrace=False)
    path = ROOT / os.environ["MOONPANE_IMAGE"]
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
