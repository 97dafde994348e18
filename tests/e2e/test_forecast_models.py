"""The rain, snow and cloud that moonpane-weather makes of what each kind of model gives."""
import json

import pytest
from pytest import approx

from e2e.forecast_server import recording
from e2e.forecasting import fetcher_in

FALL = "precipitation", "rain", "showers", "snowfall", "temperature_2m"
# Those five, and then the rain and the snow.
FALLS = {
    "dry": ((0, 0, 0, 0, 9), (0, 0)),
    "rain and showers": ((3, 1, 2, 0, 9), (3, 0)),
    "snow that is counted in the showers too": ((1.2, 0, 1.2, 0.84, -13), (0, 0.84)),
    "such snow, just above freezing": ((1.2, 0, 1.2, 0.84, 0.5), (0, 0.84)),
    "such snow, with no total": ((None, 0, 1.2, 0.84, 0.5), (0, 0.84)),
    "snow that is only in the showers": ((2, 0, 2, 0, -4), (0, 1.4)),
    "sleet": ((3, 1, 1, 0.7, 1), (2, 0.7)),
    "rain showers beside snow": ((2, 0, 1, 0.7, 1), (1, 0.7)),
    "sums that were rounded apart": ((1.1, 0.1, 0, 0.7, 0.5), (0, 0.7)),
    "snow that is deeper than its water would be": ((1, 0, 0, 1.5, -8), (0, 1.5)),
    "a total whose parts are 0": ((2.5, 0, 0, 0, 15), (2.5, 0)),
    "a total alone": ((2, None, None, None, 15), (2, 0)),
    "a total alone, in a frost": ((2, None, None, None, -2), (0, 1.4)),
    "a total with no temperature": ((2, None, None, None, None), (2, 0)),
    "a coarser model's showers": ((0, 0, 0.4, 0, 15), (0, 0)),
    "freezing rain": ((2, 2, 0, 0, -2), (2, 0)),
    "a low grid cell's rain, on a peak": ((2, 2, 0, 0, -12), (0, 1.4)),
    "a high grid cell's snow, in a valley": ((2, 0, 0, 1.4, 8), (2, 0)),
    "snowfall alone": ((None, None, None, 1, -2), (None, 1)),
    "nothing": ((None, None, None, None, -2), (None, None)),
}
CLOUD = "cloud_cover", "cloud_cover_low", "cloud_cover_mid", "cloud_cover_high"
# Those four, and then the three layers.
CLOUDS = {
    "layers that overlap": ((95, 90, 60, 10), (0.9, 0.6, 0.1)),
    "thin cirrus": ((30, 0, 0, 100), (0, 0, 1)),
    "an overcast with no layers": ((100, None, None, None), (1, 0, 0)),
    "a clear sky with no layers": ((0, None, None, None), (0, 0, 0)),
    "one layer of three": ((80, 30, None, None), (0.3, 0.5, 0)),
    "an overcast with a coarser model's clear layers": ((100, 0, 0, 0), (1, 0, 0)),
    "an overcast with a coarser model's broken layers": ((100, 10, 40, 0), (0.1, 0.9, 0)),
    "a clear sky with a coarser model's overcast": ((0, 100, 80, 0), (0, 0, 0)),
    "no total": ((None, 20, None, 70), (0.2, None, 0.7)),
}


@pytest.fixture
def fetcher(folder):
    yield from fetcher_in(folder)


@pytest.mark.parametrize("variables, values, cases", [
    (FALL, ("rain", "snow"), FALLS), (CLOUD, ("low", "middle", "high"), CLOUDS),
], ids=["rain and snow", "cloud"])
def test_each_kind_of_model_gives_the_right_weather(fetcher, variables, values, cases):
    found = {}
    for name, (given, _) in cases.items():
        for variable, value in zip(variables, given):
            fetcher.server.forecast["hourly"][variable] = [value]
        fetcher.wait(hours=1)
        weather = fetcher.weather()
        found[name] = tuple(weather.get(value) for value in values)
    assert {name: found[name] for name, (_, right) in cases.items()
            if found[name] != approx(right)} == {}


@pytest.mark.parametrize("word", ["nan", "-nan", "inf", "-inf", "NaN", "Infinity"])
def test_a_number_that_json_lacks_costs_only_its_own_value(fetcher, word):
    reply = {**recording(), "latitude": "WORD", "longitude": "WORD"}
    reply["hourly"]["visibility"] = ["WORD"] * 24
    body = json.dumps(reply).replace('"WORD"', word).replace("Australia/Sydney", r'\"nan\\')
    fetcher.server.answer = lambda request: request.reply(body.encode())
    for _ in "fetched", "stored":
        weather = fetcher.weather()
        assert (weather["rain"], weather.get("visibility")) == (7.3, None)
    assert len(fetcher.server.requests) == 1
    assert json.loads(fetcher.cache.read_text())["reply"]["timezone"] == '"nan\\'
