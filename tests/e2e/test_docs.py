"""The manual keeps up with the product."""
import json
import os
import re
import subprocess
import sys

import gallery
import pytest

from e2e.product import BUILD, ROOT, SCENES, decode_png, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PROTOCOL = ROOT / "docs/code/protocol.md"


def test_the_gallery_has_every_scenes_present_parameters():
    page = gallery.PAGE.read_text()
    assert sorted(re.findall(r"<!-- parameters of (\S+) -->", page)) == SCENES
    assert gallery.with_tables(page) == page, "run 'make pictures'"


def test_the_protocol_page_has_every_command():
    commands = re.findall(r"^  (\w+)", run("moonpanectl", "--help").stdout.split("Commands:")[1],
                          re.M)
    page = PROTOCOL.read_text()
    assert len(commands) > 10
    assert [command for command in commands
            if not re.search(rf"^\|.*`{command}\b", page, re.M)] == []


def test_every_link_leads_somewhere():
    for page in PAGES:
        assert page.read_text().startswith("# "), page.name
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                anchors = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-")
                           for text in headings]
                assert anchor in anchors, f"{page.name}: {path}#{anchor}"


@pytest.fixture
def daemon(play):
    return play()


def example(daemon, language):
    text, = re.findall(rf"```{language}\n(.*?)```", PROTOCOL.read_text(), re.S)
    return text.replace("/run/moonpane/control.sock", str(daemon.socket_path))


def test_the_socat_example(daemon):
    patient = example(daemon, "sh").replace("-t 10", "-t 100")  # for a busy machine
    assert json.loads(subprocess.check_output(patient, shell=True)) == {"ok": True, "scene": "moon"}


def test_the_python_example(play, folder):
    daemon = play(playlist="fade = 3s")
    subprocess.run([sys.executable, "-c", example(daemon, "python")], cwd=folder, check=True)
    assert (daemon.status()["scene"], daemon.ask("get cover")["value"]) == ("clouds", 0.7)
    red, _, blue = decode_png((folder / "sky.png").read_bytes()).mean(axis=(0, 1))
    assert red < blue + 150, "the red scene that was there before"


def test_the_cron_example(daemon, folder):
    """Runs each job as cron would: with sh, hardly any environment, and cut off at a bare %."""
    table = example(daemon, "crontab")
    env = {"PATH": f"{BUILD}:{re.search('^PATH=(.*)', table, re.M)[1]}", "HOME": str(folder),
           "MOONPANE_SOCKET": str(daemon.socket_path), "ASAN_OPTIONS": os.environ["ASAN_OPTIONS"]}
    scenes = []
    for job in re.findall(r"^(?:[\d*]+ +){5}(.*)", table, re.M):
        command = re.split(r"(?<!\\)%", job)[0].replace("\\%", "%")
        result = subprocess.run(["/bin/sh", "-c", command], env=env, capture_output=True)
        assert (result.returncode, result.stdout + result.stderr) == (0, b""), "cron mails output"
        scenes.append(daemon.status()["scene"])
    assert scenes == ["clouds", "moonlit", "moonlit"]
    picture, = folder.glob("sky-20??-??-??.png")
    assert decode_png(picture.read_bytes()).shape == (36, 64, 3)
