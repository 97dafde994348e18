"""The two virtual machines. Each lasts for one module, so that only one runs at a time."""
import shutil
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from e2e.product import BUILD, ROOT, render, write_files
from vm.daemon import Daemon
from vm.machine import RIGS, SCREEN, Machine
from vm.pictures import SCENES, is_console, paint_console


def make_image(script, *arguments):
    result = subprocess.run([RIGS / script, *arguments], capture_output=True, text=True)
    if result.returncode != 0:
        pytest.fail(f"tests/rigs/{script} failed:\n{result.stderr[-3000:]}", pytrace=False)
    return Path(result.stdout.strip())


@pytest.fixture(scope="session")
def kernel():
    if not shutil.which("qemu-system-x86_64"):
        pytest.fail("QEMU is missing; 'make test-vm' installs it", pytrace=False)
    return make_image("vm-kernel")


@pytest.fixture(scope="session", autouse=True)
def checkout(tmp_path_factory):
    """A built copy, less the C. A guest caches files, and would garble one edited meanwhile."""
    copy = tmp_path_factory.mktemp("checkout")
    for folder in ("data", "mk", "shaders", "systemd"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "Makefile", copy)
    shutil.copytree(BUILD / "data", copy / "build/data")
    for program in ("moonpane", "moonpanectl"):
        shutil.copy(BUILD / program, copy / "build")
    return copy


@pytest.fixture(scope="module")
def bare(kernel, tmp_path_factory):
    """A real kernel over this machine's own files. Only /run is writable."""
    with closing(Machine(tmp_path_factory.mktemp("bare"), kernel, "boot-bare")) as machine:
        paint_console(machine)
        yield machine


@pytest.fixture(scope="module")
def debian(kernel, checkout, tmp_path_factory):
    """A new Debian under systemd, with this machine's files at /mnt."""
    disk = make_image("vm-debian", *checkout.glob("build/moonpane*")) / "root.img"
    folder = tmp_path_factory.mktemp("debian")
    with closing(Machine(folder, kernel, "boot-debian", disk)) as machine:
        yield machine


@pytest.fixture
def start(bare, checkout):
    """Starts daemons on the bare machine's console, and checks at the end that each stops."""
    def start_daemon(arguments, **options):
        daemon = Daemon(bare, checkout / "build", arguments, **options)
        return daemons.enter_context(closing(daemon))

    bare.wait_for_picture(is_console, "the console, before the test")
    with ExitStack() as daemons:
        yield start_daemon


@pytest.fixture(scope="session")
def still(tmp_path_factory):
    """Draws the still scene outside the virtual machine, with moonpane render."""
    folder = write_files(tmp_path_factory.mktemp("scenes"), SCENES)
    return lambda size=SCREEN: render(folder / "still.frag", size=size)
