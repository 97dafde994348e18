"""The `weather` request, its uniforms, and the parameters that follow it."""
import json

import pytest

from e2e.clock import Clock
from e2e.daemon import wait_for
from e2e.product import difference, render, run, write_files

pytestmark = [pytest.mark.optimised, pytest.mark.daemon(simulated=True, built_in="own")]

WORDS = ("low=0.7 middle=0.2 high=0 wind=6 wind-from=250 rain=1.5 snow=0 snow-depth=3 "
         "visibility=8000 temperature=-4")
VALUES = {"low": 0.7, "middle": 0.2, "high": 0, "wind": 6, "wind_from": 250, "rain": 1.5,
          "snow": 0, "snow_depth": 3, "visibility": 8000, "temperature": -4}
NOON = "2027-01-10T12:00:00Z"

# It has no motion of its own, so only the weather can make it draw again.
GAUGE = {"gauge.frag": "void main() { gl_FragColor = vec4(u_weather_low, u_weather_low_known, "
                       "u_weather_rain / 10.0, 1.0); }"}
GROUND = {"ground.frag": "void main() { gl_FragColor = vec4(abs(u_weather_snow_depth - 10.0) "
                         " < 0.5, u_weather_snow_depth_known, u_weather_snow_known, 1.0); }"}
FOLLOWER = {
    "follower/scene.ini": """
        [parameter wet]
        default = 0.2
        weather = rain
        weather-range = 0 to 10
        [parameter blowing]
        type = angle
        default = 0
        weather = wind-from
        facing = view
        [parameter view]
        type = angle
        choices = auto, sun, moon
        choice-as = uniform
        default = 180
        [pass screen]
        shader = screen.frag
        """,
    "follower/screen.frag": """uniform float wet, wet_set, blowing;
        void main() { gl_FragColor = vec4(wet, wet_set, mod(blowing, 360.0) / 360.0, 1.0); }""",
}


def known(reply):
    return {key: reply[key] for key in VALUES if reply[key] is not None}


def wait_until_eased(daemon, colour):
    """The weather takes minutes to change."""
    wait_for(lambda: daemon.time.skip(60) or daemon.colour() == colour, f"the colour {colour}")


def weather_warning(daemon):
    return "".join(text for text in daemon.status()["warnings"] if "no weather" in text)


@pytest.fixture
def clock(folder):
    return Clock(folder, NOON, "Europe/London")


@pytest.fixture
def boot(folder, play, clock):
    write_files(folder / "scenes", {**GAUGE, **GROUND, **FOLLOWER})

    def boot_daemon(scene="gauge", more=""):
        return play("--state-dir", folder / "state", scenes=scene, more=more, **clock.options)

    return boot_daemon


@pytest.mark.parametrize("key, value", [("low", 0.6), ("middle", 0.4), ("high", 1), ("wind", 12),
                                        ("wind-from", 250), ("rain", 2), ("snow", 1.5),
                                        ("snow-depth", 12), ("visibility", 800),
                                        ("temperature", -7)])
def test_each_value_reaches_any_shader_in_its_own_units(tmp_path, key, value):
    name = "u_weather_" + key.replace("-", "_")
    calm = {"visibility": 50000, "temperature": 15}.get(key, 0)
    write_files(tmp_path, {"a.frag": f"""void main() {{
        gl_FragColor = vec4(abs({name} - {value:f}) < 0.01, {name} == {calm:f}, {name}_known, 1);
        }}"""})
    others = " ".join(word for word in WORDS.split() if not word.startswith(f"{key}="))
    for words, colour in ((f"{key}={value}", [255, 0, 255]), (others, [0, 255, 0])):
        assert list(render(tmp_path / "a.frag", "--weather", words, size="2x2")[0, 0]) == colour


@pytest.mark.sanitised
def test_it_is_reported_added_to_and_forgotten(boot):
    daemon = boot()
    assert (known(daemon.ask("weather")), daemon.status()["weather"]) == ({}, None)
    assert "No weather" in daemon.ctl("weather").stdout
    with daemon.connect() as watcher:
        watcher.ask("watch")
        assert daemon.ctl("weather", *WORDS.split()).stdout == ""
        assert watcher.next_event("weather") == {"event": "weather", "weather": WORDS}
        daemon.ask("weather RAIN=0, wind_from=90° low=35%")
        expected = {**VALUES, "rain": 0, "wind_from": 90, "low": 0.35}
        assert known(daemon.ask("weather")) == known(daemon.status()["weather"]) == expected
        assert "wind = 6 m/s" in daemon.ctl("weather").stdout
        assert "Weather:     low=0.35 middle=0.2" in daemon.ctl("status").stdout
        daemon.ask("weather off")
        watcher.next_event("weather")
        assert watcher.next_event("weather") == {"event": "weather", "weather": None}
    assert (daemon.ask("weather")["age"], daemon.status()["weather"]) == (None, None)


