"""The page's Wi-Fi screens in Chromium, against the real moonpane-wifi. It comes over a cable."""
import time

import pytest

from image.page import Page
from image.radios import Router, add_radios, give_pi_its_radio
from page.browser import Browser
from vm.waiting import wait_for


@pytest.fixture
def phone():
    browser = Browser()
    yield browser
    browser.driver.quit()


def test_the_page_sets_the_clock_mends_a_password_and_joins_an_open_network(new_pi, phone):
    def wait_for_text(text):
        wait_for(lambda: text in phone.text, repr(text), pause=1)

    with new_pi(cable=True) as pi:
        pi.stop_drawing()
        assert pi.wait_until_started() == []
        add_radios(pi)
        Router(pi).start((b"Home", "wpa2", "correct horse"), (b"Caf\xc3\xa9 <b>", "open", ""))
        give_pi_its_radio(pi)
        Page(pi).wait_for_answer()
        pi.run("date -s 2026-02-01")
        began = time.time()
        phone.driver.get(f"http://127.0.0.1:{pi.port}/#pair={pi.daemon.ask('pair')['code']}")
        wait_for_text("Where do you live?")
        wait_for(lambda: int(pi.run("date +%s")) >= int(began), "the phone's time", pause=1)

        phone.go("settings/wifi")
        wait_for_text("Connected by cable")
        phone.tap("Look again")
        wait_for_text("Home")
        phone.tap("Home")
        phone.type("Password", "wrong horse")
        phone.tap("Join")
        wait_for_text("“Home” did not accept that password")
        phone.type("Password", "correct horse")
        phone.tap("Join")
        wait_for(lambda: phone.has("Forget Home"), "the saved network", pause=1)

        wait_for_text("Café <b>")
        phone.tap("Café <b>")
        phone.tap("Join")
        wait_for(lambda: phone.has("Forget Café <b>"), "the open network", pause=1)
        assert "inet 192.168.1." in pi.run("ip address show wlan0")
        assert "country GB" in pi.run("iw reg get")
        assert not phone.faults()
