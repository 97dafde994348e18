"""A daemon whose memory runs away has systemd start it afresh."""
import os

import pytest

from e2e.product import write_files
from e2e.samples import flat

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

MACHINE_KB = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 1024


def use(folder, resident, swapped=0):
    """Shares of the machine's memory."""
    write_files(folder, {"proc/self/new": f"Name:\tmoonpane\n"
                                          f"RssAnon:\t{resident * MACHINE_KB:.0f} kB\n"
                                          f"VmSwap:\t{swapped * MACHINE_KB:.0f} kB\n"})
    (folder / "proc/self/new").replace(folder / "proc/self/status")


def let_samples_pass(daemon, count):
    for _ in range(count):
        daemon.time.skip(600)


@pytest.fixture
def aged(folder, play):
    """Starts a daemon that has needed half of the memory in its first hour."""
    def start_aged(**env):
        use(folder, 0.5)
        daemon = play("--scene", "red", "--state-dir", folder, env=env)
        let_samples_pass(daemon, 8)
        return daemon

    return start_aged


def test_it_restarts_at_a_good_moment_and_keeps_its_choices(folder, aged):
    daemon = aged(NOTIFY_SOCKET=str(folder / "systemd"))
    use(folder, 0.69)
    let_samples_pass(daemon, 2)
    assert "memory" not in daemon.log
    daemon.ask("scene blue")
    daemon.ask("pause")
    use(folder, 0.5, swapped=0.21)
    let_samples_pass(daemon, 3)
    assert daemon.log.count("a restart will free it") == 1
    daemon.ask("resume")
    let_samples_pass(daemon, 1)
    assert daemon.process.wait(60) == 1
    daemon.kill()
    assert "restarting to free it" in daemon.log
    assert '"blue"' in (folder / "state.json").read_text()


def test_hours_of_darkness_do_not_set_what_is_usual(folder, start):
    write_files(folder / "scenes", {"red.frag": flat(1, 0, 0)})
    use(folder, 0.01)
    daemon = start("--headless=64x36",
                   config="[playlist]\nscenes = red\n[schedule]\noff = 00:00-24:00\n")
    let_samples_pass(daemon, 8)
    use(folder, 0.5)
    daemon.ask("power on")
    let_samples_pass(daemon, 8)
    assert "memory" not in daemon.log


def test_with_nobody_to_restart_it_it_only_warns(folder, aged):
    daemon = aged()
    use(folder, 0.9)
    let_samples_pass(daemon, 1)
    assert "a restart will free it" in daemon.log
    let_samples_pass(daemon, 2)
    assert daemon.status()["scene"] == "red"
