"""moonpane-web, as the page uses it. Its own time is simulated, so that no deadline passes."""
import contextlib
import hashlib
import io
import json
import os
import re
import select
import signal
import socket
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from e2e import samples
from e2e.almanac import seconds
from e2e.daemon import install, wait_for
from e2e.product import ROOT, TIMEOUT, built, run, write_files
from e2e.web import Phone, finish, stored_phones

pytestmark = [pytest.mark.daemon(built_in="none"), pytest.mark.optimised,
              pytest.mark.usefixtures("quick_compiler")]
# It is black until it is lit.
SPECKLED = {"a b/scene.ini": "[parameter lit]\ndefault = 0\n[pass screen]\nshader = a.frag",
            "a b/a.frag": """uniform float lit; void main() {
                float noise = fract(sin(dot(gl_FragCoord.xy, vec2(12.3, 78.1))) * 4375.8);
                gl_FragColor = vec4(vec2(floor(lit) * (0.3 + noise)), 0, 1); }"""}


@pytest.fixture
def daemon(play):
    return play(more="[location]\nplace = Leeds, England")


def colour_of(response):
    assert response.status == 200 and response.headers["Content-Type"] == "image/jpeg"
    picture = Image.open(io.BytesIO(response.body))
    return [round(level / 255) * 255 for level in picture.resize((1, 1)).getpixel((0, 0))]


def fnv(text):
    value = 0xcbf29ce484222325
    for byte in text.encode():
        value = (value ^ byte) * 0x100000001b3 % 2 ** 64
    return value


def names(phone):
    return [(item["name"], item["is_this"]) for item in phone.get("/api/phones").json["phones"]]


@pytest.mark.sanitised
def test_the_page_is_served_and_an_upgrade_is_seen(folder, serve):
    program = install(built("moonpane-web"), folder / "program", None)
    page = write_files(folder / "program/data/web", {
        "index.html": "old", "lib/a.js": "", "a.webmanifest": "{}", "a.txt": "", ".a.js": "",
        "folder.js/a.css": "", "../secret.js": ""})
    visitor = serve(program=program).stranger
    first = visitor.get("/")
    assert (first.body, first.headers["Cache-Control"]) == (b"old", "no-cache")
    cached = {"If-None-Match": first.headers["ETag"]}
    assert visitor.get("/", cached).status == 304
    before = (page / "index.html").stat()
    (page / "new").write_text("new")
    os.utime(page / "new", ns=(before.st_atime_ns, before.st_mtime_ns))
    (page / "new").replace(page / "index.html")
    assert visitor.get("/?a=b", cached).body == b"new"
    assert visitor.fetch("HEAD", "/").headers["Content-Length"] == "3"
    assert visitor.get("/lib/a.js").headers["Content-Type"].startswith("text/javascript")
    assert visitor.get("/a.webmanifest").headers["Content-Type"] == "application/manifest+json"
    for path in ("/a.txt", "/.a.js", "/folder.js", "/lib/", "/none.js", "/../secret.js",
                 "/%2e%2e/secret.js", "/lib/..%2f..%2fsecret.js"):
        assert visitor.get(path).status == 404, path
    assert visitor.get("/a.txt%00.js").status in (400, 404)  # by libmicrohttpd's version
    assert visitor.post("/").headers["Allow"] == "GET"


def test_systemd_can_pass_the_socket(folder):
    with socket.create_server(("127.0.0.1", 0)) as listener, \
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(folder / "notify"))
        manager.settimeout(TIMEOUT)
        server = subprocess.Popen(
            ["sh", "-c", 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0', "sh", built("moonpane-web"),
             "--socket", folder / "control.sock"], stdin=listener, stdout=subprocess.DEVNULL,
            env={**os.environ, "NOTIFY_SOCKET": str(folder / "notify"),
                 "STATE_DIRECTORY": str(folder)})
        try:
            assert manager.recv(100) == b"READY=1"
            address = "%s:%d" % listener.getsockname()
            with socket.create_connection(listener.getsockname(), TIMEOUT) as connection:
                connection.sendall(b"GET / HTTP/1.0\r\nHost: pi\r\n\r\n")
                assert connection.makefile("rb").read().endswith(
                    (ROOT / "data/web/index.html").read_bytes())
            assert "already in use; name another" in run(
                "moonpane-web", "--listen", address, "--state-dir", folder, status=1).stderr
        finally:
            server.terminate()
            assert server.wait(TIMEOUT) == 0
    assert "such as 127.0.0.1:" in run("moonpane-web", "--listen", "8080", status=2).stderr


def test_it_links_nothing_for_graphics_or_fonts():
    libraries = subprocess.check_output(["ldd", built("moonpane-web")], text=True)
    assert "libmicrohttpd" in libraries
    assert not re.findall("EGL|GLES|gbm|drm|freetype|fontconfig|raqm|png|jpeg|webp", libraries)


