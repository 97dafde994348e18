"""moonpane-web on the card image: its hotspot, and the requests that it passes to moonpane-wifi."""
import contextlib
import http.client
import socket

import pytest

from e2e.product import write_files
from e2e.web import Phone, Response, stored_phones
from e2e.wifi_stand_in import WifiStandIn

TOKEN = "ab" * 32
STATUS = {"request": "status"}


@pytest.fixture
def wifi(folder):
    with WifiStandIn(folder) as stand_in:
        yield stand_in


def status_from(web, source, host=None):
    with web.connect(source) as connection:
        connection.sendall(f"GET /api/phones HTTP/1.1\r\nHost: {host or '127.0.0.1'}:{web.port}"
                           "\r\n\r\n".encode())
        with contextlib.closing(http.client.HTTPResponse(connection)) as response:
            response.begin()
            return Response(response).status


def test_the_hotspot_opens_the_page_and_needs_no_pairing(serve, wifi):
    web = serve(options=wifi.options)
    for host, path in [("captive.apple.com", "/hotspot-detect.html"), ("printer.lan", "/"),
                       ("connectivitycheck.gstatic.com", "/generate_204"),
                       ("www.msftconnecttest.com", "/connecttest.txt"), ("", "/api/phones")]:
        response = web.stranger.get(path, {"Host": host})
        assert (response.status, response.headers["Location"]) == (302, web.url), host
    assert web.stranger.get("/").status == 200
    assert status_from(web, "127.0.0.77") == 200
    assert status_from(web, "127.0.0.77", socket.gethostname().split(".")[0] + ".local") == 200
    assert status_from(web, "127.0.1.77") == 401
    assert web.stranger.post("/api/wifi", STATUS, {"Origin": "http://example.org"}).status == 403

    response = web.stranger.post("/api/wifi", '{\n"request": "status"\n}\n')
    assert response.json == {"ok": True, **wifi.status} and "Set-Cookie" not in response.headers
    assert wifi.requests == [STATUS]


def test_another_address_of_the_machine_is_no_hotspot(serve, wifi, folder):
    write_files(folder, {"web/phones.json": stored_phones(TOKEN)})
    web = serve(options=(*wifi.options, "--hotspot", "127.0.0.2"))
    assert web.stranger.post("/api/wifi", STATUS).status == 401 and not wifi.requests
    assert web.stranger.get("/", {"Host": "captive.apple.com"}).status == 421
    assert Phone(web, TOKEN).post("/api/wifi", STATUS).json["state"] == "hotspot"
    (folder / "wifi.sock").unlink()
    response = Phone(web, TOKEN).post("/api/wifi", STATUS)
    assert response.status == 503 and "Wi-Fi is not ready" in response.json["error"]


def test_the_plain_package_has_neither(serve, folder):
    write_files(folder, {"web/phones.json": stored_phones(TOKEN)})
    web = serve()
    assert web.stranger.get("/api/phones").status == 401
    assert Phone(web, TOKEN).post("/api/wifi", STATUS).status == 404
