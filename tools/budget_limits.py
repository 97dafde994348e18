"""The limits that a scene has to keep to, at 1920x1080 and 30 fps."""
from dataclasses import dataclass

from budget_meter import Cost, PathCost


@dataclass(frozen=True)
class Limits:
    """Instructions per screen pixel, and MB of traffic a frame without scanout."""
    vc4: float
    v3d: float
    instructions_worst: float
    mb: float
    mb_worst: float


ZERO_2_MB = 1300 // 30  # what it can move in a frame, at 1.3 GB/s
ANY_SCENE = Limits(100, 100, 200, ZERO_2_MB, ZERO_2_MB)
# In GL, and with planes.
CLOUDY_SKY = Limits(130, 130, 200, 36, ZERO_2_MB), Limits(90, 90, 130, 22, 30)
SKY_SCENES = {"moonlit": CLOUDY_SKY, "clouds": CLOUDY_SKY,
              "moon": (Limits(30, 30, 200, 28, 40), Limits(40, 40, 80, 14, 30))}

MEMORY_MB = 64
FADE_MEMORY_MB = 104
# Two threads allow about 28 values. The first keeps over 50 in its loops. The second also needs
# more, but is only 96x600 and is mostly arithmetic.
MAY_HAVE_ONE_THREAD = {("clouds", "march"), ("clouds", "weather")}


def excesses(checks: list[tuple[float, float, str]]) -> list[str]:
    return [f"{value:.1f} {what}, over the limit of {limit:g}"
            for value, limit, what in checks if value > limit]


def path_faults(name: str, cost: PathCost, limits: Limits) -> list[str]:
    worst = "instructions per pixel in its worst frame"
    checks = {
        "vc4": [(cost.vc4, limits.vc4, "instructions per pixel"),
                (cost.vc4_worst, limits.instructions_worst, worst),
                (cost.mb, limits.mb, "MB of traffic a frame"),
                (cost.mb_worst, limits.mb_worst, "MB of traffic in its worst frame")],
        "v3d": [(cost.v3d, limits.v3d, "instructions per pixel"),
                (cost.v3d_worst, limits.instructions_worst, worst)],
    }
    return [f"{name} on {gpu}: {excess}" for gpu in checks for excess in excesses(checks[gpu])]


def faults(cost: Cost) -> list[str]:
    in_gl, with_planes = SKY_SCENES.get(cost.scene, (ANY_SCENE, ANY_SCENE))
    found = path_faults("in GL", cost.gl, in_gl)
    if cost.planes is not cost.gl or cost.scene in SKY_SCENES:
        found += path_faults("with planes", cost.planes, with_planes)
    memory = excesses([(cost.memory_mb, MEMORY_MB, "MB of GPU memory")])
    return found + [f"needs {excess}" for excess in memory]


def shader_faults(cost: Cost) -> list[str]:
    """These hold for built-in scenes only. V3D compiles a shader that spills up to eight times."""
    found = []
    for each in cost.gl.passes:
        if (each.reads_textures and each.vc4_threads < 2
                and (cost.scene, each.name) not in MAY_HAVE_ONE_THREAD):
            found.append(f"reads textures with one thread on vc4, in the pass '{each.name}'")
        if each.v3d_spills:
            found.append(f"spills registers on v3d, in the pass '{each.name}'")
    return found


def fade_memory_mb(costs: list[Cost]) -> float:
    """The most that any fade needs: the two largest scenes, as if they shared no texture.

    They do share the screen's buffers. An overlay plane keeps its buffers through a fade.
    """
    own: dict[str, float] = {}
    buffers = 0.0
    for cost in costs:
        for path in cost.gl, cost.planes:
            own[cost.scene] = max(own.get(cost.scene, 0), path.memory_mb - path.buffers_mb)
            buffers = max(buffers, path.buffers_mb)
    return sum(sorted(own.values())[-2:]) + buffers
