"""Choosing a landscape, and adding and removing the owner's own."""
import io

import numpy as np
import pytest
from PIL import Image

from e2e.outlook import LAND, OUTLOOK, cut_by_hand, photograph, view, without_sky
from e2e.product import decode_png, run, write_files
from e2e.samples import BLUE, RED, YELLOW, flat

pytestmark = [pytest.mark.daemon(simulated=True, built_in="own"),
              pytest.mark.usefixtures("quick_compiler")]

ORANGE = [200, 100, 0]
PLAIN_SKY = [70, 130, 215]


@pytest.fixture
def frame(folder, play):
    write_files(folder / "scenes", OUTLOOK)

    def start(is_dark=False):
        daemon = play("--state-dir", folder / "state", scenes="red, outlook", settles=not is_dark,
                      more="[schedule]\noff = 00:00-24:00" * is_dark)
        daemon.kept = folder / "state/scenes/landscapes"
        return daemon
    return start


def request(command, picture, words=""):
    return f"{command} {len(picture)} {words}\n".encode() + picture


def add(daemon, words, picture=cut_by_hand()):
    return daemon.ask(request("add-landscape", picture, words))


def in_use(daemon):
    landscape = daemon.status()["landscape"]
    return landscape["name"], landscape["facing"]


def files(daemon):
    return sorted(path.name for path in daemon.kept.glob("*"))


def picture_from(daemon, sent):
    with daemon.connect() as client:
        reply = client.ask(sent)
        assert reply["ok"], reply
        return decode_png(client.stream.read(reply["bytes"]))


def test_a_choice_waits_for_its_scene_and_an_added_view_is_shown_until_it_is_removed(frame):
    daemon = frame()
    assert daemon.ask("landscape Lake")["scene"] == "red"
    assert daemon.status()["looping"] and daemon.colour() == RED
    daemon.ask("next")
    daemon.wait_for_colour(BLUE)
    add(daemon, "yard")
    daemon.wait_for_colour(ORANGE)
    assert daemon.status()["looping"]

    daemon.ask("scene red")
    assert add(daemon, "„My garden.PNG“ SW") == {
        "ok": True, "scene": "outlook", "landscape": "My garden"}
    assert daemon.ask("get facing")["value"] == 225
    daemon.stop()
    daemon = frame()
    assert in_use(daemon) == ("My garden", 225)
    daemon.wait_for_colour(ORANGE)

    daemon.ask("remove yard")
    assert in_use(daemon) == ("My garden", 225)
    daemon.ask("remove my garden")
    daemon.wait_for_colour(YELLOW)
    assert in_use(daemon) == ("none", None) and files(daemon) == []
    assert daemon.settled()["last_error"] is None


def test_each_landscape_keeps_its_bearing(frame):
    daemon = frame(is_dark=True)
    add(daemon, "yard 100")
    for words, expected in [("lake", ("lake", None)), ("yard", ("yard", 100)),
                            ("lake north-east", ("lake", 45)), ("yard", ("yard", 100)),
                            ("yard auto", ("yard", None)), ("lake", ("lake", 45)),
                            ("yard", ("yard", None))]:
        daemon.ask(f"landscape {words}")
        assert in_use(daemon) == expected, words
    daemon.ask("set facing 10")
    daemon.ask("landscape none")
    assert in_use(daemon) == ("none", 10)


def test_a_photograph_is_kept_upright_without_its_sky_or_its_metadata(folder, frame):
    daemon = frame(is_dark=True)
    write_files(folder, {"garden.jpg": photograph(), "edited.png": cut_by_hand()})
    assert Image.open(folder / "garden.jpg").getexif().get_ifd(0x8825)
    assert daemon.ctl("add", folder / "garden.jpg").stdout == "garden\n"
    kept = (daemon.kept / "garden.png").read_bytes()
    picture = Image.open(io.BytesIO(kept))
    picture.load()
    assert not picture.info and not picture.getexif() and b"Secret" not in kept
    is_opaque = np.array(picture)[..., 3] > 128
    assert (is_opaque == view()[1][-picture.height:]).mean() > 0.98

    daemon.ctl("add", folder / "edited.png", "by hand")
    edited = np.array(Image.open(daemon.kept / "by hand.png")).astype(int)
    assert abs(edited[1:3, 0] - [ORANGE + [128], ORANGE + [255]]).max() <= 1
    daemon.ctl("landscape", "garden", "W")
    assert daemon.ctl("landscape").stdout.splitlines() == [
        "  none (built-in)", "  lake (built-in)", "  by hand (added)",
        "* garden (added), facing 270"]


