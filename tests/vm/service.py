"""The installed service in the Debian virtual machine."""
from vm.pictures import FLICKER, GAUGE, STILL
from vm.remote import Remote
from vm.waiting import DAEMON_ENVIRONMENT, TIMEOUT, wait_for

CONFIG = "/etc/moonpane/moonpane.conf"
USERS_SCENES = {f"/etc/moonpane/scenes/{name}.frag": text
                for name, text in (("flicker", FLICKER), ("gauge", GAUGE), ("still", STILL))}
SHIPPED_SCENES = "/usr/share/moonpane/scenes"
PLAYLIST = """[display]
scale = 1
fps = 2
[playlist]
scenes = still, flicker
duration = 1h
fade = 0s
"""
# The unit's watchdog is set for real processors. Here it is lenient, and yet is fed often.
DROP_IN = (f"[Service]\nWatchdogSec={TIMEOUT}\n"
           f"Environment=WATCHDOG_USEC=2000000 {DAEMON_ENVIRONMENT}\n")


class Service(Remote):
    def __init__(self, machine, checkout):
        super().__init__(machine, "moonpanectl")
        self.checkout = f"/mnt{checkout}"
        machine.write("/etc/systemd/system/moonpane.service.d/test.conf", DROP_IN)

    def make(self, target):
        """The checkout's own make install or uninstall, on the build as it stands."""
        result = self.machine.attempt(
            f"make -C {self.checkout} BAKED=build/data --assume-old=build-as-owner {target}")
        assert result.returncode == 0, result.stderr + self.journal
        return result

    def install_package(self):
        self.machine.run(f"dpkg --install {self.checkout}/moonpane.deb")

    def hide_shipped_scenes(self):
        """Reading them would take seconds at every start and reload."""
        self.machine.run(f"mv {SHIPPED_SCENES} /opt/scenes")

    def restore_shipped_scenes(self):
        self.machine.run(f"mv /opt/scenes {SHIPPED_SCENES}")

    def write_files(self):
        """A playlist of the user's own scenes, which are cheap."""
        for path, text in {CONFIG: PLAYLIST, **USERS_SCENES}.items():
            self.machine.write(path, text)

    def reset(self):
        """A save that changed nothing would still start two other services."""
        if self.machine.read(CONFIG) != PLAYLIST.strip():
            self.machine.write(CONFIG, PLAYLIST)
            self.ask("reload")
        for request in ("scene still", "loop"):
            self.ask(request)

    def show(self, name):
        return self.machine.run(f"systemctl show --value --property={name} moonpane.service")

    @property
    def pid(self):
        return int(self.show("MainPID"))

    @property
    def journal(self):
        return self.machine.run("journalctl --boot --unit=moonpane --output=cat --lines=100")

    def is_running(self, after):
        """Asks only systemd, because a client would start the service by itself."""
        values = set(self.show("MainPID,SubState").split())
        return "running" in values and str(after) not in values

    def wait_until_running(self, after=0):
        wait_for(lambda: self.is_running(after), "the service to run")

    def files(self):
        """Everything on the machine that bears its name."""
        return sorted(self.machine.run(
            "find /etc /run /usr /var -ignore_readdir_race -path '*moonpane*' ! -type d "
            "! -path '*.service.d/*'").split())
