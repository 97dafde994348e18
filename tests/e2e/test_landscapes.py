"""The manifest's key `landscape`: an owner's pictures and panoramas as choices of a parameter."""
import functools
import io

import numpy as np
import pytest
from PIL import Image

from e2e import photographs as photo
from e2e.daemon import wait_for
from e2e.product import render, run, write_files
from e2e.samples import BLUE, GREEN, RED

pytestmark = pytest.mark.daemon(simulated=True, built_in="none")

# The left half shows the texture over blue. The right half shows what a key pass's vertex shader
# got of the layout, a number in each quarter of the height, and the wind in the last column.
SCENE = {
    "view/scene.ini": """
        [parameter view]
        choices = none, Lake
        default = none
        [parameter level]
        default = 0
        [parameter facing]
        type = angle
        choices = auto
        default = auto
        [parameter wind]
        type = angle
        default = 0
        weather = wind-from
        facing = facing
        [texture land]
        file = textures/black.png
        landscape = view
        [pass key]
        shader = key.frag
        vertex = key.vert
        redraw = keys
        strips = 1
        filter = nearest
        [pass screen]
        shader = screen.frag
        """,
    "view/key.vert": """
        attribute vec2 a_position;
        uniform vec4 land_layout;
        varying vec4 v_layout;
        varying float v_row;
        void main() {
            v_layout = land_layout;
            v_row = 2.0 - 2.0 * a_position.y;
            gl_Position = vec4(a_position, 0.0, 1.0);
        }""",
    "view/key.frag": """
        varying vec4 v_layout;
        varying float v_row;
        void main() {
            float number = dot(v_layout, vec4(equal(vec4(floor(v_row)), vec4(0, 1, 2, 3))));
            float code = floor((number + 100.0) * 100.0 + 0.5);
            float kind = 0.0;
        #if defined VIEW_FLAT
            kind = 1.0;
        #elif defined VIEW_PANORAMA
            kind = 2.0;
        #endif
            gl_FragColor = vec4(floor(code / 256.0), mod(code, 256.0), kind, 255.0) / 255.0;
        }""",
    "view/screen.frag": """
        uniform sampler2D land, key_after;
        uniform float wind;
        varying vec2 v_uv;
        void main() {
            vec4 texel = texture2D(land, v_uv * vec2(2.0, 1.0));
            gl_FragColor = v_uv.x > 0.9 ? vec4(mod(wind, 360.0) / 360.0)
                         : v_uv.x > 0.6 ? texture2D(key_after, v_uv)
                         : vec4(texel.rgb + vec3(0.0, 0.0, 1.0 - texel.a), 1.0);
        }""",
}
BLACK = [0, 0, 0]
SPHERICAL = "[landscape]\ntype = spherical\nmaptex = map.png\n"


def encode(pixels, kind="PNG", **options):
    data = io.BytesIO()
    Image.fromarray(np.asarray(pixels, np.uint8)).save(data, kind, **options)
    return data.getvalue()


