#!/usr/bin/python3
"""Draws blind pairs of pictures, by an old moonpane and a new one at moments that a seed chooses,
and scores a critic's choices between them."""
import argparse
import hashlib
import io
import itertools
import json
import random
import re
import shlex
import subprocess
import sys
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
PAIRS_OF_EACH_KIND = 3
WIDTH, HEIGHT, LABEL_HEIGHT = 960, 540, 33
DATE_FORMAT = "%Y-%m-%dT%H:%MZ"
FAIR_KINDS = ("noon", "sunset", "night", "moonlit")
UNREPORTED_SHARE = 1 / 3  # of the fair kinds' pairs, which show the scene's own weather

# The range of each reported value. A kind's row replaces those of FAIR.
Ranges = dict[str, tuple[float, float]]
FAIR: Ranges = {"low": (0, 0.6), "middle": (0, 0.6), "high": (0, 0.7), "rain": (0, 0),
                "snow": (0, 0), "visibility": (15000, 40000), "wind": (1, 9), "wind-from": (0, 359)}
GREY: Ranges = {"low": (0.9, 1), "middle": (0.5, 1), "high": (0, 1)}
KINDS: dict[str, Ranges] = {
    "noon": {},
    "sunset": {},
    "overcast": GREY | {"middle": (0, 1), "visibility": (10000, 25000)},
    "rain": GREY | {"rain": (0.5, 6), "visibility": (4000, 14000), "wind": (3, 12)},
    "snow": GREY | {"snow": (0.2, 1.5), "visibility": (600, 4000)},
    "fog": {"low": (0.3, 1), "visibility": (150, 900), "wind": (0, 3)},
    "night": {},
    "moonlit": {"low": (0, 1)},
}


@dataclass
class Pair:
    kind: str
    arguments: list[str]  # of `moonpane render`, for both sides
    new_arguments: list[str]  # for the new side alone
    new_side: str


