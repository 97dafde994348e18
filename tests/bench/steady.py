"""What the running daemon costs the CPU. As a program, it prints the figures."""
import os
import re
import statistics
import struct
import subprocess
import tempfile
import time
from pathlib import Path

from e2e.daemon import Daemon, wait_for
from e2e.product import BUILD

FLAGSHIP = "moonlit"
MOST_FLUSHES_A_FRAME = 2  # a frame that is skipped, because nothing has changed, has one
FULL_SIZE = "[display]\nscale = 1\n"


def allocations(folder, scene, frame_count, request="status"):
    """The daemon's own allocations in starting and in running, and the frames of that run."""
    path = folder / "counts"
    env = {"LD_PRELOAD": str(BUILD / "count-allocations.so"), "ALLOCATION_COUNTS": str(path)}
    daemon = Daemon(folder, "--headless=64x36", "--scene", scene, config=FULL_SIZE, env=env)

    def counts():
        return struct.unpack("QQ", path.read_bytes())

    try:
        daemon.settled()
        daemon.ask(request)
        daemon.wait_for_frames(5)
        with daemon.connect() as client:
            frames = client.ask("status")["frames"]
            # The reply leaves only after everything for it has been allocated.
            before, flushes = counts()
            wait_for(lambda: counts()[1] >= flushes + MOST_FLUSHES_A_FRAME * frame_count,
                     f"{frame_count} frames", seconds=600)
            after = counts()[0]
            return before, after - before, client.ask("status")["frames"] - frames
    finally:
        daemon.stop()


def scheduling(daemon):
    """Seconds on a CPU, and times woken, over all threads."""
    tasks = Path(f"/proc/{daemon.process.pid}/task").iterdir()
    seconds = wakes = 0
    for task in tasks:
        seconds += int((task / "schedstat").read_text().split()[0]) / 1e9
        status = (task / "status").read_text()
        wakes += int(status.split("\nvoluntary_ctxt_switches:")[1].split()[0])
    return seconds, wakes


def over(daemon, seconds):
    frames = daemon.status()["frames"]
    time.sleep(0.2)
    before = scheduling(daemon)
    time.sleep(seconds)
    after = scheduling(daemon)
    return after[0] - before[0], after[1] - before[1], daemon.status()["frames"] - frames


def own_share(daemon, folder):
    """The share of the daemon's CPU time that is neither the kernel's nor the graphics driver's."""
    data = folder / "perf.data"
    subprocess.run(["perf", "record", "-q", "-F", "10000", "-o", data, "-p",
                    str(daemon.process.pid), "--", "sleep", "20"], check=True)
    table = subprocess.run(["perf", "report", "-q", "-i", data, "--sort", "dso", "--stdio"],
                           check=True, capture_output=True, text=True).stdout
    return sum(float(share) / 100 for share, library in re.findall(r"([\d.]+)%\s+(\S+)", table)
               if not re.search(r"kernel|_dri|gallium|GL|glapi", library))


def first_frame_seconds(folder, env):
    start = time.monotonic()
    daemon = Daemon(folder, "--headless=1920x1080", "--scene", FLAGSHIP, config=FULL_SIZE, env=env)
    wait_for(lambda: daemon.status()["frames"], "the first frame")
    elapsed = time.monotonic() - start
    daemon.stop()
    return elapsed


def report(folder):
    print(f"The daemon with {FLAGSHIP}, on this machine:")
    for label, env in ("warm", {}), ("no", {"MESA_SHADER_CACHE_DISABLE": "true"}):
        median = statistics.median(first_frame_seconds(folder, env) for _ in range(5))
        print(f"  first 1080p frame, with {label} shader cache: {median:.2f} s")

    _, count, frames = allocations(folder, FLAGSHIP, 750)
    print(f"  heap allocations by our code: {count} in {frames} frames")

    # Mesa's no-op driver leaves out the drawing, and keeps the rest of GL's work.
    daemon = Daemon(folder, "--headless=1920x1080", "--scene", FLAGSHIP, config=FULL_SIZE,
                    env={"GALLIUM_NOOP": "1"})
    daemon.settled()
    seconds, wakes, frames = over(daemon, 20)
    print(f"  CPU time a frame, with GL's and the kernel's but no drawing: "
          f"{1000 * seconds / frames:.3f} ms, in {wakes / frames:.1f} wake-ups")
    print(f"  of which ours, with libc, libsystemd and ERFA: "
          f"{1000 * seconds / frames * own_share(daemon, folder):.3f} ms")
    daemon.stop()

    daemon = Daemon(folder, "--headless", "--scene", FLAGSHIP, config=FULL_SIZE)
    daemon.settled()
    daemon.ask("pause")
    time.sleep(2)
    print(f"  wake-ups in 10 s while paused: {over(daemon, 10)[1]}")
    daemon.stop()


if __name__ == "__main__":
    os.environ.pop("MOONPANE_SOCKET", None)
    with tempfile.TemporaryDirectory(prefix="moonpane-") as name:
        report(Path(name))
