"""The weather is that of the home's own height, and the server learns only the home's square."""
import json
import math
from itertools import product

import pytest
from pytest import approx

from e2e.forecasting import fetcher_in

CELL = 0.02  # degrees, as in the models of the Alps
LAPSE_RATE = 0.0065  # degrees Celsius a metre
AT_SEA_LEVEL = 12
CLOUD_BASE = 2000
VALLEY_TOWN, HUT = (45.924, 6.869), (45.893, 6.912)


class Land:
    """Picks a grid cell and corrects for height by the rules in Open-Meteo's source.

    The weather is one wet hour. Cells in the cloud have fog, and cells on water have a gale."""

    def __init__(self, ground, water_level=0):
        self.ground, self.water_level = ground, water_level

    def height(self, latitude, longitude):
        return max(self.water_level, round(self.ground(latitude, longitude)))

    def cell_height(self, cell):
        """Its mean height, or None if it is mostly water."""
        heights = [self.height(cell[0] + north * CELL, cell[1] + east * CELL)
                   for north, east in product((-0.4, -0.2, 0, 0.2, 0.4), repeat=2)]
        return None if heights.count(self.water_level) > 12 else sum(heights) / 25

    def choose_cell(self, latitude, longitude, elevation):
        """The nearest, unless it is over 100 m out and one on land beside it is better. Each
        kilometre counts as 30 m. Returns the cell's height."""
        cells = [((round(latitude / CELL) + north) * CELL, (round(longitude / CELL) + east) * CELL)
                 for north, east in product((0, -1, 1), repeat=2)]
        heights = [self.cell_height(cell) for cell in cells]
        if heights[0] is not None and abs(heights[0] - elevation) <= 100:
            return heights[0]
        misfit, height = min(
            ((abs(height - elevation) + 30 * 111 * math.dist(cell, (latitude, longitude)), height)
             for cell, height in zip(cells, heights) if height is not None),
            default=(math.inf, None))
        return height if misfit <= 1500 else heights[0]

    def weather(self, latitude, longitude, elevation):
        cell = self.choose_cell(latitude, longitude, elevation)
        height = self.water_level if cell is None else cell
        in_cell = AT_SEA_LEVEL - LAPSE_RATE * height
        corrected = in_cell + LAPSE_RATE * (height - elevation)
        snows = in_cell < 0 and (corrected < 0 or abs(height - elevation) <= 100)
        return {"temperature_2m": corrected, "precipitation": 2, "rain": 0 if snows else 2,
                "showers": 0, "snowfall": 1.4 if snows else 0,
                "visibility": 100 if height > CLOUD_BASE else 9000,
                "wind_speed_10m": 72 if cell is None else 18}


def kilometres_from(place, latitude, longitude):
    """North and east."""
    return (111 * (latitude - place[0]),
            111 * math.cos(math.radians(place[0])) * math.remainder(longitude - place[1], 360))


def valley(place, floor=1035):
    """It runs north-east through the place. Its floor is 1 km wide, and its sides rise 3 km."""
    def ground(*point):
        north, east = kilometres_from(place, *point)
        return floor + 5 * (north + east) + min(
            3000, 600 * max(0, abs(north - east) / math.sqrt(2) - 0.5))
    return Land(ground)


def island(place, radius, top, water_level=0):
    def ground(*point):
        return water_level + top * (1 - math.hypot(*kilometres_from(place, *point)) / radius)
    return Land(ground, water_level)


@pytest.fixture
def fetcher(folder):
    yield from fetcher_in(folder)


def move(fetcher, place, parameters=""):
    fetcher.configure(fetcher.server.url + parameters,
                      f"[location]\nlatitude = {place[0]}\nlongitude = {place[1]}\n")


def height_of(weather):
    return (AT_SEA_LEVEL - weather["temperature"]) / LAPSE_RATE


