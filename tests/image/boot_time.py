"""Prints how long a card takes from the kernel's start to a picture of the sky, by the guest's own
clock, for the image and for the plain package on the same base.

usage: boot_time BASE PACKAGE.deb IMAGE
"""
import shutil
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from e2e.product import ROOT
from image.card import Card
from image.pi import Pi

# The base would otherwise take the screen to ask for a user.
USER = {"userconf.txt": "owner:*\n"}


def install_plain_package(base, package, plain, folder):
    """The image's own build, less all that it adds to the package."""
    recipe = shutil.copytree(ROOT / "image", folder / "image")
    shutil.rmtree(recipe / "root")
    (recipe / "root").mkdir()
    (recipe / "packages").write_text("")
    (recipe / "configure").write_text("#!/bin/sh\n")
    subprocess.run([recipe / "build", base, package, plain], check=True, stdout=sys.stderr)


def report(name, image, files, folder):
    card = Card(folder, image)
    card.write(files)
    with closing(Pi(card, cable=True)) as pi:
        for boot in "first", "second":
            pi.power_on().wait_for_picture()
            seconds, idle = map(float, pi.read("/proc/uptime").split())
            print(f"{name:16}{boot:8}{seconds:8.1f}{idle:8.1f}", flush=True)
            if boot == "first":
                pi.stop_drawing()
                pi.wait_until_started()
                pi.shut_down()


def main(base, package, image):
    plain = image.with_name("plain.img")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        install_plain_package(base, package, plain, folder)
        print(f"{'':16}{'boot':8}{'seconds':>8}{'idle':>8}")
        report("The image", image, {}, folder)
        report("The package", plain, USER, folder)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