@pytest.mark.sanitised
def test_a_refused_report_names_the_cause_and_changes_nothing(boot):
    daemon = boot()
    daemon.ask("weather low=0.5")
    for words, cause in {"low=70": "0.7 or 70%", "lwo=1": "did you mean 'low'", "rain=-1": "mm/h",
                         "temperature=71": "71F", "rain=12mm": "not a total", "wind=1 off": "m/s",
                         "visibility=8,000": "no comma", "rain=1 rain=2": "twice",
                         "rain==1": "KEY=", "wind-from=400": "360",
                         "source=guess": "forecast"}.items():
        assert cause in daemon.refusal(f"weather high=1 {words}")
        assert cause in run("moonpane", "render", "moon", "-o", "-", "--weather", words,
                            status=2).stderr
    assert known(daemon.ask("weather")) == {"low": 0.5}


@pytest.mark.sanitised
def test_a_stations_report_is_taken_in_words_or_as_json(boot):
    daemon = boot()
    daemon.ctl("weather", "wind=18", "km/h", "wind-from=NW", "rain=2", "temperature=50F")
    assert known(daemon.ask("weather")) == {"wind": 5, "wind_from": 315, "rain": 2,
                                            "temperature": 10}
    assert "'humidity=80'" in daemon.ctl("weather", "rain=3", "humidity=80").stderr
    assert daemon.ask("weather")["rain"] == 3

    report = {"name": "Bob's roof", "humidity": 80, "wind": {"speed": "7", "direction": "S"}}
    assert daemon.ctl("weather", json.dumps(report, indent=1)).stderr == ""
    reply = daemon.ask('weather {"rain": 4, "temperature": 71}')
    assert known(reply) == {"wind": 7, "wind_from": 180, "rain": 4, "temperature": 10}
    assert "71F" in reply["left_out"]


def test_the_picture_eases_to_it_and_back(boot):
    daemon = boot()
    daemon.ask("weather low=0.8 rain=4")
    wait_until_eased(daemon, [204, 255, 102])
    daemon.ask("weather off")
    wait_until_eased(daemon, [0, 0, 0])


def test_it_holds_still_while_paused_and_is_there_at_once_when_the_screen_wakes(boot):
    daemon = boot()
    daemon.ask("pause")
    daemon.ask("weather low=0.8")
    daemon.time.run(60)
    assert daemon.colour() == [0, 0, 0]
    daemon.ask("power off")
    wait_for(lambda: not any(each["mode"] for each in daemon.status()["outputs"]), "darkness")
    daemon.ask("power on")
    wait_for(lambda: any(each["mode"] for each in daemon.status()["outputs"]), "the screen")
    daemon.wait_for_colour([204, 255, 0])


@pytest.mark.parametrize("ending", ["melting", "weather off"])
def test_the_snow_of_a_night_with_the_screen_off_lies_in_the_morning(boot, ending):
    daemon = boot("ground")
    daemon.ask("power off")
    wait_for(lambda: not any(each["mode"] for each in daemon.status()["outputs"]), "darkness")
    daemon.ask("weather snow=2 temperature=-3")
    for _ in range(16):  # 12 cm fall until the report expires, and 2 cm melt in ten more hours
        daemon.time.skip(3601)
    daemon.ask("power on")
    wait_for(lambda: any(each["mode"] for each in daemon.status()["outputs"]), "the screen")
    daemon.wait_for_colour([255, 255, 0])
    assert known(daemon.ask("weather")) == {}
    if ending == "melting":
        daemon.time.skip(3 * 24 * 3600)
    else:
        daemon.ask(ending)
    wait_until_eased(daemon, [0, 0, 0])


def test_it_outlasts_a_restart_and_keeps_its_age(boot, clock):
    daemon = boot()
    daemon.ask(f"weather {WORDS}")
    daemon.stop()
    clock.set("2027-01-10T14:00:00Z")
    daemon = boot()
    reply = daemon.ask("weather")
    assert known(reply) == VALUES and 7000 < reply["age"] < 7400
    assert daemon.colour()[1:] == [255, 38]