@pytest.mark.parametrize("land, home, rain, visibility", [
    (valley(VALLEY_TOWN), VALLEY_TOWN, 2, 9000),
    (valley(VALLEY_TOWN), HUT, 0, 100),
    (valley((-44.665, 167.93), 200), (-44.665, 167.93), 2, 9000),
    (valley((-16.83, -179.96), 200), (-16.83, -179.96), 2, 9000),
    (island((44.0, 7.7), 17.6, 200), (43.846, 7.7), 2, 9000),
    (island((49.945, -6.345), 2, 40), (49.945, -6.345), 2, 9000),
    (island((46.445, 6.545), 2, 40, water_level=372), (46.445, 6.545), 2, 9000),
    (island((38.8, 15.2), 4.5, 900), (38.8, 15.248), 2, 9000),
], ids=["valley", "peak", "southern valley", "date line", "coast", "islet", "lake", "volcano"])
def test_the_weather_is_that_of_the_homes_height_on_land(fetcher, land, home, rain, visibility):
    fetcher.server.land = land
    move(fetcher, home)
    weather = fetcher.weather()
    assert (weather["rain"], weather["visibility"], weather["wind"]) == (rain, visibility, 5)
    assert height_of(weather) == approx(land.height(*home), abs=200)


def test_every_home_in_a_square_makes_the_same_requests(fetcher):
    server = fetcher.server
    server.land = valley(VALLEY_TOWN)
    asked, heights = set(), set()
    for home in VALLEY_TOWN, HUT, (45.851, 6.949), (45.949, 6.851):
        move(fetcher, home)
        heights.add(height_of(fetcher.weather()))
        asked.add(tuple(request.path for request in server.height_requests + server.requests))
        server.height_requests.clear()
        server.requests.clear()
        fetcher.cache.unlink()
    assert (len(asked), len(heights)) == (1, 4)


def test_the_heights_are_fetched_once_and_a_move_uphill_forgets_the_valleys_forecast(fetcher):
    server = fetcher.server
    server.land = valley(VALLEY_TOWN)
    move(fetcher, VALLEY_TOWN, "?apikey=word")
    for _ in range(2):
        fetcher.wait(hours=1)
        assert fetcher.weather()["snow"] == 0
    server.answer = lambda request: request.refuse(503, "Overloaded")
    move(fetcher, HUT, "?apikey=word")
    fetcher.failure()
    assert "reply" not in json.loads(fetcher.cache.read_text())
    server.answer = server.serve_forecast
    assert fetcher.weather()["snow"] == 1.4
    assert [request.query["apikey"] for request in server.height_requests] == ["word"] * 3
    assert len(server.requests[-1].points()) <= 15


@pytest.mark.parametrize("status", [429, 503])
def test_while_the_heights_are_held_up_the_peaks_weather_is_not_taken_instead(fetcher, status):
    server = fetcher.server
    server.land = valley(VALLEY_TOWN)
    move(fetcher, VALLEY_TOWN)
    server.answer_heights = lambda request: request.refuse(status, "Not now")
    assert f"status {status}" in fetcher.failure()
    server.answer_heights = server.serve_heights
    fetcher.wait(minutes=61)
    assert (fetcher.weather()["rain"], len(server.requests)) == (2, 1)


@pytest.mark.parametrize("answer", [
    lambda request: request.refuse(404, "Not Found"),
    lambda request: request.reply(b'{"elevation":[%s]}' % b", ".join([b"nan"] * 100)),
    lambda request: request.reply({"elevation": [1, 2]}),
], ids=["no such API", "no map", "too few"])
def test_a_server_with_no_heights_is_asked_about_the_middle(fetcher, answer):
    fetcher.server.answer_heights = answer
    move(fetcher, VALLEY_TOWN)
    assert fetcher.weather()["rain"] == 7.3
    assert fetcher.server.requests[0].points() == [(45.9, 6.9)]


def test_a_height_in_the_url_is_used_as_it_is(fetcher):
    server = fetcher.server
    server.land = valley(VALLEY_TOWN)
    move(fetcher, VALLEY_TOWN, "?elevation=1500")
    assert height_of(fetcher.weather()) == approx(1500)
    assert (server.height_requests, server.requests[0].points()) == ([], [(45.9, 6.9)])
