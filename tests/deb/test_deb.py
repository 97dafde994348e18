"""The package named by $MOONPANE_DEB: its contents, and its life in a throwaway Debian root.

The root is of this machine's release, or of $MOONPANE_RELEASE. Nothing boots here.
tests/vm has the service on a running system.
"""
import os
import re
import shutil
from pathlib import Path

import pytest

from deb.throwaway import field, inside, output_of, root_for
from e2e.product import ROOT, decode_png, difference, render, write_files
from e2e.test_install import CONFIG, USERS_FILES, make, names_in

DEB = ROOT / os.environ["MOONPANE_DEB"]
LINKS = ["etc/systemd/system/multi-user.target.wants/moonpane.service",
         "etc/systemd/system/sockets.target.wants/moonpane.socket",
         *(f"etc/systemd/system/moonpane.service.wants/moonpane-{unit}"
           for unit in ("weather.timer", "weather.path", "mqtt.service", "mqtt.path"))]


def traces(root):
    found = inside(root, "find", "/etc", "/usr", "/var", "-path", "*moonpane*")
    return sorted(found.split())


@pytest.fixture(scope="module")
def debian(tmp_path_factory):
    release = os.environ.get("MOONPANE_RELEASE") or re.search(
        "^VERSION_CODENAME=(.*)", Path("/etc/os-release").read_text(), re.M)[1]
    with root_for(DEB, release, tmp_path_factory.mktemp("debian")) as root:
        yield root


@pytest.fixture
def root(debian):
    inside(debian, "dpkg", "--install", "/tmp/this.deb")
    yield debian
    inside(debian, "dpkg", "--purge", "moonpane")
    shutil.rmtree(debian / "etc/moonpane", ignore_errors=True)


def upgrade(root, folder, sample=""):
    """Installs a later version, with `sample` added to its configuration."""
    output_of("dpkg-deb", "--raw-extract", DEB, folder / "next")
    output_of("sed", "-i", "s/^Version: .*/&.1/", folder / "next/DEBIAN/control")
    with (folder / "next" / CONFIG).open("a") as file:
        file.write(sample)
    output_of("dpkg-deb", "--root-owner-group", "-Znone", "--build", folder / "next",
              root / "tmp/next.deb")
    # dpkg asks when both sides have changed; keeping the user's is its default answer.
    inside(root, "dpkg", *(["--force-confdef"] if sample else []), "--install", "/tmp/next.deb")
    assert inside(root, "dpkg-query", "-Wf${Version}", "moonpane").endswith(".1")


def test_lintian_finds_nothing():
    assert output_of("lintian", "--allow-root", "--fail-on=error,warning", DEB) == ""


def test_it_holds_all_that_make_install_does(tmp_path):
    make("install", tmp_path / "made", "PREFIX=/usr")
    output_of("dpkg-deb", "--extract", DEB, tmp_path / "packaged")
    packaged = {re.sub(r"^(?=lib/)", "usr/", name).removesuffix(".gz")
                for name in names_in(tmp_path / "packaged")}
    documents = {name for name in packaged if name.startswith("usr/share/doc/moonpane/")}
    debians_own = documents | {"usr/share/lintian/overrides/moonpane"}
    assert packaged - debians_own == names_in(tmp_path / "made")
    assert "usr/share/doc/moonpane/docs/owning/configuration.md" in documents
    assert "usr/share/man/man5/moonpane.conf.5" in packaged


def test_it_draws_and_finds_its_place_with_only_its_dependencies(root):
    inside(root, "moonpane", "render", "classic-clouds", "-o", "/tmp/out.png", "--size", "160x90")
    picture = decode_png((root / "tmp/out.png").read_bytes())
    assert difference(picture, render("classic-clouds")) < 0.5
    assert inside(root, "moonpane", "check", f"/{CONFIG}", "moon").count(": ok\n") == 2
    assert "Tokyo" in inside(root, "env", "TZ=Asia/Tokyo", "moonpane", "sky")
    assert "Munich" in inside(root, "moonpane", "sky", "--location", "Muenchen")
    assert "--listen" in inside(root, "moonpane-web", "--help")


def test_the_networks_libraries_are_only_recommended_and_doctor_asks_for_them(root):
    for library in ("libcurl4", "libmosquitto1"):
        assert library in field(DEB, "Recommends") and library not in field(DEB, "Depends")
    assert "libmosquitto" in inside(root, "moonpane-mqtt", status=127)
    inside(root, "moonpane", "uses", "mqtt", status=1)
    doctor = ("sh", "-c", "moonpane doctor 2>&1 || true")
    assert "libmosquitto" not in inside(root, *doctor)
    write_files(root, {CONFIG: "[mqtt]\nhost = localhost\n"})
    assert "sudo apt install libmosquitto1" in inside(root, *doctor)


