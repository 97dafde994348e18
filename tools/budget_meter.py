"""Runs the Pi's shader compilers and the meter, and gathers what each scene costs."""
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RENDERERS = {"vc4": "VC4", "v3d": "V3D 4"}
REFRESHES_A_FRAME = 2  # at 60 Hz and 30 fps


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

    @property
    def title(self) -> str:
        return f"{self.scene} {self.variant}".strip()

    @property
    def memory_mb(self) -> float:
        return max(self.gl.memory_mb, self.planes.memory_mb)


def results_of(*command: str | Path) -> list[dict[str, Any]]:
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed ({run.returncode}):\n"
                 f"{run.stdout}{run.stderr[-2000:]}")
    return [json.loads(line) for line in run.stdout.splitlines()]


def errors_of(metered: dict[str, Any], compiled: dict[str, dict[str, Any]]) -> list[str]:
    """A driver's own refusal says more than the meter's failure to find the shader."""
    errors = []
    for gpu, result in compiled.items():
        if "error" in result:
            errors.append(f"on {gpu}: {result['error']}")
        elif not result["renderer"].startswith(RENDERERS[gpu]):
            errors.append(f"on {gpu}: it ran on '{result['renderer']}', not on the Pi's driver")
    return errors or ([f"in the meter: {metered['error']}"] if "error" in metered else [])


def measure(build: Path, scenes: list[str]) -> list[Cost]:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        def compile_for(gpu: str) -> list[dict[str, Any]]:
            return results_of(ROOT / "tests/rigs/videocore", gpu, build / "arm64/compile",
                              f"{folder}/{gpu}.json", *scenes)

        compiled = list(pool.map(compile_for, RENDERERS))
        by_scene = pool.map(lambda scene: results_of(build / "meter", folder, scene), scenes)
        metered = [result for results in by_scene for result in results]
    costs = []
    for result, *on_gpus in zip(metered, *compiled, strict=True):
        gl = PathCost(**result["gl"])
        planes = PathCost(**result["planes"]) if "planes" in result else gl
        errors = errors_of(result, dict(zip(RENDERERS, on_gpus)))
        costs.append(Cost(result["scene"], result["variant"], gl, planes, errors))
    return costs
