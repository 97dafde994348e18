"""A running moonpane-web, and phones that talk to it.

    web = serve(daemon)        # the fixture; web.url is the page
    phone = web.pair()         # phone.token is the value of the cookie web.cookie_name
    phone.ask("scene moon")
"""
import contextlib
import hashlib
import http.client
import json
import os
import re
import socket
from pathlib import Path

from e2e.daemon import Program, wait_for
from e2e.product import BUILD, TIMEOUT


class Response:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    @property
    def json(self):
        return json.loads(self.body)


class Stream:
    """The events of /api/events."""

    def __init__(self, connection):
        self.connection, self.response = connection, connection.getresponse()
        assert self.response.status == 200, self.response.read()
        assert self.next() == {"event": "ready"}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.response.close()
        self.connection.close()

    def next(self):
        """The next event, or None at the end."""
        try:
            line = self.response.readline()
        except (http.client.IncompleteRead, ConnectionError):
            return None
        if not line:
            return None
        assert line.startswith(b"data: ") and self.response.readline() == b"\n", line
        return json.loads(line[len(b"data: "):])

    def until(self, name):
        """The next event of that name, or None at the end."""
        while (event := self.next()) and event["event"] != name:
            pass
        return event


class Phone:
    """Without a token it is a stranger."""

    def __init__(self, web, token=None):
        self.web, self.token = web, token

    def begin(self, method, path, body=None, headers=None):
        """Sends a request, and returns the connection with the response still to be read."""
        connection = http.client.HTTPConnection("127.0.0.1", self.web.port, timeout=TIMEOUT)
        cookie = {"Cookie": f"{self.web.cookie_name}={self.token}"} if self.token else {}
        body = json.dumps(body) if isinstance(body, dict) else body
        connection.request(method, path, body.encode() if isinstance(body, str) else body,
                           {**cookie, **(headers or {})})
        return connection

    def fetch(self, *request, **options):
        return finish(self.begin(*request, **options))

    def get(self, path, headers=None):
        return self.fetch("GET", path, headers=headers)

    def post(self, path, body=None, headers=None):
        return self.fetch("POST", path, body, headers=headers)

    def ask(self, request):
        reply = self.post("/api/request", request).json
        assert reply["ok"], reply
        return reply

    def refusal(self, request):
        reply = self.post("/api/request", request).json
        assert reply["ok"] is False, reply
        return reply["error"]

    def events(self):
        return Stream(self.begin("GET", "/api/events"))


def stored_phones(*tokens):
    """The text of a phones.json."""
    return json.dumps({"format": 1, "phones": [
        {"id": f"{number:016}", "name": "Stored", "paired": "2027-01-01T00:00:00Z",
         "sha256": hashlib.sha256(token.encode()).hexdigest()}
        for number, token in enumerate(tokens)]})


def finish(connection):
    try:
        return Response(connection.getresponse())
    finally:
        connection.close()


class Web(Program):
    """Keeps its state in `folder`/web, and uses the daemon's socket in `folder`. To restart it at
    the same address, pass the old one's `port`. With `simulated`, its time passes only in
    `self.time.run`. It costs little, so it has the sanitisers even in an `optimised` test."""

    def __init__(self, folder, daemon=None, port=0, env=None, simulated=False, program=None,
                 options=()):
        self.daemon, self.state = daemon, folder / "web"
        program = program or BUILD / ("moonpane-web-fakeclock" if simulated else "moonpane-web")
        super().__init__(
            [program, "--socket", folder / "control.sock", "--state-dir", self.state,
             "--listen", f"127.0.0.1:{port}", *options], folder / "web.log",
            {"MOONPANE_SYSROOT": str(folder), **(env or {})}, simulated, logs_output=True)
        self.url, port = wait_for(self.address, "the page's address").groups()
        self.port = int(port)
        self.cookie_name = f"moonpane-{port}"
        self.stranger = Phone(self)

    def address(self):
        assert self.process.poll() is None, self.log
        return re.search(r"(http://127\.0\.0\.1:(\d+)/)\n", self.log)

    def pair(self, name="Test phone"):
        form = {"code": self.daemon.ask("pair")["code"], "name": name}
        response = self.stranger.post("/api/pair", form)
        assert response.json["ok"], response.json
        return Phone(self, re.match(r"[^=]+=(\w+);", response.headers["Set-Cookie"])[1])

    def connect(self, source="127.0.0.1"):
        """A bare connection, from one of the loopback addresses."""
        return socket.create_connection(("127.0.0.1", self.port), TIMEOUT, (source, 0))

    def sockets(self):
        """How many it has open, beside the one that it listens on."""
        count = 0
        for link in Path(f"/proc/{self.process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                count += os.readlink(link).startswith("socket:")
        return count - 1 - bool(self.time)
