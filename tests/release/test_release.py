"""The files of `make release`, each installed by apt in a root of its own architecture.

Debian 12 suits arm64, whose sysroot has newer libraries from backports. Debian 13 suits armhf,
whose libraries it renamed and gave a wider time_t. $EVERY_SYSTEM adds the other two pairs.
"""
import os
import subprocess

import pytest

from deb.throwaway import inside, output_of, root_for
from e2e.product import BUILD, decode_png, difference, render, run

RELEASE = BUILD / "release"
SYSTEMS = ["arm64-bookworm", "armhf-trixie"]
if os.environ.get("EVERY_SYSTEM"):
    SYSTEMS += ["armhf-bookworm", "arm64-trixie"]
# The namespace has no user but root for apt to change to.
APT = ("apt-get", "--yes", "--option=APT::Sandbox::User=root")
SKY = ("--date", "2045-08-23T22:00Z", "--location", "51.5,-0.13")


def deb_for(architecture):
    return RELEASE / f"moonpane_{run('moonpane', '--version').stdout.split()[1]}_{architecture}.deb"


@pytest.fixture(scope="module", params=[
    pytest.param(system, marks=pytest.mark.xdist_group(system)) for system in SYSTEMS])
def system(request):
    return request.param


@pytest.fixture(scope="module")
def root(system, tmp_path_factory):
    architecture, release = system.split("-")
    with root_for(deb_for(architecture), release, tmp_path_factory.mktemp(system)) as root:
        assert inside(root, "dpkg", "--print-architecture") == f"{architecture}\n"
        inside(root, *APT, "install", "/tmp/this.deb")
        yield root


def test_there_are_two_packages_and_their_checksums():
    names = [deb_for(architecture).name for architecture in ("arm64", "armhf")]
    assert sorted(os.listdir(RELEASE)) == ["SHA256SUMS", *names]
    report = subprocess.check_output(["sha256sum", "--check", "SHA256SUMS"], cwd=RELEASE, text=True)
    assert report.splitlines() == [f"{name}: OK" for name in names]


def test_the_programs_are_hardened_and_lintian_finds_nothing():
    report = output_of("lintian", "--allow-root", "--display-info", "--fail-on=error,warning",
                       deb_for("armhf"))
    assert "hardening" not in report


def test_it_draws_the_same_moon_of_2045(root, monkeypatch):
    # On an emulated armhf, Debian 12's llvmpipe gets sqrt, sin and exp2 wrong in any shader.
    monkeypatch.setenv("GALLIUM_DRIVER", "softpipe")
    inside(root, "env", "GALLIUM_DRIVER=softpipe",
           "moonpane", "render", "moon", *SKY, "--size=160x90", "-o", "/tmp/moon.png")
    picture = decode_png((root / "tmp/moon.png").read_bytes())
    assert picture.max() > 150
    assert difference(picture, render("moon", *SKY)) < 0.1


def test_the_remote_runs_and_the_service_is_enabled(root):
    assert inside(root, "moonpanectl", "--help") == run("moonpanectl", "--help").stdout
    inside(root, "test", "-f", "/etc/systemd/system/multi-user.target.wants/moonpane.service")


def test_the_page_can_run_and_is_off_and_towns_are_found(root):
    assert inside(root, "moonpane-web", "--help") == run("moonpane-web", "--help").stdout
    inside(root, "test", "-L", "/etc/systemd/system/multi-user.target.wants/moonpane-web.service",
           status=1)
    assert "53.8" in inside(root, "moonpane", "sky", "--location", "Leeds")


def test_a_pi_zero_is_refused_with_a_reason(tmp_path):
    """Debian's own shell cannot run on an emulated ARMv6, so a script plays the part of uname."""
    with root_for(deb_for("armhf"), "trixie", tmp_path) as root:
        uname = root / "usr/sbin/uname"
        uname.write_text("#!/bin/sh\necho armv6l\n")
        uname.chmod(0o755)
        assert "Pi Zero" in inside(root, *APT, "install", "/tmp/this.deb", status=100)
        assert not (root / "usr/bin/moonpane").exists()
