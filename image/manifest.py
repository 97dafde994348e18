"""Prints the manifest by which Raspberry Pi Imager 2 offers an image, and its own settings for it.

usage: manifest.py IMAGE.img VERSION INIT_FORMAT [URL]
IMAGE.img.xz lies beside the image. URL is where that will be published, if anywhere.
"""
import base64
import datetime
import hashlib
import json
import sys
from pathlib import Path

ICON = Path(__file__).resolve().parent.parent / "data/web/icon.png"
# Imager's first screen lists these, and cannot be left until one is chosen.
DEVICES = (
    ("Raspberry Pi 5", "Also the Pi 500 and Compute Module 5", "pi5-64bit"),
    ("Raspberry Pi 4", "Also the Pi 400 and Compute Module 4", "pi4-64bit"),
    ("Raspberry Pi 3", "Models A+, B and B+", "pi3-64bit"),
    ("Raspberry Pi Zero 2 W", "Not the first Zero or Zero W", "pi3-64bit"),
)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def manifest(image: Path, version: str, init_format: str, url: str = "") -> dict[str, object]:
    download = image.with_name(image.name + ".xz")
    return {
        "imager": {
            "devices": [{"name": name, "description": description, "tags": [tag]}
                        for name, description, tag in DEVICES],
        },
        "os_list": [{
            "name": f"moonpane {version}",
            "description": "Boots into the sky, and joins Wi-Fi from a phone",
            "url": url or download.resolve().as_uri(),
            "release_date": datetime.date.fromtimestamp(image.stat().st_mtime).isoformat(),
            "extract_size": image.stat().st_size,
            "extract_sha256": sha256(image),
            "image_download_size": download.stat().st_size,
            "image_download_sha256": sha256(download),
            "init_format": init_format,
            "architecture": "armv8",
            "devices": sorted({tag for _, _, tag in DEVICES}),
            "icon": "data:image/png;base64," + base64.b64encode(ICON.read_bytes()).decode(),
        }],
    }


if __name__ == "__main__":
    print(json.dumps(manifest(Path(sys.argv[1]), *sys.argv[2:]), indent=2))
