"""A running daemon, and clients of its socket."""
import io
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import time

from e2e.clock import SimulatedTime
from e2e.product import TIMEOUT, built, decode_png, run

# The clocks of the daemons that are running in simulated time.
simulations = set()


def wait_for(condition, what, seconds=TIMEOUT, step=0.1):
    """Returns the condition's first true value. Between two looks, `step` seconds of simulated
    time pass."""
    deadline = time.monotonic() + seconds
    pause = 0.002
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        for simulation in simulations:
            simulation.run(step)
        time.sleep(pause)
        pause = pause if simulations else min(1.5 * pause, 0.03)
    return value


class Replies(io.RawIOBase):
    """What comes on a socket. Simulated time passes for as long as the reader has to wait."""

    def __init__(self, connection, simulation):
        self.connection, self.simulation = connection, simulation

    def readable(self):
        return True

    def readinto(self, buffer):
        waited, deadline = 0, time.monotonic() + TIMEOUT
        step = 0
        while self.simulation and not select.select([self.connection], [], [], 0)[0]:
            assert time.monotonic() < deadline, "gave up waiting for a reply"
            self.simulation.run(step)
            waited += step
            step = 0.01 if waited < 0.5 else 0.1
        return self.connection.recv_into(buffer)


class Client:
    def __init__(self, path, simulation=None):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(TIMEOUT)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.stream = io.BufferedReader(Replies(self.socket, simulation))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.stream.close()
        self.socket.close()

    def send(self, data):
        self.socket.sendall(data if isinstance(data, bytes) else data.encode() + b"\n")

    def receive(self):
        return json.loads(self.stream.readline().decode("utf-8"))

    def next_event(self, *kinds):
        """Skips events of other kinds."""
        while (event := self.receive())["event"] not in kinds:
            pass
        return event

    def ask(self, request):
        self.send(request)
        return self.receive()


def is_listening(path):
    try:
        Client(path).close()
    except (FileNotFoundError, ConnectionRefusedError):
        return False
    return True


class Program:
    """One of ours, running, with its standard error in a file."""

    def __init__(self, command, log_path, env, simulated=False, logs_output=False):
        self.log_path = log_path
        self.time = SimulatedTime() if simulated else None
        passed = [self.time.programs_end.fileno()] if simulated else []
        if simulated:  # With no thread of its own, llvmpipe has drawn by the time that it returns.
            env = {**env, "FAKE_TIME": str(passed[0]), "LP_NUM_THREADS": "0"}
        with log_path.open("w") as log:
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log,
                                            stdout=log if logs_output else None,
                                            env={**os.environ, **env}, pass_fds=passed)
        if simulated:
            self.time.programs_end.close()

    @property
    def log(self):
        return self.log_path.read_text()

    def stop(self):
        """A clean exit also means that the sanitisers found nothing."""
        if self.process.returncode is None:
            self.process.send_signal(signal.SIGTERM)
            try:
                assert self.process.wait(TIMEOUT) == 0, self.log
            finally:
                self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()
        if self.time:
            simulations.discard(self.time)
            self.time.socket.close()


def install(program, folder, scenes):
    """Puts the program in a folder where its built-in scenes are those in `scenes`, or none."""
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "data").mkdir(parents=True)
    for name in "lib", "textures", "estimates.json", "towns.bin":
        (folder / "data" / name).symlink_to(program.parent / "data" / name)
    if scenes:
        (folder / "data/scenes").symlink_to(scenes)
    try:
        os.link(program, folder / program.name)
    except OSError:
        shutil.copy(program, folder)
    return folder / program.name


class Daemon(Program):
    """Keeps its files in `folder`; scenes in folder/scenes are found.

    With `simulated`, time passes only while the test waits for a reply or in `wait_for`, or when
    it says so to `self.time`. `built_in` says which scenes are built in: the "shipped" ones;
    "none", which saves reading them at each start and reload; or the test's "own", which then need
    no trial and are not watched for edits. A test or a module can give these two options in a mark,
    such as `pytest.mark.daemon(simulated=True)`.
    """

    def __init__(self, folder, *arguments, config="", program="moonpane", env=None, launcher=(),
                 simulated=False, built_in="shipped"):
        self.socket_path = folder / "control.sock"
        self.config_path = folder / "moonpane.conf"
        self.scenes = folder / "scenes"
        self.scenes.mkdir(exist_ok=True)
        self.config_path.write_text(config)
        path = built("moonpane-fakeclock" if simulated and program == "moonpane" else program)
        if built_in != "shipped":
            path = install(path, folder / "program", {"none": None, "own": self.scenes}[built_in])
        scene_option = () if built_in == "own" else ("--scene-dir", self.scenes)
        super().__init__(
            [*launcher, path, "--socket", self.socket_path, "--config", self.config_path,
             *scene_option, *map(str, arguments)], folder / "log",
            {"MOONPANE_SYSROOT": str(folder), "XDG_STATE_HOME": str(folder), **(env or {})},
            simulated)
        wait_for(self.is_listening, "the socket")
        if simulated:
            simulations.add(self.time)

    def is_listening(self):
        assert self.process.poll() is None, self.log
        return is_listening(self.socket_path)

    def connect(self):
        return Client(self.socket_path, self.time)

    def ask(self, request):
        with self.connect() as client:
            reply = client.ask(request)
        assert reply["ok"], reply
        return reply

    def refusal(self, request):
        with self.connect() as client:
            reply = client.ask(request)
        assert reply["ok"] is False, reply
        return reply["error"]

    def ctl(self, *arguments, **options):
        if self.time:
            self.time.set_running(True)
        result = run("moonpanectl", "--socket", self.socket_path, *arguments, **options)
        if self.time:
            self.time.set_running(False)
        return result

    def status(self):
        return self.ask("status")

    def settled(self):
        """Waits until a frame is up and no scene is on its way; returns the status."""
        return wait_for(lambda: (s := self.status())["frames"] and not s["fading"] and s, "a scene")

    def wait_for_frames(self, count):
        goal = self.status()["frames"] + count
        wait_for(lambda: self.status()["frames"] >= goal, f"{count} frames")

    def screenshot(self):
        with self.connect() as client:
            return decode_png(client.stream.read(client.ask("screenshot")["bytes"]))

    def preview(self):
        """The reply, and the picture."""
        with self.connect() as client:
            reply = client.ask("preview")
            return reply, decode_png(client.stream.read(reply["bytes"]))

    def colour(self):
        picture = self.screenshot()
        return list(picture[len(picture) // 2, picture.shape[1] // 2])

    def wait_for_colour(self, colour):
        wait_for(lambda: self.colour() == colour, f"the colour {colour}")

    def errors(self):
        """{each scene's name: its error, or None}"""
        return {scene["name"]: scene.get("error") for scene in self.ask("list")["scenes"]}
