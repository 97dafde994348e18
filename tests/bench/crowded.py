"""How the daemon fares amid crowds of clients and with many scenes. It prints the figures."""
import os
import statistics
import tempfile
import time
from pathlib import Path

from e2e.crowds import MANNERS, Crowd
from e2e.daemon import Daemon
from e2e.product import write_files
from e2e.samples import CLOCK
from soak.test_many_scenes import add_scenes

SECONDS = 8
CONFIG = "[display]\nscale = 1\n[playlist]\nscenes = clock, twin\n"


def timed(action):
    start = time.monotonic()
    action()
    return 1000 * (time.monotonic() - start)


def pace(daemon, action):
    """Frames a second while the action is repeated, and its median time in milliseconds."""
    start, frames = time.monotonic(), daemon.status()["frames"]
    times = []
    while time.monotonic() < start + SECONDS:
        times.append(timed(action))
        time.sleep(0.2)
    frames = daemon.status()["frames"] - frames
    return frames / (time.monotonic() - start), statistics.median(times)


def started(folder):
    write_files(folder / "scenes", {"clock.frag": CLOCK, "twin.frag": CLOCK})
    daemon = Daemon(folder, "--headless=640x360", config=CONFIG)
    daemon.settled()
    return daemon


def report_crowd(folder, manner, behaviour):
    daemon = started(folder)
    try:
        with Crowd(daemon, **behaviour):
            time.sleep(1)
            fps, status = pace(daemon, daemon.status)
            scene = timed(lambda: daemon.ask("scene twin"))
            screenshot = timed(daemon.screenshot)
    finally:
        daemon.stop()
    print(f"{manner:28}{fps:6.1f}{status:9.1f}{scene:9.0f}{screenshot:12.0f}", flush=True)


def report_scenes(folder, count):
    add_scenes(folder, count)
    daemons = []
    start_up = timed(lambda: daemons.append(started(folder)))
    daemon = daemons[0]
    try:
        listing = statistics.median(timed(daemon.errors) for _ in range(5))
        fps, reload = pace(daemon, lambda: daemon.ask("reload"))
    finally:
        daemon.stop()
    print(f"{count:12}{start_up:13.0f}{listing:7.1f}{reload:9.0f}{fps:21.1f}", flush=True)


def in_new_folder(report, *arguments):
    with tempfile.TemporaryDirectory(prefix="moonpane-") as name:
        report(Path(name), *arguments)


if __name__ == "__main__":
    os.environ.pop("MOONPANE_SOCKET", None)
    print("300 clients                    fps   status    scene  screenshot  (ms, a polite one)")
    for manner, behaviour in {"none": {"size": 0}, **MANNERS}.items():
        in_new_folder(report_crowd, manner, behaviour)
    print("Extra scenes  first frame   list   reload  fps while reloading  (ms)")
    for count in 0, 250, 500, 1000:
        in_new_folder(report_scenes, count)
