"""image/build and image/publish, on made-up bases, and what the build left in the real image."""
import base64
import hashlib
import json
import lzma
import os
import re
import shutil
import signal
import subprocess
import zipfile
from pathlib import Path

import pytest

from e2e.product import ROOT
from image.card import tool
from image.tiny_base import ISSUE, MIB, SBIN, STATUS, TABLE, fill, make_base
from vm.waiting import wait_for

PROGRAMS = "sh env tar cat rm mkdir sed sleep head".split()
# As real packages do, it leaves a log and its lists.
APT = """#!/usr/bin/sh
echo "apt-get $*"
echo a log >/var/log/dpkg.log
echo a list >/var/lib/apt/lists/Packages
echo "proxy=$http_proxy"
policy=$(sh /usr/sbin/policy-rc.d; echo $?)
echo "policy=$policy $(cat /etc/initramfs-tools/update-initramfs.conf)"
cat /etc/resolv.conf
"""


def sha256(path):
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def partitions(image):
    return json.loads(tool(SBIN + "sfdisk", "--json", image))["partitiontable"]


def root_of(image):
    return f"{image}?offset={partitions(image)['partitions'][1]['start'] * 512}"


def debugfs(image, request):
    return tool(SBIN + "debugfs", "-R", request, root_of(image)).decode()


def listing(image, folder):
    """Each name's mode, owner and size, which is empty for a folder."""
    rows = [line.split("/") for line in debugfs(image, f"ls -p {folder}").split()]
    return {row[5]: (row[2], row[3], row[6]) for row in rows if row[5] not in ("", ".", "..")}


def from_fat(image, name):
    start = partitions(image)["partitions"][0]["start"] * 512
    return tool("mcopy", "-i", f"{image}@@{start}", f"::{name}", "-")


class Builder:
    """A copy of image/, with a configure and a root of the test's own."""

    def __init__(self, folder):
        self.folder, self.recipe = folder, folder / "recipe"
        self.image = folder / "my images/moonpane-1.2-arm64.img"
        self.package = folder / "moonpane.deb"
        shutil.copytree(ROOT / "image", self.recipe, ignore=shutil.ignore_patterns("root"))
        fill(self.recipe, {"root/etc/added": "added\n", "packages": "# Why.\niw kbd # Why.\n"})
        self.configure("")
        self.make_package("arm64")

    def configure(self, commands):
        fill(self.recipe, {"configure": f"#!/usr/bin/sh -e\ncd /boot/firmware\n{commands}\n"})

    def make_package(self, architecture):
        fill(self.folder, {"deb/DEBIAN/control": "Package: moonpane\nVersion: 1.2\nMaintainer: x\n"
                           f"Architecture: {architecture}\nDescription: x\n"})
        (self.folder / "deb/DEBIAN").chmod(0o755)
        tool("dpkg-deb", "--build", self.folder / "deb", self.package)

    def runnable_base(self, apt=APT):
        return make_base(self.folder, root={"usr/bin/apt-get": apt}, programs=PROGRAMS)

    def command(self, base):
        return [self.recipe / "build", base, self.package, self.image]

    def build(self, base):
        before = sha256(base)
        output = tool(*self.command(base)).decode()
        assert sha256(base) == before
        assert sorted(os.listdir(self.image.parent)) == [self.image.name,
                                                         self.image.name + ".inputs"]
        return output

    def refusal(self, base, prefix=()):
        before = base.is_file() and sha256(base)
        result = subprocess.run([*prefix, *self.command(base)], capture_output=True, text=True)
        assert result.returncode == 1, result.stderr
        assert (base.is_file() and sha256(base)) == before
        self.assert_nothing_is_left()
        return result.stderr

    def assert_nothing_is_left(self):
        assert list(self.image.parent.glob("*")) == []
        assert str(self.folder) not in Path("/proc/mounts").read_text()
        wait_for(lambda: str(self.folder) not in tool(SBIN + "losetup", "--list").decode(),
                 "the loop device to be freed")


@pytest.fixture
def builder(tmp_path):
    return Builder(tmp_path)


def packed(base, kind):
    path = base.with_name(f"raspios lite (1).{kind}")
    if kind == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(base, "raspios.img")
    else:
        path.write_bytes(lzma.compress(base.read_bytes(), preset=0) if kind == "img.xz"
                         else base.read_bytes())
    return path


