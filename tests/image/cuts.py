"""Cutting a Pi's power at a random moment."""
import os
import random
import time

from vm.waiting import TIMEOUT, GaveUp

SEED = int(os.environ.get("POWER_CUT_SEED", 1))


def fractions(count):
    """One from each of `count` equal parts of the range from 0 to 1, in any order."""
    chance = random.Random(f"{SEED} {count}")
    return [(part + chance.random()) / count for part in chance.sample(range(count), count)]


def cut_power_at(pi, writes):
    """It looks far more often than wait_for does, because a save is over in a moment."""
    deadline = time.monotonic() + TIMEOUT
    while (done := pi.writes()) < writes:
        if time.monotonic() > deadline:
            raise GaveUp(f"gave up waiting for write {writes}, after {done}")
        time.sleep(0.001 if writes - done < 20 else 0.02)
    pi.cut_power()
    print(f"POWER_CUT_SEED={SEED}: cut after {done} writes and flushes, aiming for {writes}")


def recover(pi):
    """Boots to a picture, and on to the end. Returns the units that have failed."""
    pi.power_on().wait_for_picture()
    pi.stop_drawing()
    status = pi.daemon.status()
    assert (status["scene"], status["last_error"]) == ("moonlit", None)
    return pi.wait_until_started()
