"""However clients behave, the daemon keeps to its limits, and gives it all back when they go."""
import pytest

from e2e.crowds import MANNERS, Crowd
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import SNOW
from soak import census

# Unread replies, shaders on their way (whose buffers grow by doubling), and one screenshot.
MOST_HEAP = (32 + 2 * 8 + 8) << 20


def at_rest(daemon):
    daemon.ask("reload")
    daemon.settled()
    daemon.screenshot()
    return census.take(daemon)


@pytest.mark.parametrize("manner", MANNERS)
def test_memory_is_bounded_amid(folder, soak, manner):
    write_files(folder / "scenes", {"snow.frag": SNOW})
    daemon = soak("[display]\nscale = 1\n[playlist]\nscenes = snow\nfade = 0\n", speed=10,
                  size="640x640", gpu="host")
    before = at_rest(daemon)
    heaps = []
    with Crowd(daemon, **MANNERS[manner]) as crowd:
        wait_for(lambda: heaps.append(daemon.ask("get census")["heap"])
                 or (len(heaps) >= 20 and crowd.rounds >= 200 * census.SHARE), "the crowd", 300)
    print(f"{manner}: the heap rose by at most {(max(heaps) - before['heap']) / 2**20:.1f} MB")
    assert max(heaps) - before["heap"] < MOST_HEAP
    wait_for(lambda: census.descriptors(daemon) <= before["descriptors"], "the crowd to go", 300)
    census.assert_flat("afterwards", before, at_rest(daemon))
