"""The first screen, and keeping in step."""
import pytest

from e2e.daemon import wait_for
from e2e.samples import BLUE, GREEN, RED
from page.checks import wait_for_status

POINTER = "arguments[0].dispatchEvent(new Event(arguments[1]))"


def test_the_everyday_controls(web, daemon, phone):
    phone.open(web)
    phone.wait_for_colour(".preview", RED)
    phone.tap("Next")
    daemon.wait_for_colour(GREEN)
    phone.wait_for_colour(".preview", GREEN)

    phone.slide("Brightness", 0.4)
    wait_for(lambda: daemon.status()["brightness"] == pytest.approx(41, abs=2), "the brightness")
    wait_for(lambda: daemon.colour()[1] < 200, "a dimmer picture")
    phone.tap("Pause")
    wait_for_status(daemon, paused=True)
    phone.tap("Resume")
    wait_for_status(daemon, paused=False)

    phone.tap("Sleep")
    phone.tap("30 minutes")
    end = wait_for(lambda: daemon.status()["sleep_until"], "the sleep")["date"]
    phone.wait_for_text(f"off at {end[11:16]}")
    phone.tap("Sleep")
    phone.tap("Stay on")
    wait_for_status(daemon, sleep_until=None)

    phone.tap("Turn off")
    wait_for_status(daemon, power="off")
    phone.wait_for_text("The screen is off")
    assert phone.pixels(".preview")[20:40, 20:-20].max() < 20
    phone.tap("Turn on")
    phone.wait_for_colour(".preview", GREEN)


def test_tonight_is_in_the_towns_own_time(web, daemon, phone):
    """The times are PyEphem's, for the top edge of each body with 34 minutes of refraction."""
    daemon.ask("config set location.place Sydney")
    daemon.ask("date 2026-03-01T05:00Z")
    phone.open(web)
    phone.wait_for_text("The sky over Sydney")
    for words in ("Waxing gibbous", "Moonrise\n18:18\nSunset\n19:31\nSunrise\n06:43",
                  "Next: total eclipse of the moon\n3 March 2026 at 22:33", "sky of 1 March 2026"):
        assert words in phone.text
    moon = phone.pixels(".moon")[:, :, 0]
    assert moon[18, 4] > 150 > moon[18, -3], "a waxing moon is lit on the left, in the south"

    daemon.ask("weather low=1 rain=1 temperature=12.4 wind=5")
    phone.wait_for_text("Light rain, 12°C, wind 11 mph")
    phone.tap("Back to today")
    wait_for_status(daemon, date_chosen=False)


def test_two_phones_and_the_socket_stay_in_step(web, daemon, new_phone):
    first, second = new_phone().open(web), new_phone().open(web)
    first.tap("Pause")
    second.tap("Resume")
    first.find("Pause")
    daemon.ask("brightness 23")
    daemon.ask("scene blue")
    for phone in first, second:
        phone.wait_for_value("Brightness", "23")
        phone.wait_for_text("Blue\n\nStaying on this scene")
    first.use(lambda slider: first.run(POINTER, slider, "pointerdown"), "Brightness")
    daemon.ask("brightness 57")
    daemon.ask("scene red")
    first.wait_for_text("Red\n")
    assert first.read("Brightness") == "23"
    first.use(lambda slider: first.run(POINTER, slider, "pointerup"), "Brightness")
    first.wait_for_value("Brightness", "57")

    first.go("settings/schedule")
    second.go("settings/schedule")
    first.tap("Turn off at bedtime")
    second.wait_for_value("Off at", "23:00")
    daemon.ask("config set schedule.off 22:15-22:20")
    for phone in first, second:
        phone.wait_for_value("Off at", "22:15")

    with first.holding("config get"):
        first.pick("Off at", "22:10")
        second.wait_for_value("Off at", "22:10")
        daemon.ask("config set schedule.off 22:15-22:20")
    first.wait_for_value("Off at", "22:15")


def test_it_reconnects_by_itself(run_daemon, serve, phone):
    daemon = run_daemon()
    web = serve(daemon)
    phone.open(web)
    phone.run("window.wasNotReloaded = true")
    daemon.kill()
    phone.wait_for_text("moonpane is not answering")
    phone.tap("Pause")
    assert "moonpane" in phone.error_near("Pause")
    daemon = run_daemon(scenes="blue")
    phone.wait_for_colour(".preview", BLUE)

    web.kill()
    phone.wait_for_text("moonpane is not answering")
    daemon.ask("scene green")
    serve(daemon, port=web.port)
    phone.wait_for_colour(".preview", GREEN)
    assert "not answering" not in phone.text and phone.run("return wasNotReloaded")

    with phone.holding("status", forever=True):  # as when the phone falls asleep
        daemon.ask("brightness 23")
    phone.run("document.dispatchEvent(new Event('visibilitychange'))")
    phone.wait_for_value("Brightness", "23")
