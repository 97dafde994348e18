"""The wall clock and the time zone of one daemon, by way of tests/fakeclock."""
import time

from e2e.almanac import seconds


class Clock:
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
        new.write_text(str(round(seconds(date) - time.time())))
        new.replace(self.offset_path)

    def set_zone(self, zone):
        new = self.zone_path.with_suffix(".new")
        new.symlink_to(f"/usr/share/zoneinfo/{zone}")
        new.replace(self.zone_path)
