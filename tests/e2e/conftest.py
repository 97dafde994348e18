import os
import tempfile
from pathlib import Path

import pytest

from e2e import batch, product, samples
from e2e.daemon import Daemon
from e2e.product import write_files
from e2e.web import Web

pytest.register_assert_rewrite("fakepi.fixtures")
from fakepi.fixtures import boot, machine  # noqa: E402, F401

os.environ.pop("MOONPANE_SOCKET", None)
os.environ.pop("NOTIFY_SOCKET", None)
# A daemon that a test starts by hand must not keep its state in the real home.
os.environ.pop("STATE_DIRECTORY", None)
os.environ["XDG_STATE_HOME"] = "/dev/null"
# One rasteriser thread each, because the tests already run side by side.
os.environ["LP_NUM_THREADS"] = "1"
os.environ["MESA_SHADER_CACHE_DIR"] = str(product.BUILDS["optimised"] / "shader-cache")
# They also leave a shader's trial only a share of a processor.
os.environ["MOONPANE_TRIAL_SECONDS"] = "60"
# A report must not pass for the programs' own exit status of 1.
os.environ["UBSAN_OPTIONS"] = "exitcode=99"
# GCC 12's leak checker now and then misreads a driver's thread-local storage, and crashes.
os.environ["ASAN_OPTIONS"] = "exitcode=99:intercept_tls_get_addr=0"


def pytest_collection_modifyitems(items):
    """A group shares its pictures and compiled shaders, so one worker runs all of it. Groups are
    the longest jobs, and go first so that no worker is left running alone at the end."""
    items.sort(key=lambda item: not item.get_closest_marker("xdist_group"))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """A test's own mark overrides its module's."""
    marks = (mark.name for mark in item.iter_markers() if mark.name in product.BUILDS)
    product.current_build = next(marks, "sanitised")


@pytest.fixture(scope="session", autouse=True)
def batch_renderers():
    yield
    batch.stop_all()


@pytest.fixture
def quick_compiler(monkeypatch):
    """For programs that draw only small shaders, which take longer to optimise than to draw."""
    monkeypatch.setenv("GALLIVM_PERF", "nopt")


@pytest.fixture
def folder():
    """Like tmp_path, but short enough to hold a socket."""
    with tempfile.TemporaryDirectory(prefix="moonpane-") as path:
        yield Path(path)


@pytest.fixture
def start(folder, request):
    """Starts daemons in `folder`, and checks at the end that each stops cleanly."""
    daemons, marked = [], {}
    for mark in request.node.iter_markers("daemon"):  # the test's own comes first
        marked = {**mark.kwargs, **marked}

    def start_daemon(*arguments, **options):
        daemons.append(Daemon(folder, *arguments, **{**marked, **options}))
        return daemons[-1]

    yield start_daemon
    for daemon in daemons:
        daemon.stop()


@pytest.fixture
def play(folder, start):
    """Starts a small headless daemon that has the sample scenes, and waits for its picture."""
    write_files(folder / "scenes", samples.ALL)

    def play_samples(*arguments, scenes="red, green, blue", playlist="fade = 0", display="",
                     more="", settles=True, **options):
        config = (f"[display]\nscale = 1\n{display}\n"
                  f"[playlist]\nscenes = {scenes}\n{playlist}\n{more}\n")
        daemon = start("--headless=64x36", *arguments, config=config, **options)
        if settles:
            daemon.settled()
        return daemon

    return play_samples


@pytest.fixture
def serve(folder):
    """Starts moonpane-web for the daemon in `folder`, and checks that it stops cleanly."""
    servers = []

    def start_server(daemon=None, **options):
        servers.append(Web(folder, daemon, **options))
        return servers[-1]

    yield start_server
    for server in servers:
        server.stop()
