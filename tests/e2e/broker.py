"""A real mosquitto on loopback, and moonpane-mqtt itself, as processes that a test controls."""
import getpass
import os
import random
import shutil
import socket
import subprocess

from e2e.daemon import Program, wait_for
from e2e.product import BUILD

MOSQUITTO = shutil.which("mosquitto", path=f"{os.defpath}:/usr/sbin")
# Each of pytest's workers has ports of its own, and none is given out twice.
WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
OWN_PORTS = range(12000 + WORKER, 32000, int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1)))
UNUSED_PORTS = iter(random.SystemRandom().sample(OWN_PORTS, len(OWN_PORTS)))


def free_port():
    """Below those that the kernel hands out, so that it stays free while a broker restarts."""
    while True:
        port = next(UNUSED_PORTS)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        return port


def make_certificate(folder, name):
    """Self-signed, for 127.0.0.1. Returns its path; the key is beside it."""
    path = folder / f"{name}.crt"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:prime256v1", "-nodes", "-subj", f"/CN={name}", "-addext",
                    "subjectAltName=IP:127.0.0.1", "-keyout", path.with_suffix(".key"), "-out",
                    path], check=True, capture_output=True)
    return path


class Broker:
    """Anyone may use `port`. With a login, `tls_port` asks for that, and has `certificate`."""

    def __init__(self, folder, login=None):
        self.port = free_port()
        self.config_path = folder / "mosquitto.conf"
        self.log_path = folder / "mosquitto.log"
        lines = ["per_listener_settings true", f"user {getpass.getuser()}", "set_tcp_nodelay true",
                 "max_queued_messages 0", f"listener {self.port} 127.0.0.1", "allow_anonymous true"]
        if login:
            self.tls_port = free_port()
            self.certificate = make_certificate(folder, "broker")
            subprocess.run(["mosquitto_passwd", "-c", "-b", folder / "logins", *login], check=True)
            lines += [f"listener {self.tls_port} 127.0.0.1", f"password_file {folder}/logins",
                      f"certfile {self.certificate}", f"keyfile {folder}/broker.key"]
        self.config_path.write_text("\n".join(lines) + "\n")
        self.start()

    def start(self):
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen([MOSQUITTO, "-c", self.config_path], stderr=log)
        wait_for(self.is_listening, "the broker")

    def is_listening(self):
        assert self.process.poll() is None, self.log_path.read_text()
        return " running" in self.log_path.read_text()

    def stop(self):
        """It forgets every retained message."""
        self.process.kill()
        self.process.wait()


class Bridge(Program):
    """`folder` stands in for the machine, and has the daemon's socket."""

    def __init__(self, folder, name, settings, env=None, simulated=False):
        self.config_path = folder / f"{name}.conf"
        self.configure(settings)
        program = BUILD / ("moonpane-mqtt-fakeclock" if simulated else "moonpane-mqtt")
        super().__init__([program, "--config", self.config_path, "--socket",
                          folder / "control.sock"], folder / f"{name}.log",
                         {"MOONPANE_SYSROOT": str(folder), **(env or {})}, simulated)
        if simulated:  # The broker and the daemon keep real time.
            self.time.set_running(True)

    def configure(self, settings):
        self.config_path.write_text(f"[mqtt]\n{settings}\n")

    def wait_for_log(self, text):
        def is_logged():
            assert self.process.poll() is None or text in self.log, self.log
            return text in self.log
        wait_for(is_logged, f"'{text}' in the log")
