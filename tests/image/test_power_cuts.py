"""Ten power cuts, each followed by a boot. $POWER_CUT_SEED chooses other moments.

A moment is a number of writes and flushes, since only those change what a cut leaves behind.
"""
import pytest

from e2e.web import finish
from image.cuts import cut_power_at, fractions, recover
from image.identity import lasting_secrets
from image.page import Page

pytestmark = pytest.mark.xdist_group("boot")

CUTS_WHILE_SAVING = 7


class Owner:
    """Saves settings and pairs phones through the page, and knows what has been acknowledged."""

    def __init__(self, pi):
        self.pi, self.page = pi, Page(pi)
        self.phones, self.count = {}, 0
        self.settings = {}  # {key: the values that it may have}

    def pair(self, interrupt=None):
        self.count += 1
        name = f"Phone {self.count}"
        connection = self.page.begin_pairing(name)
        if interrupt:
            return interrupt(connection)
        self.phones[name] = self.page.phone_from(finish(connection))

    def set(self, interrupt=None):
        self.count += 1
        key = ("playlist.duration", "playlist.restart-after", "schedule.ramp")[self.count % 3]
        value = f"{600 + self.count}s"
        connection = self.phone.begin("POST", "/api/request", f"config set {key} {value}")
        if interrupt:
            self.settings[key].add(value)
            return interrupt(connection)
        assert finish(connection).json["value"] == value
        self.settings[key] = {value}

    @property
    def phone(self):
        return next(iter(self.phones.values()))

    def move_in(self):
        self.pair()
        town = self.phone.ask("config set location.place Leeds")["value"]
        self.settings["location.place"] = {town}
        for _ in range(3):
            self.set()

    def save_until_the_cut(self, save, fraction):
        """The first of two saves shows how many writes the second will take."""
        def interrupt(connection):
            cut_power_at(self.pi, end + int(fraction * (end - start + 1)))
            connection.close()

        start = self.pi.writes()
        save()
        end = self.pi.writes()
        save(interrupt)

    def check_that_all_is_kept(self):
        assert self.page.wait_for_answer().status == 200
        for name, phone in self.phones.items():
            listed = phone.get("/api/phones").json
            assert [each["name"] for each in listed.get("phones", []) if each["is_this"]] == [name]
        values = {each["key"]: each["value"] for each in self.phone.ask("config get")["settings"]}
        for key, allowed in self.settings.items():
            assert values[key] in allowed, key
            self.settings[key] = {values[key]}


def test_cuts_during_the_first_boot(interrupted_boots):
    assert [(boot.moment, boot.failed_units) for boot in interrupted_boots] == [
        (boot.moment, []) for boot in interrupted_boots]


def test_the_root_fills_the_card_despite_them(first_boot, interrupted_boots):
    assert first_boot.root_size > 7e9
    assert {boot.root_size for boot in interrupted_boots} == {first_boot.root_size}


def test_cuts_while_saving(first_boot):
    pi = first_boot.pi
    owner = Owner(pi)
    owner.move_in()
    for number, fraction in enumerate(fractions(CUTS_WHILE_SAVING)):
        pi.write(f"/root/unsynced-{number}", "text")
        owner.save_until_the_cut(owner.pair if number % 3 == 1 else owner.set, fraction)
        assert recover(pi) == [], pi.journal()
        owner.check_that_all_is_kept()
        assert lasting_secrets(pi).items() <= first_boot.secrets.items()
        assert pi.run("find /var/lib -path '*moonpane*' -name '*.damaged'") == ""
    kept = pi.run("find /root -name 'unsynced-*' ! -empty").split()
    assert len(kept) < CUTS_WHILE_SAVING, "the cuts lose nothing, so they prove nothing"
