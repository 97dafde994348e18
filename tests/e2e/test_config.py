"""The configuration file, through `moonpane check --print`. tests/unit/test_config.c has more."""
import re

import pytest

from e2e.product import ROOT, run


def understand(folder, content, status=0):
    path = folder / "moonpane.conf"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    result = run("moonpane", "check", "--print", "--config", path, status=status)
    return result.stderr if status else result.stdout


def test_every_mistake_is_named_with_its_line(folder):
    lines = [
        ("fps = 30", "before any [heading]"),
        ("[display]", None),
        ("fsp = 30", "did you mean 'fps'"),
        ("fps = 0", "from 1 to 240"),
        ("fade = 3s", "belongs under [playlist]"),
        ("rotate = 45", "0, 90, 180 or 270, or auto"),
        ("mode = 720p", "1280x720@50"),
        ("scale", "expected 'key = value'"),
        ("scale = " + "1" * 20000, "longer than 16384"),
        ("[playlist", "closing ]"),
        ("fps = ignored under the broken heading", None),
        ("[playlst]", "did you mean 'playlist'"),
        ("fade = 3s", None),
        ("[scene clouds]", None),
        ("cover = 40", "from 0 to 1"),
        ("[scene sun]", "unknown scene 'sun'"),
        ("size = 1", None),
        ("glow = 1", None),
    ]
    messages = understand(folder, "\n".join(line for line, _ in lines), status=1).splitlines()
    expected = [(number, advice) for number, (_, advice) in enumerate(lines, 1) if advice]
    assert len(messages) == len(expected), messages
    for message, (number, advice) in zip(messages, expected):
        assert f"moonpane.conf:{number}: " in message and advice in message


def test_the_sample_shows_the_real_defaults_and_the_manual_has_every_key(folder):
    defaults = understand(folder, "")
    sample = (ROOT / "data/moonpane.conf").read_text()
    assert understand(folder, sample) == defaults
    assert understand(folder, re.sub(r"^;(?=\w)", "", sample, flags=re.M)).startswith(defaults)
    manual = (ROOT / "docs/owning/configuration.md").read_text()
    for key in re.findall(r"^([\w-]+) =", defaults, flags=re.M):
        assert f"`{key}`" in manual and f";{key} =" in sample


@pytest.mark.optimised
def test_the_daemon_warns_of_a_repeated_key(play):
    assert "moonpane.conf:7" in play(playlist="fade = 1\nfade = 0").log
