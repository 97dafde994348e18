"""What the programs link, how the window is started, and what it leaves alone."""
import os
import re
import subprocess

import pytest

from e2e.daemon import Client, is_listening, wait_for
from e2e.product import BUILD, ROOT, run, write_files

DESKTOP_LIBRARY = re.compile(r"lib(SDL|X|xcb|wayland|xkb|decor)")


def desktop_libraries(program):
    """Those that it names itself. What Mesa's libraries load is Mesa's affair."""
    dynamic = subprocess.check_output(["readelf", "--dynamic", BUILD / program], text=True)
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", dynamic)
    assert "libc.so.6" in needed
    return [name for name in needed if DESKTOP_LIBRARY.match(name)]


def test_only_the_window_links_a_library_for_desktops():
    assert desktop_libraries("moonpane-window") == ["libSDL2-2.0.so.0"]
    assert desktop_libraries("moonpane") == desktop_libraries("moonpanectl") == []


def plan(folder, *words, **env):
    """What make would run in a tree where nothing has been built."""
    return subprocess.check_output(["make", "--dry-run", f"BUILD={folder}/build", *words], cwd=ROOT,
                                   env={"PATH": os.environ["PATH"], **env}, text=True)


@pytest.mark.parametrize("words, env, last", [
    (["all"], {"DISPLAY": ":0"}, "/moonpane-wifi"),
    (["run"], {}, "/moonpane --or-headless"),
    (["run", "ARGS=--headless=64x36"], {"DISPLAY": ":0"}, " --or-headless --headless=64x36"),
])
def test_make_needs_no_sdl_unless_it_opens_a_window(folder, words, env, last):
    commands = plan(folder, *words, **env)
    assert commands.strip().endswith(last)
    assert "src/daemon/daemon.c" in commands
    assert not re.search(r"sdl[2_]|SDL|deps.* window", commands)


@pytest.mark.parametrize("variable", ["DISPLAY", "WAYLAND_DISPLAY"])
def test_make_run_opens_the_window_on_a_desktop(folder, variable):
    commands = plan(folder, "run", "ARGS=--scene moon", **{variable: "some"})
    assert "tools/deps build window" in commands
    assert commands.strip().endswith("/moonpane-window --scene moon")


@pytest.mark.parametrize("env, cause", [
    ({}, "neither WAYLAND_DISPLAY nor DISPLAY is set"),
    ({"WAYLAND_DISPLAY": "gone"}, "no desktop answers at WAYLAND_DISPLAY=gone"),
    ({"DISPLAY": "nonsense"}, "DISPLAY=nonsense"),
])
def test_without_a_desktop_it_names_the_cause_and_the_fix(folder, env, cause):
    result = run("moonpane-window", "--config", "/dev/null", status=1,
                 env={**os.environ, "XDG_RUNTIME_DIR": str(folder), **env})
    assert cause in result.stderr and "'moonpane --headless'" in result.stderr
    assert not list(folder.rglob("*.sock"))


def test_without_a_driver_it_names_the_package(folder, x):
    result = run("moonpane-window", "--config", "/dev/null", status=1,
                 env={**os.environ, **x.env, "XDG_RUNTIME_DIR": str(folder),
                      "__EGL_VENDOR_LIBRARY_DIRS": str(folder)})
    assert "with OpenGL ES on x11" in result.stderr and "apt install libegl-mesa0" in result.stderr


def test_it_has_the_users_socket_and_leaves_saved_state_alone(folder, x):
    saved = write_files(folder / "state", {"state.json": "damaged"})
    socket = folder / "moonpane/control.sock"
    command = ["moonpane-window", "--config", "/dev/null", "--scene=noise", "--size=64x36"]
    env = {**os.environ, **x.env, "XDG_RUNTIME_DIR": str(folder), "STATE_DIRECTORY": str(saved),
           "MOONPANE_SYSROOT": str(folder)}
    with subprocess.Popen([BUILD / command[0], *command[1:]], env=env) as process:
        try:
            wait_for(lambda: is_listening(socket), "the socket")
            assert "already running" in run(*command, env=env, status=1).stderr
            with Client(socket) as client:
                assert client.ask("brightness 50")["ok"]
        finally:
            process.terminate()
    assert process.returncode == 0
    assert {path.name: path.read_text() for path in saved.iterdir()} == {"state.json": "damaged"}


def test_the_manual_has_every_option():
    options = set(re.findall(r"^ +(--[\w-]+)", run("moonpane-window", "--help").stdout, re.M))
    page = (ROOT / "docs/scenes/window.md").read_text()
    assert "--size" in options
    assert [option for option in options - {"--version"} if f"`{option}" not in page] == []
