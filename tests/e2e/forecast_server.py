"""A local stand-in for Open-Meteo, which serves a recorded forecast.

It needs only the standard library, so that it can also be run by itself in a virtual machine:
    python3 forecast_server.py melbourne.json --port 8080 --hour 13
"""
import argparse
import gzip
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

HOUR = 3600
RECORDING = Path(__file__).resolve().parent.parent / "data/forecast/melbourne.json"
# Hours of the recording. In the first there is no low cloud, and in the second 7.3 mm of rain fall.
CLEAR_HOUR, STORMY_HOUR = 0, 13
# The service knows these too. They are null unless a test gives them values.
UNRECORDED = {"cloud_cover": "%", "precipitation": "mm"}


def recording(path=RECORDING):
    return json.loads(Path(path).read_bytes())


def shifted(forecast, hour, now, past_hours=1, forecast_hours=72):
    """The forecast with its hour `hour` moved to the hour of `now`, and repeated to fill the span.
    """
    steps = range(-past_hours, forecast_hours)
    hourly = {name: [values[(hour + step) % len(values)] for step in steps]
              for name, values in forecast["hourly"].items()}
    hourly["time"] = [(int(now) // HOUR + step) * HOUR for step in steps]
    return {**forecast, "hourly": hourly}


class Request(BaseHTTPRequestHandler):
    def do_GET(self):
        self.query = dict(parse_qsl(urlsplit(self.path).query))
        self.server.requests.append(self)
        try:
            self.server.answer(self)
        except OSError:
            pass  # The client has had enough.

    def log_message(self, *_):
        pass

    def begin(self, status=200, headers=None):
        self.send_response(status)
        for name, value in (headers or {}).items():
            self.send_header(name, value)
        self.end_headers()

    def reply(self, body, status=200, headers=None):
        """Sends bytes as they are, and anything else as JSON, compressed as the service does it."""
        if not isinstance(body, bytes):
            body = json.dumps(body, ensure_ascii=False, separators=(",", ":")).encode()
            headers = {"Content-Type": "application/json; charset=utf-8", **(headers or {})}
        if "gzip" in self.headers.get("Accept-Encoding", ""):
            body = gzip.compress(body)
            headers = {"Content-Encoding": "gzip", **(headers or {})}
        self.begin(status, {"Content-Length": len(body), **(headers or {})})
        self.wfile.write(body)

    def refuse(self, status, reason, headers=None):
        self.reply({"error": True, "reason": reason}, status, headers)


class ForecastServer(ThreadingHTTPServer):
    """Serves on a thread inside `with`. Replace `answer` with any function of a Request."""

    def __init__(self, forecast=None, hour=STORMY_HOUR, port=0, tls=None):
        super().__init__(("127.0.0.1", port), Request)
        self.forecast = forecast or recording()
        for name, unit in UNRECORDED.items():
            self.forecast["hourly_units"].setdefault(name, unit)
            self.forecast["hourly"].setdefault(name, [None] * len(self.forecast["hourly"]["time"]))
        self.hour = hour
        self.clock = time.time
        self.requests = []
        self.answer = self.serve_forecast
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}/v1/forecast"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def serve_forecast(self, request):
        """Like the service, it gives only the variables and the hours that are asked for."""
        query = request.query
        names = ["time", *query.get("hourly", "").split(",")]
        unknown = [name for name in names if name not in self.forecast["hourly"]]
        if urlsplit(request.path).path != "/v1/forecast":
            return request.refuse(404, "Not Found")
        if unknown or query.get("timeformat") != "unixtime":
            return request.refuse(400, f"The recording lacks {unknown or 'that time format'}")
        reply = shifted(self.forecast, self.hour, self.clock(), int(query.get("past_hours", 0)),
                        int(query.get("forecast_hours", 7 * 24)))
        for part in "hourly_units", "hourly":
            reply[part] = {name: reply[part][name] for name in names}
        request.reply(reply)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("recording", nargs="?", default=RECORDING)
    parser.add_argument("--port", type=int, default=0)
    parser.add_argument("--hour", type=int, default=STORMY_HOUR,
                        help="the hour of the recording to serve as the present")
    options = parser.parse_args()
    server = ForecastServer(recording(options.recording), options.hour, options.port)
    print(server.url, flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
