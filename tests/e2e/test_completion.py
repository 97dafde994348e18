"""The installed bash completion, in a real interactive bash."""
import os
import re
import shlex
import subprocess

import pytest

from e2e.interface import commands, options, subcommands
from e2e.outlook import cut_by_hand
from e2e.product import SCENES, write_files
from e2e.samples import ODD_NAMES
from e2e.test_install import make


pytestmark = pytest.mark.optimised
SHADER = "void main() { gl_FragColor = vec4(1); }"
STARTUP = "source /usr/share/bash-completion/bash_completion\n"
INSERT_ALL_COMPLETIONS, START_OF_LINE = "\x1b*", "\x01"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    make("install", root)
    return root / "usr/local"


@pytest.fixture
def complete(prefix, folder):
    """Returns what bash offers for the end of a line, typed in folder/here."""
    write_files(folder, {"bashrc": STARTUP, "here/a.conf": "", "here/art/mine.frag": SHADER,
                         "bin/systemctl": "#!/bin/sh\ncat ~/units\n", "units": ""})
    (folder / "bin/systemctl").chmod(0o755)

    def offers(line, key=INSERT_ALL_COMPLETIONS, **variables):
        env = {"PATH": f"{prefix}/bin:{folder}/bin:{os.environ['PATH']}", "HOME": str(folder),
               "XDG_DATA_DIRS": f"{prefix}/share", "TERM": "dumb", "INPUTRC": os.devnull,
               "MOONPANE_SOCKET": str(folder / "control.sock"), **variables}
        keys = f"{line}{key}{START_OF_LINE}printf '%s\\n' \n"
        result = subprocess.run(["bash", "--rcfile", folder / "bashrc", "-i"], input=keys, env=env,
                                cwd=folder / "here", capture_output=True, text=True, timeout=60,
                                start_new_session=True)
        assert result.returncode == 0 and "moonpane:" not in result.stderr, result.stderr
        typed = len(shlex.split(re.sub("['\"].*", "", line) + "x")) - 1
        return sorted(set(result.stdout.splitlines()[typed:]))

    return offers


def test_commands_and_options_are_those_of_the_programs(complete):
    assert complete("moonpane ") == sorted(subcommands())
    assert complete("moonpanectl ") == sorted(commands())
    for program in ["moonpane", "moonpanectl", "moonpane-web",
                    *(f"moonpane {name}" for name in subcommands())]:
        assert complete(f"{program} --") == sorted(options(*program.split()))


@pytest.mark.parametrize("line, expected", [
    ("moonpane ren", ["render"]),
    ("moonpane --config ", ["a.conf", "art"]),
    ("moonpane --config=a.", ["--config=a.conf"]),
    ("moonpane render moon -o a.", ["a.conf"]),
    ("moonpane render --scene-dir ", ["art"]),
    ("moonpane --scene moonl", ["moonlit"]),
    ("moonpane render --scene-dir art mi", ["mine"]),
    ("moonpane check ", sorted([*SCENES, "a.conf", "art"])),
    ("moonpane render moon --set earth", ["earthshine="]),
    ("moonpane render --size ", []),
    ("moonpane sky ", []),
    ("moonpanectl --json --socket nowhere pau", ["pause"]),
    ("moonpanectl scene ", SCENES),
    ("moonpanectl scene moon ", []),
    ("moonpanectl loop moon clo", ["clouds"]),
    ("moonpanectl brightness ", ["auto"]),
    ("moonpanectl power ", ["auto", "off", "on"]),
    ("moonpanectl power off ", ["hold"]),
    ("moonpanectl sleep ", ["off"]),
    ("moonpanectl card ", ["off"]),
    ("moonpanectl card a ", []),
    ("moonpanectl config ", ["get", "keep", "reset", "set", "try", "undo"]),
    ("moonpanectl date ", ["now"]),
    ("moonpanectl weather o", ["off"]),
    ("moonpanectl weather low=1 w", ["wind-from=", "wind="]),
    ("moonpane uses ", ["mqtt", "weather"]),
    ("moonpanectl screenshot a.", ["a.conf"]),
    ("moonpanectl get ", []),
    ("moonpanectl nonsense ", []),
])
def test_without_a_daemon(complete, line, expected):
    assert complete(line) == expected


def test_scenes_and_parameters_come_from_the_daemon(complete, start, folder):
    odd = ["my $(touch ran)", "my sky"]
    write_files(folder / "scenes", {f"{name}.frag": SHADER for name in odd})
    daemon = start("--headless=64x36", "--scene", "moon")
    daemon.settled()
    assert complete("moonpanectl scene ") == sorted(SCENES + odd)
    assert not (folder / "here/ran").exists()
    assert complete(f"moonpanectl --socket {daemon.socket_path} scene my\\ s",
                    MOONPANE_SOCKET=str(folder / "none")) == ["my sky"]
    names = sorted(parameter["name"] for parameter in daemon.ask("get")["parameters"])
    for command in ("set", "get", "reset"):
        assert complete(f"moonpanectl {command} ") == names
    assert complete("moonpanectl set orientation ") == ["local", "north"]
    assert complete("moonpanectl config get playlist.s") == ["playlist.scenes", "playlist.shuffle"]
    assert complete("moonpanectl config set playlist.shuffle ") == ["no", "yes"]
    assert complete("moonpanectl config set weather.source ") == ["none", "open-meteo"]
    assert complete("moonpanectl config set playlist.scenes moon clo") == ["clouds"]
    daemon.ask(f"add {len(SHADER)} my own\n{SHADER}".encode())
    daemon.ask("power off")  # so that the landscape's scene is not compiled
    daemon.ctl("add", "-", "my view", input=cut_by_hand(), text=False)
    assert complete("moonpanectl remove ") == ["my own", "my view"]
    assert complete("moonpanectl landscape ") == ["hills", "lake", "my view", "none"]
    assert complete("moonpanectl landscape lake S") == ["S", "SE", "SW"]


def test_any_name_is_completed_to_what_chooses_it(complete, start, folder):
    write_files(folder / "scenes", {f"{name}.frag": SHADER for name in ODD_NAMES})
    start("--headless=64x36", built_in="own", config="[playlist]\nscenes = -dark").settled()
    for language in "C", "C.UTF-8":
        assert complete("moonpanectl scene ", LC_ALL=language) == sorted(ODD_NAMES)
    for typed, name in [("Sea,", "Sea, at night"), ("-d", "-dark"), ("'Sea, a", "Sea, at night"),
                        ("'Bob", ODD_NAMES[1]), ('"Bob', ODD_NAMES[1]), ('"ba', ODD_NAMES[7])]:
        assert complete(f"moonpanectl loop {typed}", key="\t") == [name]


def test_no_daemon_is_asked_when_that_would_start_the_service(complete, play, folder):
    (folder / "moonpane").mkdir(0o700)
    (folder / "moonpane/control.sock").symlink_to(play().socket_path)
    for service, expected in (("active", ["green"]), ("inactive", ["gree"])):
        (folder / "units").write_text(f"active\n{service}\n")
        assert complete("moonpanectl scene gree", MOONPANE_SOCKET="",
                        XDG_RUNTIME_DIR=str(folder)) == expected
