"""Polling. No test asserts how long anything takes."""
import os
import time

# Seconds. An emulated processor on a busy machine is slow, and the limit only ends a broken test.
PATIENCE = int(os.environ.get("VM_PATIENCE", 300))

# The limits on a shader's trial are meant for real processors.
TRIAL_LIMITS = f"MOONPANE_TRIAL_SECONDS={PATIENCE} MOONPANE_PAUSE_SECONDS={PATIENCE}"


def wait_for(condition, what, pause=0.25):
    """Returns the condition's first true value, asking seldom enough to leave the guest its CPU."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
    return value
