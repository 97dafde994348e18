"""What the Pi's shader compiler has finished with goes back to the kernel."""
from e2e.daemon import wait_for
from soak import census

MB = 1 << 20


def test_the_heaps_gaps_do_not_stay_resident(soak):
    def trims():
        return daemon.ask("get census")["trims"]

    # At more frames a second, the emulated loop would starve the compiler's thread.
    daemon = soak("[display]\nscale = 1\nfps = 1\n[playlist]\nscenes = red\nfade = 0\n", speed=60,
                  gpu="vc4", built_in="shipped")
    daemon.ask("pause")
    for weather in "off", "low=0.9 rain=3":
        daemon.ask(f"weather {weather}")
        for scene in "moonlit", "clouds", "moon":
            daemon.ask(f"scene {scene}")
            daemon.settled()
        print(f"weather {weather}: a heap of {daemon.ask('get census')['heap'] / MB:.0f} MB")
    so_far = trims()
    wait_for(lambda: trims() > so_far, "the daemon to trim its heap")
    counts = census.take(daemon)
    gaps = counts["with its gaps"] - counts["heap"]
    before = census.resident(daemon)
    daemon.ask("get trimmed")
    kept = before - census.resident(daemon)
    print(f"of {gaps / MB:.0f} MB of gaps, {kept / MB:.1f} MB could still be given back")
    assert gaps > 16 * MB, "the compiler left nothing to give back"
    assert kept < 2 * MB
