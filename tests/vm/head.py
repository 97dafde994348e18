"""One output of a virtual graphics card, from outside: its cable and its picture."""
import socket
import struct

import numpy as np
from PIL import Image

from vm.waiting import TIMEOUT, wait_for


class Head:
    def __init__(self, machine, card, index):
        self.machine, self.card, self.index = machine, card, index
        self.name = f"{card}-{index}"
        self.socket_path = machine.folder / f"{self.name}.vnc"

    @property
    def qemu_arguments(self):
        return ["-vnc",
                f"unix:{self.socket_path},id={self.name},display={self.card},head={self.index}"]

    def plug(self, size):
        """Attaches a screen that prefers this size. QEMU takes a VNC viewer's window for the
        screen, and gives the guest a new EDID and an interrupt. That EDID is valid only from 200
        rows up."""
        width, height = map(int, size.split("x"))
        no_password, shared, set_desktop_size = b"\1", b"\1", 251
        with socket.socket(socket.AF_UNIX) as viewer, viewer.makefile("rb") as replies:
            viewer.settimeout(TIMEOUT)
            viewer.connect(str(self.socket_path))
            viewer.sendall(replies.readline() + no_password + shared +
                           struct.pack(">BxHHBx", set_desktop_size, width, height, 0))
            greeting = replies.read(2 + 4 + 24)  # security types, their result, the server's start
            replies.read(int.from_bytes(greeting[-4:], "big"))  # its name
            assert replies.read(1), "QEMU did not acknowledge the size"

    def unplug(self):
        self.plug("0x0")

    def picture(self):
        """What is scanned out, as ints indexed by row (from the top), column and channel."""
        path = self.machine.folder / f"{self.name}.ppm"
        self.machine.qmp("screendump", filename=str(path), device=self.card, head=self.index)
        with Image.open(path) as image:
            return np.asarray(image).astype(int)

    def wait_for(self, condition, what):
        """Returns the first picture that meets the condition."""
        def look():
            picture = self.picture()
            return [picture] if condition(picture) else None

        last = self.machine.folder / f"{self.name}.ppm"
        return wait_for(look, f"{what} (the last picture is {last})", pause=0.02)[0]
