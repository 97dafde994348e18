"""Prints the memory of moonpane-web, and the processor time of its slowest request."""
import contextlib
import os
import re
import sys
import tempfile
from pathlib import Path

from e2e import samples
from e2e.daemon import Daemon, wait_for
from e2e.web import Web, finish

LIMIT_MB = 10
SHADER = samples.SNOW.ljust(1 << 20)
UPLOAD = f"play {len(SHADER)}\n{SHADER}".encode()


def megabytes(web, file, label):
    text = Path(f"/proc/{web.process.pid}/{file}").read_text()
    return int(re.search(rf"^{label}: +(\d+)", text.replace("\t", " "), re.M)[1]) * 1024 / 1e6


def report(web, state):
    figures = (megabytes(web, "smaps_rollup", label) for label in ("Rss", "Pss", "Anonymous"))
    print(f"  {state:52}" + "".join(f"{figure:7.1f}" for figure in figures), flush=True)


def milliseconds(phone, path):
    def spent():
        return int(Path(f"/proc/{phone.web.process.pid}/schedstat").read_text().split()[0]) / 1e6

    before = spent()
    assert phone.get(path).status == 200
    return spent() - before


def open_page(phone):
    for path in "/", "/main.js", "/api/sky", "/api/machine", "/api/phones", "/api/preview":
        assert phone.get(path).status == 200, path
    for request in "status", "list", "get":
        phone.ask(request)
    return phone.events()


def begin_upload(phone):
    """All but its last byte is sent, and the server has read it by the time that this returns."""
    before = megabytes(phone.web, "smaps_rollup", "Anonymous")
    upload = phone.begin("POST", "/api/request", UPLOAD[:-1], {"Content-Length": len(UPLOAD)})
    wait_for(lambda: megabytes(phone.web, "smaps_rollup", "Anonymous") > before + 1, "the upload")
    return upload


def measure(web, stack):
    print("moonpane-web, in MB: resident (RSS), its share of that (PSS), and its own heap and data")
    report(web, "idle")
    phones = [web.pair() for _ in range(4)]
    first, later = (milliseconds(phones[0], "/api/sky") for _ in range(2))
    for phone in phones:
        stack.enter_context(open_page(phone))
    report(web, "four pages open")
    upload = begin_upload(phones[0])
    report(web, "and an upload of 1 MB")
    for number in range(59):
        stranger = stack.enter_context(web.connect(f"127.0.1.{number + 1}"))
        stranger.sendall(b"GET / HTTP/1.1\r\nA: ".ljust(15000, b"a"))
    phones[0].ask("status")
    report(web, "and every connection taken")
    upload.send(UPLOAD[-1:])
    assert finish(upload).json["ok"]
    stack.close()
    wait_for(lambda: not web.sockets(), "the connections to end")
    report(web, "idle again")
    peak = megabytes(web, "status", "VmHWM")
    print(f"  The peak is {peak:.1f} MB. /api/sky takes {first:.1f} ms, and then {later:.1f} ms.")
    return peak


if __name__ == "__main__":
    os.environ.pop("MOONPANE_SOCKET", None)
    with tempfile.TemporaryDirectory(prefix="moonpane-") as name, contextlib.ExitStack() as running:
        daemon = Daemon(Path(name), "--headless=640x360", config=(
            "[playlist]\nscenes = moonlit\n[location]\nlatitude = 51.5\nlongitude = -0.1\n"))
        running.callback(daemon.stop)
        daemon.settled()
        server = Web(Path(name), daemon)
        running.callback(server.stop)
        if measure(server, running.enter_context(contextlib.ExitStack())) > LIMIT_MB:
            sys.exit(f"moonpane-web is over its limit of {LIMIT_MB} MB")
