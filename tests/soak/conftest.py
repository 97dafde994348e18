import os

import pytest

from e2e import samples
from e2e.clock import Clock
from e2e.conftest import folder, machine, start  # noqa: F401
from e2e.product import ROOT, write_files
from soak.census import BUILT_IN

# llvmpipe's threads would take on more work lists whenever they fell behind.
STEADY_HEAP = {"LP_NUM_THREADS": "0"}
GPU = os.environ.get("SOAK_GPU", "vc4")


def program_for(gpu):
    """llvmpipe's compiler keeps a little of every shader, which would hide a leak of ours. The
    Pi's drivers are the ones that matter, though under emulation they draw nothing."""
    if gpu == "host":
        return {"program": "moonpane-soak"}
    return {"program": "arm64/moonpane-soak",
            "launcher": [ROOT / "tests/rigs/videocore", gpu]}


@pytest.fixture
def clock(folder):  # noqa: F811
    return Clock(folder, "2027-01-01T12:00:00Z", "Europe/London")


@pytest.fixture
def soak(folder, start, clock):  # noqa: F811
    """Starts a daemon that has the sample scenes, can take a census, and lives `speed` times
    faster."""
    write_files(folder / "scenes", samples.ALL)

    def start_soaking(config="", speed=30, size="64x36", gpu=GPU, built_in=BUILT_IN):
        env = {**clock.options["env"], **STEADY_HEAP, "FAKE_SPEED": str(speed)}
        daemon = start(f"--headless={size}", "--state-dir", folder / "state", config=config,
                       env=env, built_in=built_in, **program_for(gpu))
        daemon.settled()
        return daemon

    return start_soaking
