"""`help [COMMAND]`, in both programs."""
import re

import pytest

from e2e.interface import commands, subcommands
from e2e.product import run
from e2e.test_completion import complete, prefix  # noqa: F401


pytestmark = pytest.mark.optimised
PROGRAMS = ["moonpane", "moonpanectl"]


@pytest.fixture(autouse=True)
def no_daemon(folder, monkeypatch):
    monkeypatch.setenv("MOONPANE_SOCKET", str(folder / "nobody.sock"))


def printed(*command):
    result = run(*command)
    assert result.stderr == ""
    return result.stdout


@pytest.mark.parametrize("program", PROGRAMS)
def test_help_alone_is_the_option(program):
    assert printed(program, "help") == printed(program, "--help")


def test_each_subcommand_prints_its_own_help():
    assert {"help", "render"} <= set(subcommands())
    for name in subcommands():
        assert printed("moonpane", "help", name) == printed("moonpane", name, "--help")
    assert printed("moonpane", "help", "help").startswith("Usage: moonpane help ")


def test_each_command_has_its_usage_and_a_paragraph_of_its_own():
    listing = printed("moonpanectl", "--help")
    paragraphs = set()
    assert {"help", "set"} <= set(commands())
    for name in commands():
        form = re.search(rf"^  ({name}( \S+)*)  ", listing, re.M)[1]
        usage, *lines = printed("moonpanectl", "help", name).splitlines()
        assert usage == f"Usage: moonpanectl [OPTION]... {form}"
        assert all(0 < len(line) < 80 for line in lines), name
        paragraph = " ".join(lines)
        assert re.fullmatch(r"[A-Z].{60,}\.", paragraph), name
        paragraphs.add(paragraph)
    assert len(paragraphs) == len(commands())


@pytest.mark.parametrize("words, expected", [
    ("help set", "as in 'set cover 0.7'"),
    ("HELP Set", "set KEY VALUE\n"),
    ("--json help status", "status\n"),
    ("help play", "play FILE|-\n"),
    ("help screenshot", "screenshot FILE|-\n"),
])
def test_what_moonpanectl_says(words, expected):
    assert expected in printed("moonpanectl", *words.split())


@pytest.mark.parametrize("command, advice", [
    ("moonpane help rendr", "did you mean 'render'"),
    ("moonpane help status", "choose from: run, "),
    ("moonpane help render sky", "unexpected 'sky'"),
    ("moonpane help --headless", "unknown option 'headless'"),
    ("moonpane hlep", "did you mean 'help'"),
    ("moonpane help hlep", "did you mean 'help'"),
    ("moonpanectl help stauts", "did you mean 'status'"),
    ("moonpanectl help render", "choose from: status, "),
    ("moonpanectl help set cover", "usage: help [COMMAND]"),
    ("moonpanectl hlep", "did you mean 'help'"),
    ("moonpanectl help hlep", "did you mean 'help'"),
])
def test_bad_usage_exits_with_2(command, advice):
    result = run(*command.split(), status=2)
    assert advice in result.stderr and result.stdout == ""


def test_the_socket_has_no_such_request(play):
    refusal = play().refusal("help")
    assert refusal.startswith("unknown command 'help'") and refusal.count("help") == 1


def test_completion(complete):  # noqa: F811
    for program, names in zip(PROGRAMS, (subcommands(), commands())):
        assert complete(f"{program} he") == ["help"]
        assert complete(f"{program} help ") == sorted(names)
        assert complete(f"{program} help help ") == []
