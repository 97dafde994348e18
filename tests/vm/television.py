"""A TV that speaks CEC: cec-follower, on the far end of the cable that vivid emulates."""
import re

from vm.waiting import wait_for


class Television:
    """It is on to begin with. moonpane is on its first input, and a film player on its second."""

    def __init__(self, machine):
        self.machine = machine
        self.pid = machine.run("""
            test -e /dev/film || mv /dev/cec2 /dev/film  # so that moonpane leaves it alone
            cec-ctl -d0 --tv >/dev/null
            : >/run/television
            stdbuf -oL cec-follower -d0 --show-state --show-msgs >/run/television 2>&1 &
            echo $!""")
        wait_for(lambda: "Logical Address" in self.log, "cec-follower")

    @property
    def log(self):
        return self.machine.read("/run/television")

    def wait_for_changes(self, *states):
        """All that there have been, each "standby" or "on"."""
        wait_for(lambda: tuple(re.findall(r"Changing state to (\w+)", self.log)) == states,
                 f"the TV to go through {states}")

    def heard(self, message):
        """How often moonpane has sent it."""
        return len(re.findall(rf"Playback Device 1 to .*: {message} ", self.log))

    def tell(self, *options):
        """Has cec-ctl send these from the TV, and returns what it prints."""
        return self.machine.run("cec-ctl -d0 -s --to 4 " + " ".join(options))

    def press(self, key):
        self.tell(f"--user-control-pressed ui-cmd={key} --user-control-released")

    def start_film(self):
        """The player says so once, and never again, even when it is asked."""
        self.machine.run("cec-ctl -d /dev/film --playback --active-source phys-addr=2.0.0.0")

    def set_hotplug(self, present):
        """Without it the source has no physical address, though the cable still carries CEC."""
        self.machine.run(f"""v4l2-ctl -d /dev/video1 --set-output=1
                             v4l2-ctl -d /dev/video1 --set-ctrl=display_present={int(present)}""")
        if present:  # vivid gives the address back only with a new EDID
            self.machine.run("v4l2-ctl -d /dev/video0 --set-edid=pad=3,type=hdmi,pa=0.0.0.0")
        assert ("f.f.f.f" not in self.machine.run("cec-ctl -d1")) == present

    def close(self):
        print(self.log)
        self.machine.run(f"kill {self.pid}")
