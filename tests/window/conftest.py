import contextlib
import os

import pytest

from e2e.conftest import folder  # noqa: F401
from e2e.daemon import Daemon
from e2e.product import write_files
from window.desktops import Weston, Xvfb
from window.pictures import SCENES

# Nothing may reach the desktop of whoever runs the tests.
for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "SDL_VIDEODRIVER", "XMODIFIERS"):
    os.environ.pop(name, None)
for name in ("DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"):
    os.environ[name] = "disabled:"


@pytest.fixture
def running(folder):  # noqa: F811
    """Keeps servers and daemons, and at the end stops them, the last first."""
    with contextlib.ExitStack() as stack:
        def keep(process):
            stack.callback(process.stop)
            return process

        yield keep


@pytest.fixture
def x(folder, running):  # noqa: F811
    return running(Xvfb(folder))


@pytest.fixture
def weston(folder, running, x):  # noqa: F811
    return lambda scale=1: running(Weston(folder, x, scale))


@pytest.fixture
def preview(folder, running):  # noqa: F811
    """Starts moonpane-window on a desktop, and waits for its first frame."""
    write_files(folder / "scenes", SCENES)

    def start(desktop, *arguments, scenes="red, green, blue", display="", playlist="fade = 0",
              more="", env=None, built_in="own"):
        config = (f"[display]\nscale = 1\nfps = 10\n{display}\n"
                  f"[playlist]\nscenes = {scenes}\n{playlist}\n{more}\n")
        daemon = running(Daemon(folder, "--size=160x90", *arguments, program="moonpane-window",
                                config=config, env={**desktop.env, **(env or {})},
                                built_in=built_in))
        daemon.settled()
        return daemon

    return start
