#!/usr/bin/python3
"""Reports what each scene would cost a Pi, and fails if one is too dear."""
import argparse
import json
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from budget_estimates import estimates_are_current, write_estimates
from budget_limits import FADE_MEMORY_MB, SKY_SCENES, fade_memory_mb, faults, shader_faults
from budget_meter import ROOT, WEATHER_VARIANT, Cost, PathCost, compile_scenes, measure_compiled
from processor_budget import WAITS_HEADING, stall_figures, table_of, wait_faults, waits_of
from processor_counts import read_steps

PIXELS = 1920 * 1080

# Compiler, QPUs and MHz. A QPU completes four pixels' worth of an instruction each clock.
# The Pi 5 borrows the Pi 4's counts.
MODELS = {
    "Pi 1": ("vc4", 12, 250),
    "Zero, Zero 2, Pi 3": ("vc4", 12, 300),
    "Pi 4": ("v3d", 8, 500),
    "Pi 5": ("v3d", 12, 910),
}


def ceiling(model: str, cost: Cost) -> float:
    gpu, qpus, megahertz = MODELS[model]
    mean = cost.gl.vc4 if gpu == "vc4" else cost.gl.v3d
    return round(qpus * 4 * megahertz * 1e6 / (PIXELS * mean), 1) if mean else 0


def summarise(cost: Cost) -> dict[str, object]:
    summary: dict[str, object] = {}
    for prefix, path in ("", cost.gl), ("planes_", cost.planes):
        figures = {"vc4": path.vc4, "vc4_worst_frame": path.vc4_worst,
                   "v3d": path.v3d, "v3d_worst_frame": path.v3d_worst,
                   "mb": path.mb, "mb_worst": path.mb_worst,
                   "tile_mb": path.tile_mb, "texture_mb": path.texture_mb,
                   "scanout_mb": sum(path.scanout_mb)}
        summary |= {prefix + key: round(value, 1) for key, value in figures.items()}
        for key, times in ("estimated_fps", path.ms), ("pessimistic_fps", path.pessimistic_ms):
            summary[prefix + key] = {board: round(1000 / mean, 1)
                                     for board, (mean, _) in times.items()}
    summary["passes"] = [asdict(each) for each in cost.planes.passes]
    summary["planes_scanout_mb_each"] = [round(size, 1) for size in cost.planes.scanout_mb]
    summary["vc4_blending"] = round(cost.gl.vc4_blending, 1)
    summary["v3d_blending"] = round(cost.gl.v3d_blending, 1)
    summary["texture_reads"] = round(cost.gl.reads, 2)
    summary["gpu_megabytes"] = round(cost.memory_mb, 1)
    summary["estimated_fps_ceiling"] = {model: ceiling(model, cost) for model in MODELS}
    return summary


def print_traces(cost: Cost) -> None:
    paths = {"in GL": cost.gl} | ({} if cost.planes is cost.gl else {"with planes": cost.planes})
    for name, path in paths.items():
        for trace in dict.fromkeys(path.traces.values()):
            titles = " and ".join(title for title in path.traces if path.traces[title] == trace)
            print(f"{cost.title} {name}, the frame with the {titles}:\n{trace}")


def paths_of(costs: list[Cost]) -> list[tuple[Cost, str, PathCost]]:
    return [(cost, name, path) for cost in costs
            for name, path in (("GL", cost.gl), ("planes", cost.planes))
            if name == "GL" or path is not cost.gl]


