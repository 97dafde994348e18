"""Polling. No test asserts how long anything takes."""
import os
import time

# Seconds. An emulated processor on a busy machine is slow, and the limit only ends a broken test.
TIMEOUT = int(os.environ.get("VM_TIMEOUT", 600))
LONGEST_PAUSE = 2

# The limits on a shader's trial are meant for real processors. llvmpipe is to draw beside the loop,
# as a GPU does, and here its optimiser takes longer than it saves.
DAEMON_ENVIRONMENT = f"MOONPANE_TRIAL_SECONDS={TIMEOUT} LP_NUM_THREADS=1 GALLIVM_PERF=nopt"


class GaveUp(AssertionError):
    """All the patience has been spent."""


def wait_for(condition, what, pause=0.1):
    """Returns the condition's first true value. The longer that it takes to ask, the less often it
    asks, so as to leave the guest its processor."""
    deadline = time.monotonic() + TIMEOUT
    while True:
        asked_at = time.monotonic()
        if value := condition():
            return value
        if asked_at > deadline:
            raise GaveUp(f"gave up waiting for {what}")
        time.sleep(min(pause + 4 * (time.monotonic() - asked_at), LONGEST_PAUSE))