def test_phones_stay_paired_until_they_are_removed(daemon, serve):
    web = serve(daemon, simulated=True)
    assert set(web.stranger.post("/api/pair/ask").json) == {"ok", "seconds"}
    code = daemon.ask("pair")["code"]
    for form in ({"code": f"{(int(code) + 1) % 10 ** 6:06}"}, {"code": code, "name": "é" * 61},
                 {"code": f"{code}\npower off"}, {"code": int(code)}, "[", ""):
        response = web.stranger.post("/api/pair", form)
        assert response.json["error"] and "Set-Cookie" not in response.headers, form
    form = {"code": f"{code[:3]}\u202f{code[3:]}", "name": " <b>Zoë's\n\x1b[2J \"📱\" "}
    cookie = web.stranger.post("/api/pair", form).headers["Set-Cookie"]
    token = re.fullmatch(rf"moonpane-{web.port}=(\w{{64}}); Path=/api; Max-Age=34560000; "
                         "HttpOnly; SameSite=Strict", cookie)[1]
    assert not web.stranger.post("/api/pair", form).json["ok"]
    web.kill()
    stored = (web.state / "phones.json").read_text()
    assert token not in stored + web.log and hashlib.sha256(token.encode()).hexdigest() in stored
    assert "\x1b" not in web.log

    web = serve(daemon, simulated=True, port=web.port)
    first = Phone(web, token)
    assert first.get("/api/phones").headers["Set-Cookie"] == cookie
    others = f"a=\"b; moonpane={'0' * 64}; odd; moonpane-1={token}; z=1"
    assert web.stranger.get("/api/phones", {"Cookie": others}).status == 200
    with first.events() as first_events:
        second = web.pair("")
        assert first_events.until("phones")
        assert names(second) == [("<b>Zoë's ?[2J \"📱\"", False), ("Phone", True)]
        second.post("/api/pair", {"code": daemon.ask("pair")["code"], "name": "é" * 60})
        assert names(second)[1:] == [("é" * 60, True)]

        removal = {"id": first.get("/api/phones").json["phones"][0]["id"]}
        (web.state / "phones.json.tmp").mkdir()
        assert "could not be saved" in second.post("/api/phones/remove", removal).json["error"]
        (web.state / "phones.json.tmp").rmdir()
        upload = first.begin("POST", "/api/request", "power", {"Content-Length": 9})
        with second.events() as second_events:
            assert second.post("/api/phones/remove", removal).json["ok"]
            assert second_events.until("phones") and not first_events.until("no such event")
    upload.send(b" off")
    assert finish(upload).status == 401 and daemon.status()["power"] == "on"
    assert "not paired" in second.post("/api/phones/remove", removal).json["error"]
    web.kill()
    web = serve(daemon, simulated=True)
    assert Phone(web, token).get("/api/phones").status == 401
    assert names(Phone(web, second.token)) == [("é" * 60, True)]


def test_a_full_damaged_or_newer_file_of_phones(folder, serve):
    path = folder / "web/phones.json"
    full = stored_phones(*(f"{number:064}" for number in range(32)))
    write_files(folder, {"web/phones.json": full})
    web = serve()
    assert len(names(Phone(web, f"{31:064}"))) == 32
    assert "Remove one" in web.stranger.post("/api/pair/ask").json["error"]
    assert "Remove one" in web.stranger.post("/api/pair", {"code": "123456"}).json["error"]
    web.stop()
    for text, suffix in (full[:-9], "damaged"), (full.replace('t": 1', 't": 2'), "newer"):
        path.write_text(text)
        web = serve()
        assert Phone(web, f"{31:064}").get("/api/phones").status == 401
        assert Path(f"{path}.{suffix}").read_text() == text and "set aside" in web.log
        web.stop()
    path.mkdir()
    assert "cannot read" in run("moonpane-web", "--state-dir", path.parent, "--listen",
                                "127.0.0.1:0", status=1).stderr


