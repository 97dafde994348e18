"""An arm64 virtual machine that boots a card as a Pi's firmware would."""
import base64
import re

from vm.guest import CHEAP_KERNEL, RIGS, SCREEN, Guest
from vm.head import Head
from vm.pictures import is_moonlit
from vm.remote import Remote
from vm.waiting import DAEMON_ENVIRONMENT, wait_for

LONGEST_COMMAND_LINE = 2047
# It starts early, no unit waits for it, and it lasts until the end of a shutdown.
AGENT_UNIT = """[Unit]
DefaultDependencies=no
IgnoreOnIsolate=yes
[Service]
ImportCredential=agent
OOMScoreAdjust=-999
ExecStart=bash %d/agent
"""


def credential(name, text):
    return f"systemd.set_credential_binary={name}:{base64.b64encode(text.encode()).decode()}"


def rig_options():
    """systemd makes the root shell from these, in /run, so the card holds nothing for the tests."""
    agent = re.sub(r"^ *(#.*\n|\n)?", "", (RIGS / "guest/agent").read_text(), flags=re.M)
    return [CHEAP_KERNEL, "panic=-1", credential("agent", agent), "systemd.wants=agent.service",
            credential("systemd.extra-unit.agent.service", AGENT_UNIT),
            *(f"systemd.setenv={each}" for each in DAEMON_ENVIRONMENT.split())]


class Pi(Guest):
    """It is off until power_on(). Like a Zero 2, it has 512 MB, a watchdog, and no clock that runs
    without power. A `cable` leads to a DHCP server and no further. `options` are for the kernel."""

    def __init__(self, card, cable=False, screen=SCREEN, options=""):
        super().__init__(card.folder)
        self.card, self.cable, self.size, self.options = card, cable, screen, options
        self.screen = Head(self, "card", 0)
        self.daemon = Remote(self, "moonpanectl")
        self.process = None

    def power_on(self):
        """Returns at once. The first command waits for the shell."""
        kernel, initramfs, line = self.card.read("kernel8.img", "initramfs8", "cmdline.txt")
        (self.folder / "kernel").write_bytes(kernel)
        (self.folder / "initramfs").write_bytes(initramfs)
        line = line.decode().splitlines()[0].replace("console=serial0", "console=ttyAMA0")
        line = " ".join([*rig_options(), self.options, line])
        assert len(line) <= LONGEST_COMMAND_LINE, line
        width, height = self.size.split("x")
        cable = ["-netdev", "user,id=cable,restrict=on,hostfwd=tcp:127.0.0.1:0-:80",
                 "-device", "virtio-net-pci,netdev=cable,romfile="]
        self.has_shell = False
        self.start_qemu("qemu-system-aarch64", [
            "-machine", "virt", "-cpu", "cortex-a53", "-m", "512",
            "-rtc", "base=1970-01-01,clock=vm",
            # A restart has to read the FAT partition again, so it ends QEMU.
            "-no-reboot",
            "-kernel", self.folder / "kernel", "-initrd", self.folder / "initramfs",
            "-append", line,
            # The guest's flushes reach the file. Only this machine's own disk is spared them.
            "-drive", f"file={self.card.path},format=qcow2,if=none,id=sd,cache=unsafe",
            "-device", "virtio-blk-pci,drive=sd",
            "-device", f"virtio-gpu-pci,id=card,xres={width},yres={height}",
            "-device", "virtio-rng-pci", "-device", "i6300esb", *(cable if self.cable else [])])
        return self

    def cut_power(self):
        """What the guest has not flushed to the card is lost."""
        if self.process:
            super().close()
        self.process = None

    close = cut_power

    def wait_until_off(self):
        """For a guest that powers off or restarts by itself. Then power_on() is its restart."""
        wait_for(lambda: self.process.poll() is not None, "the Pi to go off")
        self.cut_power()

    def shut_down(self):
        self.run("systemctl --no-block poweroff")
        self.wait_until_off()

    def reboot(self):
        self.shut_down()
        self.power_on()

    def writes(self):
        """How many writes and flushes the card has had since the power came on."""
        counts = self.qmp("query-blockstats")[0]["stats"]
        return counts["wr_operations"] + counts["flush_operations"]

    def attempt(self, command):
        if not self.has_shell:
            self.wait_for_boot()
            self.has_shell = True
        return super().attempt(command)

    def wait_for_picture(self):
        """Looks only at the screen."""
        return self.screen.wait_for(is_moonlit, "the sky")

    def wait_until_started(self):
        """Until systemd has no job left. Returns the names of the units that have failed."""
        wait_for(lambda: self.attempt("systemctl is-system-running").stdout
                 in ("running", "degraded"), "the end of the boot", pause=2)
        failed = self.run("systemctl list-units --failed --plain --no-legend")
        return [line.split()[0] for line in failed.splitlines()]

    def stop_drawing(self):
        """Freezes the picture, which otherwise takes all of the processor. Cards still appear."""
        wait_for(lambda: self.attempt("test -S /run/moonpane/control.sock").returncode == 0,
                 "the daemon's socket", pause=1)
        self.daemon.ask("pause")

    @property
    def port(self):
        """The port of 127.0.0.1 that the cable joins to the Pi's port 80."""
        table = self.qmp("human-monitor-command", **{"command-line": "info usernet"})
        return int(re.search(r"HOST_FORWARD\]\s+\d+\s+127\.0\.0\.1\s+(\d+)", table)[1])

    def journal(self, options="--priority=warning"):
        return self.run(f"journalctl --boot --output=short-monotonic --no-hostname {options}")
