"""A town as the place, and the time zone that it brings. tests/unit/test_town.c has the names."""
import json
import os

import pytest

from e2e.clock import Clock
from e2e.daemon import install, wait_for
from e2e.product import built, render, run, write_files

LEEDS = "Leeds, England, United Kingdom"
HOUR = """uniform vec4 iDate;
void main() { gl_FragColor = vec4(floor(iDate.w / 3600.0) / 255.0, 0, 0, 1); }
"""


def sky(*arguments, **options):
    return json.loads(run("moonpane", "sky", "--json", *arguments, **options).stdout)


def test_sky_asks_the_running_service_when_its_folder_is_private(folder, play):
    daemon = play()
    daemon.ask("config set location.place Leeds")
    daemon.ask("config set location.time-zone Asia/Tokyo")
    env = {**os.environ, "MOONPANE_SYSROOT": str(folder)}
    assert sky(env=env)["place"] is None
    (folder / "run/moonpane-running").mkdir(parents=True)
    (folder / "run/moonpane-running/control.sock").symlink_to(daemon.socket_path)
    assert sky(env=env).items() >= {"place": LEEDS, "time_zone": "Asia/Tokyo"}.items()


def test_a_search_gives_names_that_can_be_set(play):
    daemon = play(more="[location]\nlatitude = 51.5N\nlongitude = 0.13W")
    assert daemon.ask("config get location.place")["value"] == "51.5, -0.13"
    leeds = daemon.ask("places lee")["places"][0]
    assert leeds == {"name": LEEDS, "town": "Leeds", "region": "England",
                     "country": "United Kingdom", "time_zone": "Europe/London",
                     "latitude": pytest.approx(53.8, abs=0.01),
                     "longitude": pytest.approx(-1.55, abs=0.01),
                     "population": pytest.approx(500000, rel=0.2)}
    assert daemon.ask("config set location.place leeds uk")["value"] == LEEDS
    status = daemon.status()
    assert (status["place"], status["latitude"]) == (LEEDS, leeds["latitude"])

    candidate = daemon.refusal("config set location.place Springfield").split('"')[1]
    assert daemon.status()["place"] == LEEDS
    daemon.ctl("config", "set", "location.place", candidate)
    assert f"({candidate})\nTime zone:   America/" in daemon.ctl("status").stdout
    assert daemon.ctl("places", "L'Aquila").stdout.startswith("L")

    [pair] = daemon.ask("places 53.8N 1.55W")["places"]
    assert (pair["name"], pair["town"]) == ("53.8, -1.55", "Near Leeds")
    assert daemon.ask("places -50,-130")["places"][0]["town"] == "Far from any town"
    assert daemon.ask("places xyzzy")["places"] == []

    assert daemon.ask('config set location.place ""')["value"] == ""
    assert daemon.status()["location_source"] != "configuration"
    assert daemon.ask("config reset location.place")["value"] == "51.5, -0.13"


@pytest.mark.optimised
@pytest.mark.daemon(simulated=True)
def test_local_time_follows_the_town_and_then_the_machine_again(folder, play, monkeypatch):
    def times():
        status = daemon.status()
        return status["time_zone"], status["power"]

    def wait_for_clock(text):
        daemon.time.run(2)
        wait_for(lambda: daemon.status()["overlay_text"], "the clock")
        assert daemon.status()["overlay_text"] == text

    monkeypatch.delenv("TZ", raising=False)
    clock = Clock(folder, "2026-01-10T14:00:00Z", "UTC")
    daemon = play(more="[schedule]\noff = 22:00-07:00\n[overlay]\ntext = %H", **clock.options)
    assert times() == ("UTC", "on")
    wait_for_clock("14")
    daemon.ask("config set location.place Chicago")
    wait_for_clock("08")
    daemon.ask("date 2026-06-01T12:00")
    assert daemon.status()["date"].startswith("2026-06-01T17:00")

    daemon.ask("config set location.place 35.7, 139.7")
    assert times() == ("Asia/Tokyo", "off")
    clock.set_zone("Europe/Berlin")
    daemon.time.run(10)
    assert times() == ("Asia/Tokyo", "off") and daemon.status()["warnings"] == []

    daemon.ask("config set location.time-zone machine")
    assert times() == ("Europe/Berlin", "on")
    assert "noon is 8 hours from" in daemon.status()["warnings"][0]
    assert "not a time zone" in daemon.refusal("config set location.time-zone /etc/localtime")
    daemon.ask("config set location.time-zone pacific/auckland")
    daemon.ask("config reset location.place")
    assert times() == ("Pacific/Auckland", "off") and round(daemon.status()["latitude"]) == -37
    daemon.ask("config reset location.time-zone")
    assert times() == ("Europe/Berlin", "on") and round(daemon.status()["latitude"]) == 52
    wait_for_clock("15")

    clock.set_zone("Europe/Madrid")
    daemon.time.run(10)
    for words in "schedule.dim-brightness 50%", "playlist.fade 1":
        daemon.ask(f"config set {words}")
        assert round(daemon.status()["latitude"]) == 40, words