def test_each_value_expires_by_its_own_age_and_then_status_says_so(boot, clock):
    daemon = boot()
    daemon.ask("weather low=0.8 rain=4")
    clock.set("2027-01-10T15:00:00Z")
    daemon.ask("weather low=0.4")
    clock.set("2027-01-10T18:30:00Z")
    wait_until_eased(daemon, [102, 255, 0])
    assert weather_warning(daemon) == ""
    clock.set("2027-01-10T23:30:00Z")
    wait_until_eased(daemon, [0, 0, 0])
    for _ in range(2):
        status = daemon.status()
        assert status["weather"]["stale"] and known(status["weather"]) == {}
        assert "no weather has come for 8 hours" in weather_warning(daemon)
        assert "out of date (8 hours ago)" in daemon.ctl("status").stdout
        daemon.stop()
        daemon = boot()
    daemon.ask("weather off")
    assert weather_warning(daemon) == ""


def test_a_forecast_gives_way_to_what_was_measured_in_the_last_hour(boot, clock):
    daemon = boot()
    daemon.ask("weather rain=3")
    reply = daemon.ask("weather rain=0 low=1 source=forecast")
    assert (known(reply), reply["forecast"]) == ({"rain": 3, "low": 1}, ["low"])
    clock.set("2027-01-10T13:30:00Z")
    assert daemon.ask("weather rain=0 source=forecast")["rain"] == 0


def test_a_chattering_station_does_not_wear_out_the_card_and_its_last_word_is_kept(boot, folder):
    def saved():
        return json.loads((folder / "state/state.json").read_text())

    daemon = boot()
    for number in range(1, 101):
        daemon.ask(f"weather wind={number}")
    daemon.ask("scene red")
    wait_for(lambda: (folder / "state/state.json").exists() and "playlist" in saved(), "a write")
    assert saved()["weather"]["wind"]["value"] == 5
    daemon.stop()
    assert saved()["weather"]["wind"]["value"] == 100


@pytest.mark.sanitised
def test_nonsense_in_the_saved_weather_costs_no_choice(boot, folder):
    daemon = boot()
    for request in ("scene red", "weather low=1 rain=2"):
        daemon.ask(request)
    daemon.stop()
    path = folder / "state/state.json"
    state = json.loads(path.read_text())
    state["weather"]["low"]["value"] = 7
    path.write_text(json.dumps(state))
    status = boot().status()
    assert (status["scene"], known(status["weather"])) == ("red", {"rain": 2})


@pytest.mark.sanitised
def test_a_parameter_follows_until_the_user_sets_it_even_to_its_default(boot):
    daemon = boot("follower")
    assert daemon.colour() == [51, 0, 0]
    daemon.ask("weather rain=8")
    wait_until_eased(daemon, [204, 0, 0])
    wet, = daemon.ask("get wet")["parameters"]
    assert (wet["value"], wet["from_weather"]) == (0.2, 0.8)
    assert "the weather makes it 0.8" in daemon.ctl("get").stdout
    daemon.ask("set wet 0.2")
    wait_until_eased(daemon, [51, 255, 0])
    assert "from_weather" not in daemon.ask("get wet")["parameters"][0]
    daemon.ask("reset wet")
    wait_until_eased(daemon, [204, 0, 0])


def test_a_configured_parameter_wins_too(boot):
    daemon = boot()
    daemon.ask("weather rain=8")
    daemon.stop()
    assert boot("follower", more="[scene follower]\nwet = 0.4").colour() == [102, 255, 0]


# At noon the sun is due south, to within three degrees.
@pytest.mark.parametrize("view, wind_from, blowing", [
    (180, 180, 90), (180, 270, 180), (180, 0, 270), (0, 315, 45), (90, 270, 270), ("sun", 270, 180),
])
def test_the_wind_is_seen_from_the_windows_direction(tmp_path, view, wind_from, blowing):
    picture = render(write_files(tmp_path, FOLLOWER) / "follower", "--date", NOON, "--location",
                     "51.5,0", "--weather", f"wind-from={wind_from}", size="2x2", view=view)
    assert abs(picture[0, 0, 2] * 360 / 255 - blowing) < 4


