"""No two cards share a secret."""
import random
import shutil
from fnmatch import fnmatch

import pytest

from image.card import BOOT, ROOT, Card, tool
from image.key_search import suspects

# What the search finds that is no secret.
PUBLIC = [
    # The stand-in's kernel is unpacked, so dpkg has no sums for it.
    "/boot/firmware/kernel8.img", "/boot/firmware/initramfs8", "/boot/vmlinuz-*",
    "/boot/initrd.img-*", "/usr/lib/modules/*", "/usr/*/linux-image-*",
    # Two of the stand-in's own units.
    "/usr/lib/systemd/system/regenerate_ssh_host_keys.service",
    "/usr/lib/systemd/system/cloud-init-main.service.d/seed.conf",
    # Made from packages' files.
    "/usr/*/__pycache__/*.pyc", "/usr/lib/udev/hwdb.bin", "/etc/ld.so.cache",
    "/var/cache/ldconfig/aux-cache", "/var/cache/fontconfig/*",
    "/etc/ssl/certs/ca-certificates.crt", "/etc/pam.d/common-password", "/var/lib/pam/password",
    "/var/lib/dpkg/status", "/var/lib/dpkg/info/*", "/var/lib/ucf/hashfile*",
    "/var/lib/systemd/deb-systemd-helper-enabled/*",
    # It has keys with which to test itself.
    "/usr/lib/*/libgnutls.so.*",
    # test_boot.py finds no password in these.
    "/etc/passwd", "/etc/shadow", "/etc/gshadow"]


def unexplained(root):
    return {path: reason for path, reason in suspects(root).items()
            if not any(fnmatch(path, pattern) for pattern in PUBLIC)}


@pytest.mark.xdist_group("boot")
def test_cards_differ_in_every_secret(first_boot, interrupted_boots):
    cards = [first_boot, *interrupted_boots]
    assert [name for name in first_boot.secrets
            if len({card.secrets[name] for card in cards}) < len(cards)] == []


@pytest.fixture
def files(image, tmp_path):
    """A folder with all the files of the image, which has never been booted."""
    card, root = Card(tmp_path, image), tmp_path / "root"
    root.mkdir()
    with card.copy_of(card.partition(ROOT)) as partition:
        tool("/usr/sbin/debugfs", "-R", f"rdump / {root}", partition)
    with card.copy_of(card.partition(BOOT)) as partition:
        tool("mcopy", "-s", "-i", partition, "::*", root / "boot/firmware")
    yield root
    shutil.rmtree(root)


def test_the_image_holds_no_key_or_seed(files):
    assert (files / "etc/machine-id").read_text() == ""
    assert unexplained(files) == {}


def test_the_search_finds_each_kind_of_secret(tmp_path):
    noise = random.Random(1).randbytes
    planted = {"a": noise(16), "b": noise(512), "c": noise(16).hex().encode(),
               "d": b"id=0f8fad5b-d9cb-469f-a165-70867728950e", "e": b"v2:q3Zk8TnW1xYb7LcR0sVd5MgH",
               "f": b"pi:$y$j9T$abcdefghijklmnop$q:", "wifi-password": b"k7mq2xw9hd4p",
               "private": b"k7mq2xw9hd4p"}
    for name, data in (planted | {"plain": b"Europe/London\n"}).items():
        (tmp_path / name).write_bytes(data)
        (tmp_path / name).chmod(0o600 if name == "private" else 0o644)
    tool("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / "packaged")
    (tmp_path / "var/lib/dpkg/info").mkdir(parents=True)
    (tmp_path / "var/lib/dpkg/info/some.md5sums").write_bytes(
        tool("md5sum", *tmp_path.glob("packaged*")))
    assert unexplained(tmp_path).keys() == {f"/{name}" for name in [*planted, "packaged"]}