def test_the_units_are_enabled_and_their_groups_exist(root):
    for link in LINKS:
        inside(root, "test", "-f", f"/{link}")
    groups = re.search("^SupplementaryGroups=(.*)", inside(root, "cat", f"/{LINKS[0]}"), re.M)[1]
    # The root's packages were only unpacked.
    inside(root, "env", "DPKG_MAINTSCRIPT_PACKAGE=udev", "DPKG_MAINTSCRIPT_NAME=postinst",
           "/var/lib/dpkg/info/udev.postinst", "configure")
    inside(root, "getent", "group", *groups.split())


def test_the_units_are_started_and_stopped_where_systemd_runs(root):
    stand_in = '#!/bin/sh\necho "$*" >>/tmp/calls\n'
    tools = {f"usr/sbin/{name}": stand_in for name in ("deb-systemd-invoke", "systemctl")}
    write_files(root, {**tools, "run/systemd/system/live": ""})
    try:
        for name in tools:
            (root / name).chmod(0o755)
        inside(root, "dpkg", "--purge", "moonpane")
        inside(root, "dpkg", "--install", "/tmp/this.deb")
        inside(root, "dpkg", "--install", "/tmp/this.deb")
    finally:
        shutil.rmtree(root / "run/systemd")
        for name in tools:
            (root / name).unlink()
    log = (root / "tmp/calls").read_text()
    # deb-systemd-invoke starts no unit that is disabled.
    for name in ("moonpane-web", "moonpane-wifi"):
        assert re.findall(rf"^(\w+) ({name}.*)", log, re.M) == [
            (verb, f"{name}.service") for verb in ("stop", "start", "restart")]
    calls = re.findall(r"^(\w+) (moonpane\..*)", log, re.M)
    assert [(verb, unit) for verb, units in calls for unit in sorted(units.split())] == [
        (verb, f"moonpane.{unit}") for verb in ("stop", "start", "restart")
        for unit in ("service", "socket")]


@pytest.mark.parametrize("sample", ["", "; A new line.\n"])
def test_an_upgrade_keeps_the_users_files(root, tmp_path, sample):
    files = {**USERS_FILES, "var/lib/private/moonpane/state": "scene = moon\n"}
    write_files(root, files)
    upgrade(root, tmp_path, sample)
    assert {name: (root / name).read_text() for name in files} == files


def test_an_upgrade_leaves_a_disabled_service_disabled(root, tmp_path):
    for link in LINKS:
        (root / link).unlink()
    upgrade(root, tmp_path)
    assert not any((root / link).is_symlink() for link in LINKS)


@pytest.mark.parametrize("unit", ["moonpane-web.service", "moonpane-wifi.service"])
def test_a_unit_is_off_until_its_owner_enables_it_and_an_upgrade_keeps_either(root, tmp_path, unit):
    name = f"etc/systemd/system/multi-user.target.wants/{unit}"
    link = root / name
    assert "avahi-daemon" in field(DEB, "Recommends")
    inside(root, "dpkg", "--install", "/tmp/this.deb")
    assert not link.is_symlink()
    link.symlink_to(f"/lib/systemd/system/{unit}")
    upgrade(root, tmp_path)
    inside(root, "test", "-f", f"/{name}")
    inside(root, "dpkg", "--purge", "moonpane")
    assert traces(root) == []


def test_removal_keeps_the_users_files_and_a_purge_only_their_scenes(root):
    files = {**USERS_FILES, "var/lib/moonpane-wifi/wifi.json": "kept\n"}
    for folder, name in (("cache", "moonpane"), ("lib", "moonpane"), ("lib", "moonpane-web")):
        files[f"var/{folder}/private/{name}/file"] = "kept\n"
        (root / "var" / folder / name).symlink_to(f"private/{name}")
    write_files(root, files)
    inside(root, "dpkg", "--remove", "moonpane")
    assert {name: (root / name).read_text() for name in files} == files
    inside(root, "dpkg", "--purge", "moonpane")
    assert traces(root) == ["/etc/moonpane", "/etc/moonpane/scenes",
                            "/etc/moonpane/scenes/mine.frag"]


def test_a_purge_leaves_nothing_of_an_untouched_install(root):
    assert f"/{CONFIG}" in traces(root)
    inside(root, "dpkg", "--purge", "moonpane")
    assert traces(root) == []
