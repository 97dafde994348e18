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
UNRECORDED = {"cloud_cover": "%", "precipitation": "mm", "snow_depth": "m"}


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
        server = self.server
        is_for_heights = urlsplit(self.path).path == "/v1/elevation"
        (server.height_requests if is_for_heights else server.requests).append(self)
        try:
            (server.answer_heights if is_for_heights else server.answer)(self)
        except OSError:
            pass  # The client has had enough.

    def log_message(self, *_):
        pass

    def points(self):
        return list(zip(*(map(float, self.query[name].split(","))
                          for name in ("latitude", "longitude")), strict=True))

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


class Plain:
    """Level ground, with the recorded weather everywhere."""

    def height(self, latitude, longitude):
        return 19

    def weather(self, latitude, longitude, elevation):
        """The variables that differ from the recording."""
        return {}


class ForecastServer(ThreadingHTTPServer):
    """Serves on a thread inside `with`. Replace `answer` or `answer_heights` with any function of
    a Request, and `land` with anything that has the methods of Plain."""

    def __init__(self, forecast=None, hour=STORMY_HOUR, port=0, tls=None):
        super().__init__(("127.0.0.1", port), Request)
        self.forecast = forecast or recording()
        for name, unit in UNRECORDED.items():
            self.forecast["hourly_units"].setdefault(name, unit)
            self.forecast["hourly"].setdefault(name, [None] * len(self.forecast["hourly"]["time"]))
        self.hour = hour
        self.clock = time.time
        self.land = Plain()
        self.requests, self.height_requests = [], []
        self.answer, self.answer_heights = self.serve_forecast, self.serve_heights
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}/v1/forecast"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def serve_heights(self, request):
        points = request.points()
        if len(points) > 100 or any(abs(north) > 90 or abs(east) > 180 for north, east in points):
            return request.refuse(400, "Too many coordinates, or one that is out of range")
        request.reply({"elevation": [self.land.height(*point) for point in points]})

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
        points = request.points()
        elevations = ([float(each) for each in query["elevation"].split(",")]
                      if "elevation" in query else [self.land.height(*each) for each in points])
        if len(elevations) != len(points):
            return request.refuse(400, "There must be one elevation for each point")
        replies = []
        for point, elevation in zip(points, elevations):
            local = {name: [value] * len(reply["hourly"]["time"])
                     for name, value in self.land.weather(*point, elevation).items()
                     if name in names}
            replies.append({**reply, "hourly": {**reply["hourly"], **local}})
        request.reply(replies if len(replies) > 1 else replies[0])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("recording", nargs="?", default=RECORDING)
    parser.add_argument("--port", type=int, default=0)
    parser.add_argument("--hour", type=int, default=STORMY_HOUR,
                        help="the hour of the recording to serve as the present")
    options = parser.parse_args()
    server = ForecastServer(recording(options.recording), options.hour, options.port)

    def answer(request):
        print(request.path, flush=True)
        server.serve_forecast(request)

    server.answer = answer
    print(server.url, flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
