"""moonpane-weather follows a source and a place that were set over the socket."""
import re
from functools import partial

import pytest

from e2e.forecasting import MELBOURNE, environment, fetcher_in
from e2e.product import run

pytestmark = pytest.mark.daemon(built_in="own")


@pytest.fixture
def fetcher(folder, monkeypatch):
    """Its server is also the proxy for https, so that no fault lets a request leave the machine."""
    for each in fetcher_in(folder):
        proxy = f"http://127.0.0.1:{each.server.server_port}"
        monkeypatch.setattr("e2e.forecasting.environment",
                            partial(environment, https_proxy=proxy))
        yield each


@pytest.fixture
def daemon(fetcher, play, folder):
    """Its file names the test's server, and has neither a source nor a place."""
    fetcher.config.write_text(f"[weather]\nurl = {fetcher.server.url}\n")
    return play("--state-dir", folder / "daemon", more=fetcher.config.read_text())


def fetch(fetcher, daemon, status=0):
    """Returns the places that the server was asked about, and what the program complained of."""
    fetcher.server.requests.clear()
    fetcher.server.height_requests.clear()
    fetcher.cache.unlink(missing_ok=True)
    result = fetcher.run("--socket", daemon.socket_path, status=status)
    assert fetcher.server.requests or not fetcher.server.height_requests
    return [request.points()[0] for request in fetcher.server.requests], result.stderr


def uses_weather(fetcher, daemon, expected):
    run("moonpane", "uses", "weather", "--config", fetcher.config, "--socket", daemon.socket_path,
        status=0 if expected else 1)


def test_a_phone_switches_it_on_moves_it_and_switches_it_off(fetcher, daemon):
    daemon.ask("config set weather.source open-meteo")
    uses_weather(fetcher, daemon, True)
    places, complaint = fetch(fetcher, daemon)
    assert places == [] and "your place is not set" in complaint

    # The second pair lies half way between two millionths of a degree.
    for place, square in ("Leeds", (53.8, -1.5)), ("51.5000005, -0.1000015", (51.5, -0.1)):
        daemon.ask(f'config set location.place "{place}"')
        assert daemon.status()["weather"] is None
        assert fetch(fetcher, daemon) == ([square], "")
        daemon.ask("reload")
        assert daemon.ask("weather")["rain"] == 7.3, "the daemon knows it for its own place's"

    daemon.ask("config set weather.source none")
    assert daemon.status()["weather"] is None
    uses_weather(fetcher, daemon, False)
    assert fetch(fetcher, daemon) == ([], "")


def test_each_saved_setting_wins_over_the_file_until_it_is_reset(fetcher, daemon):
    fetcher.configure()
    daemon.config_path.write_text(f"[playlist]\nscenes = red\n{fetcher.config.read_text()}")
    daemon.ask("reload")
    daemon.ask("config set location.place Leeds")
    assert fetch(fetcher, daemon) == ([(53.8, -1.5)], "")
    daemon.ask("config set weather.source none")
    uses_weather(fetcher, daemon, False)
    assert fetch(fetcher, daemon) == ([], "")
    for key in "location.place", "weather.source":
        daemon.ask(f"config reset {key}")
    assert fetch(fetcher, daemon) == ([(-37.8, 145.0)], "")


@pytest.mark.parametrize("source", ["none", "open-meteo"])
def test_deleting_the_section_ends_a_saved_source_before_any_reload(fetcher, daemon, source):
    fetcher.config.write_text(f"{fetcher.config.read_text()}source = {source}\n{MELBOURNE}")
    daemon.config_path.write_text(fetcher.config.read_text())
    daemon.ask("config set weather.source open-meteo")
    assert fetch(fetcher, daemon) == ([(-37.8, 145.0)], "")
    fetcher.config.write_text(MELBOURNE)
    assert fetch(fetcher, daemon) == ([], "")


def test_a_mistake_that_hides_the_url_sends_nothing_to_the_public_server(fetcher, daemon):
    daemon.ask("config set weather.source open-meteo")
    daemon.ask("config set location.place Leeds")
    for text, message in [("[wether]\nurl = {}", r"belongs under \[weather\]"),
                          ("[display]\n; [weather]\nurl = {}", r"belongs under \[weather\]"),
                          ("url = {}", "before any"), ("[weather]\nulr = {}", "unknown key"),
                          ("[weather]\nurl {}", "")]:
        fetcher.config.write_text(text.format(fetcher.server.url) + "\n" + MELBOURNE)
        places, complaint = fetch(fetcher, daemon, status=1)
        assert places == [] and "no forecast from" not in complaint
        assert re.search(rf"weather.conf:\d: .*{message}", complaint)


def test_nothing_is_fetched_while_the_daemon_cannot_say_whether_it_is_on(fetcher, folder):
    assert "moonpane is not running" in fetcher.failure("--socket", folder / "nothing.sock")
    assert fetcher.server.requests == fetcher.server.height_requests == []
