"""The two virtual machines. Each lasts for the session, and has a pytest worker to itself."""
import functools
import os
import shutil
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from e2e.forecast_server import STORMY_HOUR
from e2e.product import BUILD, PROGRAMS, ROOT, render, write_files
from vm.daemon import Daemon
from vm.machine import RIGS, SCREEN, Machine
from vm.phone import Phone
from vm.pictures import SCENES, is_console, like, paint_console
from vm.service import Service
from vm.waiting import GaveUp, wait_for

# {machine: the first test that gave up on it}
gave_up = {}


def machine_of(item):
    return "debian" if "debian" in item.fixturenames else "bare"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        item.add_marker(pytest.mark.xdist_group(machine_of(item)))


def pytest_runtest_makereport(item, call):
    if call.excinfo and call.excinfo.errisinstance(GaveUp):
        gave_up.setdefault(machine_of(item), item.name)


def pytest_runtest_setup(item):
    """A test that gave up has left its machine in any state, and each of the others might wait as
    long again."""
    if name := gave_up.get(machine_of(item)):
        pytest.fail(f"not run, because {name} gave up", pytrace=False)


def make_image(script, *arguments):
    result = subprocess.run([RIGS / script, *arguments], capture_output=True, text=True)
    if result.returncode != 0:
        pytest.fail(f"tests/rigs/{script} failed:\n{result.stderr[-3000:]}", pytrace=False)
    return Path(result.stdout.strip())


@pytest.fixture(scope="session")
def linux():
    if not shutil.which("qemu-system-x86_64"):
        pytest.fail("QEMU is missing; 'make test-vm' installs it", pytrace=False)
    return make_image("vm-kernel")


@pytest.fixture(scope="session", autouse=True)
def checkout(tmp_path_factory):
    """A built copy, less the C. A guest caches files, and would garble one edited meanwhile.

    Reading the shipped scenes and trying a user's scene take most of an emulated daemon's start.
    So the folder `quick` has the same programs, with the tests' scenes as their only built-in ones.
    """
    copy = tmp_path_factory.mktemp("checkout")
    for folder in ("data", "mk", "shaders", "systemd"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "Makefile", copy)
    shutil.copytree(BUILD / "data", copy / "build/data")
    for name in PROGRAMS:
        shutil.copy(BUILD / name, copy / "build")

    shutil.copytree(copy / "build", copy / "quick", copy_function=os.link,
                    ignore=shutil.ignore_patterns("scenes"))
    shutil.copy(BUILD / "moonpane-fakeclock", copy / "quick")
    write_files(copy / "quick/data/scenes", SCENES)
    return copy


@pytest.fixture(scope="session")
def bare(linux, tmp_path_factory):
    """A real kernel over this machine's own files. Only /run is writable."""
    with closing(Machine(tmp_path_factory.mktemp("bare"), linux, "boot-bare")) as machine:
        paint_console(machine)
        yield machine


@pytest.fixture(scope="session")
def debian(linux, checkout, tmp_path_factory):
    """A new Debian under systemd, with this machine's files at /mnt."""
    if "MOONPANE_DEB" not in os.environ:
        pytest.fail("$MOONPANE_DEB must name the package, as in 'make test-vm'", pytrace=False)
    shutil.copy(ROOT / os.environ["MOONPANE_DEB"], checkout / "moonpane.deb")
    disk = make_image("vm-debian", *checkout.glob("build/moonpane*")) / "root.img"
    folder = tmp_path_factory.mktemp("debian")
    with closing(Machine(folder, linux, "boot-debian", disk)) as machine:
        yield machine


@pytest.fixture(scope="session")
def installed(debian, checkout):
    """The service as the package leaves it. test_installing.py comes first and sees it so, and
    test_uninstalling.py comes last."""
    service = Service(debian, checkout)
    debian.screen.plug("96x200")  # the default playlist is slow to draw
    service.install_package()
    return service


@pytest.fixture(scope="session")
def configured(debian, installed):
    debian.run("systemctl stop moonpane")
    debian.plug_one_screen()
    installed.hide_shipped_scenes()
    installed.write_files()
    debian.run("systemctl start moonpane")
    return installed


@pytest.fixture
def service(debian, configured, still):
    """Running, at the start of a playlist of the user's own scenes."""
    configured.reset()
    debian.screen.wait_for(like(still()), "the playlist, before the test")
    yield configured
    print(debian.run("journalctl --boot --unit='moonpane*' --output=cat --lines=100"))


@pytest.fixture(scope="session")
def page(debian, configured):
    """The page for phones is on from here until the package is purged."""
    debian.run("systemctl --no-reload enable --now moonpane-web")


@pytest.fixture(scope="session")
def phone(debian, configured, page):
    """It has paired, set a town and a bedtime, and added a shader."""
    paired = Phone(debian)
    paired.pair(configured.ask("pair")["code"])
    paired.move_in()
    return paired


@pytest.fixture
def forecast_server(debian):
    """On port 8080 of the virtual machine, with rain in the next hour. Its value is a function that
    returns the requests so far."""
    def log():
        return debian.read("/run/forecast.log")

    debian.run(": >/run/forecast.log; systemd-run --unit=forecast "
               "--property=StandardOutput=append:/run/forecast.log chroot /mnt /usr/bin/python3 -S "
               f"{ROOT}/tests/e2e/forecast_server.py --port 8080 --hour {STORMY_HOUR - 1}")
    wait_for(lambda: "/v1/forecast" in log(), "the forecast's server")
    yield log
    debian.attempt("systemctl stop forecast")


@pytest.fixture
def start(bare, checkout):
    """Starts daemons on the bare machine's console, and checks at the end that each stops."""
    def start_daemon(arguments, program="quick/moonpane", **options):
        daemon = Daemon(bare, checkout / program, arguments, **options)
        return daemons.enter_context(closing(daemon))

    bare.plug_one_screen()
    bare.screen.wait_for(is_console, "the console, before the test")
    with ExitStack() as daemons:
        yield start_daemon


@pytest.fixture(scope="session")
def still(tmp_path_factory):
    """Draws the still scene outside the virtual machine, with moonpane render."""
    folder = write_files(tmp_path_factory.mktemp("scenes"), SCENES)
    return functools.cache(lambda size=SCREEN: render(folder / "still.frag", size=size))