WRONG_BASES = {
    "GPT partition table": dict(table="label: gpt\n1MiB,2MiB\n3MiB,15MiB\n"),
    "just two partitions": dict(table=TABLE.replace(",,83", ",15MiB,83\n,,83")),
    "FAT32 and then Linux": dict(table=TABLE.replace(",83", ",7")),
    "by their PARTUUID": dict(table=TABLE.replace("1234abcd", "4321dcba")),
    "desktop edition": dict(fat={"issue.txt": ISSUE.replace("stage2", "stage4")}),
    "not Raspberry Pi OS Lite": dict(fat={"issue.txt": None}),
    "32-bit edition": dict(root={"var/lib/dpkg/status": STATUS.replace("arm64", "armhf")}),
    "not a Debian for arm64": dict(root={"var/lib/dpkg/status": None}),
    "based on Debian 12": dict(root={"usr/lib/os-release": 'VERSION_ID="12"\n'}),
    "moonpane image already": dict(root={
        "var/lib/dpkg/status": STATUS + STATUS.replace("dpkg", "moonpane")}),
    "has been booted": dict(root={"etc/machine-id": "0123456789abcdef" * 2 + "\n"}),
    "user pi has a password": dict(root={"etc/shadow": "root:*:1::::::\npi:$y$j9T$x:1::::::\n"}),
    "user root has a password, or needs none": dict(root={"etc/shadow": "root::1::::::\n"}),
    "it has SSH keys": dict(root={"etc/ssh/ssh_host_rsa_key": "x"}),
    "has SSH keys": dict(root={"home/pi/.ssh/authorized_keys": "x"}),
    "it has a Wi-Fi profile": dict(root={
        "etc/NetworkManager/system-connections/home.nmconnection": "[connection]\ntype=wifi\n"}),
    "has a Wi-Fi profile": dict(root={"etc/netplan/90-NM.yaml": "network:\n  wifis:\n"}),
    "the file firstrun.sh": dict(fat={"firstrun.sh": "x"}),
    "the file ssh.txt": dict(fat={"SSH.TXT": ""}),
    "settings in its user-data": dict(fat={"user-data": "#cloud-config\nhostname: mine\n"}),
    "settings in its network-config": dict(fat={"network-config": "network:\n"}),
}


@pytest.mark.parametrize("cause", WRONG_BASES)
def test_a_wrong_base_is_refused_in_one_line(builder, cause):
    base = make_base(builder.folder, **WRONG_BASES[cause])
    message, = builder.refusal(base).splitlines()
    assert message.startswith(str(base)) and cause in message
    assert message.endswith("from https://www.raspberrypi.com/software/operating-systems/")


