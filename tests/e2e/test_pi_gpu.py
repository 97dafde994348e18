"""What Mesa does on a Pi and not on the surfaceless platform. See tests/fakepi."""
import pytest

from e2e.daemon import wait_for
from e2e.product import write_files
from fakepi.boards import panel, pi3
from fakepi.fixtures import SMALL, assert_shows_still, output_of

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="none")]

LARGE = panel(320, 200)
FRAME = 320 * 200 * 4
TRIAL = 256 * 256 * 4
FLAT = "void main() { gl_FragColor = vec4(0.5); }\n"
SHOW = "uniform sampler2D big;\nvoid main() { gl_FragColor = texture2D(big, vec2(0.5)); }\n"


def add_scene(machine, name, keys):
    """Its first pass has these keys."""
    manifest = f"[pass big]\nshader = flat.frag\n{keys}\n[pass screen]\nshader = show.frag\n"
    write_files(machine.root / "scenes" / name,
                {"scene.ini": manifest, "flat.frag": FLAT, "show.frag": SHOW})


def test_variables_start_at_zero_on_a_real_display_too(boot, machine):
    write_files(machine.root / "scenes", {"sum.frag": """
        varying vec2 v_uv;
        void main() {
            vec3 sum;
            for (int i = 0; i < 4; i++) sum += vec3(v_uv, 1.0) / 4.0;
            gl_FragColor = vec4(sum, 1.0);
        }"""})
    boot(pi3(SMALL, capture=True), scene="sum").settled()
    assert_shows_still(machine)


def test_a_light_shader_is_not_refused_because_its_trial_was_held_up(boot, machine):
    write_files(machine.root / "scenes", {"light.frag": """
        uniform float interrupted;
        void main() { gl_FragColor = vec4(interrupted); }"""})
    daemon = boot(pi3(panel(200, 100)), scale="auto")
    assert daemon.ask("scene light")["scene"] == "light"


def test_a_heavy_shader_starts_small_and_a_light_one_after_it_at_full_size(boot, machine):
    """A paused daemon has no run of frames to miss, so only the trial can have chosen the size."""
    write_files(machine.root / "scenes", {
        f"{name}.frag": f"uniform float {name}; void main() {{ gl_FragColor = vec4({name}); }}"
        for name in ("heavy", "light")})
    daemon = boot(pi3(panel(640, 360)), scale="auto")
    daemon.ask("pause")
    for scene, size in ("heavy", "160x90"), ("light", "640x360"):
        daemon.ask(f"scene {scene}")
        wait_for(lambda: daemon.settled()["outputs"][0]["render_size"] == size, size)


@pytest.mark.sanitised
def test_a_scene_cannot_take_the_memory_that_the_second_buffer_needs(boot, machine):
    add_scene(machine, "greedy", "size = 320x400")
    daemon = boot(pi3(LARGE, memory=2 * FRAME + TRIAL + 1000), scene="greedy",
                  more="[playlist]\nscenes = still\n")
    assert daemon.settled()["scene"] == "still"
    assert "no memory left for a 320x400 picture" in daemon.log
    assert len(machine.journal("blocking")) == 1


@pytest.mark.sanitised
@pytest.mark.daemon(built_in="own")
def test_a_mode_gives_way_if_there_is_memory_for_only_one_buffer(boot):
    daemon = boot(pi3(panel(640, 400) + SMALL, memory=6 * FRAME))
    assert output_of(daemon)["mode"] == "96x64@60"


@pytest.mark.sanitised
def test_a_mesh_that_does_not_fit_is_refused_for_that_reason(boot, machine):
    add_scene(machine, "filler", "size = 200x200")
    add_scene(machine, "fine", "grid = 128x128")
    daemon = boot(pi3(SMALL, memory=2 * 96 * 64 * 4 + TRIAL + 1000), scene="filler")
    daemon.settled()
    assert "no memory left for a 128x128 grid" in daemon.refusal("scene fine")


@pytest.mark.sanitised
@pytest.mark.daemon(built_in="own")
def test_a_change_of_scale_allocates_no_buffer_and_frees_what_it_replaces(boot, machine):
    add_scene(machine, "staged", "size = 100%")
    daemon = boot(pi3(LARGE, memory=6 * FRAME), scene="staged")
    for scale in (0.85, 0.5, 0.25, 0.7, 1) * 2:
        daemon.config_path.write_text(f"[display]\nscale = {scale}\n[playlist]\nfade = 0.2s\n")
        daemon.ask("reload")
        size = f"{round(320 * scale)}x{round(200 * scale)}"
        wait_for(lambda: machine.flips() and machine.flips()[-1].source == size, size)
        assert daemon.status()["last_error"] is None
    assert len(machine.journal("framebuffer")) == 2


@pytest.mark.parametrize("uniform", ["crowded", "nearly_crowded"])
@pytest.mark.parametrize("more", ["", "if (gl_FragCoord.x < 1.0) discard;"],
                         ids=["whole", "discarding"])
def test_a_shader_that_vc4_would_skip_is_refused_every_time(boot, machine, uniform, more):
    """One that is nearly too large would go black in every fade, and whenever it is dimmed."""
    write_files(machine.root / "scenes", {"large.frag": f"""
        uniform float {uniform};
        void main() {{ {more} gl_FragColor = vec4({uniform} + 0.5); }}"""})
    daemon = boot(pi3(SMALL))
    daemon.settled()
    for _ in range(2):
        assert "more registers than it has" in daemon.refusal("scene large")


@pytest.mark.daemon(built_in="own")
def test_strips_reach_the_gpu_a_few_at_a_time_behind_a_still_picture(boot, machine):
    add_scene(machine, "slow", "redraw = once\nstrips = 60")
    daemon = boot(pi3(SMALL))
    daemon.settled()
    daemon.ask("scene slow")
    daemon.settled()
    assert machine.journal("job")[-1].draws < 20
