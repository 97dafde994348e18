"""Made-up bases of a few megabytes, with just what image/build looks at."""
import os
import re
import shutil

from image.card import tool

MIB = 1 << 20
TABLE = "label-id: 0x1234abcd\n1MiB,2MiB,c\n3MiB,,83\n"
SBIN = "/usr/sbin/"
ISSUE = "Raspberry Pi reference 2026-06-01\nGenerated using pi-gen, 0123abc, stage2\n"
STATUS = "Package: dpkg\nStatus: install ok installed\nArchitecture: arm64\n\n"
FAT = {
    "cmdline.txt": "console=tty1 root=PARTUUID=1234abcd-02 rootwait resize\n",
    "config.txt": "arm_64bit=1\n",
    "issue.txt": ISSUE,
    "kernel8.img": "a kernel",
    "overlays/vc4-kms-v3d.dtbo": "an overlay",
    "user-data": "#cloud-config\n\n  # hostname: example\n",
    "network-config": "#network:\n",
}
ROOT = {
    "etc/fstab": "PARTUUID=1234abcd-01 /boot/firmware vfat defaults 0 2\n"
                 "PARTUUID=1234abcd-02 / ext4 defaults 0 1\n",
    "etc/hosts": "127.0.1.1 raspberrypi\n",
    "etc/initramfs-tools/update-initramfs.conf": "update_initramfs=yes\n",
    "etc/machine-id": "uninitialized\n",
    "etc/resolv.conf": "nameserver 192.0.2.53\n",
    "etc/shadow": "root:*:20000::::::\nsystemd-network:!*:20000::::::\npi:!:20000::::::\n",
    "usr/lib/os-release": 'ID=debian\nVERSION_ID="13"\n',
    "var/lib/dpkg/status": STATUS,
}
FOLDERS = ("boot/firmware dev etc/ssh home proc root run tmp usr/bin usr/sbin var/cache/apt "
           "var/lib/apt/lists var/log").split()


def fill(folder, files):
    """A text of None stands for no file."""
    for name, text in files.items():
        if text is not None:
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
            path.chmod(0o755 if text.startswith("#!") else 0o644)


def add_programs(root, names):
    """This machine's own, with their libraries."""
    for name in names:
        program = shutil.copy(shutil.which(name), root / "usr/bin")
        for library in re.findall(r"(/\S+) \(", tool("ldd", program).decode()):
            os.makedirs(os.path.dirname(f"{root}{library}"), exist_ok=True)
            shutil.copy(library, f"{root}{library}")


def make_base(folder, fat=(), root=(), table=TABLE, programs=()):
    """`fat` and `root` give files that differ from those of an acceptable base."""
    path, tree = folder / "base.img", folder / "tree"
    fill(tree / "fat", FAT | dict(fat))
    fill(tree / "root", ROOT | dict(root))
    for name in FOLDERS:
        (tree / "root" / name).mkdir(parents=True, exist_ok=True)
    add_programs(tree / "root", programs)
    with path.open("wb") as file:
        file.truncate(19 * MIB)
    tool(SBIN + "sfdisk", path, input=table.encode())
    tool(SBIN + "mkfs.vfat", "--offset=2048", path, 2048)
    tool("mcopy", "-s", "-i", f"{path}@@1M", *(tree / "fat").iterdir(), "::")
    # As pi-gen's root, it has Debian 13's features, and has been mounted since it was last checked.
    tool(SBIN + "mkfs.ext4", "-F", "-b4096", "-O^huge_file,^64bit,orphan_file,metadata_csum_seed",
         f"-Eoffset={3 * MIB},nodiscard", "-d", tree / "root", path, "15M")
    tool(SBIN + "debugfs", "-w", "-f-", f"{path}?offset={3 * MIB}",
         input=b"ssv lastcheck 20260601120000\nssv mtime 20260601120001\n")
    shutil.rmtree(tree)
    return path
