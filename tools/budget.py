#!/usr/bin/python3
"""Reports what each scene costs on the Pi's own shader compilers, and fails if one is too dear."""
import argparse
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BASELINES = sorted(str(path) for path in (ROOT / "tests/bench/scenes").glob("textbook-*"))
RENDERERS = {"vc4": "VC4", "v3d": "V3D 4"}
PIXELS = 1920 * 1080

# Instructions per screen pixel per frame, and megabytes.
MEAN_LIMIT = 100.0
WORST_LIMIT = 200.0
MEMORY_LIMIT = 64.0
FADE_MEMORY_LIMIT = 96.0
SCANOUT_MEGABYTES = 2 * 4 * PIXELS / 1e6
TIGHTER_LIMITS: dict[str, float] = {"moon": 30, "clouds": 58, "moonlit": 62}

# Compiler, QPUs and MHz. A QPU completes four pixels' worth of an instruction each clock.
# The Pi 5's own compiler cannot be run here, so it borrows the Pi 4's counts.
MODELS = {
    "Pi 1": ("vc4", 12, 250),
    "Zero, Zero 2, Pi 3": ("vc4", 12, 300),
    "Pi 4": ("v3d", 8, 500),
    "Pi 5": ("v3d", 12, 910),
}


@dataclass
class Cost:
    gpu: str
    scene: str
    variant: str
    renderer: str = ""
    error: str = ""
    mean: float = 0
    worst: float = 0
    blending: float = 0
    reads: float = 0
    megabytes: float = 0


def measure(meter: str, gpu: str, scenes: list[str]) -> list[Cost]:
    run = subprocess.run([str(ROOT / "tests/rigs/videocore"), gpu, meter, *scenes],
                         capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(f"The meter failed on {gpu} ({run.returncode}):\n{run.stdout}{run.stderr[-2000:]}")
    costs = []
    for line in run.stdout.splitlines():
        if line.startswith("{"):
            costs.append(Cost(gpu, **json.loads(line)))
        else:
            print(gpu, line)
    return costs


def faults(cost: Cost) -> list[str]:
    if cost.error:
        return [cost.error]
    if not cost.renderer.startswith(RENDERERS[cost.gpu]):
        return [f"it ran on '{cost.renderer}', not on the Pi's driver"]
    if any(Path(baseline).stem == cost.scene for baseline in BASELINES):
        return []
    checks = [
        (cost.mean, TIGHTER_LIMITS.get(cost.scene, MEAN_LIMIT), "instructions per pixel"),
        (cost.worst, WORST_LIMIT, "instructions per pixel in its worst frame"),
        (cost.megabytes, MEMORY_LIMIT, "MB of GPU memory"),
    ]
    return [f"{value:.1f} {what}, over the limit of {limit:g}"
            for value, limit, what in checks if value > limit]


def fade_megabytes(costs: list[Cost]) -> float:
    """The most that any fade needs: the two largest scenes, as if they shared no texture."""
    by_scene = sorted({cost.scene: cost.megabytes for cost in costs}.values())
    return sum(by_scene[-2:]) - (SCANOUT_MEGABYTES if len(by_scene) > 1 else 0)


def summarise(vc4: Cost, v3d: Cost) -> dict[str, object]:
    by_gpu = {"vc4": vc4, "v3d": v3d}
    summary: dict[str, object] = {}
    for gpu, cost in by_gpu.items():
        summary[gpu] = round(cost.mean, 1)
        summary[f"{gpu}_worst_frame"] = round(cost.worst, 1)
        summary[f"{gpu}_blending"] = round(cost.blending, 1)
    summary["texture_reads"] = round(vc4.reads, 2)
    summary["gpu_megabytes"] = round(vc4.megabytes, 1)
    summary["estimated_fps_ceiling"] = {model: ceiling(model, by_gpu) for model in MODELS}
    return summary


def ceiling(model: str, by_gpu: dict[str, Cost]) -> float:
    gpu, qpus, megahertz = MODELS[model]
    mean = by_gpu[gpu].mean
    return round(qpus * 4 * megahertz * 1e6 / (PIXELS * mean), 1) if mean else 0


def print_table(pairs: list[tuple[Cost, Cost]]) -> None:
    print("Instructions per screen pixel per frame at 1920x1080 and 30 fps: mean (worst frame).")
    print("The fps ceilings are estimates from those counts, not measurements on a Pi.\n")
    headings = [f"{'Scene':32}", f"{'VC4':>13}", f"{'V3D':>13}", "Reads", "  MB", *MODELS]
    print("| " + " | ".join(headings) + " |")
    print("|---" * len(headings) + "|")
    for vc4, v3d in pairs:
        cells = [f"{vc4.scene + ' ' + vc4.variant:32}"]
        cells += [f"{cost.mean:.1f} ({cost.worst:.0f})".rjust(13) for cost in (vc4, v3d)]
        cells += [f"{vc4.reads:5.1f}", f"{vc4.megabytes:4.0f}"]
        cells += [f"{ceiling(model, {'vc4': vc4, 'v3d': v3d}):{len(model)}.0f}" for model in MODELS]
        print("| " + " | ".join(cells) + " |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meter", required=True, help="the arm64 build of tests/bench/meter.c")
    parser.add_argument("--output", type=Path, help="write the figures here as JSON")
    parser.add_argument("scenes", nargs="*", help="default: the built-in scenes and the baselines")
    arguments = parser.parse_args()
    built_in = sorted(path.stem for path in (ROOT / "shaders/scenes").iterdir())
    scenes = arguments.scenes or built_in + BASELINES

    with ThreadPoolExecutor() as pool:
        vc4, v3d = pool.map(lambda gpu: measure(arguments.meter, gpu, scenes), RENDERERS)
    pairs = list(zip(vc4, v3d, strict=True))
    print_table(pairs)
    if arguments.output:
        figures = {pair[0].scene: summarise(*pair) for pair in pairs if not pair[0].variant}
        arguments.output.write_text(json.dumps(figures, indent=2) + "\n")

    failures = [f"{cost.scene} {cost.variant}".strip() + f" on {cost.gpu}: {fault}"
                for cost in vc4 + v3d for fault in faults(cost)]
    fade = fade_megabytes(vc4)
    print(f"\nGPU memory in a fade between the two largest: at most {fade:.0f} MB.")
    if fade > FADE_MEMORY_LIMIT:
        failures.append(f"a fade needs {fade:.0f} MB, over the limit of {FADE_MEMORY_LIMIT:g}")
    for failure in failures:
        print("OVER BUDGET:", failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
