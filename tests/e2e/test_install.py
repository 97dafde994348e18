"""make install and make uninstall, into a DESTDIR. tests/vm has them on a running system."""
import os
import shutil
import subprocess

import pytest

from e2e.product import BUILDS, ROOT, SCENES, decode_png, render, run, write_files

pytestmark = [pytest.mark.optimised, pytest.mark.xdist_group("install")]

BUILD = BUILDS["optimised"]
CONFIG = "etc/moonpane/moonpane.conf"
USERS_FILES = {CONFIG: "[display]\nfps = 12\n", "etc/moonpane/scenes/mine.frag": "// mine\n"}


def make(target, destination, *settings):
    """Installs the build as it stands, under a umask that would hide it from the service."""
    baked = (BUILD / "data/textures").resolve().parent
    result = subprocess.run(
        ["make", "-C", ROOT, "--assume-old=build-as-owner", target, f"DESTDIR={destination}",
         f"BUILD={BUILD}", f"BAKED={baked}", *settings],
        env={"PATH": os.environ["PATH"]}, umask=0o077, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def names_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def files_in(folder):
    return {name: (folder / name).read_text() for name in names_in(folder)}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """One installation, for the tests that only read it."""
    path = tmp_path_factory.mktemp("install") / "a root"
    make("install", path)
    return path


@pytest.fixture
def own_root(root, tmp_path):
    return shutil.copytree(root, tmp_path / "a root")


def test_the_installed_program_renders_from_its_own_data(own_root):
    program = own_root / "usr/local/bin/moonpane"
    arguments = ("render", "classic-clouds", "-o", "-", "--size", "160x90", "--time", 0)
    picture = decode_png(run(program, *arguments, cwd="/", text=False).stdout)
    assert (picture == render("classic-clouds")).all()

    (own_root / "usr/local/share/moonpane/scenes/classic-clouds/screen.frag").unlink()
    assert "screen.frag" in run(program, *arguments, cwd="/", status=1).stderr


def test_all_the_data_is_installed(root):
    data = root / "usr/local/share/moonpane"
    assert sorted(path.stem for path in (data / "scenes").iterdir()) == SCENES
    for folder in ("lib", "textures"):
        assert sorted(os.listdir(data / folder)) == sorted(os.listdir(BUILD / "data" / folder))
    assert (data / "towns.bin").read_bytes() == (BUILD / "data/towns.bin").read_bytes()
    assert names_in(data / "web") == names_in(ROOT / "data/web")
    assert (root / "etc/moonpane/scenes").is_dir()
    assert (root / CONFIG).read_text() == (ROOT / "data/moonpane.conf").read_text()


def test_each_man_page_is_installed_in_its_section(root):
    pages = files_in(root / "usr/local/share/man")
    assert sorted(pages) == ["man1/moonpane-mqtt.1", "man1/moonpane-weather.1",
                             "man1/moonpane-web.1", "man1/moonpane-wifi.1",
                             "man1/moonpane.1", "man1/moonpanectl.1",
                             "man5/moonpane.conf.5"]
    assert '.TH "moonpane.conf" "5"' in pages["man5/moonpane.conf.5"]


def test_without_scdoc_all_else_is_installed(root, tmp_path):
    make("install", tmp_path / "plain", "HAVE_SCDOC=")
    assert names_in(root) - names_in(tmp_path / "plain") == {
        f"usr/local/share/man/{name}" for name in names_in(root / "usr/local/share/man")}


def test_everybody_can_read_it_and_only_its_owner_can_write(root):
    assert {path.lstat().st_mode & 0o777 for path in root.rglob("*")} == {0o644, 0o755}


@pytest.mark.parametrize("prefix, units", [("/usr", "usr/lib"), ("/usr/local/", "usr/local/lib"),
                                           ("/opt/sky", "etc")])
def test_the_units_go_where_systemd_looks_and_name_the_program(tmp_path, prefix, units):
    make("install", tmp_path, f"PREFIX={prefix}")
    program = os.path.join(prefix, "bin/moonpane")
    folder = tmp_path / units / "systemd/system"
    assert f"\nExecStart={program} " in (folder / "moonpane.service").read_text()
    assert (folder / "moonpane.socket").is_file()
    for name in ("weather", "mqtt"):
        unit = (folder / f"moonpane-{name}.service").read_text()
        assert f"\nExecCondition={program} uses" in unit and f"\nExecStart={program}-{name}" in unit
        assert os.access(f"{tmp_path}{program}-{name}", os.X_OK)
    assert f"\nExecStart={program}-web " in (folder / "moonpane-web.service").read_text()
    assert (folder / "moonpane-web.socket").is_file()
    assert (tmp_path / units / "udev/rules.d/90-moonpane-backlight.rules").is_file()
    assert os.access(f"{tmp_path}{program}", os.X_OK)
    assert os.access(f"{tmp_path}{program}ctl", os.X_OK)
    assert os.access(f"{tmp_path}{program}-web", os.X_OK)
    make("uninstall", tmp_path, f"PREFIX={prefix}")
    assert not list(tmp_path.rglob("*moonpane*"))


def test_a_reinstall_drops_stale_scenes_and_keeps_the_users_files(own_root):
    stale = "usr/local/share/moonpane/scenes/stale.frag"
    write_files(own_root, {**USERS_FILES, stale: ""})
    make("install", own_root)
    assert not (own_root / stale).exists()
    assert {name: (own_root / name).read_text() for name in USERS_FILES} == USERS_FILES


def test_uninstall_leaves_only_the_users_files(own_root):
    write_files(own_root, USERS_FILES)
    make("uninstall", own_root)
    assert files_in(own_root) == USERS_FILES