def test_one_request_at_a_time_reaches_the_daemon(daemon, serve):
    phone = serve(daemon, simulated=True).pair()
    assert phone.ask("scene dial\r\n")["scene"] == "dial"
    assert phone.ask("list") == daemon.ask("list")
    assert phone.ask("config set playlist.fade 1s")["trial"] is None
    for request in "config set display.rotate 90", "Config 'SET' Display.Rotate \u201c180\u201d":
        assert phone.ask(request)["trial"]["key"] == "display.rotate"
        assert phone.ask("config undo")["value"] == "auto"
    assert phone.refusal("config set no.such 1") == daemon.refusal("config set no.such 1")
    assert phone.refusal("set level 7") == daemon.refusal("set level 7")
    for request in "STATUS", "'status'", "\ufeffstatus":
        assert set(daemon.status()) - set(phone.ask(request)) == {"scene_folders"}
    for request in ("pair", "Pair check 1", '"pair"', "\u200bpair", "\ufeffwatch", "bundle 0",
                    "screenshot", "preview", "card a b c d e", "card off"):
        assert "cannot be sent from a phone" in phone.refusal(request), request
    for request in ("status\npower off", "\npower off", "status\rpower off", "status\0\npower off",
                    "play 1\na\npower off\n", "play x\npower off\n", "play 99\nshort", "",
                    "play 2000000\npower off\n", "get " + "a" * 5000 + "\npower off"):
        assert phone.refusal(request)
    assert daemon.status()["power"] == "on"
    shader = samples.flat(1, 1, 0).ljust(1 << 20)
    assert phone.ask(f"play {len(shader)} 'my own'\n{shader}")["scene"] == "my own"
    daemon.wait_for_colour(samples.YELLOW)
    shader = samples.flat(0, 0, 1)
    assert phone.ask(f"add {len(shader)} sea\n{shader}")["scene"] == "sea"
    assert phone.ask("remove sea") and "sea" not in daemon.errors()


def test_messages_name_files_without_their_folders(folder, play, serve):
    words = 'a /b/c "error":"/d/e"'
    daemon = play(more="[weather]\nurl = nonsense\n[overlay]\nfont = /home/ann/mine.ttf")
    phone = serve(daemon).pair()
    with phone.events() as page:
        told = [phone.ask("status"), phone.ask("reload"), page.until("error"),
                phone.refusal("scene typo"), phone.ask("list")]
    for each, name in zip(told, ("red.frag", "moonpane.conf:", "error", "typo.frag:3", "typo")):
        assert name in str(each) and not re.search(f"{folder.name}|/ann", str(each))
    assert " http://192.168.1.5:8080/v1/forecast" in str(told[1])
    assert phone.ask(f"config set overlay.text '{words}'")["value"] == words


def test_a_slow_request_holds_up_no_other(play, serve):
    daemon = play(simulated=True)
    phone = serve(daemon, simulated=True).pair()
    slow = phone.begin("POST", "/api/request", "scene green")
    wait_for(lambda: phone.ask("status")["fading"], "the load", step=0)
    assert not select.select([slow.sock], [], [], 0)[0]
    wait_for(lambda: select.select([slow.sock], [], [], 0)[0], "the reply")
    assert finish(slow).json["scene"] == "green"


def test_pages_share_a_watch_and_outlast_the_daemon(daemon, play, serve):
    web = serve(daemon, simulated=True)
    phone = web.pair()
    with contextlib.ExitStack() as stack:
        pages = [stack.enter_context(phone.events()) for _ in range(16)]
        assert phone.get("/api/events").status == 429
        wait_for(lambda: web.sockets() == 17, "one connection to the daemon")
        daemon.ask("pause")
        web.time.run(200)
        for page in pages:
            assert page.until("pause")["paused"] and page.until("ping")
    wait_for(lambda: web.sockets() == 0, "every connection to end")

    with phone.events() as page:
        daemon.process.send_signal(signal.SIGSTOP)
        upload = phone.begin("POST", "/api/request", f"play {1 << 20}\n" + " " * (1 << 20))
        wait_for(lambda: web.sockets() == 4, "the upload to be passed on")
        assert names(phone)
        daemon.kill()
        assert not page.until("no such event") and finish(upload).status == 503
    for path in "events", "preview", "sky", "thumbnail?scene=red":
        assert phone.get(f"/api/{path}").status == 503
    assert "not running" in phone.refusal("status")
    web.daemon = play()
    with phone.events() as page:
        phone.ask("scene blue")
        assert page.until("scene")["scene"] == "blue"
        web.stop()


