"""`moonpanectl play` brings a scene's includes and pictures, in a `bundle` request."""
import contextlib
import io
import os
import re
import select
import socket
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from e2e.daemon import wait_for
from e2e.product import BUILD, render, run, write_files
from e2e.samples import BLUE, GREEN, RED, YELLOW, flat

pytestmark = pytest.mark.daemon(simulated=True, built_in="own")

MEGABYTE = 1 << 20
MAIN = "void main() { gl_FragColor = vec4(TINT, 1); }\n"
PHOTO = "void mainImage(out vec4 o, vec2 p) { o = texture(iChannel0, p / iResolution.xy); }\n"


def tint(colour):
    return "const vec3 TINT = vec3(%d, %d, %d) / 255.0;\n" % tuple(colour)


def including(*names):
    return "".join(f'#include "{name}"\n' for name in names)


def picture(colour):
    data = io.BytesIO()
    Image.new("RGB", (4, 4), tuple(colour)).save(data, "PNG")
    return data.getvalue()


def bundle(entry, files, more=""):
    body = entry + "\n" + "".join(f"file {len(text)} {name}\n{text}"
                                  for name, text in files.items()) + more
    return f"bundle {len(body)}\n{body}".encode()


def held_folders(daemon):
    targets = []
    for link in Path(f"/proc/{daemon.process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            targets.append(os.readlink(link))
    return [Path(path) for path in targets if re.fullmatch(r"/dev/shm/moonpane-play-\w+", path)]


@pytest.mark.optimised
def test_it_plays_what_render_draws(play, folder):
    art = write_files(folder / "my art #1", {
        "nested.glsl": including("lygia/colour/tint.glsl", "lygia/math/half.glsl") + MAIN,
        "lygia/colour/tint.glsl": including("../math/half.glsl") + "const vec3 TINT = vec3(HALF);",
        "lygia/math/half.glsl": "const float HALF = 0.4;",
        "linked.glsl": including("short.glsl", folder / "my art #1/lygia/colour/tint.glsl")
        + MAIN.replace("TINT", "TINT * 2.0"),
        "photo.glsl": PHOTO, "photo.ICHANNEL0.JPG": picture([9, 99, 199]) + bytes(10 * MEGABYTE),
        "scene.ini": "[texture iChannel0]\nfile = maps/a.png\n[pass screen]\nshader = photo.glsl",
        "maps/a.png": picture([200, 100, 0])})
    (art / "short.glsl").symlink_to("lygia/colour/tint.glsl")
    daemon = play()
    for name, colour in {"nested.glsl": [102] * 3, "linked.glsl": [204] * 3,
                         "photo.glsl": [9, 99, 199], ".": [200, 100, 0]}.items():
        daemon.ctl("play", name, cwd=art)
        assert daemon.colour() == colour == list(render(art / name, size="8x8")[4, 4]), name
    assert daemon.status()["scene"] == "my art #1"


@pytest.mark.daemon(built_in="none")
def test_it_reaches_the_scene_folders_of_the_daemon(play, folder):
    daemon = play()
    write_files(folder, {
        "scenes/parts/tint.inc": tint(YELLOW),
        "scenes/parts/all.inc": including("tint.inc"),
        "scenes/work/both-ways.glsl": including("parts/all.inc", "../parts/tint.inc") + MAIN,
        "art/mixed.glsl": including("parts/all.inc", "main.inc"),
        "art/main.inc": MAIN.replace("TINT", "1.0 - TINT")})
    daemon.ctl("play", folder / "scenes/work/both-ways.glsl")
    assert daemon.colour() == YELLOW
    daemon.ctl("play", folder / "art/mixed.glsl")
    assert daemon.colour() == BLUE


def test_messages_name_the_users_own_files(play, folder):
    art = write_files(folder / "art", {
        "typo.glsl": including("parts/typo.inc") + MAIN, "parts/typo.inc": "\nfloat x = nope;\n",
        "lost.glsl": "\n" + including("none.inc"), "../far.inc": tint(BLUE),
        "far.glsl": including("../far.inc") + MAIN, "round.glsl": including("round.glsl"),
        "damaged.glsl": PHOTO, "damaged.iChannel0.png": "no picture",
        "huge.glsl": PHOTO, "huge.iChannel0.png": "",
        "phone.glsl": PHOTO, "phone.iChannel0.HEIC": ""})
    for name in ("huge.iChannel0.png", "phone.iChannel0.HEIC"):
        os.truncate(art / name, 49 * MEGABYTE)
    daemon = play()
    for name, cause in {"typo.glsl": f": {art}/parts/typo.inc:2: ",
                        "lost.glsl": "lost.glsl:2: cannot find 'none.inc'",
                        "far.glsl": "far.glsl:1: '../far.inc' is outside the scene folders",
                        "round.glsl": "'round.glsl' includes itself",
                        "damaged.glsl": f" {art}/damaged.iChannel0.png: not a PNG",
                        "huge.glsl": f"48 MB, and the largest is {art}/huge.iChannel0.png",
                        "none.json#name": "cannot read none.json#name"}.items():
        assert cause in daemon.ctl("play", name, cwd=art, status=1).stderr
    assert daemon.colour() == RED and not held_folders(daemon)
    advice = "heif-convert 'phone.iChannel0.HEIC'"
    assert advice in daemon.ctl("play", art / "phone.glsl").stderr
    assert advice in daemon.log and f" {art}/phone.glsl: " in daemon.log
    assert "/dev/shm" not in daemon.log + str(daemon.status())


@pytest.mark.parametrize("text", [
    '#include "{private}/a.inc"', '#include "../private/a.inc"',
    '#include "{private}/../scenes/shared.inc"', '#if 1\n#include "{private}/a.inc"\n#endif'])
def test_a_reply_does_not_tell_whether_a_file_exists_elsewhere(play, folder, text):
    write_files(folder / "scenes", {"shared.inc": "nonsense\n"})
    daemon = play()
    shader = text.format(private=folder / "private").encode()
    manifest = (b"[texture t]\nfile = textures/grey.png\nreplacement = ../private/a.inc\n"
                b"[pass a]\nshader = none.frag\n")
    bundle = b"a/scene.ini\nfile %d a/scene.ini\n%s" % (len(manifest), manifest)

    def errors():
        with daemon.connect() as client:
            client.send(b"play %d a.glsl\n%s" % (len(shader), shader))
            client.send(b"bundle %d\n%s" % (len(bundle), bundle))
            return [client.receive()["error"] for _ in range(2)]

    without = errors()
    assert "a.glsl" in without[0] or "shared.inc" in without[0]
    assert "none.frag" in without[1]
    write_files(folder / "private", {"a.inc": ""})
    assert errors() == without


def test_the_files_last_as_long_as_the_scene(play, folder):
    art = write_files(folder / "art", {
        "scene.ini": "[parameter style]\nchoices = plain, odd\ndefault = plain\n"
                     "[pass screen]\nshader = a.frag",
        "a.frag": f"#ifdef STYLE_ODD\n{including('odd.inc')}#else\n{tint(YELLOW)}#endif\n{MAIN}",
        "odd.inc": tint(BLUE)})
    daemon = play()
    daemon.ctl("play", art)
    (art / "odd.inc").unlink()
    daemon.ask("set style odd")
    daemon.wait_for_colour(BLUE)
    daemon.ask("power off")
    wait_for(lambda: not daemon.status()["outputs"], "the dark")
    daemon.ask("power on")
    daemon.wait_for_colour(BLUE)
    [held] = held_folders(daemon)
    daemon.ask("scene green")
    wait_for(lambda: not held.exists(), "the files to go")


def test_nothing_outlasts_the_daemon(play):
    left = []
    for end in ("kill", "stop"):
        daemon = play()
        daemon.ask(bundle("a.glsl", {"a.glsl": flat(*BLUE)}))
        left += held_folders(daemon)
        getattr(daemon, end)()
    assert [path.exists() for path in left] == [False, False]


def test_a_bad_bundle_is_refused_whole(play, folder):
    good = {"a.glsl": flat(*BLUE)}
    write_files(folder, {"secret.inc": tint(GREEN)})
    secret = f"{'../' * 8}{folder}/secret.inc"
    daemon = play()
    with daemon.connect() as client:
        for request, cause in [
                (bundle("a.glsl", {**good, f"{folder}/made": "pause\n"}), "not a plain relative"),
                (bundle("a.glsl", {**good, f"../../..{folder}/made": ""}), "not a plain relative"),
                (bundle("a.glsl", good, "link ../made\n"), "not a plain relative"),
                (bundle("a.glsl", good, "link b\nfile 0 b/c\n"), "'b/c' clashes"),
                (bundle("a.glsl", good, "file 0 a.glsl\n"), "'a.glsl' clashes"),
                (bundle("a.glsl", good, "pause\n"), "in place of 'file BYTES NAME'"),
                (bundle("a.glsl", good, "file 9 b\ncut"), "ends too soon"),
                (bundle("a.glsl", {"b" * 1025: ""}), "1024 bytes"),
                (bundle("a.glsl", {f"{n}/a": "" for n in range(1001)}), "2000 files"),
                (bundle(f"../../..{daemon.scenes}/blue.frag", good), "the bundle has no"),
                (bundle(f"a.glsl#/../../../..{daemon.scenes}/blue.frag", {**good, "a.glsl#/b": ""}),
                 "the bundle has no"),
                (bundle("a.glsl", {"a.glsl": including(secret) + MAIN}), "/a.glsl:1: "),
                (b"bundle some\n", "not a number of bytes")]:
            assert cause in client.ask(request)["error"]
        assert client.ask("status")["paused"] is False
        assert "limit of 48 MB" in client.ask(f"bundle {48 * MEGABYTE + 1}")["error"]
    with daemon.connect() as client:
        client.send(bundle("a.glsl", good)[:-1])
        client.socket.shutdown(socket.SHUT_WR)
        assert "cut short" in client.receive()["error"]
    assert daemon.colour() == RED and not held_folders(daemon) and not (folder / "made").exists()


def test_stalled_bundles_make_way(play):
    daemon = play()
    request = bundle("a.glsl", {"a.glsl": flat(*BLUE)})
    with contextlib.ExitStack() as stack:
        stalled = [stack.enter_context(daemon.connect()) for _ in range(70)]
        for client in stalled:
            client.send(request[:-1])
        sockets = {client.socket: client for client in stalled}
        refused = wait_for(lambda: select.select(sockets, [], [], 0)[0], "one to go")
        assert "send this one again" in sockets[refused[0]].receive()["error"]
        daemon.ask(request)
    assert daemon.colour() == BLUE
    wait_for(lambda: len(held_folders(daemon)) == 1, "the others to go")


@pytest.mark.daemon(simulated=False)
@pytest.mark.optimised
def test_watch_follows_saves_mistakes_and_restarts(play, folder):
    art = write_files(folder / "art", {"a.glsl": including("parts/tint.inc") + MAIN,
                                       "parts/tint.inc": tint(YELLOW)})
    said = folder / "said"

    def save_by_rename(name, text):
        write_files(art, {"new": text})
        (art / "new").rename(art / name)

    daemon = play()
    with said.open("w") as output:
        watcher = subprocess.Popen([BUILD / "moonpanectl", "--socket", daemon.socket_path, "play",
                                    "--watch", art / "a.glsl"], stdout=output, stderr=output)
    try:
        daemon.wait_for_colour(YELLOW)
        save_by_rename("parts/tint.inc", tint(BLUE))
        daemon.wait_for_colour(BLUE)
        save_by_rename("a.glsl", including("later/tint.inc") + MAIN)
        wait_for(lambda: "a.glsl:1: cannot find" in said.read_text(), "the mistake")
        assert daemon.colour() == BLUE
        write_files(art, {"later/tint.inc": tint(GREEN)})
        daemon.wait_for_colour(GREEN)
        daemon.stop()
        daemon = play()
        daemon.wait_for_colour(GREEN)
        write_files(art, {"a.glsl": PHOTO})
        wait_for(lambda: said.read_text().count("playing") >= 5, "the noise")
        for colour in (YELLOW, BLUE):
            write_files(art, {"a.iChannel0.PNG": picture(colour)})
            daemon.wait_for_colour(colour)
        assert watcher.poll() is None
    finally:
        watcher.kill()
        watcher.wait()


def test_watch_needs_play_and_a_file(folder):
    nobody = ("--socket", folder / "nobody.sock", "--watch")
    assert "only with 'play'" in run("moonpanectl", *nobody, "status", status=2).stderr
    assert "needs a file" in run("moonpanectl", *nobody, "play", "-", status=1).stderr


def test_moonpanectl_needs_no_graphics_library():
    needed = subprocess.check_output(["ldd", BUILD / "moonpanectl"], text=True)
    assert "cjson" in needed and not re.search("GL|gbm|drm|png|jpeg|webp|freetype", needed)
