"""Plays a transcript: steps that a user's script might take, each with the facts that it showed.

releases/README.md describes the format. Released transcripts are never edited, so what a step
does and how a fact is written must stay as they are; new kinds of step may be added.
"""
import contextlib
import json
import math
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import tempfile
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from e2e.almanac import seconds
from e2e.broker import Bridge, Broker
from e2e.clock import Clock
from e2e.daemon import Daemon, wait_for
from e2e.forecast_server import ForecastServer
from e2e.product import built, decode_png
from fakepi.boards import panel, pi4
from fakepi.machine import Machine

RELEASES = Path(__file__).parent / "releases"
CHECKSUMS = RELEASES / "SHA256SUMS"
INDENT = "    "

# The values of these keys follow from the transcript. Any other key is held only to its type.
EXACT = set("""
    ok event scene playlist played paused looping date_chosen protocol value type
    power brightness power_manual brightness_manual location_source
    connected mode render_size scaler rotate backlight target_fps width height size
    power_held overlay_text overlay_size depth stale
    phase_name eclipse next_eclipse_kind polar_day polar_night""".split())
# A built-in scene may be retuned, so these are exact only where `get` reports a release's own.
DECLARED = {"min", "max", "default", "help"}
# These hold paths and messages.
FREE_LISTS = {"scene_folders", "warnings"}
JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number",
              float: "number", type(None): "null"}


def json_facts(value, path="", key=None):
    if key in EXACT or (key in DECLARED and path.startswith(".parameters")):
        yield f"{path} = {json.dumps(value)}"
    elif key in ("latitude", "longitude") and type(value) in (int, float):
        # The place of a time zone's city belongs to the system's tzdata.
        yield f"{path}: number, from {math.floor(value)} to {math.floor(value) + 1}"
    elif isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", value):
        yield f"{path}: string, a date in UTC"
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from json_facts(item, f"{path}.{name}", name)
    elif isinstance(value, list):
        yield f"{path}: array"
        for item in value:
            if isinstance(item, dict) and "name" in item:
                rest = {name: each for name, each in item.items() if name != "name"}
                yield from json_facts(rest, f"{path}[{item['name']}]")
            elif key not in FREE_LISTS:
                yield f"{path} has {json.dumps(item)}"
    else:
        yield f"{path}: {JSON_TYPES[type(value)]}"


def picture_facts(data):
    """Each channel counts as dark, half or full, so that no GPU's rounding shows."""
    if data.startswith(b"YUV4MPEG2 "):
        size_and_rate = re.findall(r" ([WHF][\d:]+)", data[:data.index(b"\n")].decode())
        return [f"Y4M {' '.join(size_and_rate)}", f"{data.count(b'FRAME')} frames"]
    assert data.startswith(b"\x89PNG"), "neither a PNG nor a Y4M film"
    picture = decode_png(data)
    facts = [f"PNG {picture.shape[1]}x{picture.shape[0]}"]
    for name, row in ("top", picture[0]), ("bottom", picture[-1]):
        colours = ["".join("08f"[round(level / 127.5)] for level in pixel) for pixel in row]
        runs = [f"{len(list(run))} of #{colour}" for colour, run in groupby(colours)]
        facts.append(f"{name} row: {', '.join(runs)}")
    return facts


def configuration_facts(text):
    section = ""
    for line in text.splitlines():
        if line.startswith("["):
            section = line
        elif line:
            yield f"{section} {line}"


def read_steps(text):
    """[(a line that is not indented, the facts under it)], with comments and blank lines."""
    steps = []
    for line in text.splitlines():
        if line.startswith(INDENT):
            steps[-1][1].append(line[len(INDENT):])
        else:
            steps.append((line, []))
    return steps


