"""A QEMU virtual machine with screens, a keyboard, and a root shell."""
import json
import os
import shlex
import socket
import subprocess

from e2e.product import ROOT
from vm.head import Head
from vm.waiting import TIMEOUT, wait_for

RIGS = ROOT / "tests/rigs"
SCREEN = "320x200"
# On the PCI bus. The spare card has no driver until a test binds it.
CARD, SPARE_CARD = "0000:00:10.0", "0000:00:11.0"
KERNEL_OPTIONS = ("console=ttyS0 quiet mitigations=off no_timer_check "
                  "cryptomgr.notests init_on_alloc=0 randomize_kstack_offset=0 audit=0 "
                  "norandmaps nokaslr "  # so that QEMU can reuse the code that it has translated
                  "vivid.num_outputs=3 vivid.output_types=6 "  # two HDMI sources for its TV
                  f"systemd.default_timeout_start_sec={TIMEOUT}")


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


class Machine:
    """`boot` names a script in tests/rigs/guest. Writes to `disk` last until close().
    `devices` are for QEMU to add."""

    def __init__(self, folder, kernel, boot, disk=None, devices=()):
        self.folder = folder
        self.log_path = folder / "console.log"
        self.agent, self.monitor = Channel(b"\0"), Channel(b"\n")
        self.screen, self.second_screen = Head(self, "card", 0), Head(self, "card", 1)
        self.spare_screen = Head(self, "spare", 0)
        self.process = self.start_qemu(kernel, boot, disk, devices)
        try:
            self.receive(self.monitor)
            self.qmp("qmp_capabilities")
            self.plug_one_screen()
            self.wait_for_boot()
        except BaseException:
            self.close()
            raise

    def start_qemu(self, kernel, boot, disk, devices):
        agent, monitor = self.agent.far_end, self.monitor.far_end
        arguments = [
            # No AVX, which is far slower to emulate than SSE. One processor, because a second
            # spins while this machine is not running the first.
            "-accel", "tcg", "-cpu", "Nehalem", "-smp", "1", "-m", "1536",
            # While the guest is busy, its clock counts instructions, at 2 ns each. So its programs
            # meet their own deadlines, such as CEC's, however slow or busy this machine is.
            "-icount", "shift=1",
            "-nodefaults", "-display", "none", "-serial", "stdio",
            "-kernel", kernel / "vmlinux", "-initrd", kernel / "initrd",
            "-append", f'{KERNEL_OPTIONS} spare={SPARE_CARD} boot="{RIGS}/guest/{boot}"',
            "-device", "virtio-gpu-pci,id=card,addr=0x10,max_outputs=2",
            "-device", "virtio-gpu-pci,id=spare,addr=0x11",
            *self.screen.qemu_arguments, *self.second_screen.qemu_arguments,
            *self.spare_screen.qemu_arguments,
            "-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,"
                       "multidevs=remap",
            "-chardev", f"socket,id=agent,fd={agent.fileno()}",
            "-device", "virtio-serial-pci", "-device", "virtserialport,chardev=agent",
            "-chardev", f"socket,id=monitor,fd={monitor.fileno()}", "-mon", "monitor,mode=control",
            *(word for device in devices for word in ("-device", device)),
            *(["-drive", f"file={disk},format=raw,if=virtio,snapshot=on"] if disk else [])]
        with self.log_path.open("w") as log, agent, monitor:
            return subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", "qemu-system-x86_64", *arguments],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                pass_fds=(agent.fileno(), monitor.fileno()))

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

    def reboot(self):
        """An orderly one, by systemd."""
        self.agent.send("systemctl reboot")
        self.wait_for_boot()

    def cut_power(self):
        """And restores it. What the guest has not written to its disk is lost."""
        self.qmp("system_reset")
        self.wait_for_boot()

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

    def press(self, *keys):
        """One after another, by QEMU's names for them, such as "q", "ret" and "ctrl+alt+f1".
        The keyboard holds only 16 bytes for a busy guest, so each waits for the one before."""
        def interrupts():
            return sum(map(int, self.read("/sys/kernel/irq/1/per_cpu_count").split(",")))

        for key in keys:
            names = key.split("+")
            released = interrupts() + 2 * len(names)
            self.qmp("send-key", keys=[{"type": "qcode", "data": name} for name in names])
            wait_for(lambda: interrupts() >= released, f"the kernel to take {key}", pause=0.02)

    def plug_one_screen(self):
        """As it is at the start."""
        self.screen.plug(SCREEN)
        self.second_screen.unplug()
