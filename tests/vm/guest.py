"""What every QEMU virtual machine has: a monitor, and a root shell by tests/rigs/guest/agent."""
import json
import os
import shlex
import socket
import subprocess

from e2e.product import ROOT
from vm.waiting import TIMEOUT

RIGS = ROOT / "tests/rigs"
SCREEN = "320x200"
# These make emulation cheaper. With fixed addresses, QEMU can reuse code that it has translated.
CHEAP_KERNEL = ("mitigations=off cryptomgr.notests init_on_alloc=0 randomize_kstack_offset=0 "
                "audit=0 norandmaps nokaslr")


class RigError(Exception):
    """The virtual machine, rather than moonpane, has failed."""


class Channel:
    """Messages that each end with one marker byte, over a socket that QEMU inherits."""

    def __init__(self, marker):
        self.marker = marker
        self.socket, self.far_end = socket.socketpair()
        self.socket.settimeout(TIMEOUT)
        self.received = b""

    def send(self, text):
        self.socket.sendall(text.encode() + self.marker)

    def receive(self):
        while self.marker not in self.received:
            if not (data := self.socket.recv(65536)):
                raise ConnectionError("QEMU has exited")
            self.received += data
        message, self.received = self.received.split(self.marker, 1)
        return message.decode(errors="replace")


class Guest:
    def __init__(self, folder):
        self.folder = folder
        self.log_path = folder / "console.log"

    def start_qemu(self, program, arguments, clock="shift=1"):
        self.agent, self.monitor = Channel(b"\0"), Channel(b"\n")
        agent, monitor = self.agent.far_end, self.monitor.far_end
        arguments = [
            # One processor, because a second spins while this machine is not running the first.
            "-accel", "tcg", "-smp", "1",
            # While the guest is busy, its clock counts instructions, at 2 ns each. So its programs
            # meet their own deadlines, such as CEC's, however slow or busy this machine is.
            "-icount", clock,
            "-nodefaults", "-display", "none", "-serial", "stdio", *arguments,
            "-chardev", f"socket,id=agent,fd={agent.fileno()}",
            "-device", "virtio-serial-pci", "-device", "virtserialport,chardev=agent",
            "-chardev", f"socket,id=monitor,fd={monitor.fileno()}", "-mon", "monitor,mode=control"]
        with self.log_path.open("a") as log, agent, monitor:
            self.process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", program, *arguments],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                pass_fds=(agent.fileno(), monitor.fileno()))
        self.receive(self.monitor)
        self.qmp("qmp_capabilities")

    def close(self):
        self.process.kill()
        self.process.wait()
        self.agent.socket.close()
        self.monitor.socket.close()

    def receive(self, channel):
        try:
            return channel.receive()
        except OSError as cause:
            # A late reply would be taken for the next command's.
            self.process.kill()
            console = self.log_path.read_text(errors="replace")[-3000:]
            raise RigError(f"no answer from the virtual machine ({cause}):\n{console}") from None

    def wait_for_boot(self):
        while self.receive(self.agent) != "ready":
            pass

    def attempt(self, command):
        """Runs a shell command as root, with set -e."""
        self.agent.send(command)
        status, output, errors = (self.receive(self.agent) for _ in range(3))
        return subprocess.CompletedProcess(command, int(status), output, errors)

    def run(self, command):
        """Insists that the command succeeds, and returns its output."""
        result = self.attempt(command)
        assert result.returncode == 0, f"{command}\n{result.stdout}\n{result.stderr}"
        return result.stdout

    def read(self, path):
        """With the shell alone, because starting a program costs several times as much."""
        return self.run(f'text=$(<{path}); printf %s "$text"')

    def write(self, path, text):
        folder = os.path.dirname(path)
        self.run(f"test -d {folder} || mkdir -p {folder}; printf %s {shlex.quote(text)} >{path}")

    def qmp(self, command, **arguments):
        self.monitor.send(json.dumps({"execute": command, "arguments": arguments}))
        while "event" in (reply := json.loads(self.receive(self.monitor))):
            pass
        if "error" in reply:
            raise RigError(f"{command}: {reply['error']['desc']}")
        return reply["return"]
