"""Records releases/NAME from the programs in $MOONPANE_BUILD. See releases/README.md."""
import argparse
import hashlib
import importlib
import re
import sys

from e2e import interface
from e2e.transcript import CHECKSUMS, INDENT, RELEASES, broken_promises, player_for, read_steps

SCENES_PREAMBLE = """\
# Written by the recorder from `list`: each built-in scene takes every word, and both ends of every
# range. The screen is off, so nothing is compiled.
configure small.conf
start --headless=8x4
> power off
wait 0 lit
> list
"""


def checksum_lines(release):
    """As sha256sum prints them."""
    return [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(RELEASES)}"
            for path in sorted(release.rglob("*")) if path.is_file()]


def steps_for_built_in_scenes(release):
    own = {path.stem for path in (release / "files/scenes").iterdir()}
    with player_for(release) as player:
        player.take("configure small.conf")
        player.take("start --headless=8x4")
        scenes = [scene for scene in player.daemon.ask("list")["scenes"]
                  if scene["name"] not in own]
    lines = []
    for scene in scenes:
        lines += ["", f"> scene {scene['name']}"]
        for parameter in scene["parameters"]:
            values = [parameter[end] for end in ("min", "max") if end in parameter]
            values += parameter.get("choices", [])
            lines += [f"> set {parameter['name']} {value}"
                      for value in values or [parameter["default"]]]
    return SCENES_PREAMBLE + "\n".join(lines)


def left_out(release):
    """The options and requests in --help that no step uses."""
    steps = "\n".join(line for path in release.glob("*.txt")
                      for line, _ in read_steps(path.read_text()))
    wanted = {}
    for command in [("moonpanectl",), *(("moonpane", name) for name in interface.subcommands())]:
        name = " ".join(command)
        opening = rf"(start|\$ {name})" if name == "moonpane run" else rf"\$ {name}"
        letters = interface.listed(r"^ +(-\w), ", *command)
        for option in interface.options(*command) + letters:
            wanted[f"{name} {option}"] = rf"^{opening}( .*)? {option}([ =]|$)"
    for word in interface.commands():
        if word != "help":  # which moonpanectl answers itself
            wanted[f"the request {word}"] = rf"^> {word}\b"
        wanted[f"moonpanectl {word}"] = rf"^(\$ moonpanectl( --\S+)* {word}\b|{word}$)"
    return [what for what, pattern in wanted.items() if not re.search(pattern, steps, re.M)]


def record(transcript):
    lines = []
    with player_for(transcript.parent, is_recording=True) as player:
        for line, _ in read_steps(transcript.read_text()):
            lines += [line, *(INDENT + fact for fact in player.take(line))]
    transcript.write_text("\n".join(lines) + "\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="the release's folder in tests/e2e/releases")
    release = RELEASES / parser.parse_args().name
    if not (release / "files").is_dir():
        sys.exit(f"there is no {release}/files; begin with a copy of the last release")
    sealed = CHECKSUMS.read_text() if CHECKSUMS.exists() else ""
    if f"  {release.name}/" in sealed:
        sys.exit(f"{release.name} is in {CHECKSUMS}, and a release is recorded only once")
    importlib.import_module("e2e.conftest")  # for the environment that the tests run in

    (release / "built-in-scenes.txt").write_text(steps_for_built_in_scenes(release))
    if missing := left_out(release):
        sys.exit("add a step for each of these:\n" + "\n".join(missing))
    for transcript in sorted(release.glob("*.txt")):
        print(transcript.name, flush=True)
        record(transcript)
        if unsteady := list(broken_promises(transcript)):
            sys.exit("these facts differ from one run to the next:\n" + "\n".join(unsteady))
    CHECKSUMS.write_text(sealed + "".join(f"{line}\n" for line in checksum_lines(release)))


if __name__ == "__main__":
    main()
