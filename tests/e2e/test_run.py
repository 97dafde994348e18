"""tools/run, with which make run starts the daemon and the page for phones together."""
import json
import os
import re
import signal
import socket
import subprocess
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest

from e2e.daemon import TIMEOUT, install, is_listening, wait_for
from e2e.product import ROOT, built, write_files

pytestmark = pytest.mark.optimised

GREY = "void main() { gl_FragColor = vec4(0.5); }"


@contextmanager
def running(folder, *options, port=0, **env):
    """In a process group of its own, as a shell's job is."""
    scenes = write_files(folder / "scenes", {"grey.frag": GREY})
    program = install(built("moonpane"), folder / "build", scenes)
    for name in "moonpane-web", "moonpanectl":
        (program.parent / name).symlink_to(built(name))
    with (folder / "log").open("w") as log, subprocess.Popen(
            [ROOT / "tools/run", program, "--headless=16x8", "--config", os.devnull, *options],
            stdout=log, stderr=log, cwd=folder, start_new_session=True,
            env={**os.environ, "XDG_RUNTIME_DIR": str(folder), "PORT": str(port), **env}) as job:
        try:
            yield job
            job.wait(TIMEOUT)
            with pytest.raises(ProcessLookupError):
                os.killpg(job.pid, 0)
        except BaseException:
            print((folder / "log").read_text())
            os.killpg(job.pid, signal.SIGKILL)
            raise


def pair_as_it_says(folder):
    """Returns the page's port."""
    def printed(pattern):
        return wait_for(lambda: re.search(pattern, (folder / "log").read_text()), pattern)[1]

    port = int(printed(r"http://127\.0\.0\.1:(\d+)"))
    command = printed(r"get a code with: (.*) pair\n")
    reply = json.loads(subprocess.check_output(f"{command} --json pair", shell=True, cwd=folder))
    connection = HTTPConnection("127.0.0.1", port, timeout=TIMEOUT)
    connection.request("POST", "/api/pair", json.dumps({"code": reply["code"], "name": "Desk"}),
                       {"Origin": f"http://127.0.0.1:{port}"})
    assert json.load(connection.getresponse())["ok"]
    connection.close()
    return port


@pytest.mark.parametrize("options, env, path", [
    ((), {}, "moonpane/control.sock"),
    (("--socket", "my own.sock"), {"MOONPANE_SOCKET": "other.sock"}, "my own.sock"),
    (("--socket=joined.sock",), {}, "joined.sock"),
    ((), {"MOONPANE_SOCKET": "named.sock"}, "named.sock"),
])
def test_the_page_has_that_daemon_and_ctrl_c_ends_both(folder, options, env, path):
    with running(folder, *options, **env) as job:
        wait_for(lambda: is_listening(folder / path), "the socket")
        pair_as_it_says(folder)
        os.killpg(job.pid, signal.SIGINT)
    assert job.returncode == 0 and not (folder / path).exists()
    assert any((folder / "build/phones").iterdir())


def test_a_port_that_is_taken_gives_way_to_a_free_one(folder):
    with socket.create_server(("127.0.0.1", 0)) as other:
        taken = other.getsockname()[1]
        with running(folder, port=taken) as job:
            wait_for(lambda: is_listening(folder / "moonpane/control.sock"), "the socket")
            assert pair_as_it_says(folder) != taken
            job.terminate()


def test_a_daemon_that_cannot_start_takes_the_page_with_it(folder):
    with running(folder, "--nonsense") as job:
        assert job.wait(TIMEOUT) == 2
