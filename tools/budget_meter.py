"""Runs the Pi's shader compilers and the meter, and gathers what each scene costs."""
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RENDERERS = {"vc4": "VC4", "v3d": "V3D 4"}
# It leaves no layer, shaft, fog or flake out, at the covers that take longest to draw. More rain
# or cloud would close the deck, which is cheaper than the cumulus that it replaces.
DEAREST_WEATHER = "low=0.65 middle=0.8 high=1 rain=0.05 snow=0.02 visibility=5000 wind=0"
WEATHER_VARIANT = "weather=known"
DAYLIT_SCENES = ["clouds"]  # which are counted by day too
REFRESHES_A_FRAME = 2  # at 60 Hz and 30 fps


@dataclass
class PassCost:
    """A pass's machine code, and the mean and worst time of its draws on an idle Zero 2.

    A pass that is drawn only while its scene loads has no times.
    """
    name: str
    reads_textures: bool = False
    vc4_threads: int = 0
    vc4_bytes: int = 0
    vc4_vertex_bytes: int = 0
    v3d_threads: int = 0
    v3d_spills: int = 0
    v3d_fills: int = 0
    ms: list[float] = field(default_factory=list)
    pessimistic_ms: list[float] = field(default_factory=list)


@dataclass
class PathCost:
    """One way of drawing a scene: composed in GL, or on the display's planes.

    Instructions and reads are per screen pixel, and traffic is per frame.
    """
    vc4: float = 0
    vc4_worst: float = 0
    vc4_blending: float = 0
    v3d: float = 0
    v3d_worst: float = 0
    v3d_blending: float = 0
    reads: float = 0
    tile_mb: float = 0
    texture_mb: float = 0
    mb_worst: float = 0
    memory_mb: float = 0
    buffers_mb: float = 0  # the part of that memory which the screen is shown from
    plane_mb: list[float] = field(default_factory=list)
    ms: dict[str, list[float]] = field(default_factory=dict)  # mean and worst, by board
    pessimistic_ms: dict[str, list[float]] = field(default_factory=dict)
    passes: list[PassCost] = field(default_factory=list)
    traces: dict[str, str] = field(default_factory=dict)

    @property
    def mb(self) -> float:
        return self.tile_mb + self.texture_mb

    @property
    def scanout_mb(self) -> list[float]:
        return [REFRESHES_A_FRAME * size for size in self.plane_mb]


@dataclass
class Cost:
    scene: str
    variant: str
    gl: PathCost
    planes: PathCost  # the same object, for a scene that has no overlay
    errors: list[str]
    by_day: bool = False

    @property
    def title(self) -> str:
        return f"{self.scene} {self.variant}".strip() + " by day" * self.by_day

    @property
    def memory_mb(self) -> float:
        return max(self.gl.memory_mb, self.planes.memory_mb)


def output_of(*command: str | Path, **environment: str) -> str:
    run = subprocess.run(command, capture_output=True, text=True, check=False,
                         env=os.environ | environment)
    if run.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed ({run.returncode}):\n"
                 f"{run.stdout}{run.stderr[-2000:]}")
    return run.stdout


def results_in(lines: str) -> dict[tuple[str, str], dict[str, Any]]:
    """By scene and variant."""
    return {(result["scene"], result["variant"]): result
            for result in map(json.loads, lines.splitlines())}


def errors_of(metered: dict[str, Any], compiled: dict[str, dict[str, Any]]) -> list[str]:
    """A driver's own refusal says more than the meter's failure to find the shader."""
    errors = []
    for gpu, result in compiled.items():
        if "error" in result:
            errors.append(f"on {gpu}: {result['error']}")
        elif not result["renderer"].startswith(RENDERERS[gpu]):
            errors.append(f"on {gpu}: it ran on '{result['renderer']}', not on the Pi's driver")
    return errors or ([f"in the meter: {metered['error']}"] if "error" in metered else [])


def path_cost(figures: dict[str, Any]) -> PathCost:
    passes = [PassCost(**each) for each in figures.get("passes", [])]
    traces = {title: "".join(line + "\n" for line in lines)
              for title, lines in figures.get("traces", {}).items()}
    return replace(PathCost(**figures), passes=passes, traces=traces)


def cost_of(metered: dict[str, Any], compiled: dict[str, dict[str, Any]], by_day: bool) -> Cost:
    gl = path_cost(metered["gl"])
    planes = path_cost(metered["planes"]) if "planes" in metered else gl
    return Cost(metered["scene"], metered["variant"], gl, planes, errors_of(metered, compiled),
                by_day)


def measure_compiled(build: Path, scenes: list[str], folder: Path) -> list[Cost]:
    """The folder is like that of `make compiled`, and has at least these scenes."""
    weather = os.environ.get("METER_WEATHER", DEAREST_WEATHER)
    compiled = {gpu: results_in((folder / f"{gpu}.jsonl").read_text()) for gpu in RENDERERS}
    runs = [(scene, by_day) for scene in scenes for by_day in (False, True)
            if not by_day or Path(scene).name in DAYLIT_SCENES]

    def meter(scene: str, by_day: bool) -> list[Cost]:
        metered = results_in(output_of(build / "meter", folder, scene, METER_WEATHER=weather,
                                       **{"METER_DAY": "1"} if by_day else {}))
        names = {name for name, _ in metered}
        for gpu, results in compiled.items():
            if unmatched := {key for key in results if key[0] in names} ^ metered.keys():
                sys.exit(f"The meter and the compiler for {gpu} disagree on which variants there "
                         f"are: {sorted(unmatched)}")
        return [cost_of(result, {gpu: results[key] for gpu, results in compiled.items()}, by_day)
                for key, result in metered.items()]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [cost for costs in pool.map(meter, *zip(*runs)) for cost in costs]


def compile_scenes(build: Path, scenes: list[str], folder: Path) -> None:
    """Fills the folder as `make compiled` does its own."""
    def compile_for(gpu: str) -> None:
        (folder / f"{gpu}.jsonl").write_text(output_of(
            ROOT / "tests/rigs/videocore", gpu, build / "arm64/compile", folder / f"{gpu}.json",
            *scenes))

    with ThreadPoolExecutor() as pool:
        list(pool.map(compile_for, RENDERERS))


def measure(build: Path, scenes: list[str]) -> list[Cost]:
    with tempfile.TemporaryDirectory() as folder:
        compile_scenes(build, scenes, Path(folder))
        return measure_compiled(build, scenes, Path(folder))
