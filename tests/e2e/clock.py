"""The clocks and the time zone of one program, by way of tests/fakeclock."""
import contextlib
import socket
import time

from e2e.almanac import seconds
from e2e.product import TIMEOUT


class Clock:
    """The wall clock and the time zone."""

    def __init__(self, folder, date, zone):
        self.offset_path = folder / "clock"
        self.zone_path = folder / "etc/localtime"
        self.zone_path.parent.mkdir(exist_ok=True)
        self.set(date)
        self.set_zone(zone)
        self.options = {"program": "moonpane-fakeclock",
                        "env": {"FAKE_CLOCK": str(self.offset_path),
                                "FAKE_ZONE": str(self.zone_path)}}

    def set(self, date):
        new = self.offset_path.with_suffix(".new")
        new.write_text(f"{round(seconds(date) - time.time())} {seconds(date):.0f} {time.time_ns()}")
        new.replace(self.offset_path)

    def set_zone(self, zone):
        new = self.zone_path.with_suffix(".new")
        new.symlink_to(f"/usr/share/zoneinfo/{zone}")
        new.replace(self.zone_path)


class SimulatedTime:
    """The clock of a program that is never slow, which stands still until the test moves it.
    tests/fakeclock/simulation.h has the rules. Each method returns once all that is due is done."""

    def __init__(self):
        self.socket, self.programs_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self.socket.settimeout(TIMEOUT)
        self.elapsed = 0  # by `run` and `skip`

    def order(self, text):
        with contextlib.suppress(BrokenPipeError, ConnectionResetError):  # the program has ended
            self.socket.send(text.encode())
            self.socket.recv(1)

    def run(self, duration):
        """Lets so many seconds pass quickly, with every timer on time."""
        self.elapsed += duration
        self.order(f"run {duration}")

    def skip(self, duration):
        """Leaps, as if the process had been suspended."""
        self.elapsed += duration
        self.order(f"skip {duration}")

    def set_running(self, is_running):
        """Says whether time also passes by itself, as other programs need it to."""
        self.order(f"rate {is_running:d}")