def test_previews_are_shared_and_kept_as_thumbnails(daemon, serve):
    web = serve(daemon, simulated=True)
    phone = web.pair()
    together = [phone.begin("GET", "/api/preview") for _ in range(3)]
    assert [colour_of(finish(each)) for each in together] == 3 * [samples.RED]
    daemon.ask("scene green")
    daemon.settled()
    assert colour_of(phone.get("/api/preview")) == samples.RED
    web.time.run(1.1)
    assert colour_of(phone.get("/api/preview")) == samples.GREEN
    with phone.events() as page:
        phone.get("/api/preview")
        daemon.ask("scene red")
        assert page.until("scene") and daemon.settled()
        assert colour_of(phone.get("/api/preview")) == samples.RED
    daemon.ask("scene green")
    daemon.settled()

    def look(scene):
        web.time.run(1.1)
        phone.get("/api/preview")
        response = phone.get(f"/api/thumbnail?scene={scene}")
        return response.status == 200 and colour_of(response)

    def kept():
        return {path: path.stat().st_ino for path in (web.state / "thumbnails").glob("*.jpg")}

    with phone.events() as page:
        assert wait_for(lambda: look("green"), "a thumbnail") == samples.GREEN
        before = kept()
        assert [look("green"), look("green"), look("red")] == [samples.GREEN] * 2 + [False]
        assert kept() == before and len(before) == 1
        daemon.ask(f"play {len(samples.SNOW)} green\n{samples.SNOW}".encode())
        daemon.settled()
        assert page.until("scene") and [look("green") for _ in range(3)] == [samples.GREEN] * 3

        write_files(daemon.scenes, SPECKLED)
        daemon.ask("scene 'a b'")
        assert wait_for(lambda: look("a%20b"), "a black thumbnail") == [0, 0, 0]
        daemon.ask("set lit 1")
        wait_for(lambda: look("a%20b") == samples.YELLOW, "a better one")
        write_files(daemon.scenes, {"a b/a.frag": samples.flat(0, 0, 1)})
        wait_for(lambda: look("a%20b") == samples.BLUE, "the edited scene")
        daemon.ask("power off")
        wait_for(lambda: web.time.run(1.1) or phone.get("/api/preview").status == 409, "no picture")

    web.kill()
    (daemon.scenes / "green.frag").unlink()
    wait_for(lambda: "green" not in daemon.errors(), "the removal")
    phone = Phone(serve(daemon), phone.token)
    assert colour_of(phone.get("/api/thumbnail?scene=a%20b")) == samples.BLUE
    assert phone.get("/api/thumbnail?scene=green").status == 404 and len(kept()) == 1
    assert phone.get("/api/thumbnail?scene=../phones.json").status == 404


def test_only_so_many_thumbnails_are_kept(folder, play, serve):
    write_files(folder / "scenes", {f"{number}.frag": samples.CORNERS for number in range(200)})
    daemon = play()
    files = {f"{fnv(scene['revision'] + ' ' + scene['name']):016x}.jpg": "a"
             for scene in daemon.ask("list")["scenes"] if scene["name"].isdigit()}
    kept = write_files(folder / "web/thumbnails", {**files, "notes.txt": ""})
    web = serve(daemon, simulated=True)
    phone = web.pair()
    with phone.events():
        for _ in range(4):
            web.time.run(1.1)
            assert phone.get("/api/preview").status == 200
        assert phone.get("/api/thumbnail?scene=199").body == b"a"
    web.stop()
    assert {path.name for path in kept.iterdir()} == {*files, "notes.txt"}


def test_the_sky_and_the_machine(folder, daemon, serve):
    write_files(folder, {
        "proc/device-tree/model": "Raspberry Pi 4 Model B\0", "proc/sys/kernel/osrelease": "6.6.1",
        "proc/meminfo": "MemTotal: 2048000 kB\nMemAvailable: 1024000 kB\n"})
    phone = serve(daemon, simulated=True, env={"TZ": "Asia/Tokyo"}).pair()
    machine = phone.get("/api/machine").json
    assert machine["name"] == socket.gethostname()
    facts = dict(re.findall(r"^(\w+) +(.*)", machine["report"], re.M))
    assert facts.pop("Clock") and facts == {
        "Machine": "Raspberry Pi 4 Model B", "Firmware": "there is no config.txt to read",
        "Memory": "2000 MB, of which 1000 MB is available", "Kernel": "6.6.1"}

    daemon.ask("pause")
    # The second is a little later. Then an eclipse, the sunset and midnight pass, time goes back,
    # the zone changes, and the place does.
    for date, location in [
            *((date, "") for date in ("12T12", "12T18", "12T19", "12T22", "13T00", "12T20")),
            ("12T21", "place = Leeds, England"), ("12T22", "place = Rome, Italy")]:
        if location:
            daemon.config_path.write_text(
                f"[playlist]\nscenes = red\n[location]\ntime-zone = Asia/Dubai\n{location}")
            daemon.ask("reload")
        daemon.ask(f"date 2026-08-{date}:00Z")
        sky = phone.get("/api/sky").json
        assert sky["utc"].startswith(f"2026-08-{date}")
        expected = json.loads(run("moonpane", "sky", "--json", "--config", daemon.config_path,
                                  "--date", sky["utc"]).stdout)
        assert set(sky) == {"ok", *expected}
        for key, value in expected.items():
            if re.fullmatch(r"\d{4}-.*Z", str(value)):
                assert seconds(sky[key]) == pytest.approx(seconds(value), abs=2), (date, key)
            else:
                assert sky[key] == pytest.approx(value, abs=0.01), (date, key)
