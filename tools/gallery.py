#!/usr/bin/python3
"""Renders the pictures in docs/pictures, and rewrites the parameter tables in docs/scenes.md."""
import argparse
import configparser
import io
import re
import subprocess
import sys
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/scenes.md"
PICTURES = ROOT / "docs/pictures"
SIZE_LIMIT = 3_000_000
PLACE = "--location 51.5,-0.13"
GIBBOUS = "--date 2026-12-20T20:00Z"

# Each picture is one or more renders side by side: (columns, size of each, renders).
SHEETS: dict[str, tuple[int, str, list[str]]] = {
    "moonlit": (1, "1920x1080", [f"moonlit {GIBBOUS} --time 400"]),
    "moon": (1, "1920x1080", ["moon --date 2026-12-17T18:00Z"]),
    "moon-month": (4, "400x400", [f"moon --set wander=0 --set size=0.88 --date {date}" for date in (
        "2026-12-09T15:00Z", "2026-12-13T17:00Z", "2026-12-17T18:00Z", "2026-12-20T21:00Z",
        "2026-12-24T00:00Z", "2026-12-30T05:00Z", "2027-01-03T07:00Z", "2026-03-03T11:33Z")]),
    "clouds": (2, "960x540", [f"clouds --time {time} --date 2026-06-21T{hour}Z" for time, hour in (
        (5200, "12:00"), (700, "19:35"), (2500, "20:22"), (9000, "21:40"))]),
    "classics": (3, "640x360", [f"{scene} --time 50" for scene in (
        "classic-moon", "classic-clouds", "worldmap", "squircles", "noise", "shapes")]),
}


def render(program: str, size: str, arguments: str) -> Image.Image:
    command = [program, "render", "-o", "-", "--size", size, *f"{PLACE} {arguments}".split()]
    return Image.open(io.BytesIO(subprocess.run(command, stdout=subprocess.PIPE,
                                                check=True).stdout))


def sheet(tiles: list[Image.Image], columns: int) -> Image.Image:
    width, height = tiles[0].size
    whole = Image.new("RGB", (width * columns, height * len(tiles) // columns))
    for index, tile in enumerate(tiles):
        whole.paste(tile, (index % columns * width, index // columns * height))
    return whole


def takes(parameter: configparser.SectionProxy) -> str:
    kind = parameter.get("type", "choice" if "choices" in parameter else "number")
    usual = {"number": "0 to 1", "angle": "degrees", "colour": "a colour", "switch": "yes, no"}
    forms = [parameter.get("choices"), parameter.get("range", usual.get(kind))]
    return ", ".join(form for form in forms if form)


def table(scene: str) -> str:
    manifest = configparser.ConfigParser(interpolation=None)
    manifest.read(ROOT / "shaders/scenes" / scene / "scene.ini")
    rows = [f"| `{name.split()[1]}` | {takes(section)} | `{section['default']}` "
            f"| {section['help']} |\n"
            for name, section in manifest.items() if name.startswith("parameter ")]
    return "| Parameter | Takes | Default | Meaning |\n|---|---|---|---|\n" + "".join(rows)


def with_tables(page: str) -> str:
    """Each `<!-- parameters of NAME -->` is followed by that scene's table."""
    return re.sub(r"(<!-- parameters of (\S+) -->\n)\n?(?:\|.*\n)*\n?",
                  lambda match: f"{match[1]}\n{table(match[2])}\n", page).rstrip() + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("moonpane", help="the program to render with")
    program = parser.parse_args().moonpane
    PICTURES.mkdir(exist_ok=True)
    for name, (columns, size, renders) in SHEETS.items():
        picture = sheet([render(program, size, arguments) for arguments in renders], columns)
        picture.save(PICTURES / f"{name}.jpg", quality=93, subsampling=0, optimize=True)
    PAGE.write_text(with_tables(PAGE.read_text()))

    total = sum(path.stat().st_size for path in PICTURES.iterdir())
    print(f"The pictures take {total / 1e6:.2f} MB.")
    if total > SIZE_LIMIT:
        sys.exit(f"That is over the limit of {SIZE_LIMIT / 1e6:g} MB; make one smaller.")


if __name__ == "__main__":
    main()
