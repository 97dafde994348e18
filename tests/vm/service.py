"""The installed service in the Debian virtual machine."""
from vm.machine import PATIENCE, wait_for
from vm.pictures import SCENES
from vm.remote import Remote

CONFIG = "/etc/moonpane/moonpane.conf"
PLAYLIST = """[display]
scale = 1
fps = 2
[playlist]
scenes = still, flicker
duration = 1h
fade = 0s
"""
# The unit's watchdog is set for real processors. Here it is lenient, and yet is fed often.
DROP_IN = f"[Service]\nWatchdogSec={PATIENCE}\nEnvironment=WATCHDOG_USEC=2000000\n"


class Service(Remote):
    def __init__(self, machine, checkout):
        super().__init__(machine, "moonpanectl")
        self.checkout = checkout

    def make(self, target):
        """The checkout's own make install or uninstall, on the build as it stands."""
        result = self.machine.attempt(
            f"make -C /mnt{self.checkout} BAKED=build/data --assume-old=build-as-owner {target}")
        assert result.returncode == 0, result.stderr + self.journal
        return result

    @property
    def is_installed(self):
        return self.machine.attempt("command -v moonpane").returncode == 0

    def reset(self):
        """Leaves it installed and running, at the start of a playlist of the user's own scenes."""
        self.machine.write(CONFIG, PLAYLIST)
        if self.is_installed:
            for request in ("reload", "scene still", "loop"):
                self.ask(request)
            return
        for name, text in SCENES.items():
            self.machine.write(f"/etc/moonpane/scenes/{name}", text)
        self.machine.write("/etc/systemd/system/moonpane.service.d/test.conf", DROP_IN)
        self.make("install")

    def show(self, name):
        return self.machine.run(f"systemctl show --value --property={name} moonpane.service")

    @property
    def pid(self):
        return int(self.show("MainPID"))

    @property
    def journal(self):
        return self.machine.run("journalctl --boot --unit=moonpane --output=cat --lines=100")

    def wait_until_running(self, after=0):
        """Asks only systemd, because a client would start the service by itself."""
        wait_for(lambda: self.pid not in (0, after) and self.show("SubState") == "running",
                 "the service to run")
