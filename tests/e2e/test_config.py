"""The configuration file, through `moonpane check --print`."""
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


@pytest.mark.parametrize("latitude, longitude", [
    ("51.5", "-0.13"), ("51.5N", "0.13W"), ("51,5", "-0,13"), ("51.5° n", "W 0,13°"),
    ("51°30'N", "0°7'48\"W ; London"),
])
def test_a_location_as_people_type_it(folder, latitude, longitude):
    printed = understand(folder, f"[location]\nlatitude = {latitude}\nlongitude = {longitude}\n")
    assert "[location]\nlatitude = 51.500000\nlongitude = -0.130000\n" in printed
    assert understand(folder, printed) == printed


@pytest.mark.parametrize("lines, advice", [
    ("latitude = 51.5", ":2: [location] has no longitude; set both"),
    ("longitude = 0", ":2: [location] has no latitude; set both"),
    ("latitude = 151.2\nlongitude = -33.9", ":2: latitude: '151.2' is not a latitude from -90"),
])
def test_half_a_location_is_one_mistake(folder, lines, advice):
    [message] = understand(folder, f"[location]\n{lines}\n", status=1).splitlines()
    assert advice in message


def test_an_output_inherits_what_it_does_not_set_wherever_that_stands(folder):
    text = "[output hdmi-a-2]\nrotate = 90\nenabled = off\n[display]\nfps = 20\nrotate = 180\n"
    assert ("[output hdmi-a-2]\nenabled = no\nmode = auto\nrotate = 90\nfps = 20\nscale = auto\n"
            in understand(folder, text))
    assert "as in [output HDMI-A-2]" in understand(folder, "[output HDMI2]\nfps = 1", status=1)


def test_a_schedule_is_printed_as_it_is_understood(folder):
    printed = understand(folder, "[schedule]\noff = 11:30 PM – 6.30 am, noon to 13:00 ; lunch\n"
                                 "dim = Sunset-30m-sunrise+1h\ndim_brightness = 25\ncec = on\n")
    assert ("[schedule]\noff = 23:30-06:30, 12:00-13:00\ndim = sunset-30m-sunrise+60m\n"
            "dim-brightness = 25%\ncec = yes\n") in printed
    assert understand(folder, printed) == printed


@pytest.mark.parametrize("line, advice", [
    ("off = 11-7", ":2: off: '11' could be morning or evening; write 11am, 11pm or 11:00"),
    ("dim-brightness = 0.4", "write 40% or 0.4%"),
    ("dim-brightness = 140", "from 0 to 100"),
])
def test_a_doubtful_schedule_is_refused_with_the_fix(folder, line, advice):
    assert advice in understand(folder, f"[schedule]\n{line}\n", status=1)


def test_the_daemon_warns_of_a_repeated_key(play):
    assert "moonpane.conf:7" in play(playlist="fade = 1\nfade = 0").log


def test_planes_can_be_refused_for_all_screens_or_for_one(folder):
    printed = understand(folder, "[display]\nplanes = Off\n[output DSI-1]\nplanes = auto\n"
                                 "[output HDMI-A-1]\nfps = 20\n")
    assert re.findall(r"^\[(?:display|output).*|^planes.*", printed, flags=re.M) == [
        "[display]", "planes = no", "[output DSI-1]", "planes = auto", "[output HDMI-A-1]"]
    assert understand(folder, printed) == printed


# What is printed, and the ways to write it.
SPELLINGS = [
    ("display", "aspect", "21:9", ["21 : 9", "21/9", "21x9", "2560\u00d71080", "64:27"]),
    ("display", "aspect", "2.35:1", ["2.35", "2,35 : 1"]),
    ("display", "overscan", "2.5%, 2.5%, 2.5%, 2.5%", ["2.5%", "2,5 %", "0.025"]),
    ("display", "overscan", "48px, 48px, 0px, 0px", ["48,0", "48 px 0%", "48, 48, 0, 0"]),
    ("display", "overscan", "0px, 0px, 0px, 0px", ["0", "Off", "none"]),
    ("display", "range", "limited", ["Limited", "Limited 16:235", "16-235"]),
    ("playlist", "night-scenes", "moon, moonlit", ["Moon moonlit", "moon,moonlit"]),
    ("overlay", "text", "%H:%M", ["%H:%M ; the time", '"%H:%M"', "yes"]),
    ("overlay", "position", "top-right", ["Top Right", "right, top", "upper_right", "topright"]),
    ("overlay", "position", "bottom", ["bottom centre", "center-bottom"]),
    ("overlay", "size", "12%", ["12 %", "0,12", "12 percent"]),
    ("overlay", "size", "48px", ["48", "48 PX"]),
]


@pytest.mark.parametrize("section, key, printed, spellings", SPELLINGS)
def test_values_as_people_type_them(folder, section, key, printed, spellings):
    for spelling in printed, *spellings:
        config = f"[overlay]\ntext = x\n[{section}]\n{key} = {spelling}\n"
        assert f"\n{key} = {printed}\n" in understand(folder, config), spelling


def test_mistakes_in_those_values_name_the_fix(folder):
    lines = {"[display]": None, "aspect = wide": "such as 4:3", "aspect = 16:0": "such as 4:3",
             "aspect = 169": "such as 4:3", "overscan = 3": "write 3% or 3px",
             "overscan = 40%": "up to 20%", "overscan = 20, 30, 40": "one, two or four",
             "overscan = yes": "write auto, 3%", "range = rgb": "auto, full or limited",
             "[overlay]": None, "text = HH:MM": "%H:%M", "text = %Q": "man strftime",
             "text = {sunrize}": "did you mean 'sunrise'", "text = {sun": "never closed",
             "text = {phase:%H}": "takes no format", "text = a" + "\\nb" * 6: "up to 6 lines",
             "position = left right": "top-left", "size = 8": "write 8% or 8px",
             "size = big": "such as 3% or 48px", "phase-names = a, b": "give 8 names"}
    messages = understand(folder, "\n".join(lines), status=1).splitlines()
    for message, advice in zip(messages, filter(None, lines.values()), strict=True):
        assert advice in message


def test_an_output_takes_what_it_does_not_set_from_display(folder):
    printed = understand(folder, "[output HDMI-A-2]\naspect = auto\nrange = full\n"
                                 "[display]\naspect = 4:3\noverscan = 20\n")
    own = printed.split("[output HDMI-A-2]")[1].split("[")[0]
    assert "aspect = auto\nrange = full\n" in own and "overscan" not in own
