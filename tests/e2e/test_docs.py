"""The manual keeps up with the product."""
import json
import re
import shlex
import subprocess
import sys
import textwrap

import gallery

from e2e.interface import commands
from e2e.outlook import cut_by_hand
from e2e.product import ROOT, SCENES, decode_png, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
OWNERS_PAGES = [*sorted((ROOT / "docs/owning").glob("*.md")), gallery.PAGE]
PROTOCOL = ROOT / "docs/code/protocol.md"


def test_the_gallery_has_every_scenes_present_parameters():
    page = gallery.PAGE.read_text()
    assert sorted(re.findall(r"<!-- parameters of (\S+) -->", page)) == SCENES
    assert gallery.with_tables(page) == page, "run 'make pictures'"


def commands_missing_from_tables(page):
    text = page.read_text()
    return [command for command in commands()
            if not re.search(rf"^\|[^|]*`{command}\b", text, re.M)]


def test_the_owners_page_has_every_command_and_the_protocol_every_request():
    assert commands_missing_from_tables(ROOT / "docs/owning/playing.md") == []
    assert commands_missing_from_tables(PROTOCOL) == ["help"]


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    names = [str(page.relative_to(ROOT)) for page in PAGES[1:]]
    assert [name for name in names if f"]({name})" not in readme] == []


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


def blocks(language, pages):
    return [textwrap.dedent(text) for page in pages
            for text in re.findall(rf"```{language}\n(.*?) *```", page.read_text(), re.S)]


def test_the_owners_commands_work_on_a_fresh_start(start):
    """The screen is off, so that each command is checked but no scene has to be compiled."""
    daemon = start("--headless=64x36", config="[schedule]\noff = 00:00-24:00\n")
    first_scene = daemon.status()["playlist"][0]
    examples = blocks("sh", OWNERS_PAGES)
    assert len(examples) >= 6
    for text in examples:
        daemon.ask(f"scene {first_scene}")
        for line in text.splitlines():
            program, *words = shlex.split(line, comments=True)
            assert program == "moonpanectl"
            if words[0] == "add":  # which names a file of the reader's
                file = cut_by_hand() if words[1].endswith(".jpg") else b"void main() {}"
                daemon.ctl("add", "-", words[-1], input=file, text=False)
            else:
                daemon.ask(shlex.join(words))


def test_the_owners_settings_have_no_mistake(folder):
    examples = blocks("ini", OWNERS_PAGES)
    assert len(examples) >= 15
    paths = [folder / f"{number}.conf" for number in range(len(examples))]
    for path, text in zip(paths, examples):
        path.write_text(text)
    assert run("moonpane", "check", *paths).stdout.count(": ok\n") == len(paths)


def example(daemon, language):
    text, = blocks(language, [PROTOCOL])
    return text.replace("/run/moonpane/control.sock", str(daemon.socket_path))


def test_the_socat_example(play):
    daemon = play()
    patient = example(daemon, "sh").replace("-t 10", "-t 100")  # for a busy machine
    assert json.loads(subprocess.check_output(patient, shell=True)) == {"ok": True, "scene": "moon"}


def test_the_python_example(play, folder):
    daemon = play(playlist="fade = 3s")
    subprocess.run([sys.executable, "-c", example(daemon, "python")], cwd=folder, check=True)
    assert (daemon.status()["scene"], daemon.ask("get cover")["value"]) == ("clouds", 0.7)
    red, _, blue = decode_png((folder / "sky.png").read_bytes()).mean(axis=(0, 1))
    assert red < blue + 150, "the red scene that was there before"