def view(colour, width=80, height=60):
    """Land in the lower third, and a tower from half way up. The hidden sky is white."""
    pixels = np.full((height, width, 4), (255, 255, 255, 0))
    pixels[height * 2 // 3:] = pixels[height // 2:, :width // 8] = (*colour, 255)
    return encode(pixels)


def draw(folder, files, name, *options, **parameters):
    write_files(folder, {**SCENE, **{f"landscapes/{path}": data for path, data in files.items()}})
    return render("view", "--scene-dir", folder, *options, size="160x32", view=name, **parameters)


def layout_in(picture):
    """The four numbers, and 0, 1 or 2 for no macro, the flat one or the panorama's."""
    codes = picture[4::8, 120]
    return list((codes[:, 0] * 256 + codes[:, 1]) / 100 - 100), codes[0, 2]


def choices(daemon):
    return daemon.ask("get view")["parameters"][0]["choices"]


@pytest.mark.parametrize("files, name, layout, kind", [
    ({"a.png": view(RED)}, "none", [0, 0, 0, 0], 0),
    ({"a.png": view(RED)}, "a", [80 / 31, 20 / 31, 0, 0.13 / 0.2126], 1),
    ({"a.png": view((9, 9, 9), 8192, 60)}, "a", [4096 / 16, 10 / 16, 0, 3], 1),
    ({"a/landscape.ini": SPHERICAL, "a/map.png": view(GREEN)}, "a", [90, -36, 3, 0.5], 2),
    ({"a/landscape.ini": SPHERICAL + "angle_rotatez=-100\nmaptex_top=40\nmaptex_bottom=-20\nstray",
      "a/map.png": view(GREEN)}, "a", [350, -20, 11, 0.5], 2),
])
def test_the_layout_reaches_the_first_key(folder, files, name, layout, kind):
    assert layout_in(draw(folder, files, name)) == (pytest.approx(layout, abs=0.011), kind)


def test_the_hidden_sky_leaves_no_fringe(folder):
    picture = draw(folder, {"a.png": view(RED, 5000, 70)}, "a")[:, :80]
    assert list(picture[0, 40]) == BLUE and list(picture[-1, 40]) == RED
    assert picture[..., 1].max() == 0


@pytest.mark.parametrize("place, facing, bearing", [("50,0", "auto", 180), ("-30,0", "auto", 0),
                                                    ("50,0", 70, 70)])
def test_a_flat_picture_holds_the_wind_still(folder, place, facing, bearing):
    picture = draw(folder, {"a.png": view(RED)}, "a", f"--location={place}",
                   "--date=2026-06-01T07:00Z", "--weather=wind-from=200", facing=facing)
    assert picture[0, -1, 0] * 360 / 255 == pytest.approx((200 - bearing + 90) % 360, abs=2)


def test_check_reports_each_broken_landscape(folder):
    causes = {"old/landscape.ini": "old_style; use a Stellarium landscape with 'type = spherical'",
              "out/landscape.ini": "is not a file inside its folder",
              "link/landscape.ini": "is not a file inside its folder",
              "short.png": "damaged PNG", "empty.png": "erase only its sky",
              "wall.jpg": "a clear or evenly grey sky along the whole top edge"}
    write_files(folder, SCENE)
    write_files(folder / "landscapes", {
        "good.png": view(RED), "old/landscape.ini": SPHERICAL.replace("spherical", "old_style"),
        "out/landscape.ini": SPHERICAL.replace("map.png", "../good.png"),
        "link/landscape.ini": SPHERICAL, "short.png": view(RED)[:-40],
        "empty.png": encode(np.zeros((9, 9, 4))),
        "wall.jpg": encode(np.full((90, 90, 3), (160, 90, 60)), "JPEG")})
    (folder / "landscapes/link/map.png").symlink_to("../good.png")
    lines = run("moonpane", "check", "--scene-dir", folder, "view", status=1).stderr.splitlines()
    for path, cause in causes.items():
        assert any(f"landscapes/{path}: " in line and cause in line for line in lines), lines
    assert "6 of its landscapes" in lines[-1]


@functools.cache
def garden(sky):
    land = photo.land_of(sky, 800, 600)
    return photo.photograph(photo.sky_of(sky, 800, 600), land), land


@pytest.mark.parametrize("sky, turn", [(photo.BLUE_SKY, 0), (photo.GREY_SKY, 1)])
def test_the_sky_of_a_photograph_is_cut_out(folder, sky, turn):
    pixels, land = garden(sky)
    exif = Image.Exif()
    exif[0x112] = 6 if turn else 1
    write_files(folder, {**SCENE, "landscapes/a.jpg": encode(
        np.rot90(pixels, turn), "JPEG", quality=92, exif=exif)})
    (shape, horizon, _, _), _ = layout_in(draw(folder, {}, "a"))
    rows = round(800 / shape / 2) * 2
    first = np.flatnonzero(land[..., 3].max(axis=1))[0]
    assert rows == pytest.approx(600 - first, abs=6)
    assert horizon * rows == pytest.approx(600 * (1 - photo.HORIZON), abs=6)

    picture = render("view", "--scene-dir", folder, size=f"1600x{rows}", view="a")[:, :800]
    truth = (land[..., :3] + (1 - land[..., 3:] / 255) * BLUE)[-rows:]
    error = np.abs(picture - truth).max(axis=2)
    for x, y in (photo.WINDOW, photo.WALL, photo.POND, photo.FAR_HILL, photo.UNDER_THE_WIRE):
        assert error[round(y * 600) - 600, round(x * 800)] < 12, (x, y)
    assert (error[land[-rows:, :, 3] == 0] > 60).mean() < 0.02, "old sky is left"
    assert (error[land[-rows:, :, 3] == 255] > 60).mean() < 0.02, "the land has holes"


def test_a_photograph_with_no_good_cut_is_refused(folder):
    pixels, land = garden(photo.BLUE_SKY)
    sky = photo.sky_of(photo.BLUE_SKY, 800, 600)
    blobs = Image.fromarray(np.random.default_rng(1).integers(0, 255, (30, 24), np.uint8))
    cloud = np.clip(np.asarray(blobs.resize((800, 600), Image.BICUBIC)) / 50 - 3, 0, 1)[..., None]
    cloud[:60] = 0
    cases = {"cloudy": (photo.photograph(sky + cloud * (250 - sky), land), "cloud"),
             "night": (pixels / 4, "no even, daytime sky"),
             "sunset": (pixels[..., ::-1], "no even, daytime sky"),
             "sky": (sky, "no land"), "tiny": (pixels[::40, ::40], "too small")}
    write_files(folder, {**SCENE, **{f"landscapes/{name}.jpg": encode(case[0], "JPEG")
                                     for name, case in cases.items()}})
    log = run("moonpane", "check", "--scene-dir", folder, "view", status=1).stderr
    for name, (_, cause) in cases.items():
        assert cause in log.split(f"/{name}.jpg: ")[1].split(";")[0]


@pytest.fixture
def showing(folder, play):
    write_files(folder / "scenes", {**SCENE, "landscapes/Château d'Œx.PNG": view(RED),
                                    "landscapes/bad.jpg": "text", "landscapes/lake.png": view(RED),
                                    "landscapes/.hidden.png": "", "landscapes/notes.txt": ""})
    return lambda **options: play("--state-dir", folder / "state", scenes="view", **options)


def wait_for_land(daemon, colour):
    wait_for(lambda: list(daemon.screenshot()[-1, 10]) == colour, f"land of {colour}")


def test_a_choice_follows_its_file_and_outlasts_a_restart(showing):
    daemon = showing()
    name, path = "Château d'Œx", daemon.scenes / "landscapes/Château d'Œx.PNG"
    assert choices(daemon) == ["none", "Lake", "bad", name]
    daemon.ctl("set", "view", name)
    wait_for_land(daemon, RED)
    assert "bad.jpg: " in daemon.refusal("set view bad")
    assert daemon.ask("get view")["value"] == name

    for spoil, cause in ((lambda: path.write_text("text"), path.name), (path.unlink, "no longer")):
        spoil()
        wait_for_land(daemon, BLACK)
        assert cause in daemon.log.split("plays with view = none")[-1]
        daemon.ask("set level 1")
        path.write_bytes(view(GREEN))
        wait_for_land(daemon, GREEN)
    daemon.stop()
    assert showing().ask("get view")["value"] == name


def test_a_scene_starts_without_its_broken_landscape(showing):
    daemon = showing(more="[scene view]\nview = bad")
    assert (daemon.status()["scene"], daemon.ask("get view")["value"]) == ("view", "none")
    assert daemon.log.count("view plays with view = none") == 1
    assert daemon.errors()["view"] is None
    daemon.ask("reset")


def test_a_new_landscape_can_be_chosen_while_the_screen_is_off(showing):
    daemon = showing()
    daemon.ask("power off")
    write_files(daemon.scenes, {"landscapes/new/landscape.ini": SPHERICAL,
                                "landscapes/new/map.png": view(GREEN)})
    wait_for(lambda: "new" in str(daemon.ask("list")), "the new choice")
    daemon.ask("set view new")
    daemon.ask("power on")
    daemon.settled()
    wait_for_land(daemon, GREEN)
    write_files(daemon.scenes, {"landscapes/new/map.png": view(RED)})
    wait_for_land(daemon, RED)
