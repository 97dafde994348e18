"""Each screen under Settings."""
from e2e.daemon import wait_for
from e2e.product import write_files
from e2e.samples import TYPO
from page.checks import value_of, wait_for_setting, wait_for_status

BEDTIME = "Turn off at bedtime"


def test_the_town_and_the_weather(web, daemon, phone):
    phone.open(web, "settings")
    phone.tap("Weather")
    assert "open-meteo.com" in phone.text and "0.1 degrees" in phone.text
    phone.tap("Set your town")
    search = "Search for your town"
    phone.type(search, "Xyzzyville")
    phone.wait_for_text("No town has that name")
    phone.type(search, "Springfield\n")
    phone.wait_for_text("Illinois")
    assert value_of(daemon, "location.place") == ""
    phone.type(search, "59.91, 10.75")
    phone.tap("Near Oslo")
    wait_for_status(daemon, latitude=59.91, time_zone="Europe/Oslo")
    phone.type(search, "Leeds\n")
    phone.wait_for_text("Leeds, England")
    phone.pick("Time zone", "America/New York")
    wait_for_status(daemon, time_zone="America/New_York")

    phone.go("settings/weather")
    phone.tap("Follow the weather")
    phone.wait_for_text("Waiting for the forecast")
    phone.tap("Follow the weather")
    wait_for_setting(daemon, "weather.source", "none")


def test_the_weeks_schedule(web, daemon, phone):
    phone.open(web, "settings/schedule")
    phone.tap(BEDTIME)
    wait_for_setting(daemon, "schedule.off", "23:00-07:00")
    phone.pick("Off at", "22:30")
    phone.tap("Add other hours")
    phone.pick("On at", "12:00", index=1)
    wait_for_setting(daemon, "schedule.off", "Mon-Thu,Sun 22:30-07:00, Fri-Sat 22:30-12:00")
    phone.wait_for_text("The nights before Saturday and Sunday")
    phone.pick("Wake gently", "20 minutes")
    wait_for_setting(daemon, "schedule.ramp", "1200s")

    def lit_at_nine():
        bars = [phone.pixels(f".days div:nth-of-type({day})") for day in (5, 6, 7)]
        return [bar[6, bar.shape[1] * 9 // 24, 0] > 150 for bar in bars]
    wait_for(lambda: lit_at_nine() == [True, False, False], "a lie-in on the chart's weekend")

    phone.pick("Off at", "07:00")
    assert "07:00" in phone.error_near("Off at")
    phone.tap("Remove these hours")
    wait_for_setting(daemon, "schedule.off", "Fri-Sat 22:30-12:00")
    phone.tap("Friday")
    phone.pick("On at", "00:00")
    wait_for_setting(daemon, "schedule.off", "Sat 22:30-24:00")
    phone.tap("Saturday")
    assert "Choose a day" in phone.error_near("Saturday")
    phone.tap(BEDTIME)
    wait_for_setting(daemon, "schedule.off", "never")

    phone.tap("Dim after dark")
    phone.pick("Dim at, how long before or after", "30 min before")
    phone.pick("Bright at, by the clock or sun", "a time")
    wait_for_setting(daemon, "schedule.dim", "sunset-30m-07:00")
    phone.slide("Brightness when dim", 0)
    wait_for_setting(daemon, "schedule.dim-brightness", "1%")


def test_hours_from_the_file_keep_their_meaning_through_an_edit(web, daemon, phone):
    kept = "Mon,Wed-Fri sunset+95s-sunrise-90m, Sun 00:00-24:00"
    daemon.ask(f"config set schedule.dim '{kept}, 12:00-13:00'")
    phone.open(web, "settings/schedule")
    phone.tap("Remove these hours", index=2)
    wait_for_setting(daemon, "schedule.dim", kept)


def test_the_clock(start, serve, phone):
    daemon = start("--headless=320x180", "--scene=shapes",
                   config="[display]\nfps = 5\n[scene shapes]\nsize = 0.2\nglow = 0")
    phone.open(serve(daemon), "settings/clock")

    def corners():
        """Whether there is lettering at the top left, and at the bottom right."""
        return [[bool(part.min(axis=2).max() > 150) for part in (shot[:60, :90], shot[-60:, -90:])]
                for shot in (daemon.screenshot(), phone.pixels(".preview"))]

    daemon.settled()
    phone.tap("Show a clock")
    wait_for(lambda: corners() == [[False, True]] * 2, "a clock at the bottom right")
    phone.tap("Top left")
    wait_for(lambda: corners() == [[True, False]] * 2, "a clock at the top left")
    phone.pick("Style", "12-hour, date")
    wait_for_setting(daemon, "overlay.text", "%-I:%M %p\\n%A %-d %B")
    phone.type("Your own words", "{nope}\n")
    assert "nope" in phone.error_near("Your own words")
    phone.type("Your own words", "Ann's \"room\" ; #1\n")
    wait_for_status(daemon, overlay_text="Ann's \"room\" ; #1")
    phone.tap("Show a clock")
    wait_for_status(daemon, overlay_text=None)


def test_a_rotation_must_be_confirmed(web, daemon, phone):
    def wait_for_rotation(degrees):
        wait_for(lambda: daemon.status()["outputs"][0].get("rotate") == degrees, "the rotation")

    phone.open(web, "settings/screen")
    phone.tap("90°")
    wait_for_rotation(90)
    write_files(daemon.scenes, {"red.frag": TYPO})
    assert "nope" in phone.error_near("Go back")
    phone.tap("Go back")
    wait_for_rotation(0)
    phone.wait_for_value("Auto", "true", "checked")
    phone.tap("270°")
    phone.wait_for_text("Does the screen look right?")
    assert daemon.ask("config get")["trial"]["key"] == "display.rotate"
    phone.tap("Keep it")
    wait_for(lambda: not daemon.ask("config get")["trial"], "the trial to end")
    wait_for_rotation(270)

    phone.pick("Margin", "3%")
    wait_for_setting(daemon, "display.overscan", "3%, 3%, 3%, 3%")
    phone.tap("More settings")
    phone.type("Frame rate", "1000\n")
    assert "240" in phone.error_near("Frame rate") and "display.fps" not in phone.text
    phone.go("now")
    wait_for(lambda: (picture := phone.pixels(".preview")).shape[0] > picture.shape[1],
             "an upright preview")


def test_the_tv_and_the_report(run_daemon, serve, phone):
    daemon = run_daemon(more="[mqtt]\nhost = broker.example\n[location]\nplace = Leeds")
    phone.open(serve(daemon), "settings/tv")
    phone.tap("Switch the TV too")
    wait_for_setting(daemon, "schedule.cec", "yes")
    phone.wait_for_text("None has been found")

    phone.go("settings/report")
    report = wait_for(lambda: phone.read("The report"), "the report")
    for fact in (daemon.status()["renderer"], "Machine", "64x36", "schedule.cec = yes (saved)"):
        assert fact in report
    for private in ("broker.example", "Leeds", "53.7"):
        assert private not in report
    phone.tap("Copy the report")
    phone.go("scenes/shaders")
    phone.type("The shader's code", "\ue009v")  # Ctrl+V
    assert phone.read("The shader's code") == report