def print_rows(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows[:1] + [["-" * width for width in widths]] + rows[1:]:
        cells = [cell.ljust(width) if i < 2 else cell.rjust(width)
                 for i, (cell, width) in enumerate(zip(row, widths))]
        print("| " + " | ".join(cells) + " |")


def print_counts(costs: list[Cost]) -> None:
    print("Counts for a frame at 1920x1080 and 30 fps, not measurements on a Pi: mean (worst).")
    print("Instructions and reads are per screen pixel. Traffic and scanout are in MB a frame.\n")
    print_rows([["Scene", "Path", "VC4", "V3D", "Reads", "Traffic", "Scanout", "Memory MB"]]
               + [[cost.title, name, f"{path.vc4:.1f} ({path.vc4_worst:.0f})",
                   f"{path.v3d:.1f} ({path.v3d_worst:.0f})", f"{path.reads:.1f}",
                   f"{path.mb:.1f} ({path.mb_worst:.1f})",
                   " + ".join(f"{size:.1f}" for size in path.scanout_mb), f"{path.memory_mb:.0f}"]
                  for cost, name, path in paths_of(costs)])


def rate_range(path: PathCost, board: str) -> str:
    mean, worst = (f"{1000 / slow:.0f}-{1000 / fast:.0f}"
                   for slow, fast in zip(path.pessimistic_ms[board], path.ms[board]))
    return f"{mean} ({worst})"


def print_rates(costs: list[Cost]) -> None:
    boards = list(costs[0].gl.ms)
    for clock, is_idle in ("idle", True), ("full", False):
        print(f"\nEstimated frames a second at each GPU's {clock} clock, from the pessimistic case "
              "to the likely one: mean (worst frame).\n")
        chosen = [board for board in boards if board.endswith(", idle") == is_idle]
        print_rows([["Scene", "Path", *chosen]]
                   + [[cost.title, name, *(rate_range(path, board) for board in chosen)]
                      for cost, name, path in paths_of(costs)])


def print_passes(costs: list[Cost]) -> None:
    print("\nEach pass's shaders, and the estimated ms for one strip or frame of it on an idle "
          "Zero 2,\nwithout its tiles: mean (worst). The instruction cache holds 4 KB.\n")
    print_rows([["Scene", "Pass", "VC4 threads", "VC4 KB", "Vertex KB", "V3D threads",
                 "V3D spills:fills", "Likely ms", "Pessimistic ms"]]
               + [[cost.title, each.name, str(each.vc4_threads) if each.reads_textures else "-",
                   f"{each.vc4_bytes / 1024:.1f}", f"{each.vc4_vertex_bytes / 1024:.1f}",
                   str(each.v3d_threads), f"{each.v3d_spills}:{each.v3d_fills}",
                   *(f"{ms[0]:.1f} ({ms[1]:.1f})" if ms else "-"
                     for ms in (each.ms, each.pessimistic_ms))]
                  for cost in costs for each in cost.planes.passes])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True,
                        help="the folder that has meter and arm64/compile")
    parser.add_argument("--compiled", type=Path,
                        help="what 'make compiled' wrote, to save compiling those scenes again")
    parser.add_argument("--counted", type=Path,
                        help="what 'make counted' wrote, to check the processor's work too")
    parser.add_argument("--output", type=Path, help="write the figures here as JSON")
    parser.add_argument("--write-estimates", action="store_true",
                        help="rewrite the times that moonpane bench quotes")
    parser.add_argument("--baseline", type=Path, action="append", default=[],
                        help="a scene to measure for comparison, to which no limit applies")
    parser.add_argument("scenes", nargs="*", help="default: the built-in scenes")
    arguments = parser.parse_args()
    built_in = sorted(path.stem for path in (ROOT / "shaders/scenes").iterdir())
    scenes = [*(arguments.scenes or built_in), *map(str, arguments.baseline)]
    steps = read_steps(arguments.counted) if arguments.counted else []
    with tempfile.TemporaryDirectory() as scratch:
        compiled = arguments.compiled or Path(scratch)
        if not arguments.compiled:
            compile_scenes(arguments.build, scenes, compiled)
        costs = measure_compiled(arguments.build, scenes, compiled)
        waits = waits_of(steps, arguments.build, compiled)

    counted = [cost for cost in costs if not cost.errors]
    for cost in counted:
        print_traces(cost)
    print_counts(counted)
    defaults = [cost for cost in counted if not cost.variant and not cost.by_day]
    if defaults:
        usual = [cost for cost in counted if cost.variant in ("", WEATHER_VARIANT)]
        print_rates(usual)
        print_passes([cost for cost in usual if arguments.scenes or cost.scene in SKY_SCENES])
    if waits:
        print(f"\n{WAITS_HEADING}\n")
        print_rows(table_of(waits))
    if arguments.output:
        figures = {cost.scene: summarise(cost) | stall_figures(steps, cost.scene)
                   for cost in defaults}
        for cost in counted:
            if cost.by_day and not cost.variant and cost.scene in figures:
                figures[cost.scene]["by_day"] = summarise(cost)
        arguments.output.write_text(json.dumps(figures, indent=2) + "\n")

    failures = [f"{cost.title} {error}" for cost in costs for error in cost.errors]
    failures += [f"{cost.title} {fault}" for cost in counted for fault in faults(cost)
                 if cost.scene not in (baseline.stem for baseline in arguments.baseline)]
    failures += [f"{cost.title} {fault}" for cost in counted for fault in shader_faults(cost)
                 if cost.scene in built_in and not cost.by_day]
    failures += [fault for each in waits for fault in wait_faults(each)]
    fade = fade_memory_mb(counted)
    print(f"\nGPU memory in a fade between the two largest: at most {fade:.0f} MB.")
    if fade > FADE_MEMORY_MB:
        failures.append(f"a fade needs {fade:.0f} MB, over the limit of {FADE_MEMORY_MB:g}")
    if not arguments.scenes:
        installed = [cost for cost in defaults if cost.scene in built_in]
        if arguments.write_estimates:
            write_estimates(installed)
        if not estimates_are_current(installed):
            failures.append("data/estimates.json is out of date; run 'make estimates'")
    for failure in failures:
        print("OVER BUDGET:", failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
