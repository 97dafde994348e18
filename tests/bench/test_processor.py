"""The count of the processor's work: that it repeats, and that its gates can fail."""
import shutil
from dataclasses import replace

import pytest

from budget_meter import ROOT, WEATHER_VARIANT, output_of, results_in
from e2e.product import BUILD
from processor_budget import Waits, stall_figures, wait_faults, waits_of
from processor_counts import PROCESSORS, Step, count

TRIAL_SECONDS = 20
START = Step("vc4", "a", False, "starting", 0.01, "a frame", 0.1, 0.25, {}, 0, first_picture=3)


@pytest.fixture(scope="module")
def with_threads():
    return count(BUILD, "vc4", ["squircles"])


@pytest.fixture(scope="module")
def without_threads():
    return count(BUILD, "vc4", ["squircles"], TURNS_WITHOUT_THREADS="1")


def faults_on_a_zero_2(steps):
    return wait_faults(waits_of(steps, BUILD, BUILD / "compiled")[0])


def test_compiling_on_the_loop_fails_the_gate(with_threads, without_threads):
    assert not faults_on_a_zero_2(with_threads)
    stop, status = faults_on_a_zero_2(without_threads)
    assert stop.startswith("squircles on a Zero 2 stops the picture for") and "(loading" in stop
    assert status.startswith("squircles on a Zero 2 keeps 'status' waiting")
    assert stall_figures(without_threads, "squircles")["stall_ms_vc4"] > 100


def test_the_counts_repeat(with_threads, without_threads):
    for first, second in zip(with_threads, without_threads, strict=True):
        assert first.threads == pytest.approx(second.threads, rel=0.01)
        assert first.lighting == pytest.approx(second.lighting, rel=0.01)


def test_a_start_lasts_as_long_as_its_threads_at_least(with_threads):
    start = with_threads[0]
    assert start.first_picture > start.lighting + start.threads > start.lighting > 0


@pytest.mark.parametrize("changes, gpu_seconds, complaint", [
    ({}, 1, None),
    ({"stop": 0.101}, 1, "stops the picture for 101 ms"),
    ({"status": 0.251}, 1, "keeps 'status' waiting for 251 ms"),
    ({"first_picture": 3.01}, 1, "takes 4.01 s to its first picture"),
    ({}, 1.01, "takes 4.01 s to its first picture"),
])
def test_each_limit(changes, gpu_seconds, complaint):
    found = wait_faults(Waits("Pi 3", [replace(START, **changes)], [gpu_seconds, 9]))
    assert [complaint in fault for fault in found] == ([True] if complaint else [])


def test_a_stall_is_the_longest_stop_in_a_scenes_own_loads():
    steps = [replace(START, step=name, stop=stop) for name, stop in
             [("loading", 0.05), ("weather arriving", 0.06), ("changing scale", 0.07)]]
    steps += [replace(START, step="loading", gpu=gpu, stop=0.04) for gpu in ("v3d", "v3d7")]
    assert stall_figures(steps, "a") == {"stall_ms_vc4": 60, "stall_ms_v3d": 40}
    assert stall_figures(steps, "b") == {}


@pytest.mark.parametrize("gpu", PROCESSORS)
def test_a_users_copy_of_the_largest_scene_passes_its_trial_in_time(gpu, tmp_path):
    """The emulator is given all the time it needs, and the count stands for the Pi's."""
    shutil.copytree(ROOT / "shaders/scenes/clouds", tmp_path / "mine")
    lines = output_of(ROOT / "tests/rigs/videocore", "--count", gpu, BUILD / "arm64/trial_cost",
                      WEATHER_VARIANT, tmp_path / "mine", MOONPANE_TRIAL_SECONDS="1800")
    result = results_in(lines)["mine", WEATHER_VARIANT]
    assert "error" not in result
    seconds = result["instructions"] / PROCESSORS[gpu].rate
    print(f"{gpu}: an estimated {seconds:.1f} s")
    assert 0 < seconds < 0.75 * TRIAL_SECONDS
