"""The manual keeps up with the product."""
import re

import gallery

from e2e.product import ROOT, SCENES, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_gallery_has_every_scenes_present_parameters():
    page = gallery.PAGE.read_text()
    assert sorted(re.findall(r"<!-- parameters of (\S+) -->", page)) == SCENES
    assert gallery.with_tables(page) == page, "run 'make pictures'"


def test_the_protocol_page_has_every_command():
    commands = re.findall(r"^  (\w+)", run("moonpanectl", "--help").stdout.split("Commands:")[1],
                          re.M)
    page = (ROOT / "docs/protocol.md").read_text()
    assert len(commands) > 10
    assert [command for command in commands
            if not re.search(rf"^\|.*`{command}\b", page, re.M)] == []


def test_every_link_leads_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                anchors = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-")
                           for text in headings]
                assert anchor in anchors, f"{page.name}: {path}#{anchor}"
