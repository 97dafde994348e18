"""Prints what heavy scenes cost the daemon in resident memory, and how long they hold it up."""
import io
import json
import os
import select
import tempfile
import time
from pathlib import Path

from PIL import Image

from e2e import heavy
from e2e.daemon import Daemon
from e2e.product import write_files
from e2e.samples import CLOCK

CASES = {
    "three float passes of 4096x4096": lambda: {"heavy.fs": heavy.isf(3, 4096)},
    "three float passes of 1400x1400": lambda: {"heavy.fs": heavy.isf(3, 1400)},
    "an export with 8 MB of zeros": lambda: {"heavy.json": heavy.export_with_zeros(7.9)},
    "an export with 1 MB of zeros": lambda: {"heavy.json": heavy.export_with_zeros(1)},
    "40 collections of 7 MB": lambda: {
        "heavy.frag": CLOCK, **dict.fromkeys((f"all{i}.json" for i in range(40)), json.dumps(
            [heavy.export(heavy.GREEN_IMAGE + " " * 70000)] * 100))},
    "a shader of 1 MB, in 15 passes": lambda: {
        "heavy.fs": heavy.isf(14, 16) + "#define UNUSED" + " a" * 500000},
    "a 12000x12000 lossy WebP with alpha":
        lambda: heavy.with_pictures(heavy.lossy_webp_with_alpha(12000)),
    "a 12000x12000 lossy WebP": lambda: heavy.with_pictures(plain_webp(12000)),
    "a 4096x4096 lossless WebP": lambda: heavy.with_pictures(heavy.lossless_webp(4096)),
    "a PNG with 100 comments of 7 MB": lambda: heavy.with_pictures(heavy.png(16, comments=100)),
    "a 48-megapixel JPEG": lambda: heavy.with_pictures(heavy.jpeg(8064, 6048)),
    "eight 12-megapixel JPEGs": lambda: heavy.with_pictures(*[heavy.jpeg(4032, 3024)] * 8),
}


def plain_webp(side):
    """An encoder needs only a few bytes for all its rows."""
    stream = io.BytesIO()
    Image.new("RGB", (side, side), "teal").save(stream, "WEBP", method=0)
    return stream.getvalue()


def loop_seconds(daemon):
    pid = daemon.process.pid
    return int(Path(f"/proc/{pid}/task/{pid}/schedstat").read_text().split()[0]) / 1e9


def ask_and_time(daemon, request):
    """The reply, and the most processor time that the loop took between two other replies."""
    longest = 0
    with daemon.connect() as client, daemon.connect() as other:
        before = loop_seconds(daemon)
        client.send(request)
        while True:
            is_answered = select.select([client.socket], [], [], 0.01)[0]
            other.ask("status")
            now = loop_seconds(daemon)
            longest, before = max(longest, now - before), now
            if is_answered:
                return client.receive(), longest


def measure(folder, files):
    write_files(folder, {"scenes/clock.frag": CLOCK})
    daemon = Daemon(folder, "--headless=640x360",
                    config="[playlist]\nscenes = clock\nfade = 0\n")
    heavy.open_every_context(daemon, "clock")
    daemon.settled()
    gauge = heavy.Gauge(daemon)
    write_files(daemon.scenes, files)
    reply, longest = ask_and_time(daemon, "scene heavy")  # which waits for the files to be read
    daemon.ask("scene clock")
    daemon.ask("reload")
    time.sleep(1)
    figures = (f"{'shown' if reply['ok'] else 'refused':8}{gauge.peak():6.0f}{gauge.kept():6.0f}"
               f"{longest:7.2f}")
    daemon.stop()
    return figures


if __name__ == "__main__":
    os.environ.pop("MOONPANE_SOCKET", None)
    print("Heavy scenes: MB above the idle daemon at the peak and after leaving the scene,\n"
          "and the longest stop of the loop, in seconds of processor time:")
    for label, make_files in CASES.items():
        with tempfile.TemporaryDirectory(prefix="moonpane-") as name:
            print(f"  {label:38}{measure(Path(name), make_files())}", flush=True)
