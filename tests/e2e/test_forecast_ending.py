"""When a forecast stops being true, it leaves the daemon, and the owner's own values stay."""
import pytest

from e2e.forecast_server import STORMY_HOUR
from e2e.forecasting import MELBOURNE, fetcher_in
from e2e.product import run

pytestmark = pytest.mark.daemon(built_in="own")

HOBART = "[location]\nlatitude = -42.88\nlongitude = 147.33\n"
ASKS_FOR_THE_PLACE = "give your town as 'place' under [location]"


@pytest.fixture
def fetcher(folder):
    yield from fetcher_in(folder)


class Home:
    """A daemon and moonpane-weather with the same settings. It starts in the recorded storm."""

    def __init__(self, fetcher, play):
        self.fetcher, self.play = fetcher, play
        self.start()
        self.fetch()
        assert self.daemon.ask("weather")["rain"] == 7.3

    def start(self):
        self.daemon = self.play("--state-dir", self.fetcher.config.parent / "daemon",
                                more=self.fetcher.config.read_text())

    def restart(self):
        self.daemon.stop()
        self.start()

    def reload(self):
        self.daemon.config_path.write_text(
            f"[playlist]\nscenes = red\n{self.fetcher.config.read_text()}")
        self.daemon.ask("reload")

    def fetch(self, status=0):
        return self.fetcher.run("--socket", self.daemon.socket_path, status=status)

    def go_offline(self):
        self.fetcher.server.answer = lambda request: request.refuse(503, "Overloaded")

    def known(self):
        reply = self.daemon.ask("weather")
        return {key: reply[key] for key in reply["ages"]}

    def warnings(self):
        return "".join(text for text in self.daemon.status()["warnings"]
                       if "weather" in text or "forecast" in text)


@pytest.fixture
def home(fetcher, play):
    return Home(fetcher, play)


def test_a_value_that_the_new_hour_lacks_ends(home, fetcher):
    hourly = fetcher.server.forecast["hourly"]
    for name in "rain", "showers":
        hourly[name][STORMY_HOUR + 1] = None
    hourly["visibility"] = [None]
    home.restart()
    home.daemon.ask("weather visibility=900 source=forecast")
    fetcher.wait(hours=1)
    home.fetch()
    known = home.known()
    assert "rain" not in known and "low" in known
    assert known["visibility"] == 900, "another program's forecast stays"


def test_a_forecast_that_has_run_out_ends_and_status_says_so(home, fetcher):
    home.go_offline()
    fetcher.wait(hours=72)
    home.fetch(status=1)
    assert home.known() == {}
    assert "no weather is known for this place and hour" in home.warnings()


def test_a_move_while_offline_ends_the_old_places_forecast(home, fetcher):
    home.daemon.ask("weather wind=9")
    home.go_offline()
    fetcher.configure(location=HOBART)
    home.fetch(status=1)
    assert home.known() == {"wind": 9}


@pytest.mark.optimised
@pytest.mark.parametrize("take_in", [Home.reload, Home.restart])
@pytest.mark.parametrize("old, new", [
    (MELBOURNE, HOBART), (MELBOURNE, ""), ("open-meteo", "none"),
    ("/v1/forecast", "/v1/forecast?models=icon_global"),
], ids=["another place", "no place", "no source", "another model"])
def test_the_daemon_forgets_a_forecast_for_other_settings(home, fetcher, take_in, old, new):
    home.daemon.ask("weather wind=9")
    fetcher.config.write_text(fetcher.config.read_text().replace(old, new))
    take_in(home)
    assert home.known() == {"wind": 9}


def test_a_forecast_for_the_new_place_outlasts_the_reload_and_a_restart(home, fetcher):
    fetcher.configure(location=HOBART)
    home.fetch()
    home.daemon.ask("weather snow=2 source=forecast")
    for take_in in home.reload, home.restart:
        take_in()
        known = home.known()
        assert known["rain"] == 7.3
        assert "snow" not in known, "another program's forecast was for the old place"


def test_the_daemon_and_the_fetcher_agree_on_a_town(home, fetcher):
    fetcher.configure(location="[location]\nplace = Hobart\n")
    home.reload()
    assert "rain" not in home.known()
    home.fetch()
    home.restart()
    assert home.known()["rain"] == 7.3


def test_switching_it_off_leaves_no_warning_and_spares_a_scripts_forecast(home, fetcher):
    fetcher.config.write_text(MELBOURNE)
    home.reload()
    assert (home.daemon.status()["weather"], home.warnings()) == (None, "")
    for words in "rain=2", "low=1":
        home.daemon.ask(f"weather {words} source=forecast")
    home.restart()
    assert home.known() == {"rain": 2, "low": 1}
    for origin in "", "0", "-1", "1x", "4294967296":
        assert "leave it out" in home.daemon.refusal(f"weather origin={origin} rain=1")


def test_with_no_place_nothing_is_fetched_or_sent(fetcher):
    fetcher.configure(location="[location]\nlatitude = 41.85\nlongitude = -87.65\n")
    fetcher.weather()
    fetcher.configure(location="")
    for hours in 0, 2:
        fetcher.wait(hours=hours)
        result = fetcher.run(zone="America/Chicago")
        assert (len(fetcher.server.requests), fetcher.daemon.lines) == (1, [])
        assert ASKS_FOR_THE_PLACE in result.stderr
        assert "warning" not in result.stderr, "the unit would log it every ten minutes"


def test_with_no_place_check_and_status_ask_for_it(home, fetcher):
    def check():
        return run("moonpane", "check", fetcher.config).stderr

    fetcher.configure(location="")
    home.reload()
    assert ASKS_FOR_THE_PLACE in check()
    assert ASKS_FOR_THE_PLACE in home.daemon.ctl("status").stdout
    fetcher.configure()
    home.reload()
    assert ASKS_FOR_THE_PLACE not in check() + home.warnings()
