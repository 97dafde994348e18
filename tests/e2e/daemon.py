"""A running daemon, and clients of its socket."""
import json
import os
import signal
import socket
import subprocess
import time

from e2e.product import built, decode_png, run


def wait_for(condition, what, seconds=60):
    """Returns the condition's first true value. The limit is only there to end a broken test."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


class Client:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(60)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.stream = self.socket.makefile("rb")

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

    def ask(self, request):
        self.send(request)
        return self.receive()


class Program:
    """One of ours, running, with its standard error in a file."""

    def __init__(self, command, log_path, env):
        self.log_path = log_path
        with log_path.open("w") as log:
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log,
                                            env={**os.environ, **env})

    @property
    def log(self):
        return self.log_path.read_text()

    def stop(self):
        """A clean exit also means that the sanitisers found nothing."""
        if self.process.returncode is None:
            self.process.send_signal(signal.SIGTERM)
            try:
                assert self.process.wait(60) == 0, self.log
            finally:
                self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()


class Daemon(Program):
    """Keeps its files in `folder`; scenes in folder/scenes are found."""

    def __init__(self, folder, *arguments, config="", program="moonpane", env=None, launcher=()):
        self.socket_path = folder / "control.sock"
        self.config_path = folder / "moonpane.conf"
        self.scenes = folder / "scenes"
        self.scenes.mkdir(exist_ok=True)
        self.config_path.write_text(config)
        super().__init__(
            [*launcher, built(program), "--socket", self.socket_path, "--config",
             self.config_path, "--scene-dir", self.scenes, *map(str, arguments)], folder / "log",
            {"MOONPANE_SYSROOT": str(folder), "XDG_STATE_HOME": str(folder), **(env or {})})
        wait_for(self.is_listening, "the socket")

    def is_listening(self):
        assert self.process.poll() is None, self.log
        try:
            self.connect().close()
        except (FileNotFoundError, ConnectionRefusedError):
            return False
        return True

    def connect(self):
        return Client(self.socket_path)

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
        return run("moonpanectl", "--socket", self.socket_path, *arguments, **options)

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

    def colour(self):
        picture = self.screenshot()
        return list(picture[len(picture) // 2, picture.shape[1] // 2])

    def wait_for_colour(self, colour):
        wait_for(lambda: self.colour() == colour, f"the colour {colour}")

    def errors(self):
        """{each scene's name: its error, or None}"""
        return {scene["name"]: scene.get("error") for scene in self.ask("list")["scenes"]}
