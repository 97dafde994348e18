"""`preview`: the small picture for a page. tools/timeline.py holds it to costing no frame."""
import numpy as np
import pytest
from PIL import Image

from e2e import overlaid
from e2e.product import write_files
from e2e.samples import flat

pytestmark = [pytest.mark.daemon(simulated=True, built_in="own"),
              pytest.mark.usefixtures("quick_compiler")]

# Lines one pixel wide, in each of the three places that a column of the preview covers.
LINES = "void main() { gl_FragColor = vec4(step(mod(gl_FragCoord.x, 100.0), 1.0)); }"
CLEAR = "void main() { gl_FragColor = vec4(0.0); }"
SCENES = {**overlaid.SCENES, "grey.frag": flat(0.5, 0.5, 0.5),
          **overlaid.scene("lines", base=LINES, overlay=CLEAR)}


@pytest.fixture
def showing(folder, start):
    write_files(folder / "scenes", SCENES)

    def start_showing(scene, size, config=""):
        daemon = start(f"--headless={size}", "--scene", scene,
                       config=f"[display]\nscale = 1\n{config}")
        daemon.settled()
        return daemon

    return start_showing


def test_it_is_small_upright_and_undimmed_and_leaves_a_still_picture_asleep(showing):
    daemon = showing("veil", "400x800", "rotate = 90")
    daemon.ask("brightness 5")
    daemon.time.run(5)
    frames = daemon.status()["frames"]
    reply, picture = daemon.preview()
    assert (reply["scene"], reply["fading"]) == ("veil", False)
    assert picture.shape[:2] == (reply["height"], reply["width"]) == (320, 640)
    assert np.abs(picture - overlaid.expected(640, 320))[..., :2].mean() < 2
    daemon.time.run(5)
    assert daemon.status()["frames"] == frames


@pytest.mark.optimised
def test_no_star_falls_between_its_pixels(showing):
    row = showing("lines", "1920x90").preview()[1][15, :, 1]
    light = [row[max(0, x // 3 - 1):x // 3 + 2].sum() for x in range(0, 1900, 100)]
    assert light == pytest.approx([255 / 3] * len(light), rel=0.3)


def test_it_follows_a_fade_has_the_clock_and_needs_a_picture(showing, folder):
    daemon = showing("restless", "160x90", "[playlist]\nfade = 5\n[overlay]\ntext = H\nsize = 40%")
    with daemon.connect() as client:
        client.send("preview")  # the scene changes under it
        daemon.ask("scene grey")
        client.stream.read(client.receive()["bytes"])
    daemon.time.run(1)
    reply, picture = daemon.preview()
    assert (reply["scene"], reply["fading"]) == ("grey", True)
    assert abs(np.median(picture) - 128) < 2 and picture.max() > 220
    daemon.ctl("preview", folder / "a.jpg")
    assert Image.open(folder / "a.jpg").format == "JPEG"
    daemon.ask("power off")
    daemon.time.run(10)
    assert "off" in daemon.refusal("preview")
