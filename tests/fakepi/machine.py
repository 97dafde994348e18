"""A folder as a modelled machine's root: puts cards into it, and reads what became of them."""
import json
import socket
from dataclasses import asdict
from types import SimpleNamespace

from e2e.product import write_files
from fakepi.picture import Frame


class Machine:
    def __init__(self, root):
        self.root = root
        self.entries, self.bytes_read = [], 0

    def replace(self, name, text):
        """In one step, because the daemon may be looking."""
        write_files(self.root, {"draft": text})
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / "draft").rename(self.root / name)

    def install(self, *cards):
        """They become card0, card1 and so on. A card that is open stays as it was."""
        for number, card in enumerate(cards):
            name = f"card{number}"
            self.replace(f"dev/dri/{name}", json.dumps({"name": name, **asdict(card)}))

    def plug(self, number, card, announce=True):
        """Gives an installed card the screens of this one."""
        self.replace(f"screens/card{number}", json.dumps(asdict(card)))
        if announce:
            self.announce()

    def announce(self):
        """The kernel's word that something about a card has changed."""
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as kernel:
            kernel.sendto(b"change@/devices/gpu\0SUBSYSTEM=drm\0", str(self.root / "uevents"))

    def set_temperature(self, celsius):
        write_files(self.root, {"sys/class/thermal/thermal_zone0/temp": f"{celsius * 1000}\n"})

    def journal(self, *events):
        """The entries of these kinds, oldest first. A commit is a test, a flip, or blocking."""
        path = self.root / "journal"
        fresh = path.read_bytes()[self.bytes_read:] if path.exists() else b""
        for line in fresh.split(b"\n")[:-1]:
            self.entries.append(SimpleNamespace(**json.loads(line)))
            self.bytes_read += len(line) + 1
        return [entry for entry in self.entries if entry.event in events]

    def flips(self):
        return [flip for flip in self.journal("flip") if not flip.error]

    def open_cards(self):
        cards = []
        for entry in self.journal("open", "close"):
            (cards.append if entry.event == "open" else cards.remove)(entry.card)
        return cards

    def frame(self, screen="latest"):
        """What a screen shows: the last to change, or one such as card0-1, by its connector's
        index. The card must capture."""
        return Frame(self.root / "shown" / screen)

    def screen(self, screen="latest"):
        """Its picture, by the panel's own rows and columns."""
        return self.frame(screen).picture()

    def start_filming(self):
        (self.root / "film").mkdir()

    def film(self):
        """Every frame that has been shown since filming started."""
        return [Frame(path) for path in sorted((self.root / "film").iterdir())]