class Player:
    """Takes steps in the current folder. Each `do_` method is a step, and returns its facts."""

    def __init__(self, release, folder, is_recording):
        self.release, self.folder, self.is_recording = release, folder, is_recording
        self.env = {"TZ": "Europe/London", "MOONPANE_SYSROOT": str(folder),
                    "MOONPANE_SOCKET": str(folder / "control.sock")}
        self.program = "moonpane"
        self.config = ""
        self.daemon = self.watcher = self.machine = None
        self.lines_watched = 0
        self.servers = contextlib.ExitStack()

    def take(self, line):
        if not line or line.startswith("#"):
            return []
        word, _, rest = line.partition(" ")
        if word in ("$", ">"):
            text, _, file = rest.partition(" < ")
            body = Path(file).read_bytes() if file else b""
            return list((self.command if word == "$" else self.request)(text, body))
        return list(getattr(self, f"do_{word}")(*shlex.split(rest)) or [])

    def command(self, text, body):
        program, *arguments = shlex.split(text)
        if program == "moonpane-weather" and "FAKE_CLOCK" in self.env:
            program += "-fakeclock"
        result = subprocess.run([built(program), *arguments], input=body, capture_output=True,
                                env={**os.environ, **self.env}, timeout=120)
        yield f"exit status {result.returncode}"
        if result.stdout.startswith((b"\x89PNG", b"YUV4MPEG2 ")):
            yield from picture_facts(result.stdout)
        elif "--json" in arguments and result.stdout:
            yield from json_facts(json.loads(result.stdout))
        elif "--print" in arguments:
            yield from configuration_facts(result.stdout.decode())
        elif "--version" in arguments and re.match(rb"\w+ \d+\.\d+", result.stdout):
            yield f"{result.stdout.split()[0].decode()} and a version number"

    def request(self, text, body):
        with self.daemon.connect() as client:
            client.send(text.replace("BYTES", str(len(body))).encode() + b"\n" + body)
            reply = client.receive()
            yield from json_facts(reply)
            if "bytes" in reply:
                yield from picture_facts(client.stream.read(reply["bytes"]))

    def do_look(self, file):
        return picture_facts(Path(file).read_bytes())

    def do_configure(self, file):
        self.config = Path(file).read_text()

    def do_clock(self, date, zone):
        options = Clock(self.folder, date, zone).options
        self.program = options["program"]
        self.env.update(options["env"], TZ=zone)

    def do_screens(self, *sockets):
        def modes(sizes):
            return [replace(panel(int(width), int(height))[0], preferred=index == 0)
                    for index, (width, height) in enumerate(re.findall(r"(\d+)x(\d+)", sizes))]

        card = pi4(*map(modes, sockets))
        if self.machine:
            self.machine.plug(0, card, announce=self.daemon.process.poll() is None)
            return
        self.program = "moonpane-fakepi"
        self.machine = Machine(self.folder)
        self.machine.install(card)
        self.machine.set_temperature(50)

    def do_start(self, *arguments):
        launcher = ()
        if arguments[:1] == ("run",):  # it must come before the options that Daemon adds
            launcher, arguments = ("sh", "-c", 'exec "$0" run "$@"'), arguments[1:]
        self.daemon = Daemon(self.folder, *arguments, config=self.config, program=self.program,
                             env=self.env, launcher=launcher)

    def do_wait(self, count, _):
        def is_settled():
            status = self.daemon.status()
            drawn = [each["frames"] > 0 for each in status["outputs"] if each["mode"]]
            return drawn == [True] * int(count) and not status["fading"]

        wait_for(is_settled, f"{count} lit screens")

    def do_watch(self):
        with open("watched", "wb") as output:
            self.watcher = subprocess.Popen([built("moonpanectl"), "--json", "watch"],
                                            stdout=output, env={**os.environ, **self.env})
        self.lines_watched = 0
        return json_facts(self.next_watched("the reply to watch"))

    def next_watched(self, what):
        lines = wait_for(
            lambda: Path("watched").read_text().split("\n")[self.lines_watched:-1], what)
        self.lines_watched += 1
        return json.loads(lines[0])

    def do_event(self, kind):
        while (event := self.next_watched(f"a {kind} event"))["event"] != kind:
            continue
        return json_facts(event)

    def do_forecast(self, date):
        """As a proxy, so that the URL, which forecast.json is tied to, has no chosen port in it."""
        server = self.servers.enter_context(ForecastServer())
        if date == "fails":
            server.answer = lambda request: request.refuse(500, "Internal Server Error")
        else:
            server.clock = lambda: seconds(date)
        self.env.update(http_proxy=f"http://127.0.0.1:{server.server_port}", no_proxy="")

    def do_broker(self, topic):
        self.broker = Broker(self.folder)
        self.servers.callback(self.broker.stop)
        settings = f"host = 127.0.0.1\nport = {self.broker.port}\ntopic = {topic}"
        self.servers.callback(Bridge(self.folder, "bridge", settings).stop)

    def mosquitto(self, program, *arguments):
        return subprocess.run([program, "-h", "127.0.0.1", "-p", str(self.broker.port), *arguments],
                              capture_output=True, text=True, check=True, timeout=60).stdout

    def do_publish(self, topic, payload):
        self.mosquitto("mosquitto_pub", "-q", "1", "-t", topic, "-m", payload)

    def do_retained(self, topic, pattern):
        def matches():
            state = self.mosquitto("mosquitto_sub", "-N", "-C", "1", "-t", topic)
            return re.fullmatch(pattern, state)

        wait_for(matches, f"{pattern} on {topic}")

    def do_stop(self):
        self.servers.close()
        if self.watcher:
            self.watcher.kill()
            self.watcher.wait()
        if self.daemon:
            self.daemon.stop()

    def do_crash(self):
        resource.prlimit(self.daemon.process.pid, resource.RLIMIT_CORE, (0, 0))
        self.daemon.process.send_signal(signal.SIGABRT)
        self.daemon.process.wait(60)
        self.daemon.kill()

    def do_keep(self, name):
        kept = self.release / "kept" / name
        if self.is_recording:
            shutil.rmtree(kept, ignore_errors=True)
            shutil.copytree(name, kept)
            return
        # A crash names its scene's files by a hash of their paths and inode times, which no copy
        # shares. So that one field is taken from the crash that this build has just noted.
        crashes, fingerprint = Path(name, "crashes"), r"\b[0-9a-f]{16}\b"
        noted = re.search(fingerprint, crashes.read_text())[0] if crashes.exists() else None
        shutil.rmtree(name)
        shutil.copytree(kept, name)
        if noted:
            crashes.write_text(re.sub(fingerprint, noted, crashes.read_text()))


@contextlib.contextmanager
def player_for(release, is_recording=False):
    """A player in a fresh folder that holds the release's files."""
    with tempfile.TemporaryDirectory(prefix="moonpane-") as path, contextlib.chdir(path):
        shutil.copytree(release / "files", path, dirs_exist_ok=True)
        player = Player(release, Path(path), is_recording)
        try:
            yield player
        finally:
            player.do_stop()


def broken_promises(transcript):
    """Yields a paragraph for each step whose recorded facts do not all hold for this build."""
    with player_for(transcript.parent) as player:
        for line, recorded in read_steps(transcript.read_text()):
            facts = player.take(line)
            lost = [fact for fact in recorded if fact not in facts]
            if lost:
                new = [fact for fact in facts if fact not in recorded]
                yield "\n".join([line, *(f"  - {fact}" for fact in lost),
                                 *(f"  + {fact}" for fact in new)])
