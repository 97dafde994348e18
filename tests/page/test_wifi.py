"""Setting up Wi-Fi from the hotspot, and changing it later, against a stand-in for the helper."""
import time

import pytest

from e2e.daemon import wait_for
from e2e.wifi_stand_in import HOME, WifiStandIn
from page.looks import check_looks

WRONG = "Home did not accept the password."


@pytest.fixture
def wifi(folder):
    with WifiStandIn(folder) as stand_in:
        yield stand_in


@pytest.fixture
def web(serve, daemon, wifi):
    return serve(daemon, options=wifi.options)


def test_the_first_set_up_with_a_wrong_password_on_the_way(web, serve, daemon, wifi, phone):
    before = time.time()
    phone.driver.get(web.url)
    phone.wait_for_screen("setup")
    assert before <= wait_for(lambda: wifi.asked("time"), "the time")[0]["seconds"] <= time.time()
    assert "Flat 2 <b>& guests</b>" in phone.text and not phone.has("Office")
    check_looks(phone)

    phone.tap("Home")
    phone.wait_for_screen("join")
    check_looks(phone)
    phone.tap("Join")
    assert phone.error_near("Join") == "Type the password."
    phone.type("Password", " wrong one ")
    assert phone.read("Country") == "GB"
    phone.type("Search for your town", "Lyon")
    phone.find("Lyon")
    phone.tap("Join")
    phone.wait_for_text("Tap your town in the list")
    phone.tap("Lyon")
    phone.wait_for_value("Country", "FR")
    phone.tap("Join")
    phone.wait_for_text("Joining Home")
    assert wifi.asked("join") == [
        {"request": "join", "ssid": HOME["ssid"], "password": " wrong one ", "country": "FR"}]
    assert daemon.ask("status")["place"].startswith("Lyon")

    web.stop()
    wait_for(lambda: phone.run("return document.querySelector('.stale')"), "the link to drop")
    assert "not answering" not in phone.text
    wifi.status.update(state="hotspot", failure={**HOME, "reason": "password", "message": WRONG})
    serve(daemon, port=web.port, options=wifi.options)
    phone.wait_for_text(WRONG)
    assert phone.read("Password") == " wrong one "

    phone.driver.refresh()  # as when the phone opens the page anew
    phone.wait_for_screen("setup")
    assert WRONG in phone.text
    phone.tap("Caf\ufffd")
    phone.pick("Country", "Belgium")
    assert not phone.has("Password")
    phone.tap("Join")
    phone.wait_for_text("Joining Caf")
    assert wifi.asked("join")[1] == {"request": "join", "ssid": "436166e9", "password": "",
                                     "country": "BE"}


def test_without_a_network_it_gives_the_hotspots_password_and_asks_for_the_town(web, wifi, phone):
    phone.driver.get(web.url)
    phone.tap("Use without a network")
    phone.wait_for_text("moonpane-7K2Q, with the password k7mq2xw9hd4p")
    assert not wifi.asked("dismiss")
    phone.tap("Use without a network")
    phone.wait_for_text("Where do you live?")
    assert phone.screen == "welcome" and len(wifi.asked("dismiss")) == 1


def test_at_home_a_hidden_network_is_joined_and_an_old_one_forgotten(serve, daemon, wifi, phone):
    wifi.go_online()
    daemon.ask("config set location.place Leeds")
    web = serve(daemon, options=wifi.options[:2])
    phone.driver.get(f"{web.url}#pair={daemon.ask('pair')['code']}")
    phone.wait_for_text("The sky over Leeds")
    phone.go("settings")
    phone.tap("Wi-Fi")
    phone.wait_for_text("Connected, as 192.168.1.23")
    check_looks(phone)

    phone.tap("Another network")
    phone.type("Name", "Zoë's")
    phone.type("Password", "short")
    wifi.refusal = "A password has at least 8 characters."
    phone.tap("Join")
    phone.wait_for_text(wifi.refusal)
    wifi.refusal = None
    phone.tap("Join")
    phone.wait_for_text("Joining Zoë's")
    assert bytes.fromhex(wifi.asked("join")[1]["ssid"]) == "Zoë's".encode()
    wifi.go_online()
    phone.tap("Forget Home")
    phone.tap("Forget it")
    assert wait_for(lambda: wifi.asked("forget"), "the request")[0]["ssid"] == HOME["ssid"]
