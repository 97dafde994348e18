#!/usr/bin/python3
"""Renders docs/pictures and the phone page's pictures, and rewrites the parameter tables in
docs/scenes/built-in.md."""
import argparse
import configparser
import io
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/scenes/built-in.md"
PICTURES = ROOT / "docs/pictures"
SIZE_LIMIT = 3_000_000
PLACE = "--location 51.5,-0.13"
GIBBOUS = "--date 2026-12-20T20:00Z"
LAKE, HILLS = "clouds --set landscape=lake", "clouds --set landscape=hills"

# Each picture is one or more renders side by side: (columns, size of each, renders).
SHEETS: dict[str, tuple[int, str, list[str]]] = {
    "moonlit": (1, "1920x1080", [f"moonlit {GIBBOUS} --time 7700"]),
    "moon": (1, "1920x1080", ["moon --date 2026-12-17T18:00Z"]),
    "moon-month": (4, "400x400", [f"moon --set wander=0 --set size=0.88 --date {date}" for date in (
        "2026-12-09T15:00Z", "2026-12-13T17:00Z", "2026-12-17T18:00Z", "2026-12-20T21:00Z",
        "2026-12-24T00:00Z", "2026-12-30T05:00Z", "2027-01-03T07:00Z", "2026-03-03T11:33Z")]),
    "clouds": (2, "960x540", [f"clouds --time {time} --date {date}" for time, date in (
        (40000, "2026-06-21T12:00Z"), (9000, "2026-06-21T19:30Z"), (22000, "2026-06-21T20:22Z"),
        (5000, "2026-12-23T19:00Z"))]),
    "eclipse": (1, "1600x900", [
        "clouds --time 3000 --date 2027-08-02T10:05Z --location 25.69,32.64"]),
    "land": (2, "800x450", [
        f"{LAKE} --date 2026-09-14T18:05Z", f"{HILLS} --time 40000 --date 2026-06-21T12:00Z",
        f"{HILLS} --date 2026-09-14T18:22Z", f"{LAKE} --date 2026-06-29T23:30Z --set cover=0.3"]),
    "weather": (2, "800x450", [
        f"{LAKE} --date 2026-04-09T15:00Z --weather 'low=0.95 middle=0.8 rain=3 wind=6'",
        f"{HILLS} --date 2026-10-01T16:00Z --weather 'low=0.7 middle=0 rain=4' --set facing=45",
        f"{HILLS} --date 2026-11-02T09:00Z --weather 'low=0.2 visibility=500'",
        f"{LAKE} --date 2026-01-15T12:00Z --weather 'low=1 snow=1 visibility=3000'"]),
    "classics": (3, "640x360", [f"{scene} --time 50" for scene in (
        "classic-moon", "classic-clouds", "worldmap", "squircles", "noise", "shapes")]),
}

WEB = ROOT / "data/web"
ICON = "moon --date 2026-12-13T17:00Z --set wander=0 --set size=0.66 --set stars=0"
# Each built-in scene has a thumbnail, and these need a chosen moment.
THUMBNAIL_OPTIONS = {"moonlit": f"{GIBBOUS} --time 7700 --set size=0.36",
                     "moon": "--date 2026-12-17T18:00Z --set wander=0",
                     "clouds": "--time 40000 --date 2026-06-21T12:00Z"}

# The page offers each of these landscapes by its picture.
LANDSCAPES = ("none", "lake", "hills")
LANDSCAPE_VIEW = "clouds --time 9000 --date 2026-06-21T18:00Z"
LANDSCAPE_BOX = 400, 350, 1120, 800  # the lower part, where they differ

# A time-lapse film, which is drawn at twice the size and shown at 15 times the speed.
FILM = f"{HILLS} --time 39960 --date 2026-06-21T12:00Z --fps 0.8"
FILM_SIZE, FILM_FRAMES, FILM_FPS = (1280, 720), 60, 12
Y4M_BLACK = np.array([16, 128, 128])
Y4M_TO_RGB = np.array([[1.164, 1.164, 1.164], [0, -0.392, 2.017], [1.596, -0.813, 0]])  # BT.601


def rendered(program: str, size: str, arguments: str) -> bytes:
    command = [program, "render", "-o", "-", "--size", size, *shlex.split(f"{PLACE} {arguments}")]
    return subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout


def film(program: str) -> list[Image.Image]:
    """It comes as Y4M: a line of header, then for each frame a line and three planes."""
    width, height = FILM_SIZE
    data = rendered(program, f"{width}x{height}", f"{FILM} --frames {FILM_FRAMES}")
    body = np.frombuffer(data, np.uint8, offset=data.index(b"\n") + 1).reshape(FILM_FRAMES, -1)
    planes = body[:, len(b"FRAME\n"):].reshape(FILM_FRAMES, 3, height, width)
    return [Image.fromarray(((frame.transpose(1, 2, 0) - Y4M_BLACK) @ Y4M_TO_RGB)
                            .round().clip(0, 255).astype(np.uint8)).reduce(2) for frame in planes]


def render(program: str, size: str, arguments: str) -> Image.Image:
    return Image.open(io.BytesIO(rendered(program, size, arguments)))


def sheet(tiles: list[Image.Image], columns: int) -> Image.Image:
    width, height = tiles[0].size
    whole = Image.new("RGB", (width * columns, height * len(tiles) // columns))
    for index, tile in enumerate(tiles):
        whole.paste(tile, (index % columns * width, index // columns * height))
    return whole


def draw_for_page(program: str) -> None:
    """Each is drawn at twice its size, which smooths its edges."""
    render(program, "768x768", ICON).convert("RGB").reduce(2).save(WEB / "icon.png", optimize=True)
    for scene in sorted(path.stem for path in (ROOT / "shaders/scenes").iterdir()):
        options = THUMBNAIL_OPTIONS.get(scene, "--time 50")
        picture = render(program, "960x600", f"{scene} {options}").convert("RGB").reduce(2)
        picture.save(WEB / f"thumbnails/{scene}.jpg", quality=85, optimize=True)
    for name in LANDSCAPES:
        picture = render(program, "1280x800", f"{LANDSCAPE_VIEW} --set landscape={name}")
        picture = picture.convert("RGB").reduce(2, LANDSCAPE_BOX)
        picture.save(WEB / f"thumbnails/landscapes/{name}.jpg", quality=85, optimize=True)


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
        picture.save(PICTURES / f"{name}.jpg", quality=90, subsampling=0, optimize=True)
    first, *rest = film(program)
    first.save(PICTURES / "clouds-moving.webp", save_all=True, append_images=rest,
               duration=round(1000 / FILM_FPS), quality=72)
    draw_for_page(program)
    PAGE.write_text(with_tables(PAGE.read_text()))

    total = sum(path.stat().st_size for path in PICTURES.iterdir())
    print(f"The pictures take {total / 1e6:.2f} MB.")
    if total > SIZE_LIMIT:
        sys.exit(f"That is over the limit of {SIZE_LIMIT / 1e6:g} MB; make one smaller.")


if __name__ == "__main__":
    main()
