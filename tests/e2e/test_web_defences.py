"""What moonpane-web refuses: strangers, other sites, and what is too large, too many or slow."""
import contextlib
import re
import select
import socket
from pathlib import Path

import pytest

from e2e.daemon import wait_for
from e2e.product import TIMEOUT, write_files
from e2e.web import Phone, Stream, finish, stored_phones

TOKEN = "ab" * 32
GETS = ("events", "preview", "thumbnail?scene=red", "sky", "machine", "phones", "unknown")
POSTS = ("request", "phones/remove", "wifi")


@pytest.fixture
def phone(folder, serve):
    """It is paired already, so no daemon is needed."""
    write_files(folder, {"web/phones.json": stored_phones(TOKEN)})
    return Phone(serve(simulated=True), TOKEN)


@pytest.fixture
def keep():
    """Closes what it is given at the end of the test."""
    with contextlib.ExitStack() as stack:
        yield lambda connection: stack.enter_context(contextlib.closing(connection))


@pytest.fixture
def control(folder, keep):
    """Listens in the daemon's place."""
    listener = keep(socket.socket(socket.AF_UNIX))
    listener.settimeout(TIMEOUT)
    listener.bind(str(folder / "control.sock"))
    listener.listen()
    return listener


def settle(web):
    """Returns once the server has dealt with all that it was sent before."""
    with web.connect("127.0.9.9") as connection:
        connection.sendall(b"HEAD / HTTP/1.0\r\nHost: pi\r\n\r\n")
        assert b" 200 " in connection.makefile("rb").read()
    web.time.run(0)


def is_closed(connection):
    try:
        return bool(select.select([connection], [], [], 0)[0]) and not connection.recv(1)
    except ConnectionError:
        return True


def test_strangers_and_other_sites_get_only_the_page(phone):
    web = phone.web
    calls = [("GET", f"/api/{name}") for name in GETS]
    calls += [("POST", f"/api/{name}") for name in POSTS]
    for stranger in web.stranger, Phone(web, "ba" * 32), Phone(web, TOKEN[:-1]):
        assert {stranger.fetch(*call).status for call in calls} == {401}

    own = web.url.rstrip("/")
    for headers in ({"Origin": "http://example.org"}, {"Origin": "null"}, {"Origin": own + "0"},
                    {"Origin": "http://127.0.0.1"}, {"Origin": own.replace("http", "https")},
                    {"Sec-Fetch-Site": "cross-site"},
                    {"Origin": own, "Sec-Fetch-Site": "same-site"}):
        for call in *calls, ("POST", "/api/pair"), ("POST", "/api/pair/ask"), ("OPTIONS", "/api/a"):
            assert phone.fetch(*call, headers=headers).status == 403, (call, headers)
        assert phone.get("/", headers).status == 200
    assert phone.get("/api/phones", {"Origin": own, "Sec-Fetch-Site": "same-origin"}).status == 200
    assert {phone.get(f"/api/{name}").status for name in (*POSTS, "pair/ask")} == {405}
    assert phone.get("/api/a").status == 404

    for host in ("pi", "Pi.LOCAL:8080", "pi.local.", "a.b.lan", "pi.home.arpa", "pi.internal",
                 "pi.fritz.box", "192.168.1.9", "[fe80::1]:80", "[::1]", "localhost:1"):
        assert phone.get("/api/phones", {"Host": host}).status == 200, host
    for host in ("example.org", "pi.local.example.org", "10.0.0.1.example.org", "pifritz.box", "",
                 "org.", ".local", "a@pi", "pi:80:80", "pi:", "pi:x", "[pi]", "::1", "a b",
                 "a" * 200):
        for path in "/", "/api/phones":
            response = phone.get(path, {"Host": host})
            assert response.status == 421 and web.url.encode() in response.body, host

    for path in "/", "/none", "/api/phones", "/api/unknown":
        headers = phone.get(path).headers
        policy = headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'") and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy and not any("Access-Control" in name for name in headers)
        assert [headers[name] for name in ("X-Content-Type-Options", "Referrer-Policy",
                                           "Cross-Origin-Resource-Policy", "Cache-Control")] == [
            "nosniff", "no-referrer", "same-origin", "no-store" if "api" in path else "no-cache"]
    assert web.log == f"The page is at {web.url}\n"


def test_a_stranger_cannot_choose_where_the_cards_code_leads(phone, control):
    web = phone.web
    name = socket.gethostname().split(".")[0]
    for host, is_used in ((f"{name}.local:{web.port}", True), (f"{name}:{web.port}", True),
                          (f"{name}.local", False), (f"{name}.other.local:{web.port}", False),
                          (f"{name}x.local:{web.port}", False), (f"192.0.2.1:{web.port}", False)):
        asking = web.stranger.begin("POST", "/api/pair/ask", headers={"Host": host})
        with control.accept()[0] as connection:
            address = f"http://{host}" if is_used else web.url
            assert connection.recv(1000).decode() == f"pair show {address}\n"
        assert finish(asking).status == 503