def output_of(*command: str | Path, stdin: bytes = b"") -> bytes:
    result = subprocess.run(command, input=stdin, capture_output=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{shlex.join(map(str, command))} failed:\n{result.stderr.decode().strip()}")
    return result.stdout


def built(commit: str, work: Path) -> Path:
    """That commit's program, which is compiled only the first time."""
    name = output_of("git", "-C", ROOT, "rev-parse", "--verify", f"{commit}^{{commit}}")
    folder = work / name.decode().strip()
    if not (folder / "finished").exists():
        print(f"Building {commit} in {folder}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        output_of("tar", "-xC", folder, stdin=output_of("git", "-C", ROOT, "archive", folder.name))
        output_of("make", "-C", folder, "-j2", "BUILD=build", "build/moonpane", "data")
        (folder / "finished").touch()
    return folder / "build/moonpane"


def date_for(kind: str, place: str, chance: random.Random, program: Path) -> str:
    latitude, longitude = map(float, place.split(","))
    midwinter = 15 if latitude > 0 else 197
    day = midwinter + chance.randint(-45, 45) if kind == "snow" else chance.randrange(365)
    noon = datetime(2026, 1, 1, 12) + timedelta(days=day, hours=-longitude / 15)
    if kind == "sunset":
        sky = json.loads(output_of(program, "sky", "--json", "--location", place,
                                   "--date", noon.strftime(DATE_FORMAT)))
        sunset = datetime.fromisoformat(sky["next_sunset"])
        return (sunset + timedelta(minutes=chance.uniform(-25, 10))).strftime(DATE_FORMAT)
    hours = {"noon": (-1, 1), "night": (10, 14), "moonlit": (9, 15)}.get(kind, (-3, 3))
    return (noon + timedelta(hours=chance.uniform(*hours))).strftime(DATE_FORMAT)


def moment(kind: str, chance: random.Random, program: Path) -> list[str]:
    """The latitudes are those with a winter, but with a night and a day all year."""
    latitude = chance.uniform(35, 54) * chance.choice((1, 1, 1, -1))
    place = f"{latitude:.2f},{chance.uniform(-180, 180):.2f}"
    arguments = ["moonlit" if kind == "moonlit" else "clouds", "--location", place,
                 "--date", date_for(kind, place, chance, program),
                 "--time", str(chance.randrange(86400))]
    if kind in FAIR_KINDS and chance.random() < UNREPORTED_SHARE:
        return arguments
    report = (f"{name}={round(chance.uniform(least, most), 2 if most < 100 else 0):g}"
              for name, (least, most) in (FAIR | KINDS[kind]).items())
    return [*arguments, "--weather", " ".join(report)]


def plan(seed: int, settings: list[str], program: Path) -> list[Pair]:
    """The new picture is on each side equally often. Each kind gets a setting's values in turn."""
    chance = random.Random(seed)
    kinds = [kind for kind in KINDS for _ in range(PAIRS_OF_EACH_KIND)]
    sides = chance.sample("AB" * (len(kinds) // 2), len(kinds))
    pairs = [Pair(kind, moment(kind, chance, program), [], side)
             for kind, side in zip(kinds, sides)]
    for setting in settings:
        key, _, values = setting.partition("=")
        for pair, value in zip((pair for pair in pairs if pair.arguments[0] == "clouds"),
                               itertools.cycle(values.split(","))):
            pair.new_arguments += ["--set", f"{key}={value}"]
    chance.shuffle(pairs)
    return pairs


def rendered(program: Path, arguments: list[str]) -> Image.Image:
    png = output_of(program, "render", "-o", "-", "--size", f"{2 * WIDTH}x{2 * HEIGHT}", *arguments)
    return Image.open(io.BytesIO(png)).convert("RGB").resize((WIDTH, HEIGHT), Image.LANCZOS)


def rendered_once(program: Path, arguments: list[str], work: Path) -> Image.Image:
    """It is drawn again if the program or its shaders have changed."""
    digest = hashlib.sha256(shlex.join(arguments).encode() + program.read_bytes())
    for folder in ("data/lib", "data/scenes"):
        for file in sorted((program.parent / folder).rglob("*.*")):
            digest.update(file.read_bytes())
    path = work / f"{digest.hexdigest()[:16]}.png"
    if not path.exists():
        rendered(program, arguments).save(work / "partial.png")
        (work / "partial.png").rename(path)
    return Image.open(path)


def stacked(a: Image.Image, b: Image.Image) -> Image.Image:
    sheet = Image.new("RGB", (WIDTH, 2 * (LABEL_HEIGHT + HEIGHT)))
    for top, name, picture in ((0, "A", a), (LABEL_HEIGHT + HEIGHT, "B", b)):
        label = Image.new("RGB", (WIDTH // 3, LABEL_HEIGHT // 3), "#444")
        ImageDraw.Draw(label).text((3, 0), name, "white", ImageFont.load_default())
        sheet.paste(label.resize((WIDTH, LABEL_HEIGHT), Image.NEAREST), (0, top))
        sheet.paste(picture, (0, top + LABEL_HEIGHT))
    return sheet


def draw(pairs: list[Pair], old: Path, new: Path, folder: Path, work: Path) -> None:
    """A run that fails leaves the last run's pictures and key as they were."""
    work.mkdir(parents=True, exist_ok=True)
    sheets = []
    for number, pair in enumerate(pairs, 1):
        print(f"Drawing pair {number} of {len(pairs)}", flush=True)
        sides = [rendered(new, pair.arguments + pair.new_arguments),
                 rendered_once(old, pair.arguments, work)]
        sheets.append(stacked(*(sides if pair.new_side == "A" else reversed(sides))))
    folder.mkdir(parents=True, exist_ok=True)
    for number, sheet in enumerate(sheets, 1):
        sheet.save(folder / f"{number:02}.png")
    key = {f"{number:02}": asdict(pair) for number, pair in enumerate(pairs, 1)}
    key_of(folder).write_text(json.dumps(key, indent=2) + "\n")
    print(f"The pairs are in {folder}, and their key is {key_of(folder)}")


def key_of(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.json")


def score(answers: str, folder: Path) -> str:
    """Other lines, and whatever follows an answer on its line, are the critic's reasons."""
    pairs = {name: Pair(**pair) for name, pair in json.loads(key_of(folder).read_text()).items()}
    choices = re.findall(r"^[ \t]*(\d\d)[ \t]+([AB])\b", answers, re.MULTILINE)
    names = [name for name, _ in choices]
    wrong = sorted(name for name in {*pairs, *names} if name not in pairs or names.count(name) != 1)
    if wrong:
        sys.exit(f'Give one line, "NN A" or "NN B", for each pair. Check {", ".join(wrong)}.')
    lines = []
    for kind in ("all", *KINDS):
        wins = [side == pairs[name].new_side for name, side in choices
                if kind in ("all", pairs[name].kind)]
        lines.append(f"{kind:9} new preferred in {sum(wins)} of {len(wins)}")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("--against", metavar="COMMIT", help="build this commit as the old program")
    job.add_argument("--old", type=Path, metavar="PROGRAM", help="an old program that is built")
    job.add_argument("--score", type=Path, metavar="FILE", help='answers, as "NN A" or "NN B"')
    parser.add_argument("--new", type=Path, metavar="PROGRAM", default=ROOT / "build/moonpane")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE[,VALUE]...",
                        help="for the new side's pictures of clouds; values are taken in turn")
    parser.add_argument("--folder", type=Path, default=ROOT / "build/pairs",
                        help="for the pairs; the key is FOLDER.json")
    options = parser.parse_args()
    folder = options.folder.resolve()
    work = folder.with_name("pairs-old")
    try:
        if options.score:
            print(score(options.score.read_text(errors="replace"), folder))
        else:
            old = options.old.resolve() if options.old else built(options.against, work)
            draw(plan(options.seed, options.set, old), old, options.new.resolve(), folder, work)
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")


if __name__ == "__main__":
    main()
