"""Runs moonpane-weather between a local server and a socket that records its requests."""
import json
import os
import socketserver
import ssl
import subprocess
import threading

from e2e.forecast_server import HOUR, STORMY_HOUR, ForecastServer, recording
from e2e.product import run

MINUTE = 60
MELBOURNE = "[location]\nlatitude = -37.8136\nlongitude = 144.9631\n"
# Half way through the storm's last hour.
STORM = recording()["hourly"]["time"][STORMY_HOUR] + 30 * MINUTE


class Recorder(socketserver.StreamRequestHandler):
    """A daemon that has no saved setting."""

    def handle(self):
        for line in self.rfile:
            reply = {"ok": True, "settings": [{"source": "file"}]}
            if not line.startswith(b"config get "):
                self.server.lines.append(line.decode())
                reply = self.server.reply
            self.wfile.write(json.dumps(reply).encode() + b"\n")


class Fetcher:
    """The program's clock and the server's both start at STORM, and move only by `wait`."""

    def __init__(self, folder, server, daemon):
        self.server, self.daemon = server, daemon
        self.config, self.clock = folder / "weather.conf", folder / "clock"
        self.cache = folder / "state/forecast.json"
        self.date = STORM
        server.clock = lambda: self.date
        self.configure()

    def configure(self, url=None, location=MELBOURNE):
        self.config.write_text(
            f"[weather]\nsource = open-meteo\nurl = {url or self.server.url}\n{location}")

    def wait(self, hours=0, minutes=0):
        self.date += hours * HOUR + minutes * MINUTE

    def run(self, *options, status=0, zone="UTC"):
        self.daemon.lines.clear()
        self.clock.write_text(f"0 {self.date}")
        return run("moonpane-weather-fakeclock", "--config", self.config, "--socket",
                   self.daemon.server_address, "--state-dir", self.cache.parent, *options,
                   status=status,
                   env=environment(FAKE_CLOCK=str(self.clock), FAKE_TIME="-1", TZ=zone))

    def sent(self):
        """The values in the last run's one request."""
        line, = self.daemon.lines
        command, *words, source = line.split()
        assert (command, source) == ("weather", "source=forecast")
        return {name: float(value) for name, value in (word.split("=") for word in words)
                if name != "origin"}

    def weather(self, *options, **settings):
        assert self.run(*options, **settings).stderr == ""
        return self.sent()

    def failure(self, *options):
        complaint = self.run(*options, status=1).stderr
        assert self.daemon.lines == [] or self.sent() == {}
        return complaint


def environment(**more):
    """With no proxy, so that no request leaves this machine."""
    return {**{name: value for name, value in os.environ.items()
               if not name.lower().endswith("_proxy")}, **more}


def fetcher_in(folder):
    """The body of a fixture."""
    path = str(folder / "recorder.sock")
    with ForecastServer() as server, socketserver.UnixStreamServer(path, Recorder) as daemon:
        daemon.lines, daemon.reply = [], {"ok": True}
        threading.Thread(target=daemon.serve_forever, args=(0.01,), daemon=True).start()
        yield Fetcher(folder, server, daemon)
        daemon.shutdown()


AUTHORITY = """[ca]
default_ca = own
[own]
database = index
serial = serial
new_certs_dir = .
default_md = sha256
policy = policy
copy_extensions = copy
[policy]
commonName = supplied
"""


def certify(folder, first_year=2000, last_year=2200, name="IP:127.0.0.1"):
    """A server's TLS context, and the file of its certificate, which it has signed itself."""
    (folder / "ca.conf").write_text(AUTHORITY)
    (folder / "index").write_text("")
    for command in (
            "req -new -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test "
            f"-addext subjectAltName={name} -keyout key.pem -out request.pem",
            "ca -batch -config ca.conf -selfsign -rand_serial -keyfile key.pem -in request.pem "
            f"-startdate {first_year}0101000000Z -enddate {last_year}0101000000Z -out cert.pem"):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    return context, folder / "cert.pem"