def test_what_is_too_large_is_refused_before_it_is_sent(phone, keep):
    web = phone.web

    def announce(sender, path, length):
        return sender.begin("POST", path, headers={"Content-Length": length})

    assert finish(announce(web.stranger, "/api/request", 1 << 20)).status == 401
    assert finish(announce(web.stranger, "/api/pair", 10000)).status == 413
    assert web.stranger.post("/api/pair", "a" * 1025).status == 413
    for length in 1100000, 1 << 32, 1 << 63:
        assert "limit is 1024 KB" in finish(announce(phone, "/api/request", length)).json["error"]
    assert phone.post("/api/request", headers={"Transfer-Encoding": "chunked"}).status == 411
    connection = keep(web.connect())
    connection.sendall(b"GET / HTTP/1.1\r\nHost: pi\r\nA: ".ljust(16384, b"a"))
    assert b" 431 " in connection.recv(100)
    assert phone.get("/api/phones", {"Cookie": f"a={'b' * 4000}; moonpane={TOKEN}"}).status == 200

    uploads = [keep(announce(phone, "/api/request", size << 10)) for size in (1024, 250)]
    settle(web)
    assert finish(announce(phone, "/api/request", 9000)).status == 429
    assert phone.post("/api/request", "status").status == 503
    uploads[0].sock.send(b"play", socket.MSG_MORE)  # so that it comes with the hang-up
    uploads[0].close()
    wait_for(lambda: web.sockets() == 1, "the upload to end")
    assert phone.post("/api/request", "play 9000\n" + " " * 9000).status == 503


def test_a_slow_client_has_a_deadline(phone, control, keep):
    web = phone.web
    silent, headers, body = (keep(web.connect()) for _ in range(3))
    headers.sendall(b"GET / HTTP/1.1\r\nA: ")
    body.sendall(b"POST /api/pair HTTP/1.1\r\nHost: pi\r\nContent-Length: 99\r\n\r\n")
    upload = keep(phone.begin("POST", "/api/request", headers={"Content-Length": 9999})).sock
    unanswered = keep(phone.begin("POST", "/api/request", "status")).sock
    for group, deadline in ((silent, headers, body), 15), ((upload, unanswered), 120):
        while (left := deadline - 1 - web.time.elapsed) > 0:
            for connection in {headers, body, upload}.intersection(group):
                connection.sendall(b"a")
            settle(web)
            web.time.run(min(left, 7))
        assert not any(map(is_closed, group))
        web.time.run(2)
        wait_for(lambda: all(map(is_closed, group)), "the deadline")
    wait_for(lambda: web.sockets() == 0, "every connection to end")


def test_strangers_who_fill_the_connections_keep_no_phone_out(phone, keep):
    web = phone.web
    upload = keep(phone.begin("POST", "/api/request", headers={"Content-Length": 9999})).sock
    neighbour = keep(web.connect("127.0.0.2"))
    settle(web)
    crowd = [keep(web.connect()) for _ in range(100)]
    wait_for(lambda: all(map(is_closed, crowd[:77])), "the oldest to be closed")
    assert not any(map(is_closed, [upload, neighbour, *crowd[77:]]))
    assert phone.get("/api/phones").status == 200
    crowd = [keep(web.connect(f"127.0.1.{number + 1}")) for number in range(200)]
    wait_for(lambda: all(map(is_closed, crowd[:137])), "the oldest to be closed")
    assert not any(map(is_closed, [upload, *crowd[137:]]))
    assert phone.get("/api/phones").status == 200


def test_a_stream_that_is_not_read_is_dropped(phone, control, keep):
    opening = [phone.begin("GET", "/api/events") for _ in range(2)]
    daemon = keep(control.accept()[0])
    assert daemon.recv(100) == b"watch\n"
    daemon.sendall(b'{"ok":true}\n')
    unread, read = (keep(Stream(connection)) for connection in opening)
    unread.connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    for _ in range(40):
        daemon.sendall(b'{"event":"error","error":"%s"}\n' % (b"a" * 30000))
        assert len(read.next()["error"]) == 30000
    wait_for(lambda: phone.web.sockets() == 2, "the stream to be dropped")
    older = keep(phone.web.connect())
    settle(phone.web)
    read.close()
    assert daemon.recv(1) == b""
    wait_for(lambda: phone.web.sockets() == 1, "the closed page's socket to be freed")
    assert not is_closed(older)


def test_no_timer_runs_while_no_page_is_open(folder, serve, control, keep):
    write_files(folder, {"web/phones.json": stored_phones(TOKEN)})
    web = serve()
    opening = Phone(web, TOKEN).begin("GET", "/api/events")
    keep(control.accept()[0]).sendall(b'{"ok":true}\n')

    def timers():
        found = []
        for path in Path(f"/proc/{web.process.pid}/fdinfo").iterdir():
            with contextlib.suppress(FileNotFoundError):
                found += re.findall(r"it_value: \((?!0, 0)", path.read_text())
        return found

    with Stream(opening):
        wait_for(timers, "the ping's timer")
    wait_for(lambda: not timers() and not web.sockets(), "the timer to stop")
