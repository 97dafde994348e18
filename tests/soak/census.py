"""What a daemon holds, and whether that has grown."""
import os
import re
from pathlib import Path

from e2e.daemon import wait_for

SHARE = float(os.environ.get("SOAK_SHARE", 1))
# Under emulation it takes a second to read the shipped scenes, and far longer to compile a sky. So
# the short soak has them only where they are the subject.
IS_FULL = SHARE >= 1
BUILT_IN = "shipped" if IS_FULL else "none"
# The graphics driver's tables and pools settle in steps of this order.
HEAP_SLACK = 32 << 10
# Each of a screen's four GL contexts also takes this much once, at no set time.
CONTEXT_STEP = 256 << 10
LEGS = 3
# The stand-in for the kernel cannot describe a tiled buffer. Mesa then converts a virtual screen's,
# and vc4_flush_resource loses this much of it.
LOST_WITH_A_SCREEN = 512


def descriptors(daemon):
    return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))


def resident(daemon):
    status = Path(f"/proc/{daemon.process.pid}/status").read_text()
    return int(re.search(r"RssAnon:\s+(\d+) kB", status)[1]) << 10


def wait_for_trials(daemon):
    """Edited scenes are tried between fades, at no set time, and each leaves a spare program."""
    wait_for(lambda: not daemon.ask("list")["untried"], "the edited scenes to be tried")


def take(daemon):
    """Waits until the counts stand still, as they do not while the state is being written."""
    def count():
        reply = client.ask("get census")
        return {**reply["objects"], "heap": reply["heap"],
                "descriptors": descriptors(daemon)}

    def steady():
        counts.append(count())
        latest = [{**each, "heap": round((each["heap"] - counts[-1]["heap"]) / 4096)}
                  for each in counts[-10:]]
        return latest == latest[-1:] * 10

    wait_for_trials(daemon)
    counts = []
    with daemon.connect() as client:
        wait_for(steady, "the daemon to come to rest")
        return {**counts[-1], "with its gaps": client.ask("get census")["heap_with_gaps"]}


def report(what, before, after):
    print(f"{what}:")
    for key in before:
        print(f"  {key:14}{before[key]:12,} -> {after[key]:12,}")


def assert_flat(what, before, after, screens=0):
    report(what, before, after)
    assert before["buffers"] and before["programs"], "the census sees nothing"
    assert after["heap"] <= before["heap"] + HEAP_SLACK + screens * LOST_WITH_A_SCREEN
    counts = set(before) - {"heap", "with its gaps"}
    assert {key: after[key] for key in counts} == {key: before[key] for key in counts}


def assert_flat_in_a_leg(what, counts):
    """There is a count before and after each leg. A leak would show in every one."""
    before, after = min(zip(counts, counts[1:]), key=lambda leg: leg[1]["heap"] - leg[0]["heap"])
    print([count["heap"] - counts[0]["heap"] for count in counts])
    assert_flat(what, before, after)
    assert after["heap"] - before["heap"] < HEAP_SLACK / LEGS
    assert counts[-1]["heap"] - counts[0]["heap"] < HEAP_SLACK + 4 * CONTEXT_STEP
