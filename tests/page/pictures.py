"""Saves each screen of the page, dark and light, in build/page, and the manual's picture of it."""
import contextlib
import io
import tempfile
from pathlib import Path

from PIL import Image

from e2e.daemon import Daemon, wait_for
from e2e.product import BUILD, ROOT
from e2e.web import Web
from e2e.wifi_stand_in import WifiStandIn
from page.browser import PHONE, SCREENS, Browser

SCALE, GAP = 1.5, 24
MANUAL = "now", "scenes", "settings/schedule"
CONFIG = """
[display]
scale = 1
fps = 5
[location]
place = Leeds
[schedule]
off = Sun-Thu 23:00-07:00, Fri-Sat 23:30-08:30
"""
# A page is still once its pictures have come, and any fades have ended.
IS_STILL = """return !document.getAnimations().length &&
  !document.querySelector(".frames:empty") &&
  [...document.images].every(each => each.complete || !each.checkVisibility())"""


def save(phone, name):
    for scheme in "light", "dark":
        phone.look(PHONE, scheme, SCALE)
        wait_for(lambda: phone.run(IS_STILL), "the pictures")
        picture = Image.open(io.BytesIO(phone.driver.get_screenshot_as_png())).convert("RGB")
        picture.save(BUILD / "page" / f"{name.replace('/', '-')}-{scheme}.png")
    return picture


def visit(web, phone):
    phone.driver.get(web.url)
    phone.wait_for_screen("pairing")
    save(phone, "pairing")
    phone.open(web)
    pictures = {}
    for screen in SCREENS:
        phone.go(screen)
        pictures[screen] = save(phone, screen)
    return pictures


def set_up_wifi(web, wifi, phone):
    phone.driver.get(web.url)
    phone.wait_for_screen("setup")
    save(phone, "setup")
    phone.tap("Use without a network")
    save(phone, "setup-dismissing")
    phone.tap("Cancel")
    phone.tap("Home")
    phone.type("Password", "blue-kettle-42")
    save(phone, "join")
    phone.tap("Join")
    phone.wait_for_text("Joining Home")
    save(phone, "join-waiting")
    wifi.go_online()
    phone.wait_for_screen("settings/wifi")
    save(phone, "settings/wifi")


def main():
    (BUILD / "page").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as running:
        daemon = Daemon(Path(folder), "--headless=1280x720", config=CONFIG)
        running.callback(daemon.stop)
        web = Web(Path(folder), daemon)
        running.callback(web.stop)
        phone = Browser()
        running.callback(phone.driver.quit)
        daemon.ask("power on")  # in case it is bedtime
        daemon.ask("weather low=0.4 middle=0.2 wind=4 temperature=6")
        daemon.settled()
        pictures = visit(web, phone)
        wifi = running.enter_context(WifiStandIn(Path(folder)))
        web.stop()
        web = Web(Path(folder), daemon, options=wifi.options)
        running.callback(web.stop)
        daemon.ask("config set location.place ''")
        set_up_wifi(web, wifi, phone)
    width, height = pictures["now"].size
    sheet = Image.new("RGB", (len(MANUAL) * (width + GAP) - GAP, height), "#2a3040")
    for index, screen in enumerate(MANUAL):
        sheet.paste(pictures[screen], (index * (width + GAP), 0))
    sheet.save(ROOT / "docs/pictures/phone.jpg", quality=80, optimize=True)


if __name__ == "__main__":
    main()
