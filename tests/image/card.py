"""An SD card that an image has been written to."""
import json
import os
import struct
import subprocess
from contextlib import contextmanager

SIZE = "8G"
SECTOR = 512
BOOT, ROOT = 1, 2


def tool(*arguments, **options):
    result = subprocess.run(list(map(str, arguments)), capture_output=True,
                            env=os.environ | {"MTOOLS_SKIP_CHECK": "1"}, **options)
    assert result.returncode == 0, f"{arguments}\n{result.stderr.decode(errors='replace')}"
    return result.stdout


class Card:
    """It holds only what differs from `image`, a raw file that is never written to. No method may
    be called while a Pi has the card."""

    def __init__(self, folder, image):
        self.folder = folder
        self.path = folder / "card.qcow2"
        # QEMU records a new cluster only when the guest flushes. With clusters the size of the
        # file system's blocks, killing it loses first writes as a card's own cache would.
        tool("qemu-img", "create", "-f", "qcow2", "-o", "cluster_size=4096",
             "-b", image.resolve(), "-F", "raw", self.path, SIZE)

    def part(self, offset, size):
        """QEMU's name for a range of the card's bytes."""
        return "json:" + json.dumps({"driver": "raw", "offset": offset, "size": size, "file": {
            "driver": "qcow2", "file": {"driver": "file", "filename": str(self.path)}}})

    @contextmanager
    def copy_of(self, part):
        copy = self.folder / "part.img"
        tool("qemu-img", "convert", "-O", "raw", part, copy)
        try:
            yield copy
        finally:
            copy.unlink()

    def partition(self, number):
        with self.copy_of(self.part(0, SECTOR)) as table:
            start, count = struct.unpack_from("<II", table.read_bytes(), 438 + 16 * number)
        return self.part(start * SECTOR, count * SECTOR)

    def read(self, *names):
        """The bytes of these files on the FAT partition."""
        with self.copy_of(self.partition(BOOT)) as fat:
            return [tool("mcopy", "-i", fat, f"::{name}", "-") for name in names]

    def write(self, files):
        """Puts {name: text or bytes} on the FAT partition, as Imager or an owner would."""
        partition = self.partition(BOOT)
        with self.copy_of(partition) as fat:
            for name, content in files.items():
                tool("mcopy", "-o", "-i", fat, "-", f"::{name}",
                     input=content.encode() if isinstance(content, str) else content)
            tool("qemu-img", "convert", "-n", "-f", "raw", fat, partition)