def test_the_cut_and_the_thumbnail_show_the_land_under_a_plain_sky(frame):
    daemon = frame(is_dark=True)
    cut = picture_from(daemon, request("cut", photograph()))
    assert abs(cut[:40].mean(axis=(0, 1)) - PLAIN_SKY).max() < 3
    assert abs(cut[-40:].mean(axis=(0, 1)) - LAND).max() < 3
    assert files(daemon) == [] and in_use(daemon) == ("none", None)
    add(daemon, "yard")
    assert abs(picture_from(daemon, "thumbnail yard")[-1, 0] - ORANGE).max() < 6


def test_a_refusal_names_the_cause_and_changes_nothing(folder, frame):
    write_files(folder / "scenes", {"landscapes/harbour.png": cut_by_hand()})
    daemon = frame(is_dark=True)
    add(daemon, "yard 90")
    good, before = cut_by_hand(), daemon.status()["landscape"]
    for sent, cause in [
            (request("add-landscape", without_sky(), "wall"), "photograph"),
            (request("cut", without_sky()), "photograph"),
            (request("add-landscape", photograph()[:2000], "short"), "cannot be read"),
            (request("add-landscape", b"", "empty"), "not a PNG, JPEG or WebP"),
            (request("add-landscape", good, "YARD.jpg"), "already a landscape"),
            (request("add-landscape", good, "lake"), "already a landscape"),
            (request("add-landscape", good, "red"), "already a scene"),
            (request("add-landscape", good, "../up"), "a name cannot"),
            (request("add-landscape", good, ".png"), "the landscape has no name"),
            (request("add-landscape", good, "new left"), "point of the compass"),
            (request("add", flat(1, 1, 0).encode(), "yard"), "already a landscape"),
            (f"add-landscape {49 << 20} big", "limit of 48 MB"), ("cut all", "number of bytes"),
            ("landscape lak", "lake"), ("landscape lake 400", "0 to 360"),
            ("thumbnail lake", "has no picture"), ("remove lake", "was not added"),
            ("remove harbour", "was not added")]:
        assert cause in daemon.refusal(sent), sent[:30]
    assert files(daemon) == ["yard.png"] and daemon.status()["landscape"] == before

    write_files(daemon.kept, {f"{number}.png": good for number in range(19)})
    assert "which is the limit" in daemon.refusal(request("add-landscape", good, "more"))


def test_a_view_that_the_scene_cannot_show_is_taken_back(folder, frame):
    write_files(folder / "scenes", {"outlook/screen.frag": """
        #if !defined LANDSCAPE_NONE && !defined LANDSCAPE_LAKE
        nonsense;
        #endif
        """ + flat(1, 1, 0)})
    daemon = frame()
    assert "screen.frag" in daemon.refusal(request("add-landscape", cut_by_hand(), "yard SW"))
    status = daemon.settled()
    assert (status["scene"], status["looping"]) == ("red", True)
    assert files(daemon) == [] and in_use(daemon) == ("none", None)


@pytest.mark.optimised
def test_a_picture_that_is_given_as_a_shader_points_to_add(folder, frame):
    daemon = frame(is_dark=True)
    small, large = photograph(), photograph() + bytes(2 << 20)
    write_files(folder, {"small.jpg": small, "large.jpg": large, "a.heic": b"\0\0\0\x18ftypheic"})
    messages = [daemon.refusal(request(command, small, "a.jpg")) for command in ("play", "add")]
    for path in folder / "small.jpg", folder / "large.jpg":
        messages += [daemon.ctl("play", path, status=1).stderr,
                     run("moonpane", "check", path, status=1).stderr,
                     run("moonpane", "render", path, "-o", folder / "a.png", status=1).stderr]
    for message in messages:
        assert "is a picture" in message and "moonpanectl add" in message and "UTF" not in message
    assert "heif-convert" in daemon.ctl("add", folder / "a.heic", status=1).stderr


def test_a_phone_sends_a_picture_that_is_larger_than_a_shader(frame, serve):
    daemon = frame(is_dark=True)
    daemon.time.set_running(True)
    web = serve(daemon)
    phone, padded = web.pair(), photograph() + bytes(3 << 20)
    cut = phone.post("/api/picture", request("cut", padded))
    assert cut.headers["Content-Type"] == "image/jpeg" and decode_png(cut.body).shape[1] == 240
    assert "photograph" in phone.post("/api/picture", request("cut", without_sky())).json["error"]
    assert phone.post("/api/picture", request("add-landscape", padded, "yard")).json["ok"]
    assert decode_png(phone.post("/api/request", "thumbnail yard").body).shape[1] == 240
    assert phone.post("/api/picture", headers={"Content-Length": f"{17 << 20}"}).status == 413
    assert web.stranger.post("/api/picture", request("cut", cut_by_hand())).status == 401
    phone.ask("remove yard")
    assert files(daemon) == []