def test_a_copy_of_a_whole_card_is_refused_before_its_root_is_read(builder):
    base = make_base(builder.folder)
    with base.open("r+b") as file:
        file.seek(474)  # the second partition's number of sectors
        file.write((500 * 10**9 // 512).to_bytes(4, "little"))
    assert "its root has been grown" in builder.refusal(base)


@pytest.mark.parametrize("content", [b"", b"<html>Not found</html>", lzma.compress(b"x" * 9999)],
                         ids=["empty", "page", "xz"])
def test_what_is_no_image_is_refused(builder, content):
    (builder.folder / "base.img.xz").write_bytes(content)
    assert "is not a disk image" in builder.refusal(builder.folder / "base.img.xz")


def test_a_missing_base_and_a_folder_are_refused(builder):
    for base in (builder.folder / "missing.img.xz", builder.recipe):
        assert "is not a file that can be read" in builder.refusal(base)


@pytest.mark.parametrize("kind", ["img", "img.xz", "zip"])
def test_a_short_download_is_refused(builder, kind):
    base = packed(make_base(builder.folder), kind)
    os.truncate(base, base.stat().st_size * 9 // 10)
    assert "is incomplete or damaged" in builder.refusal(base)


@pytest.mark.parametrize("kind, place", [("img", MIB), ("img", 3 * MIB + 1024), ("img.xz", -2000),
                                         ("img.xz", -36), ("zip", -2000)])
def test_a_damaged_download_is_refused(builder, kind, place):
    base = packed(make_base(builder.folder), kind)
    data = bytearray(base.read_bytes())
    if kind == "img":
        data[place:place + 1024] = bytes(1024)
    else:
        data[place] ^= 0xff
    base.write_bytes(data)
    assert "is incomplete or damaged" in builder.refusal(base)


def test_too_little_disk_is_refused(builder):
    builder.image.parent.mkdir()
    small_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                  'mount -t tmpfs -o size=100M none "$0" && exec "$@"', builder.image.parent]
    message = builder.refusal(make_base(builder.folder), small_disk)
    assert re.search(r"needs 11\d\d MB in .*my images, and only 10\d MB are free", message)


def test_a_package_for_another_processor_is_refused(builder):
    builder.make_package("armhf")
    assert "not moonpane's package for arm64" in builder.refusal(make_base(builder.folder))


def test_the_base_cannot_be_the_output(builder):
    builder.image = base = make_base(builder.folder)
    before = sha256(base)
    result = subprocess.run(builder.command(base), capture_output=True, text=True)
    assert result.returncode == 1 and "would replace its base" in result.stderr
    assert sha256(base) == before


@pytest.mark.parametrize("kind", ["img", "img.xz", "zip"])
def test_an_image_is_the_base_with_the_recipes_changes(builder, kind):
    base = builder.runnable_base()
    (builder.recipe / "root/etc/added").chmod(0o660)
    builder.configure("echo quiet >>config.txt; rm network-config; mkdir new; cat /etc/add* >new/a")
    output = builder.build(packed(base, kind))
    image = builder.image
    assert re.search(r"apt-get .* install .*/moonpane.deb iw kbd\n", output)
    assert listing(image, "/etc")["added"] == ("100644", "0", "6")
    assert from_fat(image, "config.txt") == b"arm_64bit=1\nquiet\n"
    assert from_fat(image, "new/a") == b"added\n"
    assert from_fat(image, "overlays/vc4-kms-v3d.dtbo") == b"an overlay"
    assert b"network-config" not in tool("mdir", "-i", f"{image}@@1M")
    assert listing(image, "/boot/firmware") == {}
    table = partitions(image)
    last = table["partitions"][1]
    assert table["id"] == "0x1234abcd" and image.stat().st_uid == os.getuid()
    assert (last["start"] + last["size"]) * 512 == image.stat().st_size > base.stat().st_size
    tool(SBIN + "e2fsck", "-fn", root_of(image))


def test_this_machine_lends_its_network_and_leaves_no_trace(builder):
    base = builder.runnable_base()
    proxy = "http://proxy.invalid:3128"
    output = tool("env", f"http_proxy={proxy}", *builder.command(base)).decode()
    assert f"proxy={proxy}\npolicy=101 update_initramfs=no\n" in output
    assert Path("/etc/resolv.conf").read_text().strip() in output
    image = builder.image
    for name in ("resolv.conf", "hosts", "initramfs-tools/update-initramfs.conf"):
        assert debugfs(image, f"cat /etc/{name}") == debugfs(base, f"cat /etc/{name}") != ""
    for folder in ("/usr/sbin", "/var/lib/apt/lists", "/dev", "/run"):
        assert listing(image, folder) == {}
    assert listing(image, "/var/log")["dpkg.log"][2] == "0"
    data = image.read_bytes()
    for trace in (proxy, builder.folder.name):
        assert data.find(trace.encode()) == -1, trace


def test_a_deleted_file_cannot_be_read_from_the_image(builder):
    base = make_base(builder.folder, programs=PROGRAMS,
                     root={"usr/bin/apt-get": APT, "etc/old": "an-old-secret"})
    builder.configure("rm /etc/old")
    builder.build(base)
    assert base.read_bytes().find(b"an-old-secret") > 0
    assert builder.image.read_bytes().find(b"an-old-secret") == -1


@pytest.mark.parametrize("commands, cause", [
    ("exit 3", "image/configure failed"),
    ("echo root=/dev/sda2 >cmdline.txt", "lost a PARTUUID"),
    ("sed -i 1d /etc/fstab", "lost a PARTUUID"),
    ("echo new >kernel8.img", "kernel or the firmware has changed"),
    ("head -c 400M /dev/zero >/large", "of the root are free"),
])
def test_a_recipe_that_spoils_the_image_is_stopped(builder, commands, cause):
    builder.configure(commands)
    assert cause in builder.refusal(builder.runnable_base())


def test_a_failure_of_apt_is_explained(builder):
    assert "Check the network" in builder.refusal(builder.runnable_base("#!/usr/bin/sh\nexit 100"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupted_build_leaves_nothing(builder, number):
    base = builder.runnable_base("#!/usr/bin/sh\nsleep 600 &\necho started\nexec sleep 600")
    with subprocess.Popen(["env", "--default-signal", *builder.command(base)], process_group=0,
                          stdout=subprocess.PIPE) as build:
        assert build.stdout.readline() == b"started\n"
        os.killpg(build.pid, number)
        # The pipe ends only when every process that the build started has.
        build.communicate(timeout=300)
    assert build.returncode != 0
    builder.assert_nothing_is_left()


def test_only_a_change_causes_a_new_build(builder):
    base = builder.runnable_base()
    builder.build(base)
    for path in (builder.package, builder.recipe / "configure"):
        path.touch()
    assert "up to date" in builder.build(base)
    for change in (lambda: builder.configure("echo >new"), base.touch, builder.image.touch):
        change()
        assert "apt-get" in builder.build(base)


def publish(image, *url):
    tool(ROOT / "image/publish", image, "1.2", *url)
    return json.loads(image.with_suffix(".rpi-imager-manifest").read_text())


def test_the_checksum_and_the_manifest_describe_the_download(tmp_path):
    (tmp_path / "my images").mkdir()
    image = make_base(tmp_path / "my images")
    manifest = publish(image)
    entry, = manifest["os_list"]
    download = image.with_suffix(".img.xz")
    assert lzma.decompress(download.read_bytes()) == image.read_bytes()
    assert tool("sha256sum", "-c", "base.img.xz.sha256", cwd=image.parent) == b"base.img.xz: OK\n"
    assert (entry["extract_size"], entry["extract_sha256"]) == (19 * MIB, sha256(image))
    assert entry["image_download_size"] == download.stat().st_size
    assert entry["image_download_sha256"] == sha256(download)
    assert entry["url"] == f"file://{tmp_path}/my%20images/base.img.xz"
    assert (entry["name"], entry["init_format"]) == ("moonpane 1.2", "cloudinit-rpi")
    assert base64.b64decode(entry["icon"].removeprefix("data:image/png;base64,"))[1:4] == b"PNG"
    assert len(manifest["imager"]["devices"]) == 4
    for device in manifest["imager"]["devices"]:
        assert set(device["tags"]) & set(entry["devices"]), "Imager would hide the image"


def test_a_new_address_needs_no_new_compression(tmp_path):
    image = make_base(tmp_path, fat={"user-data": None})
    os.utime(image, (0, 0))
    assert publish(image)["os_list"][0]["init_format"] == "systemd"
    made = image.with_suffix(".img.xz").stat().st_mtime_ns
    for url in ("https://example.org/1.2/", "https://example.org/1.2/base.img.xz"):
        assert publish(image, url)["os_list"][0]["url"] == "https://example.org/1.2/base.img.xz"
    assert image.with_suffix(".img.xz").stat().st_mtime_ns == made
    with pytest.raises(AssertionError, match="must be a web address"):
        publish(image, "example.org/base.img.xz")
    image.write_bytes(image.read_bytes() + bytes(512))
    publish(image)
    assert lzma.decompress(image.with_suffix(".img.xz").read_bytes()) == image.read_bytes()


def test_the_real_apt_has_left_the_stand_ins_kernel_and_sources(image):
    base = ROOT / os.environ["MOONPANE_BASE"]
    for name in ("kernel8.img", "initramfs8"):
        assert from_fat(image, name) == from_fat(base, name)
    for folder in ("/boot", "/etc/apt/sources.list.d", "/var/lib/apt/lists", "/var/cache/apt"):
        assert listing(image, folder) == listing(base, folder) != {}
    assert debugfs(image, "cat /etc/resolv.conf") == debugfs(base, "cat /etc/resolv.conf")
    assert "policy-rc.d" not in listing(image, "/usr/sbin")
    assert {size for _, _, size in listing(image, "/var/log/apt").values()} == {"0"}
    assert set(re.findall("^Status: (.*)", debugfs(image, "cat /var/lib/dpkg/status"),
                          re.M)) == {"install ok installed"}
    tool(SBIN + "e2fsck", "-fn", root_of(image))


def test_the_image_has_no_identity_and_none_of_the_bases_resizing(image):
    assert listing(image, "/etc")["machine-id"][2] == "0"
    assert not [name for name in listing(image, "/etc/ssh") if name.startswith("ssh_host_")]
    assert "random-seed" not in listing(image, "/var/lib/systemd")
    enabled = "/etc/systemd/system/sysinit.target.wants"
    assert "rpi-resize.service" in listing(ROOT / os.environ["MOONPANE_BASE"], enabled)
    assert "rpi-resize.service" not in listing(image, enabled)
