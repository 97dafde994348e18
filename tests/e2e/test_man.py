"""The man pages have an entry for each name in the programs' own tables, and for no other."""
import re

from e2e.interface import commands, options, subcommands
from e2e.product import ROOT, run

COMMON_OPTIONS = {"--help", "--version"}


def entries(page):
    """{first word of a heading: the bold names that head the entries under it}"""
    _, *parts = re.split(r"^##? \[?([\w-]+).*\n", (ROOT / f"docs/man/{page}.scd").read_text(),
                         flags=re.M)
    return {heading: {name for line in re.findall(r"^\*.*\n\t", text, re.M)
                      for name in re.findall(r"\*((?:--)?\w[\w-]*)\*", line)}
            for heading, text in zip(parts[::2], parts[1::2])}


def subsections(page):
    return {heading: names for heading, names in entries(page).items() if heading.islower()}


def choices(path, text):
    """What moonpane offers in place of the unknown name in a configuration."""
    path.write_text(text)
    complaint = run("moonpane", "check", path, status=1).stderr
    return set(re.search("choose from: (.*)", complaint)[1].split(", "))


def test_moonpane():
    assert entries("moonpane.1")["OPTIONS"] == COMMON_OPTIONS
    assert subsections("moonpane.1") == {
        name: set(options("moonpane", name)) - COMMON_OPTIONS for name in subcommands()}


def test_moonpanectl():
    page = entries("moonpanectl.1")
    assert page["OPTIONS"] == set(options("moonpanectl"))
    assert page["COMMANDS"] == set(commands())


def test_every_setting_of_the_socket(play):
    page = subsections("moonpane.conf.5")
    settings = {item["key"] for item in play().ask("config get")["settings"]}
    assert settings == {f"{section}.{key}" for section in page for key in page[section]
                        if section not in ("output", "scene", "mqtt")} - {"weather.url"}


def test_moonpane_web():
    assert entries("moonpane-web.1")["OPTIONS"] == set(options("moonpane-web"))


def test_moonpane_wifi():
    assert entries("moonpane-wifi.1")["OPTIONS"] == set(options("moonpane-wifi"))


def test_moonpane_conf(tmp_path):
    page = subsections("moonpane.conf.5")
    path = tmp_path / "moonpane.conf"
    assert set(page) == choices(path, "[unheard]\nof = 1\n")
    assert page["display"] == choices(path, "[output HDMI-A-1]\nunheard = 1\n")
    for section in set(page) - {"output", "scene"}:
        assert page[section] == choices(path, f"[{section}]\nunheard = 1\n")