def test_the_clouds_run_before_the_real_wind_unless_told_otherwise():
    def clouds(*options, **parameters):
        return render("clouds", *options, size="64x36", time=200, light="day", facing=180,
                      **parameters)

    westerly, usual = clouds("--weather", "wind=15 wind-from=270"), clouds()
    assert difference(westerly, clouds(speed=3, direction=180)) < 0.1
    assert difference(westerly, usual) > 3
    assert difference(clouds("--weather", "wind=15 wind-from=270", speed=1, direction=15),
                      usual) < 0.1


def two_ways(when_known):
    return {"two/scene.ini": "[scene]\nweather-variant = yes\n[parameter blue]\ndefault = 0\n"
                             "[pass screen]\nshader = screen.frag\n",
            "two/screen.frag": f"""#include "lib/weather.glsl"
                uniform float blue;
                void main() {{
                    gl_FragColor = vec4(u_weather_low, 0.0, blue, 1.0);
                #ifdef WEATHER_KNOWN
                    {when_known}
                #endif
                }}"""}


@pytest.mark.sanitised
def test_the_weathers_variant_is_shown_only_in_weather_and_is_no_parameter(boot, folder):
    write_files(folder / "scenes", two_ways("gl_FragColor.g = 1.0;"))
    assert list(render(folder / "scenes/two", "--weather", "low=1")[0, 0]) == [255, 255, 0]
    daemon = boot("two")
    assert daemon.colour() == [0, 0, 0]
    daemon.ask("weather low=0.8")
    daemon.ask("set blue 1")
    wait_until_eased(daemon, [204, 255, 255])
    assert [each["name"] for each in daemon.ask("get")["parameters"]] == ["blue"]
    assert "unknown" in daemon.refusal("set weather known")
    daemon.ask("weather off")
    wait_until_eased(daemon, [0, 0, 255])


def test_a_broken_weather_variant_is_found_by_check_and_leaves_the_picture_up(boot, folder):
    write_files(folder / "scenes", two_ways("oops"))
    assert "weather=known" in run("moonpane", "check", folder / "scenes/two", status=1).stderr
    daemon = boot("two")
    daemon.ask("weather low=0.8")
    assert "screen.frag" in wait_for(lambda: daemon.status()["last_error"], "the mistake")
    assert daemon.settled()["scene"] == "two" and daemon.colour() == [0, 0, 0]
    with daemon.connect() as watcher:
        watcher.ask("watch")
        daemon.time.run(3)
        assert watcher.ask("status").get("fading") is False, "it is trying again and again"


@pytest.mark.parametrize("lines, cause", [
    ("weather = drizzle", "unknown weather value"),
    ("overrides = low, fog", "unknown weather value 'fog'"),
    ("weather = wind-from", "add 'type = angle'"),
    ("type = integer\nweather = rain", "only a number"),
    ("weather-range = 0 to 5", "weather = rain"),
    ("weather = rain\nfacing = sun", "weather = wind-from"),
    ("type = angle\nweather = wind-from\nfacing = north", "scene.ini:5: 'north' is not auto"),
    ("type = angle\nweather = wind-from\nfacing = b\n[parameter b]\ndefault = 0", "be an angle"),
])
@pytest.mark.sanitised
def test_a_mistaken_link_to_the_weather_is_explained(tmp_path, lines, cause):
    write_files(tmp_path, {
        "a/scene.ini": f"[parameter a]\ndefault = 0\n{lines}\n[pass screen]\nshader = a.frag\n",
        "a/a.frag": "void main() { gl_FragColor = vec4(v_uv, 0.0, 1.0); }"})
    assert cause in run("moonpane", "check", tmp_path / "a", status=1).stderr


@pytest.mark.parametrize("text, weather, mqtt", [
    ("", 1, 1), ("[weather]\n[mqtt]\n[display]\nfps = nonsense\n", 1, 1),
    ("[Weather]\nsource = open-meteo\n", 0, 1), ("[mqtt]\nhost = localhost\n", 1, 0),
    ("[weather]\nsorce = open-meteo\n", 0, 1),
])
@pytest.mark.sanitised
def test_uses_says_which_program_has_work_or_a_mistake_to_explain(tmp_path, text, weather, mqtt):
    path = write_files(tmp_path, {"conf": text}) / "conf"
    for section, status in (("weather", weather), ("mqtt", mqtt)):
        assert run("moonpane", "uses", section, "--config", path, status=status).stderr == ""
