"""Answers as moonpane-wifi does, from a status that the test sets. tests/image has the real one."""
import json
import socketserver
import threading


def network(name, signal, security="password"):
    ssid = name if isinstance(name, bytes) else name.encode()
    return {"ssid": ssid.hex(), "name": ssid.decode(errors="replace"), "signal": signal,
            "security": security}


HOME = network("Home", 88)
NETWORKS = [HOME, network("Flat 2 <b>& guests</b>", 61), network(b"Caf\xe9", 40, "open"),
            network("Office", 22, "unsupported")]


class Connection(socketserver.StreamRequestHandler):
    def handle(self):
        reply = self.server.answer(json.loads(self.rfile.readline()))
        self.wfile.write(json.dumps(reply).encode() + b"\n")


class WifiStandIn(socketserver.UnixStreamServer):
    """It begins on its hotspot, with nothing saved. `options` are for moonpane-web."""

    def __init__(self, folder):
        super().__init__(str(folder / "wifi.sock"), Connection)
        self.options = ("--wifi-socket", self.server_address, "--hotspot", "127.0.0.1")
        self.requests, self.refusal = [], None
        self.status = {
            "state": "hotspot", "has_radio": True, "is_wired": False, "network": None,
            "address": None, "saved": [], "networks": NETWORKS, "country": None,
            "hotspot": {"name": "moonpane-7K2Q", "password": "k7mq2xw9hd4p"},
            "is_dismissed": False, "failure": None}
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def answer(self, request):
        self.requests.append(request)
        name = request["request"]
        if name == "status":
            return {"ok": True, **self.status}
        if self.refusal:
            return {"ok": False, "error": self.refusal}
        self.status.update({"join": {"state": "joining", "failure": None},
                            "dismiss": {"is_dismissed": True}}.get(name, {}))
        return {"ok": True}

    def asked(self, name):
        return [each for each in self.requests if each["request"] == name]

    def go_online(self):
        self.status.update(state="online", network=HOME, saved=[HOME], address="192.168.1.23",
                           country="GB")
