"""Pairing, the first visit, and removing a phone."""
import subprocess

from e2e.daemon import wait_for
from page.checks import value_of, wait_for_setting, wait_for_status

CODE = "Then type the code here"


def scan(daemon):
    """The address in the QR code on the screen, or "" if there is none."""
    path = daemon.scenes.parent / "screen.png"
    daemon.ctl("screenshot", path)
    return subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", path], capture_output=True,
                          text=True).stdout.strip()


def test_from_the_code_on_the_screen_to_a_town_a_day_and_the_weather(start, serve, phone):
    daemon = start("--headless=640x360", "--scene=shapes", env={"TZ": "UTC"},
                   config="[display]\nfps = 2\n[playlist]\nfade = 0")
    daemon.settled()
    daemon.ask("pause")
    phone.driver.get(serve(daemon).url)
    phone.tap("Show a code on the screen")
    phone.wait_for_text("The code is on the screen")
    phone.driver.get(wait_for(lambda: scan(daemon), "a QR code"))
    phone.wait_for_text("Where do you live?")
    assert "pair=" not in phone.driver.current_url
    wait_for(lambda: not scan(daemon), "the code to leave the screen")

    daemon.ask("power off")  # so that the default scenes are not compiled
    phone.type("Search for your town", "sao paul")
    phone.tap("São Paulo")
    phone.wait_for_text("The sky over São Paulo")
    wait_for_status(daemon, time_zone="America/Sao_Paulo")
    assert value_of(daemon, "weather.source") == "none" and "Open-Meteo" in phone.text
    phone.tap("Follow the weather")
    wait_for_setting(daemon, "weather.source", "open-meteo")
    phone.tap("Follow the day")
    wait_for_setting(daemon, "playlist.night-scenes", "moonlit, moon")
    assert value_of(daemon, "playlist.day-scenes") == "clouds"
    phone.tap("Done")
    phone.wait_for_screen("now")


def test_a_typed_code_and_a_skipped_welcome(web, phone):
    web.daemon.ask("power off")
    phone.driver.get(f"{web.url}#settings")
    phone.tap("Show a code on the screen")
    assert "off" in phone.error_near("Show a code on the screen")
    assert web.daemon.status()["power"] == "off"

    code = web.daemon.ask("pair")["code"]
    phone.type(CODE, f"{(int(code) + 1) % 10**6:06}")
    assert "code" in phone.error_near(CODE) and phone.screen == "pairing"
    phone.type(CODE, f"{code[:3]} {code[3:]}")
    phone.wait_for_screen("settings")

    phone.driver.get(web.url)
    phone.tap("Skip for now")
    phone.wait_for_text("Set your town")
    phone.driver.get(web.url)
    phone.wait_for_screen("now")


def test_a_phone_that_is_removed_must_pair_again(web, new_phone):
    first = new_phone().open(web, "settings/phones")
    second = new_phone().open(web)
    first.tap("Remove Android phone")
    first.tap("Remove it")
    second.wait_for_screen("pairing")
    wait_for(lambda: not first.has("Remove Android phone"), "the other phone to leave the list")
    first.tap("Remove Android phone (this one)")
    first.tap("Remove it")
    first.wait_for_screen("pairing")