@pytest.mark.optimised
def test_a_pair_that_has_lost_its_minus_sign_is_warned_of(play, monkeypatch):
    monkeypatch.setenv("TZ", "America/New_York")
    daemon = play(more="[location]\nplace = 40.7, 74.0")
    status = daemon.status()
    assert status["time_zone"] == "America/New_York"
    assert "you probably mean '40.7, -74'" in status["warnings"][0]
    daemon.ask("config set location.time-zone Asia/Bishkek")
    assert "probably" not in str(daemon.status()["warnings"])


@pytest.mark.optimised
@pytest.mark.parametrize("line, place", [("", LEEDS), ("place = Tokyo", None)])
def test_sky_uses_the_saved_place_until_its_line_changes(folder, play, line, place):
    """The daemon has the file as it was. `sky` has the machine's, in which there is no place."""
    daemon = play("--state-dir", folder / "var/lib/moonpane", more=f"[location]\n{line}")
    daemon.ask("config set location.place Leeds")
    assert sky(env={**os.environ, "MOONPANE_SYSROOT": str(folder)})["place"] == place


@pytest.mark.optimised
def test_the_command_line_keeps_a_towns_time_but_not_that_of_coordinates(folder, monkeypatch):
    monkeypatch.setenv("TZ", "Europe/London")
    skipped_in_london = "--date=2026-03-29T01:30"
    town = sky(skipped_in_london, "--location", "東京")
    assert (town["utc"], town["place"]) == ("2026-03-28T16:30:00Z", "Tokyo, Japan")
    pair = sky("--date=2026-01-10T12:00", "--location", "35.7,139.7")
    assert (pair["utc"], pair["time_zone"]) == ("2026-01-10T12:00:00Z", "Europe/London")
    assert "01:30 JST" in run("moonpane", "sky", skipped_in_london, "--location=Tokyo").stdout
    assert "Oregon" in run("moonpane", "sky", "--location", "Springfield", status=2).stderr

    write_files(folder, {"hour.frag": HOUR, "moonpane.conf": "[location]\nplace = Tokyo\n"})
    picture = render(folder / "hour.frag", "--date=2026-01-10T03:00Z",
                     "--config", folder / "moonpane.conf", size="8x8")
    assert list(picture[0, 0]) == [12, 0, 0]


@pytest.mark.optimised
def test_place_overrules_the_pair_in_the_same_file_and_says_so(folder):
    path = folder / "moonpane.conf"
    path.write_text("[location]\nplace = leeds\nlatitude = 10, 20\ntime-zone = utc\n")
    result = run("moonpane", "check", "--print", "--config", path)
    assert f"[location]\nplace = {LEEDS}\ntime-zone = UTC\n" in result.stdout
    assert "conf:3: 'place' is set on line 2, so latitude and longitude have no" in result.stderr
    path.write_text("[location]\nplace = Leds\nlatitude = 10, 20\n")
    assert sky("--config", path)["latitude"] == 10


@pytest.mark.parametrize("length", [None, 0, 10, 100000], ids=str)
def test_with_a_missing_or_cut_table_only_coordinates_work(folder, length):
    program = install(built("moonpane"), folder / "program", None)
    table = folder / "program/data/towns.bin"
    whole = table.read_bytes()
    table.unlink()
    if length is not None:
        table.write_bytes(whole[:length])
    refusal = run(program, "sky", "--location", "Leeds", status=2).stderr
    assert "towns.bin" in refusal and "install moonpane again" in refusal
    write_files(folder, {"moonpane.conf": "[location]\nplace = 10, 20\n"})
    assert "10.00N 20.00E" in run(program, "sky", "--config", folder / "moonpane.conf").stdout
